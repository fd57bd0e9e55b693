//! Invented names of components and files.
//!
//! A name is made from the definition and the element or attribute that it is for, so that it does not
//! depend on the rest of the schema. Only names that would clash get a number.

use rustc_hash::{FxHashMap, FxHashSet};

use super::*;
use crate::support::names::Symbol;

/// XSD's symbol spaces, apart from those whose names documents use.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Space {
    Type,
    Group,
    AttributeGroup,
    Constraint,
}

#[derive(Clone, Default)]
pub struct TakenNames {
    /// Kept free in every space and namespace, since a definition may change either.
    pub definitions: FxHashSet<Symbol>,
    /// By namespace, with the last number tried after each.
    invented: FxHashMap<(Space, Symbol, Symbol), u32>,
    /// In lower case, with the last number tried after each.
    files: FxHashMap<String, u32>,
}

impl SchemaSet {
    /// A free name like `wanted`, for a component in `section`.
    pub fn invent(&mut self, space: Space, section: SectionId, wanted: &str) -> Global {
        let namespace = self.namespace_of(section);
        let first = self.names.intern(wanted);
        let mut number = self.taken.invented.get(&(space, namespace, first)).copied().unwrap_or(1);
        let mut name = first;
        while self.taken.definitions.contains(&name)
            || self.taken.invented.contains_key(&(space, namespace, name))
        {
            number += 1;
            name = self.names.intern(&format!("{wanted}-{number}"));
        }
        self.taken.invented.insert((space, namespace, name), 1);
        self.taken.invented.insert((space, namespace, first), number);
        Global { name, section }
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

const MAX_STEM_CHARACTERS: usize = 60;

impl TakenNames {
    pub fn reserve_file(&mut self, name: &str) {
        self.files.insert(name.to_lowercase(), 1);
    }

    /// A free file name that is safe on every system.
    pub fn invent_file(&mut self, stem: &str) -> String {
        self.free_file(&safe_stem(stem))
    }

    /// The same after a stem that the user chose, which stays as it is.
    pub fn invent_file_after(&mut self, given: &str, word: &str) -> String {
        self.free_file(&format!("{given}-{}", safe_stem(word)))
    }

    fn free_file(&mut self, stem: &str) -> String {
        let mut name = format!("{stem}.xsd");
        let first = name.to_lowercase();
        let mut number = self.files.get(&first).copied().unwrap_or(1);
        while self.files.contains_key(&name.to_lowercase()) {
            number += 1;
            name = format!("{stem}-{number}.xsd");
        }
        self.reserve_file(&name);
        self.files.insert(first, number);
        name
    }
}

fn safe_stem(stem: &str) -> String {
    let safe = |c: char| if c.is_alphanumeric() || matches!(c, '-' | '.') { c } else { '_' };
    let stem: String =
        stem.trim_start_matches(['.', '-']).chars().take(MAX_STEM_CHARACTERS).map(safe).collect();
    let head = stem.split('.').next().unwrap_or_default().to_ascii_lowercase();
    let is_windows_device = matches!(
        head.as_bytes(),
        b"con" | b"prn" | b"aux" | b"nul" | [b'c', b'o', b'm', b'0'..=b'9'] | [b'l', b'p', b't', b'0'..=b'9']
    );
    match stem.as_str() {
        "" => "schema".into(),
        _ if is_windows_device => format!("_{stem}"),
        _ => stem,
    }
}

#[cfg(test)]
mod tests {
    use super::TakenNames;

    #[test]
    fn file_names_are_safe_and_distinct() {
        let mut taken = TakenNames::default();
        taken.reserve_file("Main.xsd");
        let names =
            ["main", "MAIN", "main-2", "../a b", "", "aux", "größe"].map(|stem| taken.invent_file(stem));
        let expected =
            ["main-2.xsd", "MAIN-3.xsd", "main-2-2.xsd", "_a_b.xsd", "schema.xsd", "_aux.xsd", "größe.xsd"];
        assert_eq!(names, expected);
    }
}
