//! Simplifies a test to one that has the same result wherever the facts hold.
//!
//! In the result a count has only one bound, "has it and its value fits" is two tests, a conjunction bans
//! attributes once and children once, and what all branches of a disjunction ask stands outside it.

use std::borrow::Cow;

use super::Facts;
use crate::ir::rules::nodes::Nodes;
use crate::ir::rules::test::{Order, Test, ValueTest};
use crate::support::datatypes::WhiteSpace;
use crate::support::name_classes::{minus, union};
use crate::support::names::NameClass;
use crate::support::occurs::Occurs;

/// A disjunction up to this size is simplified again once its shared part is out.
const MOST_REVISITED: usize = 60;

impl Facts<'_> {
    pub fn simplify(&self, test: &Test) -> Test {
        if let Some(&(_, result)) = self.decided.iter().find(|(known, _)| known == test) {
            return if result { Test::TRUE } else { Test::FALSE };
        }
        match test {
            Test::Unchecked(_) => Test::TRUE,
            Test::Not(inner) => self.simplify(inner).negated(),
            Test::All(parts) => self.conjunction(parts),
            Test::Any(parts) => self.disjunction(parts),
            Test::When(condition, demand) => {
                Test::when(self.simplify(condition), self.assuming(condition).simplify(demand))
            }
            Test::Count(nodes, occurs) => self.count(nodes, *occurs),
            Test::Every(nodes, _) if self.bounds(nodes).max == Some(0) => Test::TRUE,
            Test::Every(nodes, inner) => match self.inside(nodes).simplify(inner) {
                inner if inner == Test::FALSE => self.count(nodes, Occurs::NEVER),
                inner => Test::every(self.narrow(nodes), inner),
            },
            Test::Some(nodes, inner) if self.has_at_most_one(nodes) => {
                self.conjunction(&[Test::present(nodes.clone()), Test::Every(nodes.clone(), inner.clone())])
            }
            Test::Some(nodes, inner) => Test::some(self.narrow(nodes), self.inside(nodes).simplify(inner)),
            Test::Order(order) => self.order(order),
            Test::Sequence(sequence)
                if sequence.selection.iter().all(|nodes| self.bounds(nodes).max == Some(0)) =>
            {
                if sequence.regex.is_nullable() { Test::TRUE } else { Test::FALSE }
            }
            Test::Sequence(sequence) => {
                sequence.map(Nodes::clone, |nodes, test| self.inside(nodes).simplify(test))
            }
            Test::Value(ValueTest::OneOf(space, texts)) => self.one_of(*space, texts),
            Test::Value(_) => test.clone(),
        }
    }

    fn one_of(&self, space: WhiteSpace, texts: &[Box<str>]) -> Test {
        match self.values.iter().find(|known| known.space == space) {
            Some(known) if known.is_among && known.texts.iter().all(|text| texts.contains(text)) => {
                Test::TRUE
            }
            Some(known) => {
                Test::one_of(space, texts.iter().filter(|text| known.allows(text)).cloned().collect())
            }
            None => Test::one_of(space, texts.to_vec()),
        }
    }

    fn count(&self, nodes: &Nodes, wanted: Occurs) -> Test {
        let (bounds, nodes) = (self.bounds(nodes), self.narrow(nodes));
        if bounds.max.is_some_and(|most| most < wanted.min) || wanted.max.is_some_and(|max| max < bounds.min)
        {
            return Test::FALSE;
        }
        // An attribute that is there uses up one of the count.
        if let (Nodes::Attributes(names), Some(max @ 1..)) = (&nodes, wanted.max)
            && let Some(&name) =
                names.names.iter().find(|&&name| self.bounds(&Nodes::Attributes(name.into())).min > 0)
        {
            let rest = Occurs { min: wanted.min.saturating_sub(1), max: Some(max - 1) };
            return self.count(&Nodes::Attributes(minus(names, &name.into())), rest);
        }
        let min = if wanted.min > bounds.min { wanted.min } else { 0 };
        let max = wanted.max.filter(|&max| bounds.max.is_none_or(|most| most > max));
        Test::all([
            Test::count(nodes.clone(), Occurs { min, max: None }),
            Test::count(nodes, Occurs { min: 0, max }),
        ])
    }

    fn order(&self, Order { first, then }: &Order) -> Test {
        let possible = |nodes: &[Nodes]| -> Vec<Nodes> {
            nodes
                .iter()
                .filter(|nodes| self.bounds(nodes).max != Some(0))
                .map(|nodes| self.narrow(nodes))
                .collect()
        };
        let (first, mut then) = (possible(first), possible(then));
        if let (Some(enforced), [Nodes::Children(first)]) = (&self.enforced, &first[..]) {
            then.retain(|nodes| {
                nodes.names().is_none_or(|then| enforced.may_precede(self.types.schema, then, first))
            });
        }
        Test::order(first, then)
    }

    /// Each part may rely on those before it, so the simplest go first.
    fn conjunction(&self, parts: &[Test]) -> Test {
        let mut parts: Vec<&Test> = parts.iter().collect();
        parts.sort_by_key(|part| match part {
            Test::Count(_, Occurs { min: 1.., .. }) => 0,
            Test::Every(Nodes::Attributes(_), _) | Test::Some(Nodes::Attributes(_), _) => 1,
            Test::Count(..) => 2,
            _ => 3,
        });
        let (mut facts, mut conjuncts) = (Cow::Borrowed(self), Vec::new());
        for (place, part) in parts.iter().enumerate() {
            let test = facts.simplify(part);
            if test == Test::FALSE {
                return test;
            } else if test != Test::TRUE && place + 1 < parts.len() {
                facts.to_mut().assume(&test);
            }
            conjuncts.extend(test.into_conjuncts());
        }
        Test::all(united(conjuncts, Occurs::NEVER))
    }

    /// A branch matters only where the plain ones before it fail.
    fn disjunction(&self, parts: &[Test]) -> Test {
        let mut parts: Vec<&Test> = parts.iter().collect();
        parts.sort_by_key(|part| !is_presence(part));
        let (mut facts, mut branches) = (Cow::Borrowed(self), Vec::new());
        for part in parts {
            match facts.simplify(part) {
                test if test == Test::TRUE => return test,
                Test::Any(more) => branches.extend(more),
                test if is_presence(&test) => {
                    facts.to_mut().assume(&test.clone().negated());
                    branches.push(test);
                }
                test => branches.push(test),
            }
        }
        let shared = if branches.len() > 1 { take_shared(&mut branches) } else { Vec::new() };
        let rest = Test::any(self.with_one_test_per_node(united(branches, Occurs::ONE_OR_MORE)));
        match shared.is_empty() {
            true => rest,
            false if rest.size() <= MOST_REVISITED => {
                self.conjunction(&[shared, rest.into_conjuncts()].concat())
            }
            false => Test::all(shared.into_iter().chain([rest])),
        }
    }

    /// Branches that are all about one attribute, or one only child, become a choice inside it.
    fn with_one_test_per_node(&self, branches: Vec<Test>) -> Vec<Test> {
        let mut merged: Vec<Test> = Vec::new();
        for branch in branches {
            if let Test::Every(nodes, inner) = &branch
                && let Some(Test::Every(_, other)) =
                    merged.iter_mut().find(|other| matches!(other, Test::Every(same, _) if same == nodes))
                && self.has_at_most_one(nodes)
            {
                *other = Test::any([Test::clone(other), Test::clone(inner)]).into();
            } else {
                merged.push(branch);
            }
        }
        merged
            .into_iter()
            .map(|test| {
                if let Test::Every(nodes, inner) = test {
                    Test::every(nodes, Test::clone(&inner))
                } else {
                    test
                }
            })
            .collect()
    }
}

