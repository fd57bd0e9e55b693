//! The source patterns in a normal form, shared by structure, from which the tests are made.
//!
//! References are expanded. Whatever holds only attributes is an operand of an interleave at the top,
//! and no repetition holds both attributes and content. `(attribute x {text}, (a | text)*)` is
//! `attribute x {text} & text & (empty | a+)`.

use std::ops::Index;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::classes::union;
use crate::datatypes::{Datatype, Literal};
use crate::intermediate::Occurs;
use crate::names::NameClass;
use crate::simplified::{Flags, Grammar, PatternId, PatternKind};

/// The most nodes in a term, counted as a tree. It bounds every walk over one.
const MAX_SIZE: usize = 20_000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TermId(usize);

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Term {
    Empty,
    Text,
    /// Any term that holds this one is this one, except for an attribute.
    TooLarge,
    Attribute(NameClass, TermId),
    /// The content stays a pattern, since it may hold the element itself.
    Element(NameClass, PatternId),
    Data(Datatype, Option<TermId>),
    Value(Literal),
    List(TermId),
    Group(Vec<TermId>),
    Interleave(Vec<TermId>),
    Choice(Vec<TermId>),
    OneOrMore(TermId),
}

/// What the matches of a term can hold.
#[derive(Default)]
pub struct Summary {
    pub attributes: NameClass,
    pub elements: NameClass,
    pub text: bool,
    pub data: bool,
    /// Whether some match holds nothing at all.
    pub nullable: bool,
    pub interleaves: bool,
    pub size: usize,
}

impl Summary {
    pub fn has_attributes(&self) -> bool {
        !self.attributes.is_empty()
    }

    pub fn has_characters(&self) -> bool {
        self.text || self.data
    }

    pub fn has_content(&self) -> bool {
        self.has_characters() || !self.elements.is_empty()
    }
}

pub struct Terms<'a> {
    grammar: &'a Grammar,
    interned: IndexMap<Term, Summary, FxBuildHasher>,
    of_pattern: FxHashMap<PatternId, TermId>,
    /// One pattern for each content without child elements, so that equal elements are one term.
    contents: FxHashMap<TermId, PatternId>,
}

impl TermId {
    pub const EMPTY: TermId = TermId(0);
    pub const TEXT: TermId = TermId(1);
    pub const TOO_LARGE: TermId = TermId(2);
}

impl Term {
    pub fn parts(&self) -> &[TermId] {
        match self {
            Term::Group(parts) | Term::Interleave(parts) | Term::Choice(parts) => parts,
            Term::OneOrMore(inner) => std::slice::from_ref(inner),
            _ => &[],
        }
    }

    /// Whether it matches one attribute, one element or one item of a list.
    pub fn is_single(&self) -> bool {
        use Term::*;
        matches!(self, Attribute(..) | Element(..) | Data(..) | Value(_) | List(_))
    }
}

