//! The constraint representation: a test on one element, attribute or string.

use std::rc::Rc;

use super::nodes::{Nodes, list_size};
use super::regex::Regex;
use crate::support::collections::{distinct, only};
use crate::support::datatypes::{Builtin, Facet, FacetKind, Literal, WhiteSpace};
use crate::support::occurs::Occurs;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Test {
    /// Stands for a test that was left out, and so always holds.
    Unchecked(Gap),
    /// Never around a gap, which would turn a weaker test into a stronger one.
    Not(Rc<Test>),
    All(Vec<Test>),
    Any(Vec<Test>),
    /// If the first test holds, so does the second.
    When(Rc<Test>, Rc<Test>),
    Count(Nodes, Occurs),
    Every(Nodes, Rc<Test>),
    Some(Nodes, Rc<Test>),
    Order(Rc<Order>),
    Sequence(Rc<Sequence>),
    Value(ValueTest),
}

/// Why a test was left out.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Gap {
    /// XPath cannot say it.
    Inexpressible,
    /// It cannot tell a written attribute from a default that the validator has added.
    Default,
    TooLarge,
    /// It concerns descendants further down than the rules look.
    TooDeep,
    /// XPath has no test for the syntax of a URI.
    UriSyntax,
}

/// A test on the string value.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum ValueTest {
    OneOf(WhiteSpace, Vec<Box<str>>),
    /// For a type whose values have several spellings.
    Equals(Literal),
    Castable(Builtin),
    Facet(Builtin, Facet),
    /// A pattern that only narrows XPath's reading of the tests beside it, so that messages leave it out.
    Guard(WhiteSpace, Box<str>),
}

/// No child or text of `first` stands after one of `then`.
#[derive(PartialEq, Eq, Hash)]
pub struct Order {
    pub first: Vec<Nodes>,
    pub then: Vec<Nodes>,
}

/// The selected nodes, read in order as tokens, match a regular expression.
#[derive(PartialEq, Eq, Hash)]
pub struct Sequence {
    pub selection: Vec<Nodes>,
    /// A selected node belongs to exactly one.
    pub tokens: Vec<Token>,
    pub regex: Regex,
}

#[derive(PartialEq, Eq, Hash)]
pub struct Token {
    pub nodes: Nodes,
    /// What different places in the expression ask of such a node. It may pass several.
    pub variants: Vec<Test>,
}

impl Test {
    pub const TRUE: Test = Test::All(Vec::new());
    pub const FALSE: Test = Test::Any(Vec::new());

    pub fn all(tests: impl IntoIterator<Item = Test>) -> Test {
        let parts = without_repeats(tests.into_iter().flat_map(Test::into_conjuncts));
        if parts.contains(&Test::FALSE) { Test::FALSE } else { only(parts).unwrap_or_else(Test::All) }
    }

    pub fn any(tests: impl IntoIterator<Item = Test>) -> Test {
        let parts = without_repeats(tests.into_iter().flat_map(|test| match test {
            Test::Any(parts) => parts,
            test => vec![test],
        }));
        if parts.contains(&Test::TRUE) {
            return Test::TRUE;
        }
        match parts.iter().find(|part| part.always_holds()) {
            Some(gap) => gap.clone(),
            None => only(with_values_united(parts)).unwrap_or_else(Test::Any),
        }
    }

    pub fn negated(self) -> Test {
        match self {
            Test::All(parts) if parts.is_empty() => Test::FALSE,
            Test::Any(parts) if parts.is_empty() => Test::TRUE,
            Test::Not(inner) => Rc::unwrap_or_clone(inner),
            Test::Count(nodes, Occurs::NEVER) => Test::present(nodes),
            Test::Count(nodes, Occurs::ONE_OR_MORE) => Test::none(nodes),
            test => test.gaps().pop().map_or_else(|| Test::Not(test.into()), Test::Unchecked),
        }
    }

    pub fn count(nodes: Nodes, mut occurs: Occurs) -> Test {
        if nodes.most().zip(occurs.max).is_some_and(|(most, max)| most <= max as usize) {
            occurs.max = None;
        }
        if occurs == Occurs::ZERO_OR_MORE { Test::TRUE } else { Test::Count(nodes, occurs) }
    }

    pub fn none(nodes: Nodes) -> Test {
        Test::count(nodes, Occurs::NEVER)
    }

    pub fn present(nodes: Nodes) -> Test {
        Test::some(nodes, Test::TRUE)
    }

