//! One prefix for each namespace of a grammar, for messages and examples.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Grammar, PatternKind};
use crate::support::lexical::word_of;
use crate::support::names::Symbol;
use crate::support::numbering::first_free;

pub struct Prefixes {
    by_namespace: FxHashMap<Symbol, String>,
    /// The namespaces to which the source binds some prefix.
    declared: FxHashSet<Symbol>,
    /// For a namespace that the grammar does not know, such as that of an example for a wildcard.
    other: String,
}

impl Prefixes {
    /// A prefix that the source binds twice goes to the first of its namespaces. A namespace that is left without
    /// one is named after a word of its URI, as in the XSD.
    pub(super) fn of(grammar: &Grammar) -> Prefixes {
        let mut by_namespace = FxHashMap::from_iter([(Symbol::XML_NAMESPACE, "xml".to_owned())]);
        // With the last number that was tried after each.
        let mut taken = FxHashMap::from_iter([("xml".to_owned(), 1)]);
        for &(prefix, namespace) in grammar.prefixes.iter().filter(|(prefix, _)| *prefix != Symbol::EMPTY) {
            if taken.insert(grammar.names[prefix].to_owned(), 1).is_none() {
                by_namespace.entry(namespace).or_insert_with(|| grammar.names[prefix].to_owned());
            }
        }
        let mut invent = |word: &str| {
            let mut number = taken.get(word).copied().unwrap_or(1);
            let prefix =
                first_free(word, "", &mut number, |one| (!taken.contains_key(one)).then(|| one.to_owned()));
            taken.extend([(prefix.clone(), 1), (word.to_owned(), number)]);
            prefix
        };
        for &(prefix, namespace) in grammar.prefixes.iter().filter(|(prefix, _)| *prefix != Symbol::EMPTY) {
            by_namespace.entry(namespace).or_insert_with(|| invent(&grammar.names[prefix]));
        }
        let declared = by_namespace.keys().copied().collect();
        for (namespace, word) in [(Symbol::XSI_NAMESPACE, "xsi"), (Symbol::XSD_NAMESPACE, "xs")] {
            by_namespace.entry(namespace).or_insert_with(|| invent(word));
        }
        for namespace in grammar.patterns.values().flat_map(|pattern| namespaces_in(&pattern.kind)) {
            by_namespace.entry(namespace).or_insert_with(|| invent(&word_of(&grammar.names[namespace])));
        }
        Prefixes { by_namespace, declared, other: invent("other") }
    }

    pub fn get(&self, namespace: Symbol) -> &str {
        self.by_namespace.get(&namespace).unwrap_or(&self.other)
    }

    /// None if the source has no prefix for the namespace.
    pub fn declared(&self, namespace: Symbol) -> Option<&str> {
        self.declared.contains(&namespace).then(|| self.get(namespace))
    }
}

fn namespaces_in(kind: &PatternKind) -> impl Iterator<Item = Symbol> + '_ {
    let (class, of_value) = match kind {
        PatternKind::Element { name, .. } | PatternKind::Attribute { name, .. } => (Some(name), None),
        PatternKind::Value(literal) => (None, literal.namespace),
        _ => (None, None),
    };
    let wildcard = class.and_then(|class| class.wildcard.as_ref());
    let names = class.into_iter().flat_map(|class| &class.names);
    let names = names.chain(wildcard.into_iter().flat_map(|wildcard| &wildcard.excluded));
    let listed = wildcard.into_iter().flat_map(|wildcard| wildcard.namespaces.listed()).copied();
    names.map(|name| name.namespace).chain(listed).chain(of_value).filter(|&one| one != Symbol::EMPTY)
}
