//! Which types and groups are in use.

use la_arena::ArenaMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Element, ElementId, ParticleId, ParticleKind, Schema, TypeId};
use crate::names::QName;
use crate::simplified::DefineId;

#[derive(Default)]
pub struct Live {
    /// Each with an element that has it, nearest to the roots first.
    pub types: Vec<(TypeId, ElementId)>,
    pub groups: ArenaMap<DefineId, ()>,
    seen_types: ArenaMap<TypeId, ()>,
    seen_particles: ArenaMap<ParticleId, ()>,
}

impl Schema {
    /// All that the output holds.
    pub fn live(&self) -> Live {
        self.live_from(self.definitions.iter().map(|(define, _)| define))
    }

    /// All that a document can use: in a library, everything.
    pub fn reachable(&self) -> Live {
        if self.is_library() { self.live() } else { self.live_from([]) }
    }

    pub fn names_with_several_types(&self) -> FxHashSet<QName> {
        let mut type_by_name = FxHashMap::default();
        let is_second_type = |element: &&Element| {
            *type_by_name.entry(element.name).or_insert(element.type_id) != element.type_id
        };
        self.elements.values().filter(is_second_type).map(|element| element.name).collect()
    }

    pub fn is_library(&self) -> bool {
        self.grammar.start.is_none()
    }

    /// All that the start and the groups of these definitions lead to.
    pub fn live_from(&self, roots: impl IntoIterator<Item = DefineId>) -> Live {
        let mut live = Live::default();
        self.start.into_iter().for_each(|start| live.visit(self, start));
        roots.into_iter().for_each(|define| live.visit_group(self, define));
        let mut index = 0;
        while let Some(&(type_id, element)) = live.types.get(index) {
            self[type_id]
                .alternatives
                .iter()
                .for_each(|alternative| live.add_type(alternative.type_id, element));
            self[type_id].content.particle().into_iter().for_each(|particle| live.visit(self, particle));
            index += 1;
        }
        live
    }
}

impl Live {
    fn add_type(&mut self, type_id: TypeId, element: ElementId) {
        if self.seen_types.insert(type_id, ()).is_none() {
            self.types.push((type_id, element));
        }
    }

    fn visit_group(&mut self, schema: &Schema, define: DefineId) {
        if let Some(group) = schema.definitions[define].group
            && self.groups.insert(define, ()).is_none()
        {
            self.visit(schema, group);
        }
    }

    fn visit(&mut self, schema: &Schema, particle: ParticleId) {
        match &schema[particle].kind {
            ParticleKind::Element(element) => self.add_type(schema[*element].type_id, *element),
            ParticleKind::Ref(define) => self.visit_group(schema, *define),
            kind if self.seen_particles.insert(particle, ()).is_none() => {
                kind.children().iter().for_each(|&child| self.visit(schema, child));
            }
            _ => {}
        }
    }
}
