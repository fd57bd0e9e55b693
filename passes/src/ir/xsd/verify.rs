//! The verifier of the components' structure, and the postconditions of the placing passes.
//!
//! Whether the finished components obey XSD's rules is the job of `check-legality`.

use rustc_hash::FxHashSet;

use super::print::title;
use super::query::shared_types;
use super::walk::Node;
use super::*;
use crate::ir::verify::{Verdict, Violation, require};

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

pub fn constraints_are_named(set: &SchemaSet) -> Verdict {
    let mut verdict = Ok(());
    set.walk_all(|_, node| {
        if let Node::Component(Component::Element(id)) = node
            && set[id].constraints.iter().any(|one| {
                one.name.is_none() || one.reference.as_ref().is_some_and(|reference| reference.name.is_none())
            })
        {
            verdict = Err(Violation::at(set[id].span, "an identity constraint has no name"));
        }
    });
    verdict
}
