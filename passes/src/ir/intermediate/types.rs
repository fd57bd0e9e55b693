//! The types of the intermediate form.
//!
//! Attributes, child elements and data are apart from each other, as in XSD, but there are no target
//! namespaces, no named complex types and no global declarations yet. Particles, attribute uses and
//! simple types are never changed once made, so one node may have several parents. Rewrites leave
//! dead nodes in the arenas: walk from `start` and `definitions`.

use std::ops::Index;

use la_arena::{Arena, ArenaMap, Idx};
use rng2xsd_diagnostics::Span;
use rustc_hash::FxHashMap;
use thin_vec::ThinVec;

use super::{Loss, LossId, Tally};
use crate::ir::rules::Constraints;
use crate::ir::simplified::{DefineId, Grammar, PatternId};
use crate::support::annotations::Annotations;
use crate::support::datatypes::{Builtin, Datatype, Literal};
use crate::support::names::{QName, Symbol, Wildcard};
pub use crate::support::occurs::Occurs;

pub type ParticleId = Idx<Particle>;
pub type ElementId = Idx<Element>;
pub type TypeId = Idx<ComplexType>;
pub type AttributeUseId = Idx<AttributeUse>;
pub type SimpleTypeId = Idx<SimpleType>;

#[derive(Default)]
pub struct Schema {
    /// The source: it names and places the definitions, and the losses point into it.
    pub grammar: Grammar,
    /// What each live definition of the grammar has become, apart from the start.
    pub definitions: ArenaMap<DefineId, Definition>,
    /// A choice of the document elements. After `merge-elements`, a name has one type in it.
    pub start: Option<ParticleId>,
    pub particles: Arena<Particle>,
    pub elements: Arena<Element>,
    pub types: Arena<ComplexType>,
    pub attribute_uses: Arena<AttributeUse>,
    pub simple_types: Arena<SimpleType>,
    pub losses: Arena<Loss>,
    /// What assertions or Schematron rules win back of the losses.
    pub constraints: Constraints,
    pub tally: Tally,
    /// The losses that no type lists: those of the start and, in a library, of the definitions.
    pub loose_losses: Vec<LossId>,
    /// For `element` patterns that share a name with another: equal numbers mean equal contents.
    pub content_classes: ArenaMap<PatternId, u32>,
    /// What each element wildcard of the source that XSD cannot write has become.
    pub widened_wildcards: FxHashMap<Wildcard, Wildcard>,
    pub lowered_data: crate::widen::lower::data::Lowered,
    pub live_cache: super::live::LiveCache,
}

/// The parts of one definition. XSD has a symbol space for each; all three may be absent.
#[derive(Clone, Default)]
pub struct Definition {
    pub group: Option<ParticleId>,
    pub attributes: Option<AttributeUseId>,
    pub simple_type: Option<SimpleTypeId>,
    /// Whether it makes the content that uses it mixed.
    pub mixed: bool,
    /// Whether the start led to its group before any rewrite.
    pub was_reachable: bool,
    /// For a group that a rewrite has made, the name that it asked for.
    pub invented_as: Option<Symbol>,
}

#[derive(Clone)]
pub struct Particle {
    pub kind: ParticleKind,
    pub span: Span,
    pub annotations: Annotations,
}

#[derive(Clone)]
pub enum ParticleKind {
    Element(ElementId),
    /// Elements whose content is not checked. After `combine-wildcards`, in XSD 1.0, it excludes no
    /// names and a negative one lists at most one namespace besides the null namespace.
    Any(Wildcard),
    /// Never `Occurs::ONCE`. Counts other than `?`, `*` and `+` occur only inside `All`, in XSD 1.1.
    Repeat(ParticleId, Occurs),
    /// Two or more; or one, which carries annotations of its own.
    Sequence(ThinVec<ParticleId>),
    /// Two or more.
    Choice(ThinVec<ParticleId>),
    /// Two or more. Gone after `expand-interleaves`.
    Interleave(ThinVec<ParticleId>),
    /// `xs:all`: the whole particle of a type, at most inside one `?`. Each part is a possibly
    /// repeated `Element`, `Any` (XSD 1.1), or `Ref` to a definition whose group is one element.
    All(ThinVec<ParticleId>),
    /// The group of a definition.
    Ref(DefineId),
}

/// A name with a type. Several particles may use one element, and several elements one type: after
/// `merge-elements`, same-named elements of one content model have the same `TypeId`.
#[derive(Clone)]
pub struct Element {
    pub name: QName,
    pub type_id: TypeId,
    /// The definition whose text holds it; for a merged element, that of its first source.
    pub define: DefineId,
    pub span: Span,
    pub annotations: Annotations,
}

