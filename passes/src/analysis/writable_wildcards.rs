//! The least wildcard that XSD can write for each wildcard of the source.

use rustc_hash::FxHashMap;

use crate::ir::intermediate::{Schema, Stage};
use crate::support::names::{Namespaces, Symbol, Wildcard};
use crate::support::target::Target;

pub struct WritableWildcards {
    target: Target,
    imported: Vec<Symbol>,
    elements_by_namespace: FxHashMap<Symbol, usize>,
}

impl WritableWildcards {
    pub fn of(schema: &Schema<impl Stage>, target: Target) -> WritableWildcards {
        let mut elements_by_namespace = FxHashMap::default();
        for element in schema.elements.values() {
            *elements_by_namespace.entry(element.name.namespace).or_default() += 1;
        }
        WritableWildcards { target, imported: schema.imported.clone(), elements_by_namespace }
    }

    /// Keeps out the namespace with the most elements, which a wildcard would otherwise take over.
    pub fn for_elements(&self, wildcard: &Wildcard) -> Wildcard {
        let rank = |namespace| usize::MAX - self.elements_by_namespace.get(&namespace).unwrap_or(&0);
        if !self.target.has_wildcard_exclusions() {
            writable_in_1_0(wildcard, &self.imported, rank)
        } else {
            wildcard.clone()
        }
    }

    /// `##other` also leaves out the null namespace, and attributes have no choice to add it back with.
    pub fn for_attributes(&self, wildcard: &Wildcard) -> Wildcard {
        let is_unwritable = wildcard.namespaces.is_negative() && wildcard.namespaces.contains(Symbol::EMPTY);
        if !self.target.has_wildcard_exclusions() && is_unwritable {
            Wildcard::any()
        } else {
            self.for_elements(wildcard)
        }
    }
}

/// The least wildcard for elements that XSD 1.0 can write. Of the namespaces that it leaves out, the one of
/// lowest rank stays out. That takes a group in a file of that namespace, which an imported one and the
/// standard `xml.xsd` lack.
pub fn writable_in_1_0(wildcard: &Wildcard, imported: &[Symbol], rank: impl Fn(Symbol) -> usize) -> Wildcard {
    let Namespaces::AllBut(list) = &wildcard.namespaces else {
        return Wildcard::of(wildcard.namespaces.clone());
    };
    let kept = list
        .iter()
        .copied()
        .filter(|namespace| {
            ![Symbol::EMPTY, Symbol::XML_NAMESPACE].contains(namespace) && !imported.contains(namespace)
        })
        .min_by_key(|&namespace| rank(namespace));
    let stays = |&namespace: &Symbol| namespace == Symbol::EMPTY || Some(namespace) == kept;
    Wildcard::of(Namespaces::AllBut(list.iter().copied().filter(stays).collect()))
}
