//! `merge-enumerations`: tidies the unions that choices and merges have made.
//!
//! Afterwards a union holds no plain union and one enumeration for each built-in type, and no value
//! occurs twice. What another member includes is gone, and its loss with it, unless it has a name or is
//! a value that the source suggests beside a wider type, as in `"auto" | token`.
//!
//! ```text
//! ("a" | "b") | ("b" | "c") | xs:byte | xs:int      ("a" | "b" | "c") | xs:int
//! ```

use indexmap::IndexMap;
use indexmap::map::Entry;
use la_arena::ArenaMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::lower::data::annotated;
use super::simple_types::Used;
use crate::analysis::values::spelling;
use crate::ir::intermediate::{Enumerated, Schema, SimpleType, SimpleTypeId, SimpleTypeKind};
use crate::ir::simplified::CheckedGrammar;
use crate::support::annotations::Annotations;
use crate::support::budgets::MAX_COMPARED_UNION_MEMBERS;
use crate::support::datatypes::{Builtin, Checker, LiteralSet, Value};
use crate::support::session::Session;

pub fn run(schema: &mut Schema, _: &mut Session) {
    let mut merger = Merger::default();
    for id in Used::of(schema).simple_types {
        match &mut schema.simple_types[id].kind {
            SimpleTypeKind::Enumeration(_, values) => drop_repeats(&schema.grammar, values),
            SimpleTypeKind::Union(_) => merger.merge(schema, id),
            _ => {}
        }
        let is_lossy = schema[id].loss.is_some() || schema.simple_parts(id).any(|part| merger.is_lossy(part));
        let parts_size =
            schema.simple_parts(id).fold(0, |sum: usize, part| sum.saturating_add(merger.size(part)));
        merger.facts.insert(id, Facts { is_lossy, size: parts_size.saturating_add(1) });
    }
}

/// Whether `wide` provably accepts every value of `narrow`.
pub fn includes(schema: &Schema, wide: SimpleTypeId, narrow: SimpleTypeId) -> bool {
    let (mut branches, mut merger) = (schema.simple_branches(wide), Merger::default());
    let mut others = schema.simple_branches(narrow);
    others.retain(|branch| !branches.contains(branch));
    // An assertion may narrow a lossy branch again, so it includes nothing for sure.
    branches.retain(|&branch| schema[branch].loss.is_none());
    others.into_iter().all(|branch| merger.is_included(schema, branch, &branches))
}

/// The first of equal values gets the annotations of all.
fn drop_repeats(grammar: &CheckedGrammar, values: &mut Vec<Enumerated>) {
    if values.len() < 2 {
        return;
    }
    let mut first = FxHashMap::with_capacity_and_hasher(values.len(), FxBuildHasher);
    let key = |value: &Enumerated| Value::parse(value.literal.base, &spelling(grammar, &value.literal));
    for value in std::mem::take(values) {
        let place = *first.entry(key(&value)).or_insert(values.len());
        match values.get_mut(place) {
            Some(earlier) => earlier.annotations = earlier.annotations.merged(&value.annotations),
            None => values.push(value),
        }
    }
}

#[derive(Clone, Copy)]
struct Facts {
    /// Whether it or one of its parts has a loss.
    is_lossy: bool,
    /// Its nodes, with references expanded.
    size: usize,
}

#[derive(Default)]
struct Merger {
    checker: Checker,
    /// Of the visited nodes. Those that the pass makes are enumerations.
    facts: ArenaMap<SimpleTypeId, Facts>,
}

impl Merger {
    fn is_lossy(&self, id: SimpleTypeId) -> bool {
        self.facts.get(id).is_some_and(|facts| facts.is_lossy)
    }

    fn size(&self, id: SimpleTypeId) -> usize {
        self.facts.get(id).map_or(1, |facts| facts.size)
    }

