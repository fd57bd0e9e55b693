//! `certify-legal`: moves the draft to the legal stage.
//!
//! Needs every interleave, choice of attributes and illegal facet gone from what is in use; one that is
//! left is a bug. Afterwards the types cannot hold one, and the nodes that are not in use are dropped.

use la_arena::ArenaMap;
use rng2xsd_diagnostics::Span;

use crate::ir::intermediate::*;
use crate::ir::legal::{self, LegalSimpleTypes};
use crate::ir::verify::Violation;
use crate::support::session::Session;

pub fn run(draft: Schema, _: &mut Session) -> Result<legal::Schema, Violation> {
    let used = draft.used_nodes();
    verify::lists_are_flat(&draft, &used)?;
    let mut particles = ArenaMap::with_capacity(draft.particles.len());
    for (id, Particle { kind, span, annotations }) in draft.particles {
        if used.particles.contains(id) {
            particles.insert(id, Particle { kind: particle(kind, span)?, span, annotations });
        }
    }
    let mut attribute_uses = ArenaMap::with_capacity(draft.attribute_uses.len());
    for (id, AttributeUse { kind, span, annotations }) in draft.attribute_uses {
        if used.attribute_uses.contains(id) {
            attribute_uses.insert(id, AttributeUse { kind: attribute_use(kind, span)?, span, annotations });
        }
    }
    let mut simple_types = LegalSimpleTypes::default();
    for (id, simple_type) in draft.simple_types.into_iter().filter(|(id, _)| used.simple_types.contains(*id))
    {
        let span = simple_type.span;
        simple_types.insert(id, simple_type).map_err(|reason| Violation::at(span, reason))?;
    }
    let Schema {
        grammar,
        names,
        definitions,
        start,
        elements,
        types,
        losses,
        loose_losses,
        imported,
        walks,
        ..
    } = draft;
    Ok(legal::Schema {
        grammar,
        names,
        definitions,
        start,
        particles,
        elements,
        types,
        attribute_uses,
        simple_types,
        losses,
        loose_losses,
        imported,
        walks,
    })
}

fn particle(kind: ParticleKind, span: Span) -> Result<legal::ParticleKind, Violation> {
    use ParticleKind::*;
    Ok(match kind {
        Element(element) => Element(element),
        Any(wildcard) => Any(wildcard),
        Repeat(inner, occurs) => Repeat(inner, occurs),
        Sequence(parts) => Sequence(parts),
        Choice(parts) => Choice(parts),
        All(parts) => All(parts),
        Ref(define) => Ref(define),
        Interleave(_) => return Err(Violation::at(span, "an interleave is left")),
    })
}

fn attribute_use(kind: AttributeUseKind, span: Span) -> Result<legal::AttributeUseKind, Violation> {
    use AttributeUseKind::*;
    Ok(match kind {
        Attribute(attribute) => Attribute(attribute),
        Any(wildcard) => Any(wildcard),
        Group(parts) => Group(parts),
        Ref(define) => Ref(define),
        Choice(_) => return Err(Violation::at(span, "a choice of attributes is left")),
    })
}
