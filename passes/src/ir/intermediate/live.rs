//! The traversal that finds which types and groups are in use.

use std::cell::{OnceCell, RefMut};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    ComplexType, Definition, DefinitionId, Element, ElementId, Particle, ParticleId, ParticleKind, Schema,
    Stage, TypeId,
};
use crate::support::id_set::IdSet;
use crate::support::names::QName;

#[derive(Clone, Default)]
pub struct Live {
    /// Each with an element that has it, nearest to the roots first.
    pub types: Vec<(TypeId, ElementId)>,
    pub groups: IdSet<Definition>,
}

/// The results of the last walks. Most passes change no content model, and so can use those of the pass before.
#[derive(Default)]
pub struct Walks {
    /// The links of the schema that was walked. Particles never change, so equal links give equal results.
    links: Vec<Link>,
    live: OnceCell<Live>,
    reachable: OnceCell<Live>,
}

/// A field that a walk follows and that a pass may overwrite.
#[derive(PartialEq)]
enum Link {
    Group(Option<ParticleId>),
    Content(Option<ParticleId>),
    Alternative(TypeId),
    Element(TypeId),
}

impl<S: Stage> Schema<S> {
    /// All that the output holds.
    pub fn live(&self) -> Live {
        self.current_walks().live.get_or_init(|| self.walk_all()).clone()
    }

    /// All that a document can use: in a library, everything.
    pub fn reachable(&self) -> Live {
        if self.is_library() {
            self.live()
        } else {
            self.current_walks().reachable.get_or_init(|| self.live_from([])).clone()
        }
    }

    /// Like [`Schema::live`], but never from an earlier walk.
    pub(super) fn walk_all(&self) -> Live {
        self.live_from(self.definitions.iter().map(|(define, _)| define))
    }

    fn current_walks(&self) -> RefMut<'_, Walks> {
        let mut links =
            Vec::with_capacity(1 + self.definitions.len() + self.types.len() + self.elements.len());
        links.push(Link::Group(self.start));
        links.extend(self.definitions.values().map(|definition| Link::Group(definition.group)));
        links.extend(self.elements.values().map(|element| Link::Element(element.type_id)));
        for one in self.types.values() {
            links.push(Link::Content(one.content.particle()));
            links.extend(one.alternatives.iter().map(|alternative| Link::Alternative(alternative.type_id)));
        }
        let mut walks = self.walks.borrow_mut();
        if walks.links != links {
            *walks = Walks { links, ..Walks::default() };
        }
        walks
    }

    /// All that the start and the groups of these definitions lead to.
    pub fn live_from(&self, roots: impl IntoIterator<Item = DefinitionId>) -> Live {
        let (seen_types, seen_particles) = Default::default();
        let types = Vec::with_capacity(self.types.len());
        let found = Live { types, groups: IdSet::default() };
        let mut search = Search { schema: self, found, seen_types, seen_particles };
        self.start.into_iter().for_each(|start| search.add_particle(start));
        roots.into_iter().for_each(|define| search.add_group(define));
        let (mut index, mut level_end) = (0, 0);
        while index < search.found.types.len() {
            // Within one distance from the roots, the order of the arenas is kinder to the caches.
            if index == level_end {
                level_end = search.found.types.len();
                search.found.types[index..].sort_unstable();
            }
            let (type_id, element) = search.found.types[index];
            self[type_id].alternatives.iter().for_each(|one| search.add_type(one.type_id, element));
            self[type_id].content.particle().into_iter().for_each(|particle| search.add_particle(particle));
            index += 1;
        }
        search.found
    }

    pub fn names_with_several_types(&self) -> FxHashSet<QName> {
        let mut type_by_name = FxHashMap::default();
        let is_second_type = |element: &&Element| {
            *type_by_name.entry(element.name).or_insert(element.type_id) != element.type_id
        };
        self.elements.values().filter(is_second_type).map(|element| element.name).collect()
    }
}

struct Search<'a, S: Stage> {
    schema: &'a Schema<S>,
    found: Live,
    seen_types: IdSet<ComplexType>,
    seen_particles: IdSet<Particle>,
}

impl<S: Stage> Search<'_, S> {
    // Most particles are leaves, for which a call would cost more than the work.
    #[inline(always)]
    fn add_particle(&mut self, id: ParticleId) {
        let schema = self.schema;
        match schema[id].kind {
            ParticleKind::Element(element) => self.add_type(schema[element].type_id, element),
            ParticleKind::Ref(define) if self.found.groups.contains(define) => {}
            ParticleKind::Ref(define) => self.add_group(define),
            _ => self.add_parts(id),
        }
    }

    fn add_parts(&mut self, id: ParticleId) {
        if self.seen_particles.insert(id) {
            self.schema[id].kind.children().iter().for_each(|&child| self.add_particle(child));
        }
    }

    fn add_type(&mut self, type_id: TypeId, element: ElementId) {
        if self.seen_types.insert(type_id) {
            self.found.types.push((type_id, element));
        }
    }

    fn add_group(&mut self, define: DefinitionId) {
        if !self.found.groups.contains(define)
            && let Some(group) = self.schema.definitions[define].group
        {
            self.found.groups.insert(define);
            self.add_particle(group);
        }
    }
}
