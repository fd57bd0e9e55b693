//! `combine-wildcards`: gives each type one attribute wildcard, and widens wildcards to what XSD can write.
//!
//! Needs flat attributes. RELAX NG unites the wildcards of an element's definitions where XSD intersects
//! them, so a reference whose wildcard is not the whole union is replaced by its attributes. XSD 1.0
//! excludes no single names, and at most one namespace besides the null namespace.
//!
//! ```text
//! attributes foreign = @p:*
//! type #1 = foreign, @(q:* - q:x)        type #1 = @(p:* | q:*)
//! ```

use la_arena::ArenaMap;
use rng2xsd_diagnostics::Span;
use rustc_hash::FxHashMap;

use crate::analysis::profile::Profiles;
use crate::analysis::writable_wildcards::WritableWildcards;
use crate::ir::intermediate::rewrite::{Rewrite, Site, rewrite_particles};
use crate::ir::intermediate::*;
use crate::ir::simplified::{PatternId, PatternKind};
use crate::support::collections::distinct;
use crate::support::names::{QName, Wildcard};
use crate::support::session::Session;

pub fn run(schema: &mut Schema, session: &mut Session) {
    let mut pass = Wildcards::new(schema, session);
    if !pass.patterns.is_empty() {
        keep_named_roots(schema);
        rewrite_particles(schema, &mut pass);
    }
    if !schema.attribute_uses.values().any(|attributes| matches!(attributes.kind, AttributeUseKind::Any(_))) {
        return;
    }
    schema.rewrite_attributes(|schema, attributes| pass.combine(schema, attributes).id);
    for (type_id, _) in schema.reachable().types {
        if let Some(loss) = pass.attribute_loss(schema, type_id) {
            schema.types[type_id].add_losses(&[loss]);
        }
    }
}

/// No wildcard can be the document element, so none may later take over the elements that can.
fn keep_named_roots(schema: &mut Schema) {
    let roots = Children::of_particle(schema, schema.start);
    if let Some(start) = schema.start.filter(|_| !roots.unchecked.is_empty()) {
        let particles: Vec<_> = distinct(roots.particles.into_iter().map(Some));
        schema.start = schema.choice_or_nothing(&particles, schema[start].span);
    }
}

/// An attribute use whose wildcards are all `written`.
#[derive(Clone)]
struct Combined {
    id: AttributeUseId,
    /// The union of its wildcards as the source has them, and as XSD will.
    wildcard: Option<(Wildcard, Wildcard)>,
}

struct Wildcards {
    writable: WritableWildcards,
    /// The `element` patterns with a wildcard.
    patterns: FxHashMap<(Span, Wildcard), PatternId>,
    profiles: Profiles,
    combined: ArenaMap<AttributeUseId, Combined>,
    attribute_losses: FxHashMap<(Vec<PatternId>, Vec<QName>), LossId>,
}

impl Wildcards {
    fn new(schema: &Schema, session: &mut Session) -> Wildcards {
        let mut patterns = FxHashMap::default();
        for (id, _) in schema.grammar.flags.iter() {
            if let PatternKind::Element { name, .. } = &schema.grammar[id].kind {
                patterns
                    .extend(name.wildcard.clone().map(|wildcard| ((schema.grammar[id].span, wildcard), id)));
            }
        }
        Wildcards {
            writable: WritableWildcards::of(schema, session.options.target),
            patterns,
            profiles: Profiles::shared(session),
            combined: ArenaMap::with_capacity(schema.attribute_uses.len()),
            attribute_losses: FxHashMap::default(),
        }
    }

    fn combine(&mut self, schema: &mut Schema, id: AttributeUseId) -> Combined {
        if let Some(known) = self.combined.get(id) {
            return known.clone();
        }
        let (kind, wildcard) = match &schema[id].kind {
            AttributeUseKind::Any(exact) => {
                let written = self.writable.for_attributes(exact);
                (
                    (written != *exact).then(|| AttributeUseKind::Any(written.clone())),
                    Some((exact.clone(), written)),
                )
            }
            &AttributeUseKind::Ref(define) => {
                let group = self.combine(schema, schema.attribute_group(define));
                schema.definitions[define].attributes = Some(group.id);
                (None, group.wildcard)
            }
            AttributeUseKind::Group(parts) => {
                let parts = parts.clone();
                let (kept, wildcard) = self.combine_parts(schema, &parts, schema[id].span);
                ((kept != *parts).then(|| AttributeUseKind::Group(kept.into())), wildcard)
            }
            AttributeUseKind::Attribute(_) | AttributeUseKind::Choice(_) => {
                return Combined { id, wildcard: None };
            }
        };
        let new =
            kind.map_or(id, |kind| schema.attribute_uses.alloc(AttributeUse { kind, ..schema[id].clone() }));
        let combined = Combined { id: new, wildcard };
        self.combined.insert(id, combined.clone());
        self.combined.insert(new, combined.clone());
        combined
    }

