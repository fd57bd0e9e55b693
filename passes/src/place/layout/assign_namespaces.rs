//! `assign-namespaces`: gives each file a target namespace.
//!
//! A file takes the namespace of most of its outermost elements, or failing that of its attributes. One
//! that declares neither follows the file that includes it, and the entry follows its document element.
//!
//! ```text
//! file out.xsd                         file out.xsd, namespace "urn:p"
//!   group a = element p:a         =>     group a = element p:a
//! ```

use la_arena::ArenaMap;

use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{Component, FileId, OrderedMap, SchemaSet};
use crate::support::names::Symbol;
use crate::support::session::Session;

pub fn run(set: &mut SchemaSet, session: &mut Session) {
    // Validators have their own schemas for these, and the user has one for each import.
    let mut closed = vec![Symbol::XML_NAMESPACE, Symbol::XSI_NAMESPACE, Symbol::XSD_NAMESPACE];
    closed.extend(session.options.imported_namespaces(&set.names));
    let mut starts: ArenaMap<FileId, Vec<Symbol>> = ArenaMap::default();
    for element in set.start.iter().map(|&id| &set[id]).filter(|element| set[element.home].name.is_none()) {
        starts.entry(set[element.home].file).or_default().push(element.name.namespace);
    }
    let counted: ArenaMap<FileId, Option<Symbol>> = set
        .files
        .iter()
        .map(|(file, _)| (file, count(set, file, starts.remove(file).unwrap_or_default(), &closed)))
        .collect();

    let entry = set.entry();
    let fallback = most_common(set.start.iter().map(|&id| set[id].name.namespace), &closed)
        .or_else(|| counted.values().find_map(|&namespace| namespace))
        .unwrap_or(Symbol::EMPTY);
    let mut assigned = ArenaMap::default();
    let mut pending = vec![(entry, fallback)];
    // A file that nothing includes is linked from the entry later.
    pending.splice(0..0, set.files.iter().skip(1).map(|(file, _)| (file, fallback)));
    while let Some((file, inherited)) = pending.pop() {
        if assigned.insert(file, ()).is_none() {
            let namespace = counted[file].unwrap_or(inherited);
            set[file].namespace = namespace;
            pending.extend(set[file].links.iter().rev().map(|link| (link.file, namespace)));
        }
    }
}

fn count(set: &SchemaSet, file: FileId, mut elements: Vec<Symbol>, closed: &[Symbol]) -> Option<Symbol> {
    let mut attributes = Vec::new();
    for root in set.components_of(file) {
        set.walk(root, |node| {
            match node {
                XsdNode::Component(Component::Element(id)) => elements.push(set[id].name.namespace),
                XsdNode::Component(Component::Attribute(id)) => attributes.push(set[id].name.namespace),
                _ => return true,
            }
            false
        });
    }
    // An attribute without a namespace fits any file, so it votes to leave the choice open.
    most_common(elements, closed)
        .or_else(|| most_common(attributes, closed).filter(|&namespace| namespace != Symbol::EMPTY))
}

/// The first of the most common, leaving out those in which no file of ours may be.
fn most_common(namespaces: impl IntoIterator<Item = Symbol>, closed: &[Symbol]) -> Option<Symbol> {
    let mut counts: OrderedMap<Symbol, usize> = OrderedMap::default();
    for namespace in namespaces {
        if !closed.contains(&namespace) {
            *counts.entry(namespace).or_default() += 1;
        }
    }
    counts.into_iter().rev().max_by_key(|&(_, count)| count).map(|(namespace, _)| namespace)
}
