//! Finds an attribute that chooses among same-named elements, for XSD 1.1's `xs:alternative`.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::analysis::profile::Profile;
use crate::ir::intermediate::AttributeTest;
use crate::ir::simplified::content_of;
use crate::ir::simplified::{CheckedGrammar, PatternId, PatternKind};
use crate::support::datatypes::Builtin;
use crate::support::names::QName;

/// Tests that no element passes twice, each with the profiles that pass it. Empty if there are not two.
pub fn split(grammar: &CheckedGrammar, profiles: &[Rc<Profile>]) -> Vec<(AttributeTest, Vec<usize>)> {
    let attributes = profiles.iter().flat_map(|profile| &profile.attributes);
    let required: IndexSet<QName, FxBuildHasher> =
        attributes.filter(|entry| entry.1.required).map(|entry| *entry.0).collect();
    let splits = required.into_iter().rev().map(|name| split_by(grammar, profiles, name));
    splits.filter(|groups| groups.len() > 1).max_by_key(Vec::len).unwrap_or_default()
}

fn split_by(
    grammar: &CheckedGrammar,
    profiles: &[Rc<Profile>],
    name: QName,
) -> Vec<(AttributeTest, Vec<usize>)> {
    let mut groups: Vec<(AttributeTest, Vec<usize>)> = Vec::new();
    for (index, profile) in profiles.iter().enumerate() {
        let mut values = Vec::new();
        let is_finite = profile
            .patterns_for(name)
            .all(|pattern| literals(grammar, content_of(grammar, pattern), &mut values));
        let mut test =
            AttributeTest { name, absent: !profile.requires(name), values: is_finite.then_some(values) };
        let mut members = vec![index];
        let overlapping: Vec<_> = groups.extract_if(.., |(other, _)| overlap(&test, other)).collect();
        for (other, others) in overlapping {
            test.absent |= other.absent;
            test.values = other.values.zip(test.values).map(|(a, b)| [a, b].concat());
            members.extend(others);
        }
        if let Some(values) = &mut test.values {
            values.sort_unstable();
            values.dedup();
        }
        members.sort_unstable();
        groups.push((test, members));
    }
    groups.sort_by_key(|(_, members)| members[0]);
    groups
}

/// `sorted` has its values sorted.
fn overlap(test: &AttributeTest, sorted: &AttributeTest) -> bool {
    test.absent && sorted.absent
        || match (&test.values, &sorted.values) {
            (Some(own), Some(others)) => own.iter().any(|value| others.binary_search(value).is_ok()),
            (Some(values), None) | (None, Some(values)) => !values.is_empty(),
            (None, None) => true,
        }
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
