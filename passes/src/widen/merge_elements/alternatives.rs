//! Finds an attribute that chooses among same-named elements, for XSD 1.1's `xs:alternative`.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::analysis::profile::Profile;
use crate::analysis::values::prefix_of;
use crate::ir::intermediate::AttributeTest;
use crate::ir::simplified::content_of;
use crate::ir::simplified::{CheckedGrammar, PatternId, PatternKind};
use crate::support::datatypes::Builtin;
use crate::support::names::QName;
use crate::support::quirks::alternatives as quirks;

/// Profiles by their index, and the test that all their elements pass and no others of the split do. Only the last
/// of a split may have no test, and then stands for the elements that pass none.
pub type Branch = (Option<AttributeTest>, Vec<usize>);

/// Empty if there are not two branches.
pub fn split(grammar: &CheckedGrammar, profiles: &[Rc<Profile>]) -> Vec<Branch> {
    let attributes = profiles.iter().flat_map(|profile| &profile.attributes);
    let required: IndexSet<QName, FxBuildHasher> =
        attributes.filter(|entry| entry.1.required).map(|entry| *entry.0).collect();
    let is_readable = |name: &QName| {
        quirks::reads_name(&grammar.names[name.local])
            && quirks::reads_prefix(&prefix_of(grammar, name.namespace))
    };
    let splits = required.into_iter().rev().filter(is_readable).map(|name| split_by(grammar, profiles, name));
    splits.filter(|branches| branches.len() > 1).max_by_key(Vec::len).unwrap_or_default()
}

/// What some profiles allow for one attribute.
struct Group {
    /// Whether no test can find all their elements, such as those without the attribute.
    is_rest: bool,
    /// Sorted. `None` stands for any value.
    values: Option<Vec<Box<str>>>,
    members: Vec<usize>,
}

impl Group {
    fn overlaps(&self, other: &Group) -> bool {
        self.is_rest && other.is_rest
            || match (&self.values, &other.values) {
                (Some(own), Some(others)) => own.iter().any(|value| others.binary_search(value).is_ok()),
                (Some(values), None) | (None, Some(values)) => !values.is_empty(),
                (None, None) => true,
            }
    }
}

fn split_by(grammar: &CheckedGrammar, profiles: &[Rc<Profile>], name: QName) -> Vec<Branch> {
    let mut groups: Vec<Group> = Vec::new();
    for (index, profile) in profiles.iter().enumerate() {
        let mut values = Vec::new();
        let is_finite = profile
            .patterns_for(name)
            .all(|pattern| literals(grammar, content_of(grammar, pattern), &mut values));
        let is_readable =
            !is_finite || !values.is_empty() && values.iter().all(|value| quirks::reads_literal(value));
        let is_rest = !profile.requires(name) || !is_readable;
        let mut group = Group { is_rest, values: is_finite.then_some(values), members: vec![index] };
        let overlapping: Vec<Group> = groups.extract_if(.., |other| group.overlaps(other)).collect();
        for other in overlapping {
            group.is_rest |= other.is_rest;
            group.values = other.values.zip(group.values).map(|(a, b)| [a, b].concat());
            group.members.extend(other.members);
        }
        if let Some(values) = &mut group.values {
            values.sort_unstable();
            values.dedup();
        }
        group.members.sort_unstable();
        groups.push(group);
    }
    groups.sort_by_key(|group| (group.is_rest, group.members[0]));
    let branch =
        |Group { is_rest, values, members }| ((!is_rest).then_some(AttributeTest { name, values }), members);
    groups.into_iter().map(branch).collect()
}

/// Collects the values of a pattern with their white space collapsed, if each has just that spelling.
fn literals(grammar: &CheckedGrammar, pattern: PatternId, values: &mut Vec<Box<str>>) -> bool {
    use Builtin::*;
    match &grammar[grammar.resolve(pattern)].kind {
        PatternKind::Choice(parts) => parts.iter().all(|&part| literals(grammar, part, values)),
        PatternKind::Value(literal) if matches!(literal.base, String | Token | Name | NcName | NmToken) => {
            values.push(literal.text.split_ascii_whitespace().collect::<Vec<_>>().join(" ").into());
            true
        }
        _ => false,
    }
}
