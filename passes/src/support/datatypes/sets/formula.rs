//! A set of strings as a Boolean formula over regular expressions and facts.
//!
//! Most of a datatype is regular: its lexical space, its patterns, its lengths, and even the bounds of a
//! decimal. What is not, such as the order of dates, is a [`Fact`], of which the search tries every outcome.
//! So is each point on which Jing and XSD disagree, and a proof therefore holds for both.

use std::ops::Not;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::{Node, TextSet, TextSets};
use crate::support::budgets::MAX_TEXT_FORMULA_SIZE;
use crate::support::collections::grouped;
use crate::support::datatypes::regex::escape;
use crate::support::datatypes::{Builtin, FacetKind, WhiteSpace};
use crate::support::language::Term;

#[derive(Clone)]
pub enum Formula {
    All(Vec<Formula>),
    Any(Vec<Formula>),
    Not(Box<Formula>),
    /// The index of a track, which matches.
    Matches(usize),
    /// The index of a list, which has the tokens of the text.
    List(usize),
    /// The index of a fact, whose outcome a facet of this kind allows.
    Fact(usize, FacetKind),
}

/// As a facet, `length` allows only what is equal.
pub const EQUAL: FacetKind = FacetKind::Length;

impl Formula {
    pub fn and(self, other: Formula) -> Formula {
        Formula::All(vec![self, other])
    }

    pub fn or(self, other: Formula) -> Formula {
        Formula::Any(vec![self, other])
    }

    pub fn if_else(self, then: Formula, otherwise: Formula) -> Formula {
        self.clone().and(then).or((!self).and(otherwise))
    }
}

impl Not for Formula {
    type Output = Formula;

    fn not(self) -> Formula {
        Formula::Not(Box::new(self))
    }
}

/// What a regular expression gets to see.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum View {
    Whole(WhiteSpace),
    /// Each token of a list by itself.
    Token,
}

/// A regular expression that the search follows through a text.
#[derive(PartialEq, Eq, Hash)]
pub struct Track {
    pub view: View,
    pub pattern: String,
}

#[derive(PartialEq, Eq, Hash)]
pub enum Fact {
    /// How the value of the text compares with this one. The text is then a single token, so the whole text
    /// and its last token share the fact.
    Order(Builtin, Box<str>),
    /// Something that is either so or not, under a name of its own.
    Flag { name: String, is_of_token: bool },
}

/// What the indexes in formulas refer to.
#[derive(Default)]
pub struct Tables {
    pub tracks: IndexSet<Track, FxBuildHasher>,
    pub facts: IndexSet<Fact, FxBuildHasher>,
    pub lists: IndexSet<Term, FxBuildHasher>,
    /// What the lists ask of a token.
    pub items: IndexMap<TextSet, Formula, FxBuildHasher>,
    /// Whether formulas are now being made for a token.
    is_in_list: bool,
    size: usize,
}

impl Tables {
    /// `None` if the formula is too large, or the set opaque.
    pub fn formula(&mut self, sets: &mut TextSets, set: TextSet) -> Option<Formula> {
        self.spend(1)?;
        Some(match sets.node(set) {
            Node::Datatype(datatype) => {
                self.spend(datatype.facets.len())?;
                self.datatype(&datatype)
            }
            Node::Value(base, text) => self.value(base, &text),
            Node::Union(_) => self.union(sets, set)?,
            Node::Intersection(a, b) => self.formula(sets, a)?.and(self.formula(sets, b)?),
            Node::Difference(a, b) => self.formula(sets, a)?.and(!self.formula(sets, b)?),
            Node::List(items) if !self.is_in_list => {
                self.is_in_list = true;
                for item in sets.terms.alphabet(items).iter().map(TextSet) {
                    let formula = self.formula(sets, item)?;
                    self.items.insert(item, formula);
                }
                self.is_in_list = false;
                Formula::List(self.lists.insert_full(items).0)
            }
            Node::List(_) | Node::Opaque(_) => return None,
        })
    }

    /// The strings of an enumeration share one track.
    fn union(&mut self, sets: &mut TextSets, set: TextSet) -> Option<Formula> {
        let (mut parts, mut words) = (Vec::new(), Vec::new());
        for &member in &sets.members(set).all {
            match sets.node(member) {
                Node::Value(base, text) if base.is_textual() && !base.needs_declaration() => {
                    self.spend(1)?;
                    words.push((base.white_space(), escape(&text)));
                }
                _ => parts.push(self.formula(sets, member)?),
            }
        }
        parts.extend(
            grouped(words).into_iter().map(|(space, words)| self.matches_after(space, words.join("|"))),
        );
        Some(Formula::Any(parts))
    }

    fn spend(&mut self, size: usize) -> Option<()> {
        self.size += size;
        (self.size <= MAX_TEXT_FORMULA_SIZE).then_some(())
    }

    /// Whether the text matches once its white space is collapsed.
    pub fn matches(&mut self, pattern: impl Into<String>) -> Formula {
        self.matches_after(WhiteSpace::Collapse, pattern)
    }

    pub fn matches_after(&mut self, space: WhiteSpace, pattern: impl Into<String>) -> Formula {
        let view = if self.is_in_list { View::Token } else { View::Whole(space) };
        Formula::Matches(self.tracks.insert_full(Track { view, pattern: pattern.into() }).0)
    }

    pub fn flag(&mut self, name: impl Into<String>) -> Formula {
        let flag = Fact::Flag { name: name.into(), is_of_token: self.is_in_list };
        Formula::Fact(self.facts.insert_full(flag).0, EQUAL)
    }

    pub fn order(&mut self, base: Builtin, kind: FacetKind, text: &str) -> Formula {
        Formula::Fact(self.facts.insert_full(Fact::Order(base, text.into())).0, kind)
    }
}
