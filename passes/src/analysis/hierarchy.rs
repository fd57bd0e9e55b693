//! Finds, for Schematron, which elements of a document have which type.
//!
//! The type of an element follows from its name and the type of its parent, and so from the names of
//! its ancestors. Mostly its own name is enough, or its parent's. Where elements nest without bound
//! and hand a difference down, it is the nearest ancestor that does not hand it down that decides.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::ir::legal::{Children, Schema, TypeId};
use crate::ir::rules::nodes::Nodes;
use crate::ir::rules::test::Test;
use crate::support::budgets::{MAX_RULE_CONTEXT_DEPTH, MAX_RULE_CONTEXT_SIZE};
use crate::support::collections::grouped;
use crate::support::name_classes::{all_but, listing};
use crate::support::names::{NameClass, QName};

/// An element's name with its type. `None` is the document.
pub type Place = Option<(QName, TypeId)>;

/// For some places, whether a test should accept them. Others cannot occur where it is used.
type Separation = BTreeMap<Place, bool>;

/// The places that a document can have.
pub struct Hierarchy {
    pub children: IndexMap<Option<TypeId>, Children, FxBuildHasher>,
    pub types_by_name: IndexMap<QName, BTreeSet<TypeId>, FxBuildHasher>,
    pub names_by_type: FxHashMap<TypeId, Vec<QName>>,
    parents: FxHashMap<(QName, TypeId), Vec<Option<TypeId>>>,
}

impl Hierarchy {
    pub fn of(schema: &Schema) -> Hierarchy {
        let (children, types_by_name, names_by_type, parents) = Default::default();
        let mut found = Hierarchy { children, types_by_name, names_by_type, parents };
        found.children.insert(None, Children::of_particle(schema, schema.start));
        let mut done = 0;
        while let Some((&parent, children)) = found.children.get_index(done) {
            let typed = children.declared.keys().filter_map(|&name| Some((name, children.type_of(name)?)));
            for (name, type_id) in Vec::from_iter(typed) {
                found.parents.entry((name, type_id)).or_default().push(parent);
                if found.types_by_name.entry(name).or_default().insert(type_id) {
                    found.names_by_type.entry(type_id).or_default().push(name);
                }
                found.children.entry(Some(type_id)).or_insert_with(|| Children::of_type(schema, type_id));
            }
            done += 1;
        }
        found
    }

    /// A test that the elements of this name pass if `wish` says so of their type, and fail if it says
    /// the opposite.
    pub fn tell_types(&self, name: QName, wish: impl Fn(TypeId) -> Option<bool>) -> Option<Test> {
        let separation =
            self.types_by_name[&name].iter().filter_map(|&id| Some((Some((name, id)), wish(id)?)));
        self.deepening(|steps| self.by_ancestors(&separation.clone().collect(), steps))
    }

    /// A test that an element in this place passes just if its parent has one of the types.
    pub fn tell_parents_of(&self, place: (QName, TypeId), wanted: &[TypeId]) -> Option<Test> {
        let wishes = self.parents[&place].iter().flat_map(|&parent| {
            let wish = parent.is_some_and(|parent| wanted.contains(&parent));
            self.places(parent).into_iter().map(move |place| (place, wish))
        });
        let separation: Separation = wishes.collect();
        match unanimous(&separation) {
            Some(true) => Some(Test::TRUE),
            _ => self.deepening(|steps| self.by_nearest(&separation, &[], steps)),
        }
    }

    /// A test that holds for the topmost element that a wildcard matches, whose ancestors all have types. Also
    /// the types of the declared elements that pass it or lie below one that does, which no rule reaches there.
    pub fn matched_by_wildcard(&self, schema: &Schema) -> (Test, FxHashSet<TypeId>) {
        let open = self.children.iter().filter(|(_, children)| !children.unchecked.is_empty());
        let (mut tests, mut pending, mut unreached) = (Vec::new(), Vec::new(), FxHashSet::default());
        for (names, mut parents) in grouped(open.map(|(&parent, children)| (&children.unchecked, parent))) {
            let exact = self.tell_parents(|type_id| parents.contains(&type_id));
            let has_parent = exact.unwrap_or_else(|| self.tell_namesakes(&mut parents));
            tests.push(Test::some(Nodes::Itself(names.clone()), has_parent));
            let declared = parents.iter().flat_map(|parent| &self.children[parent].declared);
            pending.extend(declared.filter(|(name, _)| names.contains(**name)).map(|(_, &type_id)| type_id));
        }
        while let Some(type_id) = pending.pop() {
            if unreached.insert(type_id) {
                pending.extend(Children::of_type(schema, type_id).declared.into_values());
            }
        }
        (Test::any(tests), unreached)
    }

    /// A test that an element passes just if `wanted` accepts the type of its parent.
    fn tell_parents(&self, wanted: impl Fn(Option<TypeId>) -> bool) -> Option<Test> {
        let places = |&parent| self.places(parent).into_iter().map(move |place| (place, parent));
        let separation =
            self.children.keys().flat_map(places).map(|(place, parent)| (place, wanted(parent))).collect();
        self.deepening(|steps| self.by_nearest(&separation, &[], steps))
    }

