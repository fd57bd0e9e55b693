//! The types of simplified RELAX NG.
//!
//! Includes, overrides, `combine`, `div`, nested grammars and inherited attributes are gone. Unlike
//! section 4 of the specification, definitions, files and the shorthand patterns are kept.

use std::cell::OnceCell;
use std::ops::Index;

use la_arena::{Arena, Idx};
use rng2xsd_diagnostics::{FileId, Span};
use rustc_hash::FxHashSet;
use thin_vec::ThinVec;

use super::prefixes::Prefixes;
use crate::ir::ast::Operator;
use crate::support::annotations::Annotations;
use crate::support::datatypes::{Datatype, Literal};
use crate::support::names::{Interner, NameClass, Symbol};

pub type PatternId = Idx<Pattern>;
pub type DefineId = Idx<Define>;
pub type ModuleId = Idx<Module>;

#[derive(Default)]
pub struct Grammar {
    pub names: Interner,
    /// Rewrites leave dead nodes here, so walk from `start` and `defines`.
    pub patterns: Arena<Pattern>,
    /// Those that no module lists are dead.
    pub defines: Arena<Define>,
    /// The entry file comes first.
    pub modules: Arena<Module>,
    /// Listed in a module like any other definition. A library of definitions has none.
    pub start: Option<DefineId>,
    /// The source's (prefix, namespace) bindings without repeats, the entry file's first.
    pub prefixes: Vec<(Symbol, Symbol)>,
    /// The places of the `data` patterns that take any string only because their library is unknown.
    pub unknown_data: FxHashSet<Span>,
    /// Made when first needed. No pass adds a namespace, so it cannot go stale.
    pub shown_prefixes: OnceCell<Prefixes>,
}

/// One source file. A file that is used under two namespaces, or in two grammars, is two modules.
pub struct Module {
    pub source: FileId,
    /// The file's name without its folder and extension. It need not be unique.
    pub stem: String,
    /// Those of the outermost `grammar`, and the comments before it.
    pub annotations: Annotations,
    /// In source order.
    pub items: Vec<Item>,
}

#[derive(Clone)]
pub enum Item {
    Define(DefineId),
    /// An `include` or an `externalRef`. Several may name one module, but they form no loop.
    Include {
        module: ModuleId,
        span: Span,
        annotations: Annotations,
    },
    /// Comments and foreign elements that belong to no definition, and those of a `div`.
    Annotations(Annotations),
}

pub struct Define {
    /// Unique among the live definitions, and an NCName.
    pub name: Symbol,
    pub origin: Origin,
    pub body: PatternId,
    pub module: ModuleId,
    /// The name's place.
    pub span: Span,
    pub annotations: Annotations,
    /// The `enableAbstractElements` annotation that it has or inherits.
    pub abstract_elements: Option<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// A `define`.
    Written,
    /// The schema's `start`, or its whole pattern if it is no grammar. Nothing refers to it.
    Start,
    /// The start of a nested grammar or the pattern of an `externalRef`, under an invented name.
    Hoisted,
}

/// Patterns form trees: only a `Ref` shares.
#[derive(Clone)]
pub struct Pattern {
    pub kind: PatternKind,
    /// In the XML syntax only the start tag, so that a message quotes one line.
    pub span: Span,
    pub annotations: Annotations,
}

#[derive(Clone)]
pub enum PatternKind {
    Empty,
    NotAllowed,
    Text,
    Element {
        name: NameClass,
        content: PatternId,
    },
    Attribute {
        name: NameClass,
        content: PatternId,
    },
    /// Two or more.
    Group(ThinVec<PatternId>),
    /// Two or more. `mixed` is an interleave with `Text`.
    Interleave(ThinVec<PatternId>),
    /// Two or more.
    Choice(ThinVec<PatternId>),
    Optional(PatternId),
    ZeroOrMore(PatternId),
    OneOrMore(PatternId),
    List(PatternId),
    Data {
        datatype: Box<Datatype>,
        except: Option<PatternId>,
    },
    Value(Box<Literal>),
    Ref(DefineId),
}

impl PatternKind {
    /// The patterns directly inside this one. A reference has none.
    pub fn children(&self) -> &[PatternId] {
        use PatternKind::*;
        match self {
            Empty | NotAllowed | Text | Value(_) | Ref(_) => &[],
            Group(parts) | Interleave(parts) | Choice(parts) => parts,
            Element { content, .. } | Attribute { content, .. } => std::slice::from_ref(content),
            Optional(inner) | ZeroOrMore(inner) | OneOrMore(inner) | List(inner) => {
                std::slice::from_ref(inner)
            }
            Data { except, .. } => except.as_slice(),
        }
    }

    pub(crate) fn children_mut(&mut self) -> &mut [PatternId] {
        use PatternKind::*;
        match self {
            Empty | NotAllowed | Text | Value(_) | Ref(_) => &mut [],
            Group(parts) | Interleave(parts) | Choice(parts) => parts,
            Element { content: only, .. } | Attribute { content: only, .. } => std::slice::from_mut(only),
            Optional(only) | ZeroOrMore(only) | OneOrMore(only) | List(only) => std::slice::from_mut(only),
            Data { except, .. } => except.as_mut_slice(),
        }
    }

    pub(crate) fn join(operator: Operator, parts: ThinVec<PatternId>) -> PatternKind {
        match operator {
            Operator::Group => PatternKind::Group(parts),
            Operator::Interleave => PatternKind::Interleave(parts),
            Operator::Choice => PatternKind::Choice(parts),
        }
    }
}

impl Grammar {
    /// The first pattern behind any chain of references.
    pub fn resolve(&self, mut pattern: PatternId) -> PatternId {
        while let PatternKind::Ref(define) = self[pattern].kind {
            pattern = self.defines[define].body;
        }
        pattern
    }

    pub fn shown_prefixes(&self) -> &Prefixes {
        self.shown_prefixes.get_or_init(|| Prefixes::of(self))
    }

    /// The live definitions, module by module in source order.
    pub fn live_defines(&self) -> impl Iterator<Item = DefineId> + '_ {
        self.modules.values().flat_map(|module| &module.items).filter_map(|item| match item {
            Item::Define(define) => Some(*define),
            _ => None,
        })
    }
}

impl Index<PatternId> for Grammar {
    type Output = Pattern;

    fn index(&self, id: PatternId) -> &Pattern {
        &self.patterns[id]
    }
}
