//! `record-dependencies`: records what a type loses by checking its parts one by one.
//!
//! Needs merged elements. An XSD type checks each attribute, the order of its children and its text by
//! themselves, and children by their names alone. This pass reads the type's source patterns and lists a
//! loss wherever they tie these things together. It also finds the attributes that exclude each other.
//!
//! ```text
//! type #1 = (@href | @key); text          type #1 = (@href | @key); text
//!                                             exactly one of @href, @key
//!                                             loses attribute-choice: href key
//! ```

mod children;
mod choices;
mod cover;
mod dimensions;
mod exclusions;
mod fields;
mod inclusion;
mod wildcards;

use indexmap::IndexMap;
use la_arena::{Arena, ArenaMap};
use rustc_hash::FxBuildHasher;
use thin_vec::ThinVec;

use self::children::Children;
use self::exclusions::Exclusions;
use crate::analysis::equal_contents::ContentClasses;
use crate::analysis::profile::Profiles;
use crate::analysis::values::Values;
use crate::ir::intermediate::*;
use crate::ir::simplified::content_of;
use crate::ir::simplified::{CheckedGrammar, DefineId, Flags, Pattern, PatternId, PatternKind};
use crate::support::names::QName;
use crate::support::session::Session;

pub fn run(schema: &mut Schema, session: &mut Session) {
    let content_classes = ContentClasses::of(&schema.grammar, session);
    let (mut reachable, is_library) = (schema.reachable().types, schema.is_library());
    // The order of the arenas is much kinder to the caches.
    reachable.sort_unstable();
    let Schema { grammar, losses, types, elements, loose_losses, .. } = schema;
    let mut analysis = Analysis {
        grammar,
        losses,
        children: Children::new(grammar, &content_classes),
        profiles: Profiles::shared(session),
        values: Values::default(),
        by_define: Default::default(),
        sees_only_attributes: false,
        exclusive_sets: ArenaMap::default(),
        allows_anything: IndexMap::default(),
    };
    let mut exclusions = Exclusions::new(grammar);
    for (type_id, element) in reachable {
        let complex_type = &mut types[type_id];
        if complex_type.alternatives.is_empty() {
            let found = analysis.of_type(&complex_type.sources, elements[element].name);
            if session.options.target.counts_with_keys() {
                let sets = found.iter().filter_map(|&loss| analysis.exclusive_sets.get(loss)).flatten();
                complex_type.exclusions =
                    exclusions.of_type(&mut analysis.profiles, &complex_type.sources, sets).into();
            }
            complex_type.add_losses(&found);
        }
    }
    if let Some(start) = grammar.start {
        analysis.root_wildcards(grammar.defines[start].body, loose_losses);
    }
    for define in grammar.live_defines().filter(|_| is_library) {
        if !analysis.by_define[0].contains_idx(define) {
            analysis.visit_define(define, Context::Once, loose_losses);
        }
    }
}

/// What the patterns around a pattern already allow.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Context {
    Once,
    /// It may be left out altogether.
    Optional,
    /// It is repeated, so its choices exclude nothing.
    Repeated,
}

struct Analysis<'a> {
    grammar: &'a CheckedGrammar,
    losses: &'a mut Arena<Loss>,
    children: Children<'a>,
    profiles: Profiles,
    values: Values,
    /// The losses of a definition in each context: all of them, and those for `sees_only_attributes`.
    by_define: [ArenaMap<DefineId, [Option<ThinVec<LossId>>; 3]>; 2],
    /// Set while a wildcard's content is judged, since no verdict on the wildcards in it is final yet.
    sees_only_attributes: bool,
    /// For the loss of a choice, sets of attributes of which no branch has two.
    exclusive_sets: ArenaMap<LossId, Vec<Vec<QName>>>,
    allows_anything: IndexMap<PatternId, bool, FxBuildHasher>,
}

impl Analysis<'_> {
    fn of_type(&mut self, sources: &[PatternId], name: QName) -> Vec<LossId> {
        let contents: Vec<PatternId> =
            sources.iter().map(|&source| content_of(self.grammar, source)).collect();
        let mut found = Vec::new();
        if sources.len() > 1 {
            let loss = Loss::new(LossKind::MergedElements, self.grammar[sources[0]].span, sources.to_vec());
            self.choice(&contents, Loss { names: vec![name], ..loss }, &mut found);
        } else {
            self.visit(contents[0], Context::Once, &mut found);
        }
        let text = self.children.misplaced_text(&contents, &mut self.values);
        let misplaced = text.into_iter().chain(self.children.misplaced_variants(&contents, &mut self.values));
        found.extend(misplaced.map(|loss| self.losses.alloc(loss)));
        found
    }

    fn visit_define(&mut self, define: DefineId, context: Context, found: &mut Vec<LossId>) {
        let view = usize::from(self.sees_only_attributes);
        if let Some(known) =
            self.by_define[view].get(define).and_then(|known| known[context as usize].as_ref())
        {
            return found.extend(known);
        }
        let own = distinct_losses(|own| self.visit(self.grammar.defines[define].body, context, own));
        found.extend(&own);
        self.by_define[view].entry(define).or_default()[context as usize] = Some(own);
    }

    fn visit(&mut self, id: PatternId, context: Context, found: &mut Vec<LossId>) {
        let grammar = self.grammar;
        let (Pattern { kind, span, .. }, flags) = (&grammar[id], grammar.flags[id]);
        let is_choice = flags.has(Flags::ATTRIBUTE) && context != Context::Repeated;
        match kind {
            _ if !flags.has(Flags::ATTRIBUTE | Flags::ELEMENT) => {}
            PatternKind::Ref(define) => self.visit_define(*define, context, found),
            PatternKind::Element { .. } => found.extend(self.unchecked_content(id)),
            PatternKind::Attribute { name, .. } => {
                found.extend(self.unchecked_content(id));
                if is_choice && name.single().is_none() {
                    found.push(self.one_of_several_names(id, name));
                }
            }
            PatternKind::Choice(_) | PatternKind::Optional(_) if is_choice => {
                self.choice(&[id], Loss::new(LossKind::AttributeChoice, *span, vec![id]), found);
            }
            PatternKind::OneOrMore(inner) | PatternKind::ZeroOrMore(inner) => {
                if is_choice && context == Context::Once {
                    found.extend(self.at_least_one(id));
                }
                self.visit(*inner, Context::Repeated, found);
            }
            _ => {
                let context = if context == Context::Repeated { context } else { Context::Once };
                kind.children().iter().for_each(|&part| self.visit(part, context, found));
            }
        }
    }
}