impl<'a> Terms<'a> {
    pub fn new(grammar: &'a Grammar) -> Terms<'a> {
        let (interned, of_pattern, contents) = Default::default();
        let mut terms = Terms { grammar, interned, of_pattern, contents };
        for term in [Term::Empty, Term::Text, Term::TooLarge] {
            terms.intern(term);
        }
        terms
    }

    pub fn summary(&self, term: TermId) -> &Summary {
        &self.interned[term.0]
    }

    pub fn of(&mut self, pattern: PatternId) -> TermId {
        let pattern = self.grammar.resolve(pattern);
        if let Some(&term) = self.of_pattern.get(&pattern) {
            return term;
        }
        let term = self.translate(pattern);
        self.of_pattern.insert(pattern, term);
        term
    }

    /// The contents of some `element` patterns.
    pub fn contents_of(&mut self, elements: &[PatternId]) -> Vec<TermId> {
        let grammar = self.grammar;
        let contents = elements.iter().flat_map(|&element| grammar[grammar.resolve(element)].kind.children());
        contents.map(|&content| self.of(content)).collect()
    }

    fn translate(&mut self, pattern: PatternId) -> TermId {
        let kind = &self.grammar[pattern].kind;
        if let PatternKind::Element { name, content } = kind {
            let content = self.representative(self.grammar.resolve(*content));
            return self.intern(Term::Element(name.clone(), content));
        }
        let parts: Vec<TermId> = kind.children().iter().map(|&child| self.of(child)).collect();
        match kind {
            PatternKind::Empty => TermId::EMPTY,
            PatternKind::Text => TermId::TEXT,
            PatternKind::Attribute { name, .. } => self.intern(Term::Attribute(name.clone(), parts[0])),
            PatternKind::Group(_) => self.group(&parts),
            PatternKind::Interleave(_) => self.interleave(&parts),
            PatternKind::Choice(_) | PatternKind::NotAllowed => self.choice(&parts),
            PatternKind::Optional(_) => self.optional(parts[0]),
            PatternKind::OneOrMore(_) => self.one_or_more(parts[0]),
            PatternKind::ZeroOrMore(_) => {
                let optional = self.optional(parts[0]);
                self.one_or_more(optional)
            }
            PatternKind::List(_) => self.intern(Term::List(parts[0])),
            PatternKind::Data { datatype, .. } => {
                self.intern(Term::Data(Datatype::clone(datatype), parts.first().copied()))
            }
            PatternKind::Value(literal) => self.intern(Term::Value(Literal::clone(literal))),
            PatternKind::Element { .. } | PatternKind::Ref(_) => unreachable!("handled before"),
        }
    }

    fn representative(&mut self, content: PatternId) -> PatternId {
        if self.grammar.flags.get(content).is_none_or(|flags| flags.has(Flags::ELEMENT)) {
            return content;
        }
        match self.of(content) {
            TermId::TOO_LARGE => content,
            term => *self.contents.entry(term).or_insert(content),
        }
    }

    pub(super) fn intern(&mut self, term: Term) -> TermId {
        if let Some(index) = self.interned.get_index_of(&term) {
            return TermId(index);
        }
        let size = 1 + term.parts().iter().map(|&part| self.summary(part).size).sum::<usize>();
        if size > MAX_SIZE || term.parts().contains(&TermId::TOO_LARGE) {
            return TermId::TOO_LARGE;
        }
        let summary = Summary { size, ..self.summarize(&term) };
        TermId(self.interned.insert_full(term, summary).0)
    }

    fn summarize(&self, term: &Term) -> Summary {
        let none = Summary::default();
        let parts = || term.parts().iter().map(|&part| self.summary(part));
        match term {
            Term::Text => Summary { text: true, nullable: true, ..none },
            Term::Attribute(names, _) => Summary { attributes: names.clone(), ..none },
            Term::Element(names, _) => Summary { elements: names.clone(), ..none },
            Term::Data(..) | Term::Value(_) | Term::List(_) | Term::TooLarge => {
                Summary { data: true, ..none }
            }
            _ => Summary {
                attributes: union(parts().map(|part| &part.attributes)),
                elements: union(parts().map(|part| &part.elements)),
                text: parts().any(|part| part.text),
                data: parts().any(|part| part.data),
                nullable: match term {
                    Term::Choice(_) => parts().any(|part| part.nullable),
                    _ => parts().all(|part| part.nullable),
                },
                interleaves: matches!(term, Term::Interleave(_)) || parts().any(|part| part.interleaves),
                size: 0,
            },
        }
    }

    /// The operands if it is an interleave, and else the term itself.
    pub fn operands(&self, term: TermId) -> Vec<TermId> {
        match &self[term] {
            Term::Interleave(parts) => parts.clone(),
            Term::Empty => Vec::new(),
            _ => vec![term],
        }
    }

    /// Its attributes, elements, data and text, in order and with repeats.
    pub fn leaves(&self, term: TermId) -> Vec<TermId> {
        match &self[term] {
            leaf if leaf.is_single() || *leaf == Term::Text => vec![term],
            other => other.parts().iter().flat_map(|&part| self.leaves(part)).collect(),
        }
    }

    /// How many of its leaves a match has, if any of them in any order will do.
    pub fn counted(&self, term: TermId) -> Option<Occurs> {
        match &self[term] {
            single if single.is_single() => Some(Occurs::ONCE),
            Term::Empty => Some(Occurs::NEVER),
            Term::OneOrMore(inner) => Some(self.counted(*inner)?.times(Occurs::ONE_OR_MORE)),
            Term::Choice(parts) => {
                let filled: Vec<TermId> =
                    parts.iter().copied().filter(|&part| part != TermId::EMPTY).collect();
                let occurs = match filled[..] {
                    [part] => self.counted(part)?,
                    _ => filled.iter().all(|&part| self[part].is_single()).then_some(Occurs::ONCE)?,
                };
                Some(if filled.len() < parts.len() { occurs.or(Occurs::NEVER) } else { occurs })
            }
            _ => None,
        }
    }
}

impl Index<TermId> for Terms<'_> {
    type Output = Term;

    fn index(&self, id: TermId) -> &Term {
        self.interned.get_index(id.0).expect("a term comes from this table").0
    }
}
