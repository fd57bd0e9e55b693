//! The two stages that follow [`SchemaSet`]. Each can be read as the one before it.

use std::ops::Deref;
use std::rc::Rc;

use la_arena::ArenaMap;

use super::{Component, FileId, OrderedMap, SchemaSet};
use crate::support::names::Symbol;
use crate::support::options::{Layout, ProcessContents};

/// Components whose names and namespaces are final. Passes only arrange them in files.
pub struct Placed {
    pub set: SchemaSet,
    /// The files that an `xs:redefine` changes. Each is written as it is in a conversion of its own.
    pub originals: ArenaMap<FileId, Original>,
    /// The components that stand in no file of this set, because an original holds their equal.
    pub left_to_originals: Vec<Component>,
}

/// A file of another conversion.
pub struct Original {
    pub set: Rc<Linked>,
    pub file: FileId,
}

/// Files with every decision taken. Nothing can change them, so what `check-legality` sees is what `emit` writes.
pub struct Linked {
    placed: Placed,
    headers: ArenaMap<FileId, Header>,
    spelling: Spelling,
}

/// The namespace declarations on the `xs:schema` element of a file, besides XSD's.
pub struct Header {
    /// Whether the target namespace is also the default namespace.
    pub unprefixed: bool,
    /// The namespaces that are bound to their prefixes.
    pub bound: Vec<Symbol>,
    /// The prefixes of foreign markup with their namespaces, to be bound once where they are free.
    pub markup_prefixes: OrderedMap<Rc<str>, Rc<str>>,
}

/// What the text of all files has in common.
pub struct Spelling {
    /// The value of `vc:minVersion`.
    pub min_version: Option<&'static str>,
    pub element_wildcards: ProcessContents,
    pub attribute_wildcards: ProcessContents,
    pub layout: Layout,
    /// Whether `emit` notes which part of the text each node has become.
    pub traces_origins: bool,
}

impl Placed {
    pub fn new(set: SchemaSet) -> Placed {
        Placed { set, originals: ArenaMap::default(), left_to_originals: Vec::new() }
    }
}

impl Linked {
    pub fn new(placed: Placed, headers: ArenaMap<FileId, Header>, spelling: Spelling) -> Linked {
        Linked { placed, headers, spelling }
    }

    pub fn header(&self, file: FileId) -> &Header {
        &self.headers[file]
    }

    pub fn spelling(&self) -> &Spelling {
        &self.spelling
    }
}

impl Deref for Placed {
    type Target = SchemaSet;

    fn deref(&self) -> &SchemaSet {
        &self.set
    }
}

impl Deref for Linked {
    type Target = Placed;

    fn deref(&self) -> &Placed {
        &self.placed
    }
}
