//! The types that an element can have again inside itself.

use rustc_hash::FxHashSet;

use crate::ir::intermediate::{ParticleId, ParticleKind, Schema, TypeId};
use crate::support::graphs::component_numbers;

pub fn recursive_types(schema: &Schema) -> FxHashSet<TypeId> {
    let index = |id: ParticleId| id.into_raw().into_u32() as usize;
    let inside = |kind: &ParticleKind| match *kind {
        ParticleKind::Element(element) => Vec::from_iter(schema[schema[element].type_id].content.particle()),
        ParticleKind::Ref(define) => Vec::from_iter(schema.definitions[define].group),
        _ => kind.children().to_vec(),
    };
    let successors: Vec<Vec<usize>> =
        schema.particles.values().map(|one| inside(&one.kind).into_iter().map(index).collect()).collect();
    let component_of = component_numbers(&successors);
    let leads_back = |(id, kind): (ParticleId, &ParticleKind)| {
        let ParticleKind::Element(element) = *kind else { return None };
        let type_id = schema[element].type_id;
        (component_of[index(schema[type_id].content.particle()?)] == component_of[index(id)])
            .then_some(type_id)
    };
    schema.particles.iter().map(|(id, particle)| (id, &particle.kind)).filter_map(leads_back).collect()
}
