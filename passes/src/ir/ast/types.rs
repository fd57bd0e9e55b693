//! The types of the syntax tree.
//!
//! What one file decides alone is already applied: prefixes, `ns` and `datatypeLibrary`. What depends on
//! the file that refers to it is still open: the inherited namespace and the meaning of references.

use indexmap::IndexSet;
use la_arena::{Arena, Idx, IdxRange};
use rng2xsd_diagnostics::{FileId, Span};
use rustc_hash::FxBuildHasher;
use thin_vec::ThinVec;

use super::Notes;
use crate::support::names::{Interner, Symbol};
use crate::support::session::Syntax;

pub const RELAX_NG_NAMESPACE: &str = "http://relaxng.org/ns/structure/1.0";
pub const XSD_LIBRARY: &str = "http://www.w3.org/2001/XMLSchema-datatypes";
/// As RELAX NG spells it, without the final slash.
pub const XMLNS_NAMESPACE: &str = "http://www.w3.org/2000/xmlns";

pub type TreeId = Idx<Tree>;
pub type PatternId = Idx<Pattern>;
pub type LinkId = Idx<Link>;

#[derive(Default)]
pub struct Ast {
    pub names: Interner,
    /// The entry file comes first.
    pub trees: Arena<Tree>,
    pub patterns: Arena<Pattern>,
    pub links: Arena<Link>,
    /// The (prefix, namespace) bindings of all files.
    pub prefixes: IndexSet<(Symbol, Symbol), FxBuildHasher>,
    /// An error may have hidden definitions, so it is no news that one is missing.
    pub incomplete: bool,
}

/// One file.
pub struct Tree {
    pub source: FileId,
    /// The file's name without its folder and extension.
    pub stem: String,
    pub syntax: Syntax,
    /// The comments around the file's pattern.
    pub header: Notes,
    /// In source order. In the XML syntax, one prefix can have several.
    pub declarations: Vec<Declaration>,
    /// The processing instructions.
    pub instructions: Vec<Span>,
    pub root: PatternId,
    /// All of the file, each after those inside it.
    pub patterns: IdxRange<Pattern>,
    pub links: Vec<LinkId>,
    /// Whether its meaning depends on the namespace that it inherits.
    pub inherits_namespace: bool,
}

pub struct Declaration {
    /// Empty in `default namespace =`, and for the `ns` of the document element.
    pub prefix: String,
    pub meaning: Declared,
    pub notes: Notes,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Declared {
    Namespace(Namespace),
    /// The default namespace, which the prefix stands for too.
    DefaultNamespace(Namespace),
    Library(Symbol),
}

/// The href of an `include` or an `externalRef`.
pub struct Link {
    pub href: String,
    /// The `xml:base` values in scope, outermost first.
    pub bases: Vec<String>,
    pub span: Span,
    /// What the target inherits.
    pub namespace: Namespace,
    /// None after an error. The targets form no loop.
    pub target: Option<TreeId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    Inherited,
    Known(Symbol),
}

impl Namespace {
    pub fn or(self, inherited: Symbol) -> Symbol {
        match self {
            Namespace::Inherited => inherited,
            Namespace::Known(namespace) => namespace,
        }
    }
}

pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
    /// The source has no word for it, as for the group of an element's children, the `text` of an empty
    /// `attribute`, or the grammar of a compact file.
    pub is_implied: bool,
    pub notes: Notes,
}

pub enum PatternKind {
    /// Stands for something that an error was reported about.
    Invalid,
    Empty,
    NotAllowed,
    Text,
    Element(Box<NameClass>, PatternId),
    Attribute(Box<NameClass>, PatternId),
    /// Two or more.
    Join(Operator, ThinVec<PatternId>),
    Wrap(Wrapper, PatternId),
    Data(Box<Data>),
    Value(Box<Value>),
    Ref(Symbol),
    ParentRef(Symbol),
    External(LinkId),
    Grammar(Box<[Component]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Group,
    Interleave,
    Choice,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wrapper {
    Optional,
    ZeroOrMore,
    OneOrMore,
    List,
    Mixed,
}

pub struct NameClass {
    pub kind: NameClassKind,
    pub span: Span,
    /// As written, and empty for none.
    pub prefix: Symbol,
    pub notes: Notes,
}

pub enum NameClassKind {
    Name(Namespace, Symbol),
    /// `nsName` if it has a namespace, else `anyName`.
    Wildcard {
        namespace: Option<Namespace>,
        except: Option<Box<NameClass>>,
        /// Of the element `except` itself.
        except_notes: Notes,
    },
    Choice(Vec<NameClass>),
}

#[derive(Clone, Copy)]
pub struct TypeName {
    pub library: Symbol,
    pub local: Symbol,
    pub span: Span,
}

pub struct Data {
    pub datatype: TypeName,
    pub parameters: Vec<Parameter>,
    pub except: Option<PatternId>,
    /// Of the element `except` itself.
    pub except_notes: Notes,
}

pub struct Parameter {
    pub name: Symbol,
    pub value: String,
    pub span: Span,
    pub notes: Notes,
}

pub struct Value {
    /// None is the built-in `token`.
    pub datatype: Option<TypeName>,
    pub text: String,
    /// For a QName or NOTATION, what its prefix stands for, if that is declared.
    pub namespace: Option<Namespace>,
}

/// One member of a grammar.
pub struct Component {
    pub kind: ComponentKind,
    /// For a definition, the place of its name.
    pub span: Span,
    pub notes: Notes,
}

pub enum ComponentKind {
    /// Without a name it is `start`.
    Define {
        name: Option<Symbol>,
        combine: Option<Operator>,
        body: PatternId,
    },
    Div(Vec<Component>),
    Include {
        link: LinkId,
        overrides: Vec<Component>,
    },
    /// Nothing but its comments and foreign elements.
    Annotations,
}

impl Ast {
    pub fn entry(&self) -> TreeId {
        TreeId::from_raw(0.into())
    }
}
