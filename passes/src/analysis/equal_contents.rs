//! Which same-named elements have equal contents, also when they contain each other.
//!
//! All start out equal. Each round numbers the contents by their structure, with child elements taken
//! as the last round left them, until no class splits any more.

use std::rc::Rc;

use indexmap::IndexSet;
use la_arena::ArenaMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::ir::simplified::content_of;
use crate::ir::simplified::{CheckedGrammar, DefineId, Flags, PatternId, PatternKind};
use crate::support::budgets::MAX_EQUAL_CONTENT_STEPS;
use crate::support::datatypes::{Datatype, Literal};
use crate::support::names::{NameClass, QName};
use crate::support::session::Session;

/// A number for each `element` pattern that shares a name with another. Equal numbers mean equal contents.
#[derive(Default)]
pub struct ContentClasses(Option<ArenaMap<PatternId, u32>>);

impl ContentClasses {
    pub fn of(grammar: &CheckedGrammar, session: &mut Session) -> Rc<ContentClasses> {
        session.analyses.get(|| match shared_names(grammar) {
            names if names.is_empty() => ContentClasses::default(),
            names => ContentClasses(Some(classify(grammar, &names))),
        })
    }

    pub fn get(&self, element: PatternId) -> Option<u32> {
        self.0.as_ref()?.get(element).copied()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }
}

/// The names that several `element` patterns declare.
fn shared_names(grammar: &CheckedGrammar) -> FxHashSet<QName> {
    let (mut first_with_name, mut shared) = (FxHashMap::default(), FxHashSet::default());
    let mut pending: Vec<PatternId> = grammar.live_defines().map(|id| grammar.defines[id].body).collect();
    while let Some(id) = pending.pop() {
        match &grammar[id].kind {
            _ if !grammar.flags[id].has(Flags::ELEMENT) => {}
            // Nothing inside a wildcard is declared.
            PatternKind::Element { name, .. } if name.names.is_empty() => {}
            PatternKind::Element { name, content } => {
                shared.extend(
                    name.names.iter().filter(|&&name| *first_with_name.entry(name).or_insert(id) != id),
                );
                pending.push(*content);
            }
            kind => pending.extend(kind.children()),
        }
    }
    shared
}

/// A class for each `element` pattern with one of these names.
fn classify(grammar: &CheckedGrammar, contested: &FxHashSet<QName>) -> ArenaMap<PatternId, u32> {
    let is_contested = |&id: &PatternId| match &grammar[id].kind {
        PatternKind::Element { name, .. } => name.names.iter().any(|name| contested.contains(name)),
        _ => false,
    };
    let elements: Vec<PatternId> = grammar.flags.iter().map(|(id, _)| id).filter(is_contested).collect();
    let classes = elements.iter().map(|&element| (element, 0)).collect();
    let mut numbering = Numbering {
        grammar,
        classes,
        structures: IndexSet::default(),
        by_define: ArenaMap::default(),
        visits: 0,
    };
    let mut count = 1;
    while numbering.visits < MAX_EQUAL_CONTENT_STEPS {
        let mut distinct: IndexSet<StructureId, FxBuildHasher> = IndexSet::default();
        let structures: Vec<StructureId> =
            elements.iter().map(|&element| numbering.number_of(content_of(grammar, element))).collect();
        for (&element, structure) in elements.iter().zip(structures) {
            numbering.classes[element] = distinct.insert_full(structure).0 as u32;
        }
        if distinct.len() == count || distinct.len() == elements.len() {
            return numbering.classes;
        }
        count = distinct.len();
        let holds_elements =
            |define: DefineId| grammar.flags[grammar.defines[define].body].has(Flags::ELEMENT);
        numbering.by_define =
            numbering.by_define.into_iter().filter(|&(define, _)| !holds_elements(define)).collect();
    }
    elements.into_iter().zip(0..).collect()
}

type StructureId = u32;

