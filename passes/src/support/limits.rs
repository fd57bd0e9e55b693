//! The bounds on a schema, far above real ones. They keep time, memory and the stack finite.

use rng2xsd_diagnostics::codes::grammar::LIMIT_EXCEEDED;
use rng2xsd_diagnostics::{Diagnostic, Span};

pub struct Limit {
    pub maximum: usize,
    /// What it bounds, as docs/limits.md names it.
    pub name: &'static str,
    unit: &'static str,
    help: &'static str,
}

/// Elements, brackets and parentheses inside each other in one file, annotations included.
pub const NESTING: Limit = Limit {
    maximum: 2_048,
    name: "nesting",
    unit: "levels",
    help: "move some of the inner patterns into definitions of their own",
};

/// The text that the entity references of one file stand for, and its default attributes.
pub const ENTITY_EXPANSION: Limit = Limit {
    maximum: 16 << 20,
    name: "entity expansion",
    unit: "bytes",
    help: "share patterns through `define` and `ref`, not through entities",
};

/// Entities that each refer to the next.
pub const ENTITY_DEPTH: Limit = Limit {
    maximum: 64,
    name: "depth of entities",
    unit: "entities inside each other",
    help: "share patterns through `define` and `ref`, not through entities",
};

/// The attributes of one XML element. The XML parser compares each with all others.
pub const ATTRIBUTES: Limit = Limit {
    maximum: 1_024,
    name: "attributes of one element",
    unit: "attributes",
    help: "put this many annotations into child elements",
};

/// The different prefixes of one XML file. The XML parser copies all in scope wherever one is added.
pub const PREFIXES: Limit = Limit {
    maximum: 1_024,
    name: "namespace prefixes",
    unit: "prefixes in one file",
    help: "use the same prefixes throughout, or give namespaces with the attribute `ns`",
};

/// Files that are read, and also the times that they are included.
pub const INCLUDED_FILES: Limit = Limit {
    maximum: 10_000,
    name: "included files",
    unit: "inclusions",
    help: "a file counts each time that it is reached, so include shared files once, from the main file",
};

/// Files that each include the next. Their paths can grow with each step.
pub const INCLUDE_DEPTH: Limit = Limit {
    maximum: 256,
    name: "depth of includes",
    unit: "files inside each other",
    help: "look for a file that includes itself under ever new names, as through a link to its own folder",
};

/// Patterns and definitions, with those of a file counted each time that it is included.
pub const SCHEMA_SIZE: Limit = Limit {
    maximum: 4_000_000,
    name: "schema size",
    unit: "patterns",
    help: "a file counts each time that it is reached, so include large files once",
};

/// Patterns inside each other, following references but not entering elements.
pub const REFERENCE_DEPTH: Limit = Limit {
    maximum: 100_000,
    name: "depth through references",
    unit: "levels",
    help: "shorten the chain of definitions that refer to each other",
};

/// The leaves of one definition, element content or attribute value once its references are replaced.
pub const REFERENCE_EXPANSION: Limit = Limit {
    maximum: 1_000_000,
    name: "expansion through references",
    unit: "patterns",
    help: "look for definitions that each use the next one several times, and use `*` or `+` instead",
};

/// The particles of the XSD once `--profile=codegen` has spelled out its recursive groups.
pub const INLINED_SIZE: Limit = Limit {
    maximum: 8_000_000,
    name: "size with inlined groups",
    unit: "particles",
    help: "leave out `--profile=codegen`: the generated code would be as large",
};

pub const ALL: [Limit; 11] = [
    NESTING,
    ENTITY_EXPANSION,
    ENTITY_DEPTH,
    ATTRIBUTES,
    PREFIXES,
    INCLUDED_FILES,
    INCLUDE_DEPTH,
    SCHEMA_SIZE,
    REFERENCE_DEPTH,
    REFERENCE_EXPANSION,
    INLINED_SIZE,
];

impl Limit {
    pub fn exceeded(&self, span: Span) -> Diagnostic {
        let Limit { maximum, name, unit, help } = self;
        Diagnostic::error(&LIMIT_EXCEEDED, format!("the limit on {name} is exceeded"))
            .with_label(span, format!("more than {maximum} {unit}"))
            .with_help(*help)
    }
}
