//! XSD's components.
//!
//! Components refer to each other by id. One with a [`Global`] is written once, at the top level of a
//! file, and is referred to by name; any other is written where it is used. Particles and attribute
//! uses form trees, so a pass may change them in place. Rewrites leave dead nodes in the arenas: walk
//! from the sections of the files.

use std::ops::{Index, IndexMut};

use indexmap::IndexMap;
use la_arena::{Arena, Idx};
use rng2xsd_diagnostics::Span;
use rustc_hash::FxBuildHasher;
use thin_vec::ThinVec;

use super::naming::TakenNames;
use super::prefixes::Prefixes;
pub use crate::ir::intermediate::{Enumerated, TypeName, UrType};
use crate::support::annotations::Annotations;
use crate::support::datatypes::{Builtin, Facet};
use crate::support::names::{Interner, QName, Symbol, Wildcard};
pub use crate::support::occurs::Occurs;

pub type FileId = Idx<File>;
pub type SectionId = Idx<Section>;
pub type ElementId = Idx<Element>;
pub type AttributeId = Idx<Attribute>;
pub type TypeId = Idx<Type>;
pub type GroupId = Idx<Group>;
pub type AttributeGroupId = Idx<AttributeGroup>;
pub type ParticleId = Idx<Particle>;
pub type AttributeUseId = Idx<AttributeUse>;

/// A map that keeps its order, so that the output never depends on hashes.
pub type OrderedMap<K, V> = IndexMap<K, V, FxBuildHasher>;

/// The components while they are being placed. [`Placed`](super::Placed) is the next stage.
#[derive(Default)]
pub struct SchemaSet {
    pub names: Interner,
    /// The entry file comes first.
    pub files: Arena<File>,
    pub sections: Arena<Section>,
    pub elements: Arena<Element>,
    pub attributes: Arena<Attribute>,
    pub types: Arena<Type>,
    pub groups: Arena<Group>,
    pub attribute_groups: Arena<AttributeGroup>,
    pub particles: Arena<Particle>,
    pub attribute_uses: Arena<AttributeUse>,
    /// The document elements.
    pub start: Vec<ElementId>,
    /// For each namespace, the last section of the file that others import. It takes what is moved.
    pub principals: OrderedMap<Symbol, SectionId>,
    pub prefixes: Prefixes,
    pub taken: TakenNames,
}

#[derive(Clone)]
pub struct File {
    /// Unique whatever the case of its letters, and without a folder.
    pub name: String,
    /// Whether it exists already. Its name is then its location, and it is not written.
    pub is_external: bool,
    /// The file that it was made from, unless it only stands for a namespace.
    pub source: Option<rng2xsd_diagnostics::FileId>,
    pub namespace: Symbol,
    pub annotations: Annotations,
    /// The files that its source includes.
    pub source_includes: Vec<FileId>,
    pub links: Vec<Link>,
    pub sections: Vec<SectionId>,
}

/// An `xs:include`, or an `xs:import` if the two files differ in their namespaces.
#[derive(Clone)]
pub struct Link {
    pub file: FileId,
    /// If there are any, it is an `xs:redefine`. Each may refer to its original, which has the same name.
    pub redefinitions: Vec<Component>,
    pub annotations: Annotations,
}

