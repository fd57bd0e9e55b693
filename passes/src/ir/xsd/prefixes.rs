//! One prefix for each namespace, the same in every file: the source's if it has one.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::support::lexical::word_of;
use crate::support::names::{Interner, Symbol};
use crate::support::numbering::first_free;

#[derive(Default)]
pub struct Prefixes {
    by_namespace: FxHashMap<Symbol, Box<str>>,
    used: FxHashSet<Box<str>>,
    invented: FxHashSet<Symbol>,
}

impl Prefixes {
    pub fn new(source: &[(Symbol, Symbol)], names: &Interner) -> Prefixes {
        let mut prefixes = Prefixes::default();
        prefixes.bind(Symbol::XSD_NAMESPACE, "xs");
        prefixes.bind(Symbol::XML_NAMESPACE, "xml");
        for &(prefix, namespace) in source {
            if namespace != Symbol::EMPTY && !prefixes.by_namespace.contains_key(&namespace) {
                prefixes.bind(namespace, &names[prefix]);
            }
        }
        prefixes
    }

    /// Does nothing and returns false if the prefix is not free.
    fn bind(&mut self, namespace: Symbol, prefix: &str) -> bool {
        let free = !prefix.is_empty() && prefix != "xmlns" && self.used.insert(prefix.into());
        if free {
            self.by_namespace.insert(namespace, prefix.into());
        }
        free
    }

    /// The prefix of a namespace other than the null namespace, invented if need be.
    pub fn require(&mut self, namespace: Symbol, names: &Interner) -> &str {
        if !self.by_namespace.contains_key(&namespace) {
            let word =
                if namespace == Symbol::XSI_NAMESPACE { "xsi".into() } else { word_of(&names[namespace]) };
            first_free(&word, "", &mut 1, |prefix| self.bind(namespace, prefix).then_some(()));
            self.invented.insert(namespace);
        }
        &self.by_namespace[&namespace]
    }

    pub fn get(&self, namespace: Symbol) -> Option<&str> {
        self.by_namespace.get(&namespace).map(|prefix| &**prefix)
    }

    pub fn is_from_source(&self, namespace: Symbol) -> bool {
        self.by_namespace.contains_key(&namespace) && !self.invented.contains(&namespace)
    }
}
