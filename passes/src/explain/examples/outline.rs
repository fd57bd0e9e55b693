//! A summary of a pattern that lets a search skip it without a look inside.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::node::Part;
use crate::ir::simplified::{CheckedGrammar, PatternId, PatternKind};
use crate::support::id_set::index_of;
use crate::support::names::QName;

/// A set of names, hashed to bits, with one bit for text.
#[derive(Clone, Copy, Default)]
pub struct Marks(u128);

impl Marks {
    const TEXT: Marks = Marks(1);
    const ALL: Marks = Marks(u128::MAX);

    pub fn of_name(name: QName) -> Marks {
        Marks(2 << (FxBuildHasher.hash_one(name) % 127))
    }

    /// A part without children has text too: data can match the empty string.
    pub fn of_part(part: &Part) -> Marks {
        let has_text = part.children.is_empty() || part.texts().next().is_some();
        let names =
            part.attributes.iter().map(|(name, _)| *name).chain(part.elements().map(|node| node.name));
        names.map(Marks::of_name).fold(if has_text { Marks::TEXT } else { Marks::default() }, Marks::with)
    }

    pub fn meets(self, other: Marks) -> bool {
        self.0 & other.0 != 0
    }

    fn with(self, other: Marks) -> Marks {
        Marks(self.0 | other.0)
    }
}

#[derive(Clone, Copy)]
pub struct Outline {
    /// Of its attributes, child elements and text.
    pub marks: Marks,
    /// Whether it matches with no attribute, child or text.
    pub is_optional: bool,
}

pub struct Outlines {
    /// For each pattern, one more than the index of its outline, or 0. Few patterns are ever asked for.
    places: Vec<u32>,
    known: Vec<Outline>,
}

impl Outlines {
    pub fn new(grammar: &CheckedGrammar) -> Outlines {
        Outlines {
            places: vec![0; grammar.patterns.len()],
            known: Vec::with_capacity(grammar.patterns.len()),
        }
    }

    pub fn of(&mut self, grammar: &CheckedGrammar, pattern: PatternId) -> Outline {
        match self.places[index_of(pattern)].checked_sub(1) {
            Some(place) => self.known[place as usize],
            None => self.compute(grammar, pattern),
        }
    }

    fn compute(&mut self, grammar: &CheckedGrammar, pattern: PatternId) -> Outline {
        use PatternKind::*;
        let outline = match &grammar[pattern].kind {
            NotAllowed => Outline { marks: Marks::default(), is_optional: false },
            Text => Outline { marks: Marks::TEXT, is_optional: true },
            Data { .. } | Value(_) | List(_) => Outline { marks: Marks::TEXT, is_optional: false },
            Element { name, .. } | Attribute { name, .. } => {
                let any = if name.wildcard.is_some() { Marks::ALL } else { Marks::default() };
                let marks = name.names.iter().copied().map(Marks::of_name).fold(any, Marks::with);
                Outline { marks, is_optional: false }
            }
            kind => {
                let (mut marks, mut any, mut all) = (Marks::default(), false, true);
                for &part in grammar.operands(pattern) {
                    let part = self.of(grammar, part);
                    (marks, any, all) =
                        (marks.with(part.marks), any || part.is_optional, all && part.is_optional);
                }
                let is_optional = match kind {
                    Optional(_) | ZeroOrMore(_) => true,
                    Choice(_) => any,
                    _ => all,
                };
                Outline { marks, is_optional }
            }
        };
        self.known.push(outline);
        self.places[index_of(pattern)] = self.known.len() as u32;
        outline
    }
}
