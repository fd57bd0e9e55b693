//! Which types and groups are in use.

use std::cell::OnceCell;

use la_arena::ArenaMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Element, ElementId, ParticleId, ParticleKind, Schema, TypeId};
use crate::names::QName;
use crate::simplified::DefineId;

/// Nearly every pass asks for these, and few change them.
#[derive(Default)]
pub struct LiveCache {
    live: OnceCell<Live>,
    reachable: OnceCell<Live>,
}

#[derive(Clone, Default, PartialEq)]
pub struct Live {
    /// Each with an element that has it, nearest to the roots first.
    pub types: Vec<(TypeId, ElementId)>,
    pub groups: ArenaMap<DefineId, ()>,
}

#[derive(Default)]
struct Search {
    found: Live,
    seen_types: ArenaMap<TypeId, ()>,
    seen_particles: ArenaMap<ParticleId, ()>,
}

impl Schema {
    /// All that the output holds.
    pub fn live(&self) -> Live {
        cached(&self.live_cache.live, || self.live_from(self.definitions.iter().map(|(define, _)| define)))
    }

    /// All that a document can use: in a library, everything.
    pub fn reachable(&self) -> Live {
        if self.is_library() {
            self.live()
        } else {
            cached(&self.live_cache.reachable, || self.live_from([]))
        }
    }

    /// To be called after a change to the start, a group or a type's particle.
    pub fn forget_live(&mut self) {
        self.live_cache = LiveCache::default();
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
        let mut live = Search::default();
        self.start.into_iter().for_each(|start| live.visit(self, start));
        roots.into_iter().for_each(|define| live.visit_group(self, define));
        let (mut index, mut level_end) = (0, 0);
        while index < live.found.types.len() {
            // Within one distance from the roots, the order of the arenas is kinder to the caches.
            if index == level_end {
                level_end = live.found.types.len();
                live.found.types[index..].sort_unstable();
            }
            let (type_id, element) = live.found.types[index];
            self[type_id]
                .alternatives
                .iter()
                .for_each(|alternative| live.add_type(alternative.type_id, element));
            self[type_id].content.particle().into_iter().for_each(|particle| live.visit(self, particle));
            index += 1;
        }
        live.found
    }
}

fn cached(cell: &OnceCell<Live>, find: impl Fn() -> Live) -> Live {
    debug_assert!(cell.get().is_none_or(|known| *known == find()), "a pass did not call `forget_live`");
    cell.get_or_init(find).clone()
}

impl Search {
    fn add_type(&mut self, type_id: TypeId, element: ElementId) {
        if self.seen_types.insert(type_id, ()).is_none() {
            self.found.types.push((type_id, element));
        }
    }

    fn visit_group(&mut self, schema: &Schema, define: DefineId) {
        if !self.found.groups.contains_idx(define)
            && let Some(group) = schema.definitions[define].group
        {
            self.found.groups.insert(define, ());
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