    pub fn when(condition: Test, demand: Test) -> Test {
        match demand {
            _ if condition == Test::FALSE => Test::TRUE,
            _ if condition == Test::TRUE || demand.always_holds() => demand,
            Test::When(inner, demand) => {
                Test::When(Test::all([condition, Test::clone(&inner)]).into(), demand)
            }
            _ => Test::When(condition.into(), demand.into()),
        }
    }

    pub fn order(first: Vec<Nodes>, then: Vec<Nodes>) -> Test {
        if first.is_empty() || then.is_empty() {
            Test::TRUE
        } else {
            Test::Order(Order { first, then }.into())
        }
    }

    pub fn one_of(space: WhiteSpace, texts: Vec<Box<str>>) -> Test {
        if texts.is_empty() { Test::FALSE } else { Test::Value(ValueTest::OneOf(space, texts)) }
    }

    pub fn every(nodes: Nodes, test: Test) -> Test {
        match test {
            _ if nodes.most() == Some(0) => Test::TRUE,
            _ if test.always_holds() => test,
            _ if test == Test::FALSE => Test::none(nodes),
            _ => Test::Every(nodes, test.into()),
        }
    }

    pub fn some(nodes: Nodes, test: Test) -> Test {
        match test {
            _ if nodes.most() == Some(0) || test == Test::FALSE => Test::FALSE,
            _ if test == Test::TRUE => Test::Count(nodes, Occurs::ONE_OR_MORE),
            _ => Test::Some(nodes, test.into()),
        }
    }

    pub fn into_conjuncts(self) -> Vec<Test> {
        match self {
            Test::All(parts) => parts,
            test => vec![test],
        }
    }

    pub fn conjuncts(&self) -> &[Test] {
        match self {
            Test::All(parts) => parts,
            test => std::slice::from_ref(test),
        }
    }

    /// Its conditions, if it has any, and what it then demands.
    pub fn conditions_and_demand(&self) -> (&[Test], &Test) {
        match self {
            Test::When(condition, demand) => (condition.conjuncts(), demand),
            test => (&[], test),
        }
    }

    /// One test for "has it" together with "has at most so many" or "its value fits".
    pub fn joined_with(&self, other: &Test) -> Option<Test> {
        let &Test::Count(ref nodes, Occurs { min, max: None }) = self else { return None };
        match other {
            Test::Count(same, Occurs { min: 0, max }) if same == nodes => {
                Some(Test::Count(nodes.clone(), Occurs { min, max: *max }))
            }
            Test::Every(same, value) if same == nodes && min == 1 && nodes.most() == Some(1) => {
                Some(Test::Some(nodes.clone(), value.clone()))
            }
            _ => None,
        }
    }

    /// The conjuncts without gaps, and with those joined that say one thing.
    pub fn joined(parts: &[Test]) -> Vec<Test> {
        let mut joined: Vec<Test> = Vec::new();
        for part in parts.iter().filter(|part| !part.always_holds()) {
            match joined.iter().enumerate().find_map(|(place, half)| Some((place, half.joined_with(part)?))) {
                Some((place, whole)) => joined[place] = whole,
                None => joined.push(part.clone()),
            }
        }
        joined
    }

    /// Whether it looks at nothing but the string value.
    pub fn is_about_value(&self) -> bool {
        match self {
            Test::All(parts) | Test::Any(parts) => parts.iter().all(Test::is_about_value),
            Test::Not(inner) => inner.is_about_value(),
            Test::Count(nodes, _) | Test::Every(nodes, _) | Test::Some(nodes, _) => *nodes == Nodes::Items,
            Test::Sequence(sequence) => sequence.selection == [Nodes::Items],
            Test::Value(_) | Test::Unchecked(_) => true,
            Test::When(..) | Test::Order(_) => false,
        }
    }

    /// The same test, with each that is directly inside it replaced.
    pub fn map_parts(&self, mut replace: impl FnMut(&Test) -> Test) -> Test {
        match self {
            Test::Unchecked(_) | Test::Count(..) | Test::Order(_) | Test::Value(_) => self.clone(),
            Test::Not(inner) => replace(inner).negated(),
            Test::All(parts) => Test::all(parts.iter().map(replace)),
            Test::Any(parts) => Test::any(parts.iter().map(replace)),
            Test::When(condition, demand) => Test::when(replace(condition), replace(demand)),
            Test::Every(nodes, inner) => Test::every(nodes.clone(), replace(inner)),
            Test::Some(nodes, inner) => Test::some(nodes.clone(), replace(inner)),
            Test::Sequence(sequence) => sequence.map(Nodes::clone, |_, variant| replace(variant)),
        }
    }

