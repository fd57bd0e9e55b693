//! The record that a pass leaves when it widens. The warning, its example, the XSD 1.1 assertion and
//! the Schematron rule are all made from it.

use la_arena::Idx;
use rng2xsd_diagnostics::codes::approximation as codes;
use rng2xsd_diagnostics::{Code, Span};
use thin_vec::ThinVec;

use super::ComplexType;
use crate::ir::simplified::{Grammar, PatternId};
use crate::support::names::QName;

pub type LossId = Idx<Loss>;

/// One construct that the XSD says less exactly. Every type that suffers from it lists it.
#[derive(Clone)]
pub struct Loss {
    pub kind: LossKind,
    /// The construct that caused it.
    pub span: Span,
    /// The original constraint, in `Schema::grammar`: a choice of these. Empty for a loss in the order
    /// of children or in an `xml` attribute, whose original is the content of the type's `sources`.
    pub original: Vec<PatternId>,
    /// The attributes or elements concerned, for the message.
    pub names: Vec<QName>,
    /// Whether an exact form may exist, but a budget stopped the search for it.
    pub over_budget: bool,
    /// Where the check that found it saw the difference. The search for an example starts there.
    pub clue: Clue,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum LossKind {
    /// Attributes, or their values, depend on each other.
    AttributeChoice,
    /// Attributes and content depend on each other.
    AttributeOrContent,
    /// Text or data is allowed only in some places among the children, or only without them.
    MixedContent,
    Interleave,
    /// No deterministic content model was found.
    Nondeterministic,
    /// `--profile=codegen` has given up some of the order, so that each child is named once.
    Flattened,
    /// Same-named elements share a type. `original` holds the `element` patterns. The type that lists
    /// it is the parent if the place decides between them, and else the merged type itself.
    MergedElements,
    /// A wildcard allows more names. `original` holds the `element` or `attribute` pattern.
    WildcardNames,
    /// What a wildcard matches is not checked, or an attribute that it requires may be absent.
    WildcardContent,
    /// A wildcard took over the elements in `names`, so they are not checked.
    WildcardOverlap,
    /// The document element may have any name. No type lists it.
    WildcardRoot,
    /// An attribute of the `xml` namespace also allows the values of its other uses.
    XmlAttribute,
    /// The `except` of a `data` pattern is not checked.
    DataExcept,
    /// The items of a list are not checked by their position.
    ListItems,
    /// A datatype is replaced by a wider one.
    Datatype,
    /// `xsi:nil` may be present, or absent, where the source says otherwise.
    Nil,
    /// The XSD rejects `xsi:nil="true"` beside content, as any XSD does.
    NilWithContent,
    /// The type is widened for `xsi:type`, or that attribute is not tied to the rest.
    NamedType,
    /// The XSD rejects an `xsi:type` that names no type derived from the element's.
    UnknownType,
}

/// Attributes and children that the XSD accepts together, and that `Loss::original` does not.
#[derive(Clone, Default)]
pub struct Clue {
    /// Each with its value, if that matters.
    pub attributes: Vec<(QName, Option<Box<str>>)>,
    /// As `element` patterns.
    pub children: Vec<PatternId>,
}

impl LossKind {
    /// Whether only the order or the number of children is at stake.
    pub fn is_about_order(self) -> bool {
        matches!(self, LossKind::Interleave | LossKind::Nondeterministic | LossKind::Flattened)
    }

    pub fn code(self) -> &'static Code {
        match self {
            LossKind::AttributeChoice => &codes::ATTRIBUTE_CHOICE,
            LossKind::AttributeOrContent => &codes::ATTRIBUTE_OR_CONTENT,
            LossKind::MixedContent => &codes::MIXED_CONTENT,
            LossKind::Interleave => &codes::INTERLEAVE,
            LossKind::Nondeterministic => &codes::AMBIGUOUS_CONTENT,
            LossKind::Flattened => &codes::FLATTENED_CONTENT,
            LossKind::MergedElements => &codes::MERGED_ELEMENTS,
            LossKind::WildcardNames => &codes::WILDCARD_NAMES,
            LossKind::WildcardContent => &codes::WILDCARD_CONTENT,
            LossKind::WildcardOverlap => &codes::WILDCARD_OVERLAP,
            LossKind::WildcardRoot => &codes::WILDCARD_ROOT,
            LossKind::XmlAttribute => &codes::XML_ATTRIBUTE,
            LossKind::DataExcept => &codes::DATA_EXCEPT,
            LossKind::ListItems => &codes::LIST_ITEMS,
            LossKind::Datatype => &codes::WIDER_DATATYPE,
            LossKind::Nil | LossKind::NilWithContent => &codes::XSI_NIL,
            LossKind::NamedType | LossKind::UnknownType => &codes::XSI_TYPE,
        }
    }

    /// Rejecting a valid document is gravest. Then come content that is not checked at all, its structure, attributes,
    /// text and values.
    pub fn gravity(self) -> u8 {
        use LossKind::*;
        match self {
            WildcardRoot | NilWithContent | UnknownType => 6,
            WildcardOverlap | WildcardContent => 5,
            MergedElements | Interleave | Nondeterministic | Flattened => 4,
            AttributeOrContent | AttributeChoice | WildcardNames | NamedType | Nil => 3,
            MixedContent => 2,
            XmlAttribute | DataExcept | ListItems | Datatype => 1,
        }
    }

    /// Whether it lies in what validators do with an `xsi` attribute, which no rule models.
    pub fn concerns_xsi(self) -> bool {
        matches!(self, LossKind::Nil | LossKind::NilWithContent | LossKind::NamedType | LossKind::UnknownType)
    }
}

/// The losses that `collect` finds, each once, in a form that is cheap to remember.
pub fn distinct_losses(collect: impl FnOnce(&mut Vec<LossId>)) -> ThinVec<LossId> {
    let mut losses = Vec::new();
    collect(&mut losses);
    losses.sort_unstable();
    losses.dedup();
    losses.into()
}

impl Loss {
    pub fn new(kind: LossKind, span: Span, original: Vec<PatternId>) -> Loss {
        Loss { kind, span, original, names: Vec::new(), over_budget: false, clue: Clue::default() }
    }

    /// The places that its warning points at: its own, and for merged elements those of a few of the others.
    pub fn places(&self, grammar: &Grammar) -> Vec<Span> {
        const MOST_OTHERS: usize = 3;
        let merged = self.original.iter().filter(|_| self.kind == LossKind::MergedElements);
        let others = merged.map(|&element| grammar[element].span).filter(|&span| span != self.span);
        std::iter::once(self.span).chain(others.take(MOST_OTHERS)).collect()
    }

    /// Whether it is about same-named children of the type that lists it, and not about that type's own sources.
    pub fn is_about_child(&self, owner: &ComplexType) -> bool {
        self.kind == LossKind::MergedElements && self.original != *owner.sources
    }
}

/// How many element types a document can use, and how many of them lose nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub types: usize,
    pub exact: usize,
}
