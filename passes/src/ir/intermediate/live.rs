//! Which types and groups are in use.

use std::cell::OnceCell;

use la_arena::ArenaMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::links::{Links, Target};
use super::{Element, ElementId, Schema, TypeId};
use crate::ir::simplified::DefineId;
use crate::support::names::QName;

/// Nearly every pass asks for these, and few change them.
#[derive(Default)]
pub struct LiveCache {
    links: OnceCell<Links>,
    live: OnceCell<Live>,
    reachable: OnceCell<Live>,
}

#[derive(Clone, Default)]
pub struct Live {
    /// Each with an element that has it, nearest to the roots first.
    pub types: Vec<(TypeId, ElementId)>,
    pub groups: ArenaMap<DefineId, ()>,
}

struct Search<'a> {
    links: &'a Links,
    found: Live,
    seen_types: ArenaMap<TypeId, ()>,
}

impl Schema {
    /// All that the output holds.
    pub fn live(&self) -> Live {
        self.cached(&self.live_cache.live, self.definitions.iter().map(|(define, _)| define))
    }

    /// All that a document can use: in a library, everything.
    pub fn reachable(&self) -> Live {
        if self.is_library() { self.live() } else { self.cached(&self.live_cache.reachable, []) }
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
        self.check_cache();
        let links = self.live_cache.links.get_or_init(|| Links::of(self));
        let mut live = Search { links, found: Live::default(), seen_types: ArenaMap::default() };
        live.follow(links.of_start(), None);
        roots.into_iter().for_each(|define| live.add_group(define));
        let (mut index, mut level_end) = (0, 0);
        while index < live.found.types.len() {
            // Within one distance from the roots, the order of the arenas is kinder to the caches.
            if index == level_end {
                level_end = live.found.types.len();
                live.found.types[index..].sort_unstable();
            }
            let (type_id, element) = live.found.types[index];
            live.follow(links.of_type(type_id), Some(element));
            index += 1;
        }
        live.found
    }

    fn cached(&self, cell: &OnceCell<Live>, roots: impl IntoIterator<Item = DefineId>) -> Live {
        self.check_cache();
        cell.get_or_init(|| self.live_from(roots)).clone()
    }

    fn check_cache(&self) {
        let is_current = |known: &Links| *known == Links::of(self);
        debug_assert!(
            self.live_cache.links.get().is_none_or(is_current),
            "a pass did not call `forget_live`"
        );
    }
}

impl Search<'_> {
    /// `owner` is the element whose type has these targets.
    fn follow(&mut self, targets: &[Target], owner: Option<ElementId>) {
        for &target in targets {
            match target {
                Target::Element(element, type_id) => self.add_type(type_id, element),
                Target::Alternative(type_id) => {
                    owner.into_iter().for_each(|owner| self.add_type(type_id, owner))
                }
                Target::Group(define) => self.add_group(define),
            }
        }
    }

    fn add_type(&mut self, type_id: TypeId, element: ElementId) {
        if self.seen_types.insert(type_id, ()).is_none() {
            self.found.types.push((type_id, element));
        }
    }

    fn add_group(&mut self, define: DefineId) {
        if !self.found.groups.contains_idx(define)
            && let Some(targets) = self.links.of_group(define)
        {
            self.found.groups.insert(define, ());
            self.follow(targets, None);
        }
    }
}