    /// Whether it is nothing but gaps, if that.
    pub fn always_holds(&self) -> bool {
        match self {
            Test::Unchecked(_) => true,
            Test::All(parts) => parts.iter().all(Test::always_holds),
            _ => false,
        }
    }

    /// Calls `visit` on this test and on every test inside it.
    pub fn walk(&self, visit: &mut impl FnMut(&Test)) {
        visit(self);
        match self {
            Test::Unchecked(_) | Test::Count(..) | Test::Order(_) | Test::Value(_) => {}
            Test::When(condition, demand) => {
                condition.walk(visit);
                demand.walk(visit);
            }
            Test::Not(inner) | Test::Every(_, inner) | Test::Some(_, inner) => inner.walk(visit),
            Test::All(parts) | Test::Any(parts) => parts.iter().for_each(|part| part.walk(visit)),
            Test::Sequence(sequence) => {
                sequence.tokens.iter().flat_map(|token| &token.variants).for_each(|test| test.walk(visit));
            }
        }
    }

    pub fn gaps(&self) -> Vec<Gap> {
        let mut gaps = Vec::new();
        self.walk(&mut |test| {
            if let Test::Unchecked(gap) = test {
                gaps.push(*gap);
            }
        });
        gaps
    }

    /// Roughly the number of names, literals and operators in its XPath.
    pub fn size(&self) -> usize {
        let mut size = 0;
        self.walk(&mut |test| {
            size += match test {
                Test::Count(nodes, _) | Test::Every(nodes, _) | Test::Some(nodes, _) => nodes.size(),
                Test::Sequence(sequence) => {
                    let tokens = sequence.tokens.iter().map(|token| &token.nodes);
                    sequence.regex.size() + tokens.chain(&sequence.selection).map(Nodes::size).sum::<usize>()
                }
                Test::Order(order) => order.first.iter().chain(&order.then).map(Nodes::size).sum(),
                Test::Value(ValueTest::OneOf(_, texts)) => list_size(texts.len()),
                _ => 1,
            }
        });
        size
    }

    /// Whether XPath 1.0 can say it, given the tests inside it.
    pub fn is_in_xpath1(&self) -> bool {
        match self {
            Test::Count(nodes, _) | Test::Every(nodes, _) | Test::Some(nodes, _) => *nodes != Nodes::Items,
            Test::Sequence(_) => false,
            Test::Value(ValueTest::OneOf(space, _)) => *space != WhiteSpace::Replace,
            Test::Value(ValueTest::Facet(base, facet)) => {
                matches!(facet.kind, FacetKind::Length | FacetKind::MinLength | FacetKind::MaxLength)
                    && base.is_textual()
                    && base.item().is_none()
                    && base.white_space() != WhiteSpace::Replace
            }
            Test::Value(_) => false,
            _ => true,
        }
    }
}

/// A hash reads a whole test, while a comparison mostly ends at its top. So only long lists are hashed.
fn without_repeats(tests: impl Iterator<Item = Test>) -> Vec<Test> {
    const MOST_COMPARED: usize = 100;
    let tests = Vec::from_iter(tests);
    if tests.len() > MOST_COMPARED {
        return distinct(tests);
    }
    let mut kept = Vec::with_capacity(tests.len());
    for test in tests {
        if !kept.contains(&test) {
            kept.push(test);
        }
    }
    kept
}

/// The branches of a choice, with one list of values for each treatment of white space.
fn with_values_united(branches: Vec<Test>) -> Vec<Test> {
    let mut united: Vec<Test> = Vec::with_capacity(branches.len());
    for branch in branches {
        if let Test::Value(ValueTest::OneOf(space, more)) = &branch
            && let Some(Test::Value(ValueTest::OneOf(_, texts))) = united
                .iter_mut()
                .find(|known| matches!(known, Test::Value(ValueTest::OneOf(same, _)) if same == space))
        {
            *texts = distinct(texts.iter().chain(more).cloned());
        } else {
            united.push(branch);
        }
    }
    united
}

impl Sequence {
    /// The same order, with what it selects and the variants of each token replaced.
    pub fn map(
        &self,
        nodes: impl Fn(&Nodes) -> Nodes,
        mut variant: impl FnMut(&Nodes, &Test) -> Test,
    ) -> Test {
        let tokens = self.tokens.iter().map(|token| Token {
            nodes: nodes(&token.nodes),
            variants: token.variants.iter().map(|test| variant(&token.nodes, test)).collect(),
        });
        let (tokens, selection) = (tokens.collect(), self.selection.iter().map(&nodes).collect());
        Test::Sequence(Sequence { selection, tokens, regex: self.regex.clone() }.into())
    }
}
