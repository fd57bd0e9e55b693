//! The types of the intermediate form.
//!
//! Attributes, child elements and data are apart from each other, as in XSD, but there are no target
//! namespaces, no named complex types and no global declarations yet. Particles, attribute uses and
//! simple types are never changed once made, so one node may have several parents. Rewrites leave
//! dead nodes in the arenas: walk from `start` and `definitions`. What holds from a certain pass on
//! stands in [`verify`](super::verify).

use std::cell::RefCell;
use std::ops::Index;
use std::rc::Rc;

use la_arena::{Arena, Idx};
use rng2xsd_diagnostics::Span;
use thin_vec::ThinVec;

use super::live::Walks;
use super::{DefinitionId, Definitions, Draft, Loss, LossId, Stage};
use crate::ir::simplified::{CheckedGrammar, PatternId};
use crate::support::annotations::Annotations;
use crate::support::datatypes::{Builtin, Datatype, Literal};
use crate::support::names::{Interner, QName, Symbol, Wildcard};
pub use crate::support::occurs::Occurs;

pub type ParticleId = Idx<Particle>;
pub type ElementId = Idx<Element>;
pub type TypeId = Idx<ComplexType>;
pub type AttributeUseId = Idx<AttributeUse>;
pub type SimpleTypeId = Idx<SimpleType>;

pub struct Schema<S: Stage = Draft> {
    /// The source: it places the definitions, and the losses point into it.
    pub grammar: Rc<CheckedGrammar>,
    /// The grammar's, and those that rewrites have invented.
    pub names: Interner,
    pub definitions: Definitions,
    /// A choice of the document elements.
    pub start: Option<ParticleId>,
    pub particles: S::Particles,
    pub elements: Arena<Element>,
    pub types: Arena<ComplexType>,
    pub attribute_uses: S::AttributeUses,
    pub simple_types: S::SimpleTypes,
    pub losses: Arena<Loss>,
    /// The losses that no type lists: those of the start and, in a library, of the definitions.
    pub loose_losses: Vec<LossId>,
    /// The namespaces whose names an existing XSD declares.
    pub imported: Vec<Symbol>,
    pub walks: RefCell<Walks>,
}

#[derive(Clone)]
pub struct Particle<S: Stage = Draft> {
    pub kind: ParticleKind<S>,
    pub span: Span,
    pub annotations: Annotations,
}

#[derive(Clone)]
pub enum ParticleKind<S: Stage = Draft> {
    Element(ElementId),
    /// Elements whose content is not checked.
    Any(Wildcard),
    /// Never `Occurs::ONCE`. Counts other than `?`, `*` and `+` occur only inside `All`, in XSD 1.1, and
    /// after `flatten-models`, where they are inside no repetition and around none.
    Repeat(ParticleId, Occurs),
    /// Two or more; or one, which carries annotations of its own.
    Sequence(ThinVec<ParticleId>),
    /// Two or more.
    Choice(ThinVec<ParticleId>),
    /// Two or more.
    Interleave(S::Operands<ParticleId>),
    /// `xs:all`: the whole particle of a type, at most inside one `?`. Each part is a possibly
    /// repeated `Element`, `Any` (XSD 1.1), or `Ref` to a definition whose group is one element.
    All(ThinVec<ParticleId>),
    /// The group of a definition.
    Ref(DefinitionId),
}

/// A name with a type. Several particles may use one element, and several elements one type.
#[derive(Clone)]
pub struct Element {
    pub name: QName,
    pub type_id: TypeId,
    /// The definition whose text holds it; for a merged element, that of its first source.
    pub define: DefinitionId,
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
    pub xsi: super::Xsi,
    /// XSD 1.0: counts that the particle does not check. They hold for every source.
    pub keys: ThinVec<ChildKey>,
    /// For a merged type, what its name begins with: its place and its element.
    pub stem: Option<Symbol>,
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
    /// All must hold. Only the last alternative may have none.
    pub tests: Vec<AttributeTest>,
    /// It has no alternatives itself.
    pub type_id: TypeId,
}

/// No element without the attribute passes.
#[derive(Clone)]
pub struct AttributeTest {
    pub name: QName,
    /// The values that pass once their white space is collapsed. `None` lets every value pass.
    pub values: Option<Vec<Box<str>>>,
}

#[derive(Clone, PartialEq, Eq)]
pub struct Exclusion {
    /// Two or more.
    pub attributes: Vec<QName>,
    /// Whether one of them must appear.
    pub required: bool,
    /// Whether an `xs:keyref` also demands that the first and the last that appear have one value.
    pub is_confirmed: bool,
}

