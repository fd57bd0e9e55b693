//! The constraint representation: a test on one element, attribute or string.

use std::rc::Rc;

use super::regex::Regex;
use crate::support::collections::{distinct, only};
use crate::support::datatypes::{Builtin, Facet, Literal, WhiteSpace};
use crate::support::names::{NameClass, QName};
use crate::support::occurs::Occurs;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Test {
    /// Stands for a test that was left out, and so always holds.
    Unchecked(Gap),
    /// Never around a gap, which would turn a weaker test into a stronger one.
    Not(Rc<Test>),
    All(Vec<Test>),
    Any(Vec<Test>),
    Count(Nodes, Occurs),
    Every(Nodes, Rc<Test>),
    Some(Nodes, Rc<Test>),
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
}

/// What a test looks at, seen from its context.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Nodes {
    Attributes(NameClass),
    Children(NameClass),
    Descendants(NameClass),
    /// The text nodes that are more than white space.
    Text,
    /// The tokens of the string value.
    Items,
    /// The context element, if it has one of the names.
    Itself(NameClass),
    /// The nearest ancestor that is not `skipped`, if it has one of the `names`.
    Ancestor {
        skipped: Vec<QName>,
        names: NameClass,
    },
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
        let parts = distinct(tests.into_iter().flat_map(Test::into_conjuncts));
        if parts.contains(&Test::FALSE) { Test::FALSE } else { only(parts).unwrap_or_else(Test::All) }
    }

    pub fn any(tests: impl IntoIterator<Item = Test>) -> Test {
        let parts = distinct(tests.into_iter().flat_map(|test| match test {
            Test::Any(parts) => parts,
            test => vec![test],
        }));
        if parts.contains(&Test::TRUE) {
            return Test::TRUE;
        }
        match parts.iter().find(|part| part.always_holds()) {
            Some(gap) => gap.clone(),
            None => only(parts).unwrap_or_else(Test::Any),
        }
    }

    pub fn negated(self) -> Test {
        match self {
            Test::All(parts) if parts.is_empty() => Test::FALSE,
            Test::Any(parts) if parts.is_empty() => Test::TRUE,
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

    pub fn every(nodes: Nodes, test: Test) -> Test {
        match test {
            _ if nodes.most() == Some(0) => Test::TRUE,
            _ if test.always_holds() => test,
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

    /// The conjuncts without gaps, and with "has the attribute" and "its value fits" made one.
    pub fn with_required_values(parts: &[Test]) -> Vec<Test> {
        let mut merged: Vec<Test> = Vec::new();
        for part in parts.iter().filter(|part| !part.always_holds()) {
            match (merged.last_mut(), part) {
                (Some(last), Test::Every(nodes, value))
                    if nodes.most() == Some(1)
                        && *last == Test::Count(nodes.clone(), Occurs::ONE_OR_MORE) =>
                {
                    *last = Test::Some(nodes.clone(), value.clone());
                }
                _ => merged.push(part.clone()),
            }
        }
        merged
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
            Test::Unchecked(_) | Test::Count(..) | Test::Value(_) => {}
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
                Test::Value(ValueTest::OneOf(_, texts)) => texts.len(),
                _ => 1,
            }
        });
        size
    }
}

impl Nodes {
    pub fn names(&self) -> Option<&NameClass> {
        use Nodes::*;
        match self {
            Attributes(names)
            | Children(names)
            | Descendants(names)
            | Itself(names)
            | Ancestor { names, .. } => Some(names),
            Text | Items => None,
        }
    }

    /// How many there can be, if that is bounded.
    pub fn most(&self) -> Option<usize> {
        match self {
            _ if self.names().is_some_and(NameClass::is_empty) => Some(0),
            Nodes::Attributes(NameClass { names, wildcard: None }) => Some(names.len()),
            _ => None,
        }
    }

    fn size(&self) -> usize {
        let excluded = |class: &NameClass| class.wildcard.as_ref().map_or(0, |any| any.excluded.len());
        1 + self.names().map_or(0, |class| class.names.len() + excluded(class))
    }
}