    /// Its members are tidy already.
    fn merge(&mut self, schema: &mut Schema, union: SimpleTypeId) {
        let mut annotations = schema[union].annotations.clone();
        let mut members = flatten(schema, union, &mut annotations);
        join_enumerations(schema, &mut members);
        if members.len() <= MAX_COMPARED_UNION_MEMBERS {
            // From the last, so that the first of two equal members stays.
            for index in (0..members.len()).rev() {
                let member = members.remove(index);
                if let Some(rest) = self.beyond(schema, member, &members, &mut annotations) {
                    members.insert(index, rest);
                } else {
                    annotations = annotations.merged(&schema[member].annotations);
                }
            }
        }
        let (span, loss) = (schema[union].span, schema[union].loss);
        schema.simple_types[union] = match members[..] {
            [only] => {
                let only = annotated(schema, only, &annotations);
                SimpleType { loss: loss.or(schema[only].loss), ..schema[only].clone() }
            }
            _ => SimpleType { kind: SimpleTypeKind::Union(members), span, annotations, loss },
        };
    }

    /// What must stay of `member` beside the others. `stray` gets the annotations of the values that go.
    fn beyond(
        &mut self,
        schema: &mut Schema,
        member: SimpleTypeId,
        others: &[SimpleTypeId],
        stray: &mut Annotations,
    ) -> Option<SimpleTypeId> {
        // An assertion may narrow a lossy member again, so it includes nothing for sure.
        let exact = others
            .iter()
            .filter(|&&other| !self.is_lossy(other) && self.size(other) <= MAX_COMPARED_UNION_MEMBERS);
        let branches: Vec<SimpleTypeId> = exact.flat_map(|&other| schema.simple_branches(other)).collect();
        match &schema[member].kind {
            SimpleTypeKind::Enumeration(base, values) => {
                let rest = self.values_beyond(schema, values, &branches, stray);
                if rest.len() == values.len() {
                    return Some(member);
                } else if rest.is_empty() {
                    return None;
                }
                let kind = SimpleTypeKind::Enumeration(*base, rest);
                Some(schema.simple_types.alloc(SimpleType { kind, ..schema[member].clone() }))
            }
            SimpleTypeKind::Ref(_) if !self.is_lossy(member) => Some(member),
            _ => (!self.is_included(schema, member, &branches)).then_some(member),
        }
    }

    fn values_beyond(
        &mut self,
        schema: &Schema,
        values: &[Enumerated],
        branches: &[SimpleTypeId],
        stray: &mut Annotations,
    ) -> Vec<Enumerated> {
        let cover = Cover::of(schema, branches);
        let (stay, go): (Vec<_>, Vec<_>) = values.iter().cloned().partition(|value| {
            let text = spelling(&schema.grammar, &value.literal);
            if text.is_empty() {
                !cover.has(&mut self.checker, value)
            } else {
                !cover.literals.includes(value.literal.base, &text)
            }
        });
        go.iter().for_each(|value| *stray = stray.merged(&value.annotations));
        stay
    }

    fn is_included(&mut self, schema: &Schema, narrow: SimpleTypeId, wide: &[SimpleTypeId]) -> bool {
        use SimpleTypeKind::*;
        let kinds = || wide.iter().map(|&branch| &schema[branch].kind);
        schema.simple_branches(narrow).into_iter().all(|branch| match &schema[branch].kind {
            Restriction(narrow) => kinds().any(|kind| {
                matches!(kind, Restriction(wide) if may_absorb(wide.base, narrow.base) && wide.includes(narrow))
            }),
            Enumeration(_, values) => {
                let cover = Cover::of(schema, wide);
                values.iter().all(|value| cover.has(&mut self.checker, value))
            }
            List { item, length, pattern } => kinds().any(|kind| match kind {
                Restriction(wide) => wide.is_any_string(),
                List { item: wide_item, length: wide_length, pattern: wide_pattern } => {
                    wide_length.or(*length) == *wide_length
                        && (wide_pattern.is_none() || wide_pattern == pattern)
                        && self.is_included(schema, *item, &schema.simple_branches(*wide_item))
                }
                _ => false,
            }),
            Union(_) | Ref(_) => false,
        })
    }
}