#[derive(Clone)]
pub struct ComplexType {
    pub attributes: Option<AttributeUseId>,
    pub content: Content,
    /// XSD 1.1: elements that may stand anywhere among the children.
    pub open_content: Option<Wildcard>,
    /// XSD 1.1: if there are any, the first that fits an element is its type, none means invalid, and
    /// this type has no attributes or content of its own.
    pub alternatives: ThinVec<Alternative>,
    /// The `element` patterns that it stands for: several after a merge. It accepts at least what any
    /// of their contents does.
    pub sources: ThinVec<PatternId>,
    /// What it accepts beyond that.
    pub losses: ThinVec<LossId>,
    /// Sets of attributes of which only one may appear, for `xs:key` and `xs:unique`.
    pub exclusions: ThinVec<Exclusion>,
    /// Those of its content pattern that no particle, attribute or simple type took.
    pub annotations: Annotations,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Content {
    /// No child elements and no text, but white space is allowed.
    Empty,
    /// Any text and no child elements.
    Text,
    Simple(SimpleTypeId),
    Elements {
        particle: ParticleId,
        mixed: bool,
    },
}

#[derive(Clone)]
pub struct Alternative {
    /// All must hold.
    pub tests: Vec<AttributeTest>,
    /// It has no alternatives itself.
    pub type_id: TypeId,
}

#[derive(Clone)]
pub struct AttributeTest {
    pub name: QName,
    /// Whether an element without the attribute passes.
    pub absent: bool,
    /// The values that pass once their white space is collapsed. `None` lets every value pass.
    pub values: Option<Vec<Box<str>>>,
}

#[derive(Clone, PartialEq, Eq)]
pub struct Exclusion {
    /// Two or more.
    pub attributes: Vec<QName>,
    /// Whether one of them must appear.
    pub required: bool,
}

#[derive(Clone)]
pub struct AttributeUse {
    pub kind: AttributeUseKind,
    pub span: Span,
    pub annotations: Annotations,
}

#[derive(Clone)]
pub enum AttributeUseKind {
    /// After `flatten-attribute-choices`, a type or a definition has a name at most once.
    Attribute(Attribute),
    /// Any number of attributes, whose values are not checked. After `combine-wildcards`, all that one
    /// type reaches are equal, so XSD's intersection does no harm. In XSD 1.0 it then excludes no names,
    /// and a negative one lists nothing, the null namespace, or that and one other.
    Any(Wildcard),
    /// Any number, also none.
    Group(ThinVec<AttributeUseId>),
    /// Two or more. Gone after `flatten-attribute-choices`.
    Choice(ThinVec<AttributeUseId>),
    /// The attributes of a definition.
    Ref(DefineId),
}

#[derive(Clone, PartialEq, Eq)]
pub struct Attribute {
    pub name: QName,
    /// `None` allows any string.
    pub simple_type: Option<SimpleTypeId>,
    pub required: bool,
    pub default: Option<Box<str>>,
}

#[derive(Clone)]
pub struct SimpleType {
    pub kind: SimpleTypeKind,
    pub span: Span,
    pub annotations: Annotations,
    /// What this node accepts beyond the pattern that it was made from.
    pub loss: Option<LossId>,
}

#[derive(Clone)]
pub enum SimpleTypeKind {
    /// A built-in type, restricted if it has facets. After `legalize-datatypes` they may all stand in one
    /// `xs:restriction`, except that each further pattern needs one of its own.
    Restriction(Datatype),
    /// One or more values of one built-in type.
    Enumeration(Builtin, Vec<Enumerated>),
    /// After `legalize-datatypes`, the item is no list and holds none. The pattern is for the
    /// whole list, with one space between its items.
    List { item: SimpleTypeId, length: Occurs, pattern: Option<Box<str>> },
    /// Two or more.
    Union(Vec<SimpleTypeId>),
    /// The simple type of a definition.
    Ref(DefineId),
}

#[derive(Clone)]
pub struct Enumerated {
    pub literal: Literal,
    pub annotations: Annotations,
}

impl ParticleKind {
    /// The particles directly inside this one. A reference has none.
    pub fn children(&self) -> &[ParticleId] {
        use ParticleKind::*;
        match self {
            Element(_) | Any(_) | Ref(_) => &[],
            Repeat(inner, _) => std::slice::from_ref(inner),
            Sequence(parts) | Choice(parts) | Interleave(parts) | All(parts) => parts,
        }
    }
}

impl Content {
    pub fn particle(self) -> Option<ParticleId> {
        match self {
            Content::Elements { particle, .. } => Some(particle),
            _ => None,
        }
    }
}

impl Schema {
    /// What a `ParticleKind::Ref` stands for.
    pub fn group(&self, define: DefineId) -> ParticleId {
        self.definitions[define].group.expect("a particle refers only to a definition with a group")
    }

    /// What an `AttributeUseKind::Ref` stands for.
    pub fn attribute_group(&self, define: DefineId) -> AttributeUseId {
        self.definitions[define]
            .attributes
            .expect("an attribute use refers only to a definition with attributes")
    }

    /// What a `SimpleTypeKind::Ref` stands for.
    pub fn named_simple_type(&self, define: DefineId) -> SimpleTypeId {
        self.definitions[define].simple_type.expect("a simple type refers only to a definition with one")
    }
}

macro_rules! index_by_id {
    ($($node:ty => $arena:ident),*) => {$(
        impl Index<Idx<$node>> for Schema {
            type Output = $node;

            fn index(&self, id: Idx<$node>) -> &$node {
                &self.$arena[id]
            }
        }
    )*};
}

index_by_id!(
    Particle => particles,
    Element => elements,
    ComplexType => types,
    AttributeUse => attribute_uses,
    SimpleType => simple_types,
    Loss => losses
);
