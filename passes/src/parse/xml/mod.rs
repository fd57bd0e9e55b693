//! The XML syntax, with the rules of section 3 of the specification.

mod components;
mod content;
mod document;
mod dtd;
mod guards;
mod name_classes;
mod patterns;
mod tags;

use std::ops::Range;

use rng2xsd_diagnostics::{Diagnostic, Span};

use self::document::Source;
use super::builder::Builder;
use crate::ir::ast::{Declared, Namespace, Note, PatternId, PatternKind, Side};
use crate::support::names::Symbol;

type Result<T> = std::result::Result<T, Box<Diagnostic>>;

/// The comments around the document element, and its pattern.
pub fn read(text: &str, builder: &mut Builder) -> (Vec<Note>, PatternId) {
    let whole = builder.span(0..0);
    let tree = Source::new(text, whole.file).and_then(|source| read_document(&source, builder));
    tree.unwrap_or_else(|diagnostic| {
        builder.report_and_skip(*diagnostic);
        (Vec::new(), builder.pattern(PatternKind::Invalid, whole))
    })
}

fn read_document(source: &Source, builder: &mut Builder) -> Result<(Vec<Note>, PatternId)> {
    let document = source.parse()?;
    let scope = Scope { namespace: Namespace::Inherited, library: Some(Symbol::EMPTY), prefixes: 0 };
    let mut reader = Reader { text: source.text(), source, builder };
    let root = reader.open(document.root_element(), scope, Vec::new());
    if may_have_instructions(source.text()) {
        let instructions = document.descendants().filter(|node| node.is_pi());
        reader.builder.instructions = instructions.map(|node| reader.span(node.range())).collect();
    }
    if root.scope.namespace != Namespace::Inherited {
        reader.builder.declare("", Declared::DefaultNamespace(root.scope.namespace));
    }
    let (mut header, mut side) = (Vec::new(), Side::Before);
    for node in document.root().children() {
        if node.is_element() {
            side = Side::End;
        } else if node.is_comment() {
            header.push(reader.comment(node).on(side));
        }
    }
    Ok((header, reader.pattern(root)))
}

/// The XML declaration is none.
fn may_have_instructions(text: &str) -> bool {
    memchr::memmem::find(text.strip_prefix("<?xml ").unwrap_or(text).as_bytes(), b"<?").is_some()
}

struct Reader<'r, 'a, 's> {
    text: &'r str,
    source: &'r Source<'r>,
    builder: &'r mut Builder<'a, 's>,
}

impl Reader<'_, '_, '_> {
    fn span(&self, range: Range<usize>) -> Span {
        self.source.span(range)
    }
}

/// What an element inherits from its ancestors.
#[derive(Clone, Copy)]
struct Scope {
    namespace: Namespace,
    /// None if it is not a valid URI.
    library: Option<Symbol>,
    /// How many prefixes are bound.
    prefixes: usize,
}
