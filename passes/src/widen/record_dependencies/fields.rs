//! The attributes that cannot be the field of an identity constraint, since a validator may have no value.

use la_arena::ArenaMap;
use rustc_hash::FxHashMap;

use crate::analysis::profile::Profiles;
use crate::analysis::values::Values;
use crate::ir::simplified::{CheckedGrammar, DefineId, Flags, PatternId, PatternKind, content_of};
use crate::support::datatypes::Builtin;
use crate::support::names::{QName, Symbol};
use crate::support::occurs::Occurs;
use crate::support::quirks::structures::{
    rejects_as_field, rejects_list_as_field, takes_empty_text_in_union,
};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Risk {
    None,
    /// Only if the attribute may be empty.
    IfEmpty,
    Always,
}

pub struct Fields<'a> {
    grammar: &'a CheckedGrammar,
    /// The `attribute` patterns that are at risk.
    risks: FxHashMap<PatternId, Risk>,
    values: Values,
}

impl<'a> Fields<'a> {
    pub fn of(grammar: &'a CheckedGrammar) -> Fields<'a> {
        let mut known = ArenaMap::default();
        let attributes = grammar.patterns.iter().filter_map(|(id, pattern)| match pattern.kind {
            PatternKind::Attribute { content, .. } if grammar.flags.contains_idx(id) => {
                Some((id, risk(grammar, content, &mut known)))
            }
            _ => None,
        });
        Fields {
            grammar,
            risks: attributes.filter(|entry| entry.1 != Risk::None).collect(),
            values: Values::default(),
        }
    }

    pub fn may_lack_value(&mut self, profiles: &mut Profiles, sources: &[PatternId], name: QName) -> bool {
        let grammar = self.grammar;
        let has_name = |&id: &PatternId| match &grammar[id].kind {
            PatternKind::Attribute { name: class, .. } => class.contains(name),
            _ => false,
        };
        let Some(worst) = self.risks.iter().filter(|(id, _)| has_name(id)).map(|(_, risk)| risk).max() else {
            return false;
        };
        let mut patterns = Vec::new();
        sources
            .iter()
            .for_each(|&source| patterns.extend(profiles.of_element(grammar, source).patterns_for(name)));
        // `unite-xml-attributes` gives `xml:lang` the datatypes of all its uses, and so their risks.
        let is_united = name.namespace == Symbol::XML_NAMESPACE;
        match if is_united { Some(worst) } else { patterns.iter().filter_map(|id| self.risks.get(id)).max() }
        {
            Some(Risk::IfEmpty) => {
                patterns.iter().any(|&id| self.values.accepts(grammar, content_of(grammar, id), ""))
            }
            risk => risk.is_some(),
        }
    }
}

fn risk(grammar: &CheckedGrammar, id: PatternId, known: &mut ArenaMap<DefineId, Risk>) -> Risk {
    let of_type = |base: Builtin| match base {
        _ if rejects_as_field(base) => Risk::Always,
        _ if takes_empty_text_in_union(base) => Risk::IfEmpty,
        _ => Risk::None,
    };
    match &grammar[id].kind {
        &PatternKind::List(items)
            if grammar.flags[items].has(Flags::EMPTY) && rejects_list_as_field(Occurs::ZERO_OR_MORE) =>
        {
            Risk::Always
        }
        PatternKind::Data { datatype, .. } => of_type(datatype.base),
        PatternKind::Value(literal) => of_type(literal.base),
        &PatternKind::Ref(define) => known.get(define).copied().unwrap_or_else(|| {
            let own = risk(grammar, grammar.defines[define].body, known);
            known.insert(define, own);
            own
        }),
        kind => kind.children().iter().map(|&part| risk(grammar, part, known)).max().unwrap_or(Risk::None),
    }
}