fn is_presence(test: &Test) -> bool {
    matches!(test, Test::Count(_, Occurs::NEVER | Occurs::ONE_OR_MORE))
}

/// The tests, with one for all the attributes and one for all the children that are counted as `occurs`.
fn united(tests: Vec<Test>, occurs: Occurs) -> Vec<Test> {
    let mut united: Vec<Test> = Vec::new();
    for test in tests {
        let joined = united.iter().enumerate().find_map(|(place, earlier)| match (earlier, &test) {
            (Test::Count(old, a), Test::Count(new, b)) if (*a, *b) == (occurs, occurs) => {
                old.names_beside(new).map(|(a, b)| (place, old.with_names(union([a, b]))))
            }
            _ => None,
        });
        match joined {
            Some((place, nodes)) => united[place] = Test::Count(nodes, occurs),
            None => united.push(test),
        }
    }
    united
}

/// Takes out of the branches what each of them asks.
fn take_shared(branches: &mut [Test]) -> Vec<Test> {
    let banned_by = |branch: &Test, kind: &Nodes| {
        branch.conjuncts().iter().find_map(|part| match part {
            Test::Count(nodes, Occurs::NEVER) => kind.names_beside(nodes).map(|(_, names)| names.clone()),
            _ => None,
        })
    };
    let shared_part = |part: &Test| match part {
        Test::Count(nodes @ (Nodes::Attributes(names) | Nodes::Children(names)), Occurs::NEVER) => {
            let in_both = |names: NameClass, branch| {
                Some(minus(&names, &minus(&names, &banned_by(branch, nodes)?)))
                    .filter(|rest| !rest.is_empty())
            };
            Some(Test::none(nodes.with_names(branches[1..].iter().try_fold(names.clone(), in_both)?)))
        }
        _ => branches[1..].iter().all(|branch| branch.conjuncts().contains(part)).then(|| part.clone()),
    };
    let shared: Vec<Test> = branches[0].conjuncts().iter().filter_map(shared_part).collect();
    let all_shared = Test::All(shared.clone());
    for branch in branches.iter_mut().filter(|_| !shared.is_empty()) {
        *branch = Test::all(branch.conjuncts().iter().filter(|part| !shared.contains(part)).map(|part| {
            let Test::Count(nodes, Occurs::NEVER) = part else { return part.clone() };
            let rest =
                nodes.names().zip(banned_by(&all_shared, nodes)).map(|(own, shared)| minus(own, &shared));
            rest.map_or_else(|| part.clone(), |rest| Test::none(nodes.with_names(rest)))
        }));
    }
    shared
}
