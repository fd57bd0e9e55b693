//! The verifier of the components' structure, and the postconditions of the placing passes.
//!
//! Whether the finished components obey XSD's rules is the job of `check-legality`.

use rustc_hash::FxHashSet;

use super::print::title;
use super::query::shared_types;
use super::walk::XsdNode;
use super::{Component, SchemaSet};
use crate::ir::verify::{Verdict, Violation, require};
use crate::support::names::Symbol;

pub fn level(set: &SchemaSet) -> Verdict {
    let fault = |message| Err(Violation { message, span: None });
    let (mut names, mut listed) = (FxHashSet::default(), FxHashSet::default());
    for (id, file) in set.files.iter() {
        if !file.is_external && !names.insert(file.name.to_lowercase()) {
            return fault(format!("two files are named {}", file.name));
        }
        for &section in &file.sections {
            if set[section].file != id {
                return fault(format!("{} lists a section of another file", file.name));
            }
            for &component in &set[section].components {
                if set.global(component).is_none_or(|global| global.section != section) {
                    return fault(format!("{} lists a component that stands elsewhere", file.name));
                } else if !listed.insert(component) {
                    return fault(format!("{} is listed twice", title(set, component)));
                }
            }
        }
    }
    Ok(())
}

pub fn shared_types_are_named(set: &SchemaSet) -> Verdict {
    shared_types(set)
        .iter()
        .try_for_each(|&id| require(false, set[id].span, "a type without a name is used twice"))
}

/// No particle or attribute use has two parents, so a pass may change one in place.
pub fn parts_form_trees(set: &SchemaSet) -> Verdict {
    let start = set.start.iter().map(|&id| Component::Element(id));
    let (mut seen, mut shared) = (FxHashSet::default(), Vec::new());
    for component in set.reach(set.components().chain(start).collect()) {
        set.walk(component, |node| {
            let span = match node {
                XsdNode::Component(_) => return false,
                XsdNode::Particle(id) => set[id].span,
                XsdNode::AttributeUse(id) => set[id].span,
            };
            seen.insert(node) || {
                shared.push(span);
                false
            }
        });
    }
    shared.into_iter().min().map_or(Ok(()), |span| Err(Violation::at(span, "a part stands in two places")))
}

/// Each element and attribute is declared in a file of its own namespace, unless it is local and has none.
pub fn declarations_are_in_their_namespace(set: &SchemaSet) -> Verdict {
    let mut verdict = Ok(());
    set.walk_all(|root, node| {
        let (name, global) = match node {
            XsdNode::Component(Component::Element(id)) => (set[id].name, set[id].global),
            XsdNode::Component(Component::Attribute(id)) => (set[id].name, set[id].global),
            _ => return,
        };
        let is_unqualified = name.namespace == Symbol::EMPTY && global.is_none();
        if !is_unqualified && name.namespace != set.name_of(root).namespace {
            let message = format!("`{}` is declared in a file of another namespace", &set.names[name.local]);
            verdict = Err(Violation { message, span: None });
        }
    });
    verdict
}
