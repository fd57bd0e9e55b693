//! Which same-named elements have equal contents, also when they contain each other.
//!
//! All start out equal. Each round numbers the contents by their structure, with child elements taken
//! as the last round left them, until no class splits any more.

use indexmap::IndexSet;
use la_arena::ArenaMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::ir::simplified::content_of;
use crate::ir::simplified::{DefineId, Flags, Grammar, PatternId, PatternKind};
use crate::support::annotations::COMPATIBILITY_NAMESPACE;
use crate::support::datatypes::{Datatype, Literal};
use crate::support::names::{NameClass, QName};

/// How many patterns the rounds may visit together. Past that, all contents count as different.
const MOST_VISITS: usize = 5_000_000;

/// A class for each `element` pattern with one of these names.
pub fn classify(grammar: &Grammar, contested: &FxHashSet<QName>) -> ArenaMap<PatternId, u32> {
    let is_contested = |&id: &PatternId| match &grammar[id].kind {
        PatternKind::Element { name, .. } => name.names.iter().any(|name| contested.contains(name)),
        _ => false,
    };
    let elements: Vec<PatternId> = grammar.flags.iter().map(|(id, _)| id).filter(is_contested).collect();
    let classes = elements.iter().map(|&element| (element, 0)).collect();
    let mut numbering = Numbering {
        grammar,
        classes,
        shapes: IndexSet::default(),
        by_define: ArenaMap::default(),
        visits: 0,
    };
    let mut count = 1;
    while numbering.visits < MOST_VISITS {
        let mut distinct: IndexSet<StructureId, FxBuildHasher> = IndexSet::default();
        let shapes: Vec<StructureId> =
            elements.iter().map(|&element| numbering.shape(content_of(grammar, element))).collect();
        for (&element, shape) in elements.iter().zip(shapes) {
            numbering.classes[element] = distinct.insert_full(shape).0 as u32;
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
    grammar: &'a Grammar,
    classes: ArenaMap<PatternId, u32>,
    shapes: IndexSet<Structure<'a>, FxBuildHasher>,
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
            _ => self.shapes.insert_full(structure).0 as StructureId,
        }
    }

    fn shapes(&mut self, patterns: impl IntoIterator<Item = &'a PatternId>) -> Vec<StructureId> {
        patterns.into_iter().map(|&pattern| self.shape(pattern)).collect()
    }

    fn optional(&mut self, shape: StructureId) -> Structure<'a> {
        Structure::Choice(sorted(vec![self.number(Structure::Empty), shape]))
    }

    fn shape(&mut self, id: PatternId) -> StructureId {
        let grammar = self.grammar;
        self.visits += 1;
        let structure = match &grammar[id].kind {
            &PatternKind::Ref(define) => {
                let shape = self
                    .by_define
                    .get(define)
                    .copied()
                    .unwrap_or_else(|| self.shape(grammar.defines[define].body));
                self.by_define.insert(define, shape);
                return shape;
            }
            PatternKind::Empty | PatternKind::NotAllowed => Structure::Empty,
            PatternKind::Text => Structure::Text,
            PatternKind::Element { name, .. } => {
                self.classes.get(id).map_or(Structure::Unique(id), |&class| Structure::Element(name, class))
            }
            PatternKind::Attribute { name, content } => {
                let default = grammar[id].annotations.attribute(COMPATIBILITY_NAMESPACE, "defaultValue");
                Structure::Attribute(name, default, self.shape(*content))
            }
            PatternKind::Data { datatype, except } => Structure::Data(datatype, self.shapes(except)),
            PatternKind::Value(literal) => Structure::Value(literal),
            PatternKind::List(inner) => Structure::List(self.shape(*inner)),
            PatternKind::OneOrMore(inner) => Structure::Repeat(self.shape(*inner)),
            PatternKind::Optional(inner) => {
                let inner = self.shape(*inner);
                self.optional(inner)
            }
            PatternKind::ZeroOrMore(inner) => {
                let repeat = Structure::Repeat(self.shape(*inner));
                let repeat = self.number(repeat);
                self.optional(repeat)
            }
            PatternKind::Choice(parts) => Structure::Choice(sorted(self.shapes(parts))),
            PatternKind::Interleave(parts) => Structure::Unordered(sorted(self.shapes(parts))),
            PatternKind::Group(parts) => {
                let has_place =
                    |part: &&PatternId| grammar.flags[**part].has(Flags::ELEMENT | Flags::TEXT | Flags::DATA);
                let mut unordered = self.shapes(parts.iter().filter(|part| !has_place(part)));
                let ordered = self.shapes(parts.iter().filter(has_place));
                unordered.extend((!ordered.is_empty()).then(|| self.number(Structure::Sequence(ordered))));
                Structure::Unordered(sorted(unordered))
            }
        };
        self.number(structure)
    }
}

fn sorted(mut shapes: Vec<StructureId>) -> Vec<StructureId> {
    shapes.sort_unstable();
    shapes
}