    fn combine_parts(
        &mut self,
        schema: &mut Schema,
        parts: &[AttributeUseId],
        span: Span,
    ) -> (Vec<AttributeUseId>, Option<(Wildcard, Wildcard)>) {
        let parts: Vec<Combined> = parts.iter().map(|&part| self.combine(schema, part)).collect();
        let wildcards = parts.iter().filter_map(|part| Some(part.wildcard.as_ref()?.0.clone()));
        let Some(exact) = wildcards.reduce(|a, b| a.union(&b)) else {
            return (parts.iter().map(|part| part.id).collect(), None);
        };
        let written = self.writable.for_attributes(&exact);
        let carrier =
            parts.iter().position(|part| part.wildcard.as_ref().is_some_and(|own| own.1 == written));
        let mut kept = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            let is_equal_reference = matches!(schema[part.id].kind, AttributeUseKind::Ref(_))
                && part.wildcard.as_ref().is_some_and(|own| own.1 == written);
            if Some(index) == carrier || is_equal_reference {
                kept.push(part.id);
            } else {
                self.write_without_wildcards(schema, part.id, &mut kept);
            }
        }
        if carrier.is_none() {
            let any = schema.attribute_use(AttributeUseKind::Any(written.clone()), span);
            self.combined.insert(any, Combined { id: any, wildcard: Some((exact.clone(), written.clone())) });
            kept.push(any);
        }
        (kept, Some((exact, written)))
    }

    fn write_without_wildcards(
        &mut self,
        schema: &mut Schema,
        id: AttributeUseId,
        out: &mut Vec<AttributeUseId>,
    ) {
        if self.combine(schema, id).wildcard.is_none() {
            return out.push(id);
        }
        match schema[id].kind.clone() {
            AttributeUseKind::Ref(define) => {
                self.write_without_wildcards(schema, schema.attribute_group(define), out)
            }
            AttributeUseKind::Group(parts) => {
                parts.iter().for_each(|&part| self.write_without_wildcards(schema, part, out))
            }
            _ => {}
        }
    }

    /// An excluded name costs nothing if the type declares it anyway.
    fn attribute_loss(&mut self, schema: &mut Schema, type_id: TypeId) -> Option<LossId> {
        let (exact, written) = self.combined.get(schema[type_id].attributes?)?.wildcard.as_ref()?;
        if exact == written {
            return None;
        }
        let grammar = &schema.grammar;
        let profiles: Vec<_> =
            schema[type_id].sources.iter().map(|&source| self.profiles.of_element(grammar, source)).collect();
        let mut names = exact.excluded.clone();
        names.retain(|name| profiles.iter().all(|profile| !profile.attributes.contains_key(name)));
        if names.is_empty() && exact.namespaces == written.namespaces {
            return None;
        }
        let mut wildcards: Vec<_> = profiles.iter().flat_map(|profile| &profile.wildcards).collect();
        wildcards.sort_by_key(|(_, wildcard)| self.writable.for_attributes(wildcard) == *wildcard);
        let original: Vec<PatternId> = wildcards.iter().map(|(pattern, _)| *pattern).collect();
        let span = grammar[*original.first()?].span;
        let loss = self.attribute_losses.entry((original.clone(), names.clone()));
        Some(*loss.or_insert_with(|| {
            schema.losses.alloc(Loss { names, ..Loss::new(LossKind::WildcardNames, span, original) })
        }))
    }
}

impl Rewrite for Wildcards {
    fn leave(&mut self, site: &mut Site, id: ParticleId) -> ParticleId {
        let Particle { kind: ParticleKind::Any(exact), span, annotations } = site.schema[id].clone() else {
            return id;
        };
        let written = self.writable.for_elements(&exact);
        if written == exact {
            return id;
        }
        let original = self.patterns.get(&(span, exact.clone())).copied().into_iter().collect();
        site.record(Loss {
            names: exact.excluded.clone(),
            ..Loss::new(LossKind::WildcardNames, span, original)
        });
        site.schema.particles.alloc(Particle { kind: ParticleKind::Any(written), span, annotations })
    }
}