/// What one item of a source file has become.
#[derive(Clone)]
pub struct Section {
    pub file: FileId,
    /// The name of its definition, from which invented names are made. The start has none.
    pub name: Option<Symbol>,
    /// Those that no component took.
    pub annotations: Annotations,
    pub components: Vec<Component>,
    /// The `enableAbstractElements` annotation of its definition.
    pub abstract_elements: Option<bool>,
    /// With `--overrides=redefine`, a place in each source file that has a part of its definition.
    pub parts: ThinVec<Span>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Component {
    Element(ElementId),
    Attribute(AttributeId),
    Type(TypeId),
    Group(GroupId),
    AttributeGroup(AttributeGroupId),
}

/// The name and place of a top-level component. Its namespace is that of the section's file.
#[derive(Clone, Copy)]
pub struct Global {
    pub name: Symbol,
    pub section: SectionId,
}

#[derive(Clone)]
pub struct Element {
    pub name: QName,
    pub global: Option<Global>,
    /// The section of the definition whose text holds it.
    pub home: SectionId,
    pub typing: Typing,
    pub nillable: bool,
    /// The types that `define-xsi-types` derives from its own.
    pub xsi_types: ThinVec<TypeName>,
    /// The head of its substitution group.
    pub head: Option<ElementId>,
    pub constraints: ThinVec<IdentityConstraint>,
    pub span: Span,
    pub annotations: Annotations,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Typing {
    Fixed(TypeRef),
    /// For `xsi:type`, a type from which all the built-in ones derive.
    Ur(UrType),
    /// XSD 1.1: the first that fits is the type, and an element that none fits is invalid.
    Alternatives(ThinVec<Alternative>),
    /// The head of a substitution group. Without a type, its members may have any.
    Abstract(Option<Builtin>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Alternative {
    /// The last may have none, and then takes all other elements.
    pub test: Option<XPath>,
    pub type_ref: TypeRef,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct XPath {
    pub text: String,
    /// Those whose prefixes it uses.
    pub namespaces: Vec<Symbol>,
}

/// An `xs:assert` or `xs:assertion`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Assertion {
    pub test: XPath,
    pub message: String,
    /// The name of the definition that an `xs:assert` comes from.
    pub source: Option<Symbol>,
}

/// An `xs:key` or `xs:unique` on the element itself, which fails if its field finds two nodes.
#[derive(Clone)]
pub struct IdentityConstraint {
    /// What it asks for, such as `one-title`. `name-constraints` puts the element's name ahead of that.
    pub name: String,
    pub required: bool,
    pub field: XPath,
    pub reference: Option<Box<KeyReference>>,
}

/// An `xs:keyref` to a constraint of the same element.
#[derive(Clone)]
pub struct KeyReference {
    pub name: String,
    /// It uses no other prefixes than the constraint's.
    pub field: XPath,
}

#[derive(Clone)]
pub struct Attribute {
    pub name: QName,
    pub global: Option<Global>,
    pub type_ref: TypeRef,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum TypeRef {
    Builtin(Builtin),
    Defined(TypeId),
}

#[derive(Clone)]
pub struct Type {
    pub global: Option<Global>,
    /// The section in which it was first met, which takes it if it needs a name.
    pub home: SectionId,
    /// The local name of the element or attribute that it was made for.
    pub owner: Option<Symbol>,
    /// For a merged type, what its name begins with instead.
    pub stem: Option<Symbol>,
    pub kind: TypeKind,
    pub span: Span,
    pub annotations: Annotations,
}

#[derive(Clone)]
pub enum TypeKind {
    Restriction(Restriction),
    List(TypeRef),
    Union(Vec<TypeRef>),
    Complex(ComplexType),
}

#[derive(Clone)]
pub struct Restriction {
    pub base: TypeRef,
    /// At most one is a pattern.
    pub facets: ThinVec<Facet>,
    pub values: ThinVec<Enumerated>,
    pub assertions: ThinVec<Assertion>,
}

#[derive(Clone, Default)]
pub struct ComplexType {
    pub content: Content,
    pub attributes: ThinVec<AttributeUseId>,
    pub open_content: Option<Wildcard>,
    pub assertions: ThinVec<Assertion>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Content {
    /// An extension of a simple type, or of a complex type with simple content.
    Simple(TypeRef),
    /// The children of `base`, then those of `particle`.
    Elements { base: Option<TypeId>, particle: Option<ParticleId>, mixed: bool },
}

#[derive(Clone)]
pub struct Group {
    pub global: Global,
    pub particle: ParticleId,
    /// Whether its definition also allows text, which XSD can say only of a type.
    pub mixed: bool,
    pub annotations: Annotations,
}

#[derive(Clone)]
pub struct AttributeGroup {
    pub global: Global,
    pub attributes: ThinVec<AttributeUseId>,
    /// Whether its definition also allows text, which XSD can say only of a type.
    pub mixed: bool,
    pub span: Span,
    pub annotations: Annotations,
}

#[derive(Clone)]
pub struct Particle {
    pub term: ParticleTerm,
    pub occurs: Occurs,
    pub span: Span,
    pub annotations: Annotations,
}

#[derive(Clone)]
pub enum ParticleTerm {
    Element(ElementId),
    Any(Wildcard),
    Group(GroupId),
    Model(Compositor, ThinVec<ParticleId>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Compositor {
    Sequence,
    Choice,
    All,
}

#[derive(Clone)]
pub struct AttributeUse {
    pub kind: AttributeUseKind,
    pub span: Span,
    pub annotations: Annotations,
}

#[derive(Clone)]
pub enum AttributeUseKind {
    Attribute {
        attribute: AttributeId,
        required: bool,
        default: Option<Box<str>>,
    },
    /// At most one in a list, at its end.
    Any(Wildcard),
    Group(AttributeGroupId),
}

impl File {
    pub fn new(name: String, namespace: Symbol) -> File {
        File {
            name,
            is_external: false,
            source: None,
            namespace,
            annotations: Annotations::NONE,
            source_includes: Vec::new(),
            links: Vec::new(),
            sections: Vec::new(),
        }
    }
}

impl Link {
    pub fn to(file: FileId, annotations: Annotations) -> Link {
        Link { file, redefinitions: Vec::new(), annotations }
    }
}

impl Restriction {
    pub fn of(base: TypeRef) -> Restriction {
        Restriction { base, facets: ThinVec::new(), values: ThinVec::new(), assertions: ThinVec::new() }
    }
}

impl Default for Content {
    fn default() -> Content {
        Content::Elements { base: None, particle: None, mixed: false }
    }
}

impl Content {
    pub fn particle(self) -> Option<ParticleId> {
        match self {
            Content::Simple(_) => None,
            Content::Elements { particle, .. } => particle,
        }
    }

    pub fn base(self) -> Option<TypeRef> {
        match self {
            Content::Simple(base) => Some(base),
            Content::Elements { base, .. } => base.map(TypeRef::Defined),
        }
    }
}

impl TypeRef {
    pub fn defined(self) -> Option<TypeId> {
        if let TypeRef::Defined(id) = self { Some(id) } else { None }
    }
}

impl Type {
    /// A type without a name, an owner or annotations.
    pub fn new(kind: TypeKind, home: SectionId, span: Span) -> Type {
        Type { global: None, home, owner: None, stem: None, kind, span, annotations: Annotations::NONE }
    }

    pub fn complex(&self) -> Option<&ComplexType> {
        match &self.kind {
            TypeKind::Complex(complex) => Some(complex),
            _ => None,
        }
    }
}

impl Typing {
    pub fn is_abstract(&self) -> bool {
        matches!(self, Typing::Abstract(_))
    }

    pub fn types(&self) -> impl Iterator<Item = TypeRef> {
        let (fixed, alternatives) = match self {
            Typing::Fixed(type_ref) => (Some(*type_ref), &[][..]),
            Typing::Alternatives(list) => (None, &list[..]),
            Typing::Ur(_) | Typing::Abstract(_) => (None, &[][..]),
        };
        fixed.into_iter().chain(alternatives.iter().map(|one| one.type_ref))
    }

    pub fn types_mut(&mut self) -> Vec<&mut TypeRef> {
        match self {
            Typing::Fixed(type_ref) => vec![type_ref],
            Typing::Alternatives(list) => list.iter_mut().map(|one| &mut one.type_ref).collect(),
            Typing::Ur(_) | Typing::Abstract(_) => Vec::new(),
        }
    }
}

impl Particle {
    pub fn once(term: ParticleTerm, span: Span) -> Particle {
        Particle { term, occurs: Occurs::ONCE, span, annotations: Annotations::NONE }
    }
}

impl ParticleTerm {
    /// The particles directly inside this one. A reference has none.
    pub fn parts(&self) -> &[ParticleId] {
        match self {
            ParticleTerm::Model(_, parts) => parts,
            _ => &[],
        }
    }
}

macro_rules! index_by_id {
    ($($node:ty => $arena:ident),*) => {$(
        impl Index<Idx<$node>> for SchemaSet {
            type Output = $node;

            fn index(&self, id: Idx<$node>) -> &$node {
                &self.$arena[id]
            }
        }

        impl IndexMut<Idx<$node>> for SchemaSet {
            fn index_mut(&mut self, id: Idx<$node>) -> &mut $node {
                &mut self.$arena[id]
            }
        }
    )*};
}

index_by_id!(
    File => files,
    Section => sections,
    Element => elements,
    Attribute => attributes,
    Type => types,
    Group => groups,
    AttributeGroup => attribute_groups,
    Particle => particles,
    AttributeUse => attribute_uses
);
