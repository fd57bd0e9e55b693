//! How the dumps spell a name: as the source does. Only a namespace without a prefix shows as `{namespace}`.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::notation::{expanded, quoted};
use crate::support::names::{Interner, Symbol};

pub struct Spelling<'a> {
    names: &'a Interner,
    prefixes: FxHashMap<Symbol, &'a str>,
    default: Symbol,
}

impl<'a> Spelling<'a> {
    /// From the source's (prefix, namespace) bindings, and the namespace of each element.
    pub fn new(
        names: &'a Interner,
        bindings: impl Iterator<Item = (Symbol, Symbol)>,
        of_elements: impl Iterator<Item = Symbol>,
    ) -> Spelling<'a> {
        let (mut prefixes, mut taken) = (FxHashMap::default(), FxHashSet::default());
        prefixes.insert(Symbol::XML_NAMESPACE, "xml");
        for (prefix, namespace) in bindings {
            if prefix != Symbol::EMPTY && !prefixes.contains_key(&namespace) && taken.insert(prefix) {
                prefixes.insert(namespace, &names[prefix]);
            }
        }
        let default = default_namespace(of_elements.filter(|namespace| !prefixes.contains_key(namespace)));
        Spelling { names, prefixes, default }
    }

    pub fn header(&self) -> String {
        header(self.default, self.names)
    }

    /// The default namespace applies to the name of an element, and to no other.
    pub fn name(&self, namespace: Symbol, local: &str, is_of_element: bool) -> String {
        match self.prefixes.get(&namespace) {
            Some(prefix) => format!("{prefix}:{local}"),
            None if !is_of_element || local == "*" => expanded(&self.names[namespace], local),
            None if namespace == self.default => local.into(),
            None if namespace == Symbol::EMPTY => format!("{{}}{local}"),
            None => expanded(&self.names[namespace], local),
        }
    }
}

/// Among the namespaces of the elements that have no prefix, the most frequent.
pub fn default_namespace(unprefixed: impl Iterator<Item = Symbol>) -> Symbol {
    let mut counts = BTreeMap::<Symbol, usize>::new();
    unprefixed.for_each(|namespace| *counts.entry(namespace).or_default() += 1);
    counts
        .into_iter()
        .min_by_key(|&(_, count)| Reverse(count))
        .map_or(Symbol::EMPTY, |(namespace, _)| namespace)
}

/// The line that opens a dump with a default namespace.
pub fn header(default: Symbol, names: &Interner) -> String {
    if default == Symbol::EMPTY {
        String::new()
    } else {
        format!("default namespace = {}\n", quoted(&names[default]))
    }
}
