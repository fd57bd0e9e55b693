//! The XML syntax, with the rules of section 3 of the specification.

mod components;
mod content;
mod document;
mod entities;
mod guards;
mod name_classes;
mod patterns;
mod tags;

use roxmltree::Node;

use super::builder::Builder;
use crate::ir::ast::{Namespace, PatternId, PatternKind};
use crate::support::annotations::Annotation;
use crate::support::names::Symbol;

/// The comments around the document element, and its pattern.
pub fn read(text: &str, builder: &mut Builder) -> (Vec<Annotation>, PatternId) {
    let whole = builder.span(0..0);
    let document = match document::parse(text, whole.file) {
        Ok(document) => document,
        Err(diagnostic) => {
            builder.report_and_skip(*diagnostic);
            return (Vec::new(), builder.pattern(PatternKind::Invalid, whole));
        }
    };
    let comments = document.root().children().filter(Node::is_comment);
    let header = comments.map(content::comment).collect();
    let scope = Scope { namespace: Namespace::Inherited, library: Some(Symbol::EMPTY), prefixes: 0 };
    let mut reader = Reader { text, builder };
    let root = reader.open(document.root_element(), scope, Vec::new());
    (header, reader.pattern(root))
}

struct Reader<'r, 'a, 's> {
    text: &'r str,
    builder: &'r mut Builder<'a, 's>,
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
