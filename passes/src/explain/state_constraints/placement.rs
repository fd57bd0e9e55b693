//! Finds the Schematron context of each type's rules.

use rustc_hash::FxHashSet;

use super::context::Hierarchy;
use crate::ir::legal::{Children, Schema, TypeId};
use crate::ir::rules::Rules;
use crate::ir::rules::schematron::{Context, Placement};
use crate::ir::rules::test::{Nodes, Test};
use crate::support::collections::grouped;
use crate::support::names::NameClass;

/// Also returns the types whose rules reach all their elements.
pub fn place_rules(
    schema: &Schema,
    rules: &Rules,
    root: Option<NameClass>,
) -> (Placement, FxHashSet<TypeId>) {
    let hierarchy = Hierarchy::of(schema);
    let mut reached: FxHashSet<TypeId> = hierarchy.children.keys().flatten().copied().collect();
    let mut placement = Placement { root, ..Placement::default() };
    let (unchecked, mut pending) = matched_by_wildcard(&hierarchy);
    placement.unchecked = Some(unchecked).filter(|test| *test != Test::FALSE);
    for (&name, types) in &hierarchy.types_by_name {
        let alike = grouped(types.iter().filter_map(|id| Some((rules.get(id)?, *id))));
        let mut taken: FxHashSet<TypeId> = FxHashSet::default();
        for group in alike.into_values() {
            match hierarchy.tell_types(name, |id| (!taken.contains(&id)).then(|| group.contains(&id))) {
                Some(test) => {
                    placement.contexts.push(Context { name, test, type_id: group[0] });
                    taken.extend(group);
                }
                None => group.iter().for_each(|id| _ = reached.remove(id)),
            }
        }
    }
    let mut seen = FxHashSet::default();
    while let Some(type_id) = pending.pop() {
        if seen.insert(type_id) {
            reached.remove(&type_id);
            pending.extend(Children::of_type(schema, type_id).declared.into_values());
        }
    }
    (placement, reached)
}

/// A test that holds for the topmost element that a wildcard matches, whose ancestors all have types. Also
/// the types of the declared elements that pass it, and so get no rules.
fn matched_by_wildcard(hierarchy: &Hierarchy) -> (Test, Vec<TypeId>) {
    let open = hierarchy.children.iter().filter(|(_, children)| !children.unchecked.is_empty());
    let (mut tests, mut skipped) = (Vec::new(), Vec::new());
    for (names, mut parents) in grouped(open.map(|(&parent, children)| (&children.unchecked, parent))) {
        let exact = hierarchy.tell_parents(|type_id| parents.contains(&type_id));
        tests.push(Test::some(
            Nodes::Itself(names.clone()),
            exact.unwrap_or_else(|| hierarchy.tell_namesakes(&mut parents)),
        ));
        let declared = parents.iter().flat_map(|parent| &hierarchy.children[parent].declared);
        skipped.extend(declared.filter(|(name, _)| names.contains(**name)).map(|(_, &type_id)| type_id));
    }
    (Test::any(tests), skipped)
}