/// IDs and references bring checks across the document, which must neither spread nor vanish unseen.
fn may_absorb(wide: Builtin, narrow: Builtin) -> bool {
    use Builtin::*;
    wide == narrow || narrow != Id && !matches!(wide, Id | IdRef | IdRefs | Entity | Entities)
}

/// The members of a union and of the plain unions in it, each once.
fn flatten(schema: &Schema, union: SimpleTypeId, annotations: &mut Annotations) -> Vec<SimpleTypeId> {
    let mut members = Vec::new();
    for member in schema.simple_parts(union) {
        match &schema[member] {
            SimpleType { kind: SimpleTypeKind::Union(inner), loss: None, annotations: own, .. } => {
                *annotations = annotations.merged(own);
                members.extend(inner);
            }
            _ => members.push(member),
        }
    }
    let (mut seen, mut named, mut restricted) =
        (FxHashSet::default(), FxHashSet::default(), FxHashSet::default());
    members.retain(|&member| {
        let is_new = match &schema[member].kind {
            SimpleTypeKind::Ref(define) => named.insert(define),
            SimpleTypeKind::Restriction(datatype) if schema[member].loss.is_none() => {
                restricted.insert(datatype)
            }
            _ => seen.insert(member),
        };
        if !is_new {
            *annotations = annotations.merged(&schema[member].annotations);
        }
        is_new
    });
    members
}

/// The values of each built-in type move into its first enumeration.
fn join_enumerations(schema: &mut Schema, members: &mut Vec<SimpleTypeId>) {
    let mut groups = IndexMap::<Builtin, (usize, Vec<SimpleTypeId>), FxBuildHasher>::default();
    for member in std::mem::take(members) {
        if let SimpleTypeKind::Enumeration(base, _) = schema[member].kind {
            match groups.entry(base) {
                Entry::Occupied(group) => {
                    group.into_mut().1.push(member);
                    continue;
                }
                Entry::Vacant(group) => group.insert((members.len(), Vec::new())),
            };
        }
        members.push(member);
    }
    for (place, later) in groups.into_values().filter(|(_, later)| !later.is_empty()) {
        let mut joined = schema[members[place]].clone();
        let SimpleTypeKind::Enumeration(_, values) = &mut joined.kind else { continue };
        for member in later {
            joined.annotations = joined.annotations.merged(&schema[member].annotations);
            if let SimpleTypeKind::Enumeration(_, more) = &schema[member].kind {
                values.extend_from_slice(more);
            }
        }
        drop_repeats(&schema.grammar, values);
        members[place] = schema.simple_types.alloc(joined);
    }
}

/// The values that some restrictions and enumerations include.
struct Cover<'a> {
    schema: &'a Schema,
    branches: &'a [SimpleTypeId],
    literals: LiteralSet,
}

impl<'a> Cover<'a> {
    fn of(schema: &'a Schema, branches: &'a [SimpleTypeId]) -> Cover<'a> {
        let mut literals = LiteralSet::default();
        for &branch in branches {
            if let SimpleTypeKind::Enumeration(base, values) = &schema[branch].kind {
                for value in values {
                    literals.insert(*base, &spelling(&schema.grammar, &value.literal));
                }
            }
        }
        Cover { schema, branches, literals }
    }

    fn has(&self, checker: &mut Checker, value: &Enumerated) -> bool {
        let (base, text) = (value.literal.base, spelling(&self.schema.grammar, &value.literal));
        self.literals.includes(base, &text)
            || self.branches.iter().any(|&branch| match &self.schema[branch].kind {
                SimpleTypeKind::Restriction(wide) => {
                    may_absorb(wide.base, base) && checker.includes_value(wide, base, &text)
                }
                _ => false,
            })
    }
}