    /// A test that an element passes if its parent is named like one with these types. The other types of
    /// those names are added.
    fn tell_namesakes(&self, types: &mut Vec<Option<TypeId>>) -> Test {
        let names = listing(types.iter().flatten().flat_map(|id| self.names_by_type[id].iter().copied()));
        types.extend(names.names.iter().flat_map(|name| &self.types_by_name[name]).copied().map(Some));
        let parent = |names| Nodes::Ancestor { skipped: Vec::new(), names };
        let is_root = if types.contains(&None) { Test::none(parent(all_but([]))) } else { Test::FALSE };
        Test::any([Test::some(parent(names), Test::TRUE), is_root])
    }

    fn deepening(&self, attempt: impl FnMut(usize) -> Option<Test>) -> Option<Test> {
        (1..=MAX_RULE_CONTEXT_DEPTH).find_map(attempt)
    }

    fn places(&self, type_id: Option<TypeId>) -> Vec<Place> {
        match type_id {
            Some(id) => self.names_by_type[&id].iter().map(|&name| Some((name, id))).collect(),
            None => vec![None],
        }
    }

    /// The wishes that these make about the places of their parents.
    fn above(&self, separation: &Separation) -> Separation {
        let mut above = Separation::new();
        for (&place, &wish) in separation {
            let parents = place.iter().flat_map(|place| &self.parents[place]);
            above.extend(parents.flat_map(|&parent| self.places(parent)).map(|place| (place, wish)));
        }
        above
    }

    /// Tells apart places that all have one name.
    fn by_ancestors(&self, separation: &Separation, steps: usize) -> Option<Test> {
        if let Some(wish) = unanimous(separation) {
            return Some(if wish { Test::TRUE } else { Test::FALSE });
        }
        let (above, steps) = (self.above(separation), steps.checked_sub(1)?);
        let (widened, skipped) = self.skipping(&above);
        // Skipping pays only if an element can nest in itself, so that no path of parents would do.
        let is_unbounded = skipped.iter().any(|&name| self.nests(name, &widened, &skipped));
        if is_unbounded {
            self.by_nearest(&widened, &skipped, steps)
        } else {
            self.by_nearest(&above, &[], steps)
        }
    }

    /// A test on the nearest ancestor that is not skipped.
    fn by_nearest(&self, separation: &Separation, skipped: &[QName], steps: usize) -> Option<Test> {
        let ancestor = |names: NameClass| Nodes::Ancestor { skipped: skipped.to_vec(), names };
        let (mut accepted, mut refused, mut tests) = (Vec::new(), Vec::new(), Vec::new());
        for (name, separation) in by_name(separation).into_iter().filter(|(name, _)| !skipped.contains(name))
        {
            let test = self.by_ancestors(&separation, steps)?;
            if test == Test::TRUE { &mut accepted } else { &mut refused }.push(name);
            if test != Test::TRUE {
                tests.push(Test::some(ancestor(name.into()), test));
            }
            (tests.iter().map(Test::size).sum::<usize>() <= MAX_RULE_CONTEXT_SIZE).then_some(())?;
        }
        let names = if refused.len() < accepted.len() { all_but(refused) } else { listing(accepted) };
        tests.insert(0, Test::some(ancestor(names), Test::TRUE));
        tests.extend((separation.get(&None) == Some(&true)).then(|| Test::none(ancestor(all_but([])))));
        Some(Test::any(tests))
    }

    /// Finds the names that decide nothing because each such element is as its parent, and extends the
    /// wishes to those parents.
    fn skipping(&self, start: &Separation) -> (Separation, Vec<QName>) {
        let mut deciding: Vec<QName> = Vec::new();
        'attempt: loop {
            let (mut separation, mut skipped) = (start.clone(), Vec::new());
            loop {
                let before = separation.len();
                for (name, own) in by_name(&separation) {
                    if deciding.contains(&name) || unanimous(&own).is_some() {
                        continue;
                    }
                    let mut above = self.above(&own).into_iter();
                    if above.any(|(place, wish)| *separation.entry(place).or_insert(wish) != wish) {
                        deciding.push(name);
                        continue 'attempt;
                    }
                    skipped.extend(Some(name).filter(|name| !skipped.contains(name)));
                }
                if separation.len() == before {
                    return (separation, skipped);
                }
            }
        }
    }

    /// Whether an element of this name can have an ancestor of its name with only skipped ones between.
    fn nests(&self, name: QName, separation: &Separation, skipped: &[QName]) -> bool {
        let (groups, mut pending, mut seen) = (by_name(separation), vec![name], BTreeSet::new());
        while let Some(next) = pending.pop() {
            let above = by_name(&self.above(&groups[&next])).into_keys();
            pending.extend(above.filter(|parent| skipped.contains(parent) && seen.insert(*parent)));
        }
        seen.contains(&name)
    }
}

fn unanimous(separation: &Separation) -> Option<bool> {
    let first = separation.values().next().is_none_or(|&wish| wish);
    separation.values().all(|&wish| wish == first).then_some(first)
}

fn by_name(separation: &Separation) -> BTreeMap<QName, Separation> {
    let mut groups: BTreeMap<QName, Separation> = BTreeMap::new();
    for (&place, &wish) in separation {
        if let Some((name, _)) = place {
            groups.entry(name).or_default().insert(place, wish);
        }
    }
    groups
}