/// An element has at most one of these children.
#[derive(Clone)]
pub struct ChildKey {
    pub children: Vec<QName>,
    /// Whether it must have one.
    pub required: bool,
    /// Each such child is on exactly one of these.
    pub fields: Vec<Field>,
}

/// A path to a node with a simple value. An empty element counts as one, since it gets simple content.
#[derive(Clone)]
pub struct Field {
    pub elements: Vec<QName>,
    pub attribute: Option<QName>,
}

#[derive(Clone)]
pub struct AttributeUse<S: Stage = Draft> {
    pub kind: AttributeUseKind<S>,
    pub span: Span,
    pub annotations: Annotations,
}

#[derive(Clone)]
pub enum AttributeUseKind<S: Stage = Draft> {
    Attribute(Attribute),
    /// Any number of attributes, whose values are not checked.
    Any(Wildcard),
    /// Any number, also none.
    Group(ThinVec<AttributeUseId>),
    /// Two or more.
    Choice(S::Operands<AttributeUseId>),
    /// The attributes of a definition.
    Ref(DefinitionId),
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
    /// A built-in type, restricted if it has facets. All patterns must match.
    Restriction(Datatype),
    /// One or more values of one built-in type.
    Enumeration(Builtin, Vec<Enumerated>),
    /// The pattern is for the whole list, with one space between its items.
    List { item: SimpleTypeId, length: Occurs, pattern: Option<Box<str>> },
    /// Two or more.
    Union(Vec<SimpleTypeId>),
    /// The simple type of a definition.
    Ref(DefinitionId),
}

#[derive(Clone)]
pub struct Enumerated {
    pub literal: Literal,
    pub annotations: Annotations,
}

impl<S: Stage> ParticleKind<S> {
    /// The particles directly inside this one. A reference has none.
    pub fn children(&self) -> &[ParticleId] {
        use ParticleKind::*;
        match self {
            Element(_) | Any(_) | Ref(_) => &[],
            Repeat(inner, _) => std::slice::from_ref(inner),
            Sequence(parts) | Choice(parts) | All(parts) => parts,
            Interleave(parts) => parts.as_ref(),
        }
    }
}

impl<S: Stage> AttributeUseKind<S> {
    /// The attribute uses directly inside this one. A reference has none.
    pub fn children(&self) -> &[AttributeUseId] {
        match self {
            AttributeUseKind::Group(parts) => parts,
            AttributeUseKind::Choice(parts) => parts.as_ref(),
            _ => &[],
        }
    }

    /// The attribute and its default, if this is an attribute that has one.
    pub fn with_default(&self) -> Option<(&Attribute, &str)> {
        match self {
            AttributeUseKind::Attribute(attribute) => Some((attribute, attribute.default.as_deref()?)),
            _ => None,
        }
    }

    pub fn drop_default(&mut self) {
        if let AttributeUseKind::Attribute(attribute) = self {
            attribute.default = None;
        }
    }
}

impl Field {
    /// As XPath.
    pub fn path(&self, mut spell: impl FnMut(QName) -> String) -> String {
        let mut steps: Vec<String> = self.elements.iter().map(|&name| spell(name)).collect();
        steps.extend(self.attribute.map(|name| format!("@{}", spell(name))));
        steps.join("/")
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

impl<S: Stage> Schema<S> {
    /// What a `ParticleKind::Ref` stands for.
    pub fn group(&self, define: DefinitionId) -> ParticleId {
        self.definitions[define].group.expect("a particle refers only to a definition with a group")
    }

    /// What an `AttributeUseKind::Ref` stands for.
    pub fn attribute_group(&self, define: DefinitionId) -> AttributeUseId {
        self.definitions[define]
            .attributes
            .expect("an attribute use refers only to a definition with attributes")
    }

    /// What a `SimpleTypeKind::Ref` stands for.
    pub fn named_simple_type(&self, define: DefinitionId) -> SimpleTypeId {
        self.definitions[define].simple_type.expect("a simple type refers only to a definition with one")
    }
}

macro_rules! index_by_id {
    ($($id:ty => $node:ty, in $arena:ident);*) => {$(
        impl<S: Stage> Index<$id> for Schema<S> {
            type Output = $node;

            fn index(&self, id: $id) -> &$node {
                &self.$arena[id]
            }
        }
    )*};
}

index_by_id!(
    ParticleId => Particle<S>, in particles;
    ElementId => Element, in elements;
    TypeId => ComplexType, in types;
    AttributeUseId => AttributeUse<S>, in attribute_uses;
    SimpleTypeId => SimpleType, in simple_types;
    LossId => Loss, in losses
);