#[derive(PartialEq, Eq, Hash)]
enum Structure<'a> {
    Empty,
    Text,
    /// An element whose name no other has.
    Unique(PatternId),
    Element(&'a NameClass, u32),
    /// With its default.
    Attribute(&'a NameClass, Option<&'a str>, StructureId),
    Data(&'a Datatype, Vec<StructureId>),
    Value(&'a Literal),
    List(StructureId),
    Repeat(StructureId),
    Sequence(Vec<StructureId>),
    Unordered(Vec<StructureId>),
    Choice(Vec<StructureId>),
}

struct Numbering<'a> {
    grammar: &'a CheckedGrammar,
    classes: ArenaMap<PatternId, u32>,
    structures: IndexSet<Structure<'a>, FxBuildHasher>,
    by_define: ArenaMap<DefineId, StructureId>,
    visits: usize,
}

impl<'a> Numbering<'a> {
    fn number(&mut self, structure: Structure<'a>) -> StructureId {
        match structure {
            Structure::Sequence(parts) | Structure::Unordered(parts) | Structure::Choice(parts)
                if parts.len() == 1 =>
            {
                parts[0]
            }
            Structure::Sequence(parts) | Structure::Unordered(parts) if parts.is_empty() => {
                self.number(Structure::Empty)
            }
            _ => self.structures.insert_full(structure).0 as StructureId,
        }
    }

    fn numbers_of(&mut self, patterns: impl IntoIterator<Item = &'a PatternId>) -> Vec<StructureId> {
        patterns.into_iter().map(|&pattern| self.number_of(pattern)).collect()
    }

    fn optional(&mut self, structure: StructureId) -> Structure<'a> {
        Structure::Choice(sorted(vec![self.number(Structure::Empty), structure]))
    }

    fn number_of(&mut self, id: PatternId) -> StructureId {
        let grammar = self.grammar;
        self.visits += 1;
        let structure = match &grammar[id].kind {
            &PatternKind::Ref(define) => {
                let structure = self
                    .by_define
                    .get(define)
                    .copied()
                    .unwrap_or_else(|| self.number_of(grammar.defines[define].body));
                self.by_define.insert(define, structure);
                return structure;
            }
            PatternKind::Empty | PatternKind::NotAllowed => Structure::Empty,
            PatternKind::Text => Structure::Text,
            PatternKind::Element { name, .. } => {
                self.classes.get(id).map_or(Structure::Unique(id), |&class| Structure::Element(name, class))
            }
            PatternKind::Attribute { name, content } => {
                let default = grammar[id].annotations.default_value();
                Structure::Attribute(name, default, self.number_of(*content))
            }
            PatternKind::Data { datatype, except } => Structure::Data(datatype, self.numbers_of(except)),
            PatternKind::Value(literal) => Structure::Value(literal),
            PatternKind::List(inner) => Structure::List(self.number_of(*inner)),
            PatternKind::OneOrMore(inner) => Structure::Repeat(self.number_of(*inner)),
            PatternKind::Optional(inner) => {
                let inner = self.number_of(*inner);
                self.optional(inner)
            }
            PatternKind::ZeroOrMore(inner) => {
                let repeat = Structure::Repeat(self.number_of(*inner));
                let repeat = self.number(repeat);
                self.optional(repeat)
            }
            PatternKind::Choice(parts) => Structure::Choice(sorted(self.numbers_of(parts))),
            PatternKind::Interleave(parts) => Structure::Unordered(sorted(self.numbers_of(parts))),
            PatternKind::Group(parts) => {
                let has_place =
                    |part: &&PatternId| grammar.flags[**part].has(Flags::ELEMENT | Flags::TEXT | Flags::DATA);
                let mut unordered = self.numbers_of(parts.iter().filter(|part| !has_place(part)));
                let ordered = self.numbers_of(parts.iter().filter(has_place));
                unordered.extend((!ordered.is_empty()).then(|| self.number(Structure::Sequence(ordered))));
                Structure::Unordered(sorted(unordered))
            }
        };
        self.number(structure)
    }
}

fn sorted(mut structures: Vec<StructureId>) -> Vec<StructureId> {
    structures.sort_unstable();
    structures
}
