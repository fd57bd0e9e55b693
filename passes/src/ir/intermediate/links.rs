//! What each type and group leads to directly. It is read in one sweep, so that a search of a large schema
//! need not jump through the arenas.

use std::ops::Range;

use la_arena::ArenaMap;

use super::{ElementId, ParticleId, ParticleKind, Schema, TypeId};
use crate::ir::simplified::DefineId;

#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    Element(ElementId, TypeId),
    Alternative(TypeId),
    Group(DefineId),
}

#[derive(Default, PartialEq)]
pub struct Links {
    targets: Vec<Target>,
    of_start: Range<u32>,
    of_type: ArenaMap<TypeId, Range<u32>>,
    of_group: ArenaMap<DefineId, Range<u32>>,
}

impl Links {
    pub fn of(schema: &Schema) -> Links {
        let (mut links, mut owners) = (Links::default(), ArenaMap::default());
        let mut add = |targets: &mut Vec<Target>, first: usize, particle: Option<ParticleId>| {
            particle.into_iter().for_each(|id| collect(schema, id, first as u32, &mut owners, targets));
            first as u32..targets.len() as u32
        };
        links.of_start = add(&mut links.targets, 0, schema.start);
        for (define, group) in schema.definitions.iter().filter_map(|(id, one)| Some((id, one.group?))) {
            let first = links.targets.len();
            links.of_group.insert(define, add(&mut links.targets, first, Some(group)));
        }
        for (id, complex_type) in schema.types.iter() {
            let first = links.targets.len();
            links
                .targets
                .extend(complex_type.alternatives.iter().map(|one| Target::Alternative(one.type_id)));
            links.of_type.insert(id, add(&mut links.targets, first, complex_type.content.particle()));
        }
        links
    }

    pub fn of_start(&self) -> &[Target] {
        self.slice(&self.of_start)
    }

    pub fn of_type(&self, id: TypeId) -> &[Target] {
        self.slice(&self.of_type[id])
    }

    /// `None` if the definition has no group.
    pub fn of_group(&self, define: DefineId) -> Option<&[Target]> {
        self.of_group.get(define).map(|range| self.slice(range))
    }

    fn slice(&self, range: &Range<u32>) -> &[Target] {
        &self.targets[range.start as usize..range.end as usize]
    }
}

/// An owner is known by the place of its first target. It enters a shared particle only once.
fn collect(
    schema: &Schema,
    particle: ParticleId,
    owner: u32,
    owners: &mut ArenaMap<ParticleId, u32>,
    targets: &mut Vec<Target>,
) {
    match &schema[particle].kind {
        &ParticleKind::Element(element) => targets.push(Target::Element(element, schema[element].type_id)),
        &ParticleKind::Ref(define) => targets.push(Target::Group(define)),
        kind if owners.insert(particle, owner) != Some(owner) => {
            kind.children().iter().for_each(|&child| collect(schema, child, owner, owners, targets));
        }
        _ => {}
    }
}
