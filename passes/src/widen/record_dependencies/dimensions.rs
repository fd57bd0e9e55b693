//! The attributes of a choice, each as the states that it can be in and the branches that allow them.

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::cover::Dimension;
use crate::analysis::profile::Profile;
use crate::analysis::values::Values;
use crate::ir::simplified::content_of;
use crate::ir::simplified::{CheckedGrammar, PatternId};
use crate::support::language::{Letter, Letters};
use crate::support::names::QName;

/// What an element does about one attribute.
#[derive(Clone)]
pub enum State {
    Absent,
    Present(QName, Option<Box<str>>),
    /// It has an attribute that only a wildcard matches.
    Unnamed,
}

/// What the branches of a choice say about one attribute.
#[derive(Default)]
pub struct Uses {
    requiring: Letters,
    /// The patterns for its value, and the branches that have each.
    values: SmallVec<[PatternId; 4]>,
    holders: SmallVec<[Letters; 1]>,
}

impl Uses {
    fn add(&mut self, grammar: &CheckedGrammar, attribute: PatternId, branch: Letter) {
        let value = grammar.resolve(content_of(grammar, attribute));
        match self.values.iter().position(|&known| known == value) {
            Some(index) => self.holders[index].insert(branch),
            None => {
                self.values.push(value);
                self.holders.push(Letters::single(branch));
            }
        }
    }
}

pub fn uses_by_name(
    grammar: &CheckedGrammar,
    profiles: &[Rc<Profile>],
) -> IndexMap<QName, Uses, FxBuildHasher> {
    let mut by_name = IndexMap::<QName, Uses, FxBuildHasher>::default();
    for (branch, profile) in (0..).zip(profiles) {
        for (&name, entry) in &profile.attributes {
            let uses = by_name.entry(name).or_default();
            entry.patterns.iter().for_each(|&pattern| uses.add(grammar, pattern, branch));
            if entry.required {
                uses.requiring.insert(branch);
            }
        }
    }
    for (branch, profile) in (0..).zip(profiles) {
        for (pattern, wildcard) in &profile.wildcards {
            let matched = by_name.iter_mut().filter(|(name, _)| wildcard.contains(**name));
            matched.for_each(|(_, uses)| uses.add(grammar, *pattern, branch));
        }
    }
    by_name
}

pub fn attribute_dimension(
    grammar: &CheckedGrammar,
    strings: &mut Values,
    name: QName,
    uses: &Uses,
    all: &Letters,
) -> Dimension<State> {
    let Uses { requiring, values, holders } = uses;
    let mut states = Vec::with_capacity(2);
    states.extend((requiring != all).then(|| (all.difference(requiring), State::Absent)));
    if holders.iter().all(|branches| *branches == holders[0]) {
        states.push((holders[0].clone(), State::Present(name, None)));
        return states;
    }
    for class in strings.classes_of_distinct(grammar, values).iter() {
        let mut branches = Letters::default();
        class.members.iter().for_each(|member| branches.add(&holders[member as usize]));
        states.push((branches, State::Present(name, class.sample.clone())));
    }
    states
}

pub fn wildcard_dimensions(profiles: &[Rc<Profile>]) -> Vec<Dimension<State>> {
    let wildcards =
        |profile: &Profile| profile.wildcards.iter().map(|entry| entry.1.clone()).collect::<Vec<_>>();
    let unions: Vec<_> =
        profiles.iter().map(|profile| wildcards(profile).into_iter().reduce(|a, b| a.union(&b))).collect();
    let distinct: IndexSet<_, FxBuildHasher> =
        profiles.iter().flat_map(|profile| wildcards(profile)).collect();
    let dimension = |wildcard| {
        let holders = unions.iter().map(|union| union.as_ref().is_some_and(|union| union.includes(wildcard)));
        vec![(indexes(profiles.iter().map(|_| true)), State::Absent), (indexes(holders), State::Unnamed)]
    };
    distinct.iter().map(dimension).collect()
}

/// The places at which a list is true.
pub fn indexes(list: impl Iterator<Item = bool>) -> Letters {
    (0..).zip(list).filter(|(_, is_set)| *is_set).map(|(index, _)| index).collect()
}
