//! The named parts of a schema: what the grammar's definitions have become, and the groups of rewrites.

use std::ops::{Deref, DerefMut};

use la_arena::{Arena, ArenaMap, Idx};
use smallvec::SmallVec;

use super::{AttributeUseId, ParticleId, Schema, SimpleTypeId, Stage};
use crate::ir::simplified::{Define, DefineId, Grammar};
use crate::support::names::Symbol;

pub type DefinitionId = Idx<Definition>;

/// XSD has a symbol space for each of the three parts. All may be absent, and the start has none.
#[derive(Clone)]
pub struct Definition {
    pub name: Symbol,
    /// The definition of the grammar that it stands for or, if it is invented, beside.
    pub source: DefineId,
    pub invention: Option<Invention>,
    pub group: Option<ParticleId>,
    pub attributes: Option<AttributeUseId>,
    pub simple_type: Option<SimpleTypeId>,
    /// Whether it makes the content that uses it mixed.
    pub mixed: bool,
}

/// How a rewrite asked for a new definition.
#[derive(Clone, Copy)]
pub struct Invention {
    /// Its name before a number set it apart.
    pub stem: Symbol,
    /// The definition that it follows in the output.
    pub after: DefinitionId,
}

impl Definition {
    pub fn new(name: Symbol, source: DefineId) -> Definition {
        Definition {
            name,
            source,
            invention: None,
            group: None,
            attributes: None,
            simple_type: None,
            mixed: false,
        }
    }
}

/// One for each live definition of the grammar, and then the invented ones.
pub struct Definitions {
    all: Arena<Definition>,
    by_source: ArenaMap<DefineId, DefinitionId>,
}

impl Definitions {
    /// All without parts.
    pub fn of(grammar: &Grammar) -> Definitions {
        let live: ArenaMap<DefineId, ()> = grammar.live_defines().map(|define| (define, ())).collect();
        let mut all = Arena::with_capacity(grammar.defines.len());
        let declare = |(source, ()): (DefineId, ())| {
            (source, all.alloc(Definition::new(grammar.defines[source].name, source)))
        };
        Definitions { by_source: live.into_iter().map(declare).collect(), all }
    }

    /// For a definition of the grammar, what it has become and what was invented beside it, in the order of the output.
    pub fn output_order(&self) -> impl Fn(DefineId) -> SmallVec<[DefinitionId; 2]> + '_ {
        let mut followers: ArenaMap<DefinitionId, Vec<DefinitionId>> = ArenaMap::default();
        for (id, invention) in self.all.iter().filter_map(|(id, one)| Some((id, one.invention?))) {
            followers.entry(invention.after).or_default().push(id);
        }
        move |source| {
            let (mut order, mut pending) = (SmallVec::new(), Vec::new());
            let mut first = Some(self.by_source[source]);
            while let Some(id) = first.take().or_else(|| pending.pop()) {
                order.push(id);
                pending.extend(followers.get(id).into_iter().flatten());
            }
            order
        }
    }
}

impl Deref for Definitions {
    type Target = Arena<Definition>;

    fn deref(&self) -> &Arena<Definition> {
        &self.all
    }
}

impl DerefMut for Definitions {
    fn deref_mut(&mut self) -> &mut Arena<Definition> {
        &mut self.all
    }
}

impl<S: Stage> Schema<S> {
    pub fn definition_of(&self, source: DefineId) -> DefinitionId {
        self.definitions.by_source[source]
    }

    pub fn source_of(&self, id: DefinitionId) -> &Define {
        &self.grammar.defines[self.definitions[id].source]
    }

    pub fn is_start(&self, id: DefinitionId) -> bool {
        self.grammar.start.is_some_and(|start| self.definition_of(start) == id)
    }

    pub fn is_library(&self) -> bool {
        self.grammar.start.is_none()
    }
}
