//! From text to a well-formed document of bounded depth whose root is in RELAX NG's namespace.

use std::ops::Range;

use rng2xsd_diagnostics::codes::grammar::NOT_RELAX_NG;
use rng2xsd_diagnostics::{Diagnostic, FileId, Span};
use roxmltree::{Document, Error, Node, TextPos};

use super::Result;
use super::dtd::{self, Traced};
use super::guards::exceeded_limit;
use super::tags::{Tag, start_tag};
use crate::ir::ast::RELAX_NG_NAMESPACE;
use crate::support::limits::NESTING;

/// The text that the XML parser gets.
pub enum Source<'t> {
    Plain(&'t str, FileId),
    /// The file had a DOCTYPE, which has been applied.
    Expanded(Traced),
}

impl<'t> Source<'t> {
    pub fn new(text: &'t str, file: FileId) -> Result<Source<'t>> {
        Ok(dtd::apply(text, file)?.map_or(Source::Plain(text, file), Source::Expanded))
    }

    pub fn text(&self) -> &str {
        match self {
            Source::Plain(text, _) => text,
            Source::Expanded(traced) => &traced.text,
        }
    }

    /// The place in the file of a range of the text.
    pub fn span(&self, range: Range<usize>) -> Span {
        match self {
            Source::Plain(_, file) => Span::new(*file, range),
            Source::Expanded(traced) => traced.span(range),
        }
    }

    pub fn parse(&self) -> Result<Document<'_>> {
        if let Some((limit, place)) = exceeded_limit(self.text()) {
            return Err(limit.exceeded(self.span(place)).into());
        }
        let document = Document::parse(self.text()).map_err(|error| malformed(&error, self))?;
        let root = document.root_element();
        if root.tag_name().namespace() != Some(RELAX_NG_NAMESPACE) {
            return Err(not_relax_ng(root, self.span(start_tag(root))).into());
        }
        if let Some(deep) = too_deep(root, 1) {
            return Err(NESTING.exceeded(self.span(start_tag(deep))).into());
        }
        Ok(document)
    }
}

fn too_deep<'d>(element: Node<'d, 'd>, depth: usize) -> Option<Node<'d, 'd>> {
    if depth > NESTING.maximum {
        return Some(element);
    }
    if depth + element.descendants().len() <= NESTING.maximum {
        return None;
    }
    element.children().filter(Node::is_element).find_map(|child| too_deep(child, depth + 1))
}

fn malformed(error: &Error, source: &Source) -> Box<Diagnostic> {
    let text = source.text();
    let start = match error {
        Error::UnclosedRootNode | Error::UnexpectedEndOfStream => text.trim_end().len(),
        Error::DtdDetected => text.find("<!DOCTYPE").unwrap_or(0),
        _ => offset(text, error.pos()),
    };
    let span = source.span(start..start + text[start..].chars().next().map_or(0, char::len_utf8));
    let help = match error {
        Error::UnknownEntityReference(..) => "declare the entity inside a DOCTYPE, or write `&` as `&amp;`",
        Error::DtdDetected => "a file has one DOCTYPE, before its first element",
        Error::MalformedEntityReference(_) => "write `&` as `&amp;`",
        Error::UnknownNamespace(..) => "declare the prefix with an `xmlns:` attribute",
        Error::UnexpectedCloseTag(..) | Error::UnclosedRootNode | Error::UnexpectedEndOfStream => {
            "look for a missing end tag, or a missing `/` at the end of an empty element"
        }
        _ => "correct the XML; if this file is in the compact syntax, give it the extension `.rnc`",
    };
    dtd::malformed(span, error.to_string().replace(&format!(" at {}", error.pos()), ""), help)
}

fn offset(text: &str, position: TextPos) -> usize {
    let line: usize = text.split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum();
    text[line..].char_indices().nth(position.col as usize - 1).map_or(text.len(), |(column, _)| line + column)
}

fn not_relax_ng(root: Node, span: Span) -> Diagnostic {
    let name = root.tag_name();
    let declare = format!("a schema's elements are in the namespace `{RELAX_NG_NAMESPACE}`");
    let (what, help) = match name.namespace().unwrap_or_default() {
        "http://www.w3.org/2001/XMLSchema" => (
            "a W3C XML Schema",
            "the input is the RELAX NG schema and the output is the XSD: are they swapped?".into(),
        ),
        "http://purl.oclc.org/dsdl/schematron" | "http://www.ascc.net/xml/schematron" => {
            ("a Schematron schema", "give the RELAX NG schema that these rules go with".into())
        }
        namespace if namespace.contains("relaxng.org/ns/structure") => {
            ("in an unknown version of RELAX NG", declare)
        }
        _ if Tag::named(name.name()) != Tag::Unknown => ("not in RELAX NG's namespace", declare),
        _ => (
            "an XML document, not a schema",
            format!("rng2xsd reads only RELAX NG, and infers no schema from documents; {declare}"),
        ),
    };
    let place =
        name.namespace().map_or("no namespace".into(), |namespace| format!("the namespace `{namespace}`"));
    Diagnostic::error(&NOT_RELAX_NG, format!("this file is {what}"))
        .with_label(span, format!("`{}` in {place}", name.name()))
        .with_help(help)
}
