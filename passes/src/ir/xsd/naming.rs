//! Invented names of components and files.
//!
//! A name is made from the definition and the element or attribute that it is for, so that it does not
//! depend on the rest of the schema. Only names that would clash get a number.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Component, Global, SchemaSet, SectionId, Type, TypeId};
use crate::support::file_names::FileNames;
use crate::support::names::Symbol;
use crate::support::numbering::first_free;

/// XSD's symbol spaces, apart from those whose names documents use.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Space {
    Type,
    Group,
    AttributeGroup,
    Constraint,
}

#[derive(Default)]
pub struct TakenNames {
    /// Kept free in every space and namespace, since a definition may change either.
    pub definitions: FxHashSet<Symbol>,
    /// By namespace, with the last number tried after each.
    invented: FxHashMap<(Space, Symbol, Symbol), u32>,
    pub files: FileNames,
}

impl SchemaSet {
    /// A free name like `wanted`, for a component in `section`.
    pub fn invent(&mut self, space: Space, section: SectionId, wanted: &str) -> Global {
        let namespace = self.namespace_of(section);
        let first = self.names.intern(wanted);
        let mut number = self.taken.invented.get(&(space, namespace, first)).copied().unwrap_or(1);
        let name = first_free(wanted, "-", &mut number, |name| {
            let (name, TakenNames { definitions, invented, .. }) = (self.names.intern(name), &self.taken);
            (!definitions.contains(&name) && !invented.contains_key(&(space, namespace, name)))
                .then_some(name)
        });
        self.taken.invented.insert((space, namespace, name), 1);
        self.taken.invented.insert((space, namespace, first), number);
        Global { name, section }
    }

    /// Puts a type at the top level, beside the definition that it comes from.
    pub fn name_type(&mut self, id: TypeId) {
        let Type { home, owner, stem, .. } = self[id];
        let suffix = if self[id].complex().is_some() { "type" } else { "value" };
        let wanted = match stem {
            Some(stem) => format!("{}.{suffix}", &self.names[stem]),
            None => self.describe(home, owner, suffix),
        };
        let global = self.invent(Space::Type, home, &wanted);
        self.place(Component::Type(id), global);
    }

    /// What the file of a namespace is named after.
    pub fn word_for(&mut self, namespace: Symbol) -> String {
        if namespace == Symbol::EMPTY { "local" } else { self.prefixes.require(namespace, &self.names) }
            .into()
    }

    /// `definition.local.suffix`, without the parts that are missing or say nothing new.
    pub fn describe(&self, home: SectionId, local: Option<Symbol>, suffix: &str) -> String {
        let definition = self[home].name.map(|name| &self.names[name]);
        let local = local.map(|local| &self.names[local]).filter(|&local| {
            let before = definition.and_then(|definition| definition.strip_suffix(local));
            !before.is_some_and(|before| before.is_empty() || before.ends_with(['.', '-', '_']))
        });
        definition.into_iter().chain(local).chain([suffix]).collect::<Vec<_>>().join(".")
    }
}
