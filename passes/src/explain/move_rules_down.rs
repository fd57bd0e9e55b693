//! `move-rules-down`: for Schematron, tests a child where it stands, so that the message points at it.
//!
//! Needs split rules. Afterwards a rule about each child of some names belongs to the types of those children,
//! with its conditions asked of the parent, and is there once for all parents that had it. A rule stays if a
//! wildcard may match the children, or if no context could find them.
//!
//! ```text
//! disk:    not(@type = 'block') or not(source[@file])
//! =>
//! source:  not(parent::*[@type = 'block']) or not(@file)
//! ```

use rustc_hash::FxHashMap;

use crate::analysis::hierarchy::Hierarchy;
use crate::ir::legal::TypeId;
use crate::ir::rules::nodes::Nodes;
use crate::ir::rules::test::Test;
use crate::ir::rules::{Explained, Rule, Rules};
use crate::support::budgets::MAX_MOVED_RULE_COPIES;
use crate::support::collections::grouped;
use crate::support::names::QName;
use crate::support::session::Session;

pub fn run(Explained { schema, constraints, .. }: &mut Explained, _: &mut Session) {
    if !constraints.rules.is_empty() {
        let hierarchy = Hierarchy::of(schema);
        let unreached = hierarchy.matched_by_wildcard(schema).1;
        let mut can_take = FxHashMap::default();
        let mut can_take = |name: QName, type_id: TypeId| {
            *can_take.entry(type_id).or_insert_with(|| {
                !unreached.contains(&type_id)
                    && hierarchy.names_by_type[&type_id].len() == 1
                    && hierarchy.tell_types(name, |id| Some(id == type_id)).is_some()
            })
        };
        while move_one_level(&mut constraints.rules, &hierarchy, &mut can_take) {}
    }
}

/// Says whether any rule has moved.
fn move_one_level(
    rules: &mut Rules,
    hierarchy: &Hierarchy,
    can_take: &mut impl FnMut(QName, TypeId) -> bool,
) -> bool {
    let mut moves = Vec::new();
    let mut can_tell = FxHashMap::default();
    rules.retain(|&parent, rules| {
        rules.retain(|rule| {
            let (conditions, Test::Every(Nodes::Children(names), inner)) = rule.test.conditions_and_demand()
            else {
                return true;
            };
            let Some(children) = hierarchy.children.get(&Some(parent)) else { return true };
            let places: Vec<(QName, TypeId)> = children
                .declared
                .iter()
                .map(|(&name, &id)| (name, id))
                .filter(|place| names.contains(place.0))
                .collect();
            let stays = children.unchecked.overlaps(names)
                || places.len() > MAX_MOVED_RULE_COPIES
                || !places.iter().all(|&place| {
                    let tell = || hierarchy.tell_parents_of(place, &[parent]).is_some();
                    can_take(place.0, place.1) && *can_tell.entry((place, parent)).or_insert_with(tell)
                });
            let moved = Rule { test: Test::clone(inner), source: rule.source };
            moves.extend(
                places
                    .into_iter()
                    .filter(|_| !stays)
                    .map(|place| ((place, conditions.to_vec(), moved.clone()), parent)),
            );
            stays
        });
        !rules.is_empty()
    });
    let has_moved = !moves.is_empty();
    for ((place, conditions, Rule { test, source }), parents) in grouped(moves) {
        let one_by_one =
            || Test::any(parents.iter().filter_map(|&parent| hierarchy.tell_parents_of(place, &[parent])));
        let has_parent = hierarchy.tell_parents_of(place, &parents).unwrap_or_else(one_by_one);
        let of_parent =
            if conditions.is_empty() { Test::TRUE } else { Test::some(Nodes::Parent, Test::all(conditions)) };
        let rule = Rule { test: Test::when(Test::all([has_parent, of_parent]), test), source };
        let own = rules.entry(place.1).or_default();
        if !own.iter().any(|known| known.test == rule.test) {
            own.push(rule);
        }
    }
    has_moved
}
