//! From text to a well-formed document of bounded depth whose root is in RELAX NG's namespace.

use rng2xsd_diagnostics::codes::grammar::{EXTERNAL_ENTITY, MALFORMED_XML, NOT_RELAX_NG};
use rng2xsd_diagnostics::{Diagnostic, FileId, Span};
use roxmltree::{Document, Error, Node, ParsingOptions, TextPos};

use super::entities::Entities;
use super::guards::exceeded_limit;
use super::tags::{Tag, start_tag};
use crate::ir::ast::RELAX_NG_NAMESPACE;
use crate::support::limits::NESTING;

pub fn parse(text: &str, file: FileId) -> Result<Document<'_>, Box<Diagnostic>> {
    let entities = Entities::declared_in(text);
    if let Some((limit, place)) = exceeded_limit(text, &entities) {
        return Err(limit.exceeded(Span::new(file, place)).into());
    }
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let document = Document::parse_with_options(text, options)
        .map_err(|error| malformed(&error, text, file, &entities))?;
    let root = document.root_element();
    if root.tag_name().namespace() != Some(RELAX_NG_NAMESPACE) {
        return Err(not_relax_ng(root, Span::new(file, start_tag(root))).into());
    }
    if let Some(deep) = too_deep(root, 1) {
        return Err(NESTING.exceeded(Span::new(file, start_tag(deep))).into());
    }
    Ok(document)
}

fn too_deep<'d>(element: Node<'d, 'd>, depth: usize) -> Option<Node<'d, 'd>> {
    if depth > NESTING.maximum {
        return Some(element);
    }
    element.children().filter(Node::is_element).find_map(|child| too_deep(child, depth + 1))
}

fn malformed(error: &Error, text: &str, file: FileId, entities: &Entities) -> Diagnostic {
    let start = match error {
        Error::UnclosedRootNode | Error::UnexpectedEndOfStream => text.trim_end().len(),
        _ => offset(text, error.pos()),
    };
    let span = Span::new(file, start..start + text[start..].chars().next().map_or(0, char::len_utf8));
    let help = match error {
        Error::UnknownEntityReference(name, _) if entities.is_external(name) => {
            return Diagnostic::error(&EXTERNAL_ENTITY, format!("the entity `{name}` is external"))
                .with_label(span, "external entities are never read")
                .with_help("use `include` or `externalRef`, or put the entity's text into its declaration");
        }
        Error::UnknownEntityReference(..) => {
            "declare the entity inside the DOCTYPE, since an external DTD is never read, or write `&` as `&amp;`"
        }
        Error::EntityReferenceLoop(_) => {
            "an entity cannot refer to itself; the limit on entity expansion is 255 references, 10 deep, in one entity"
        }
        Error::MalformedEntityReference(_) => "write `&` as `&amp;`",
        Error::UnknownNamespace(..) => "declare the prefix with an `xmlns:` attribute",
        Error::UnexpectedCloseTag(..) | Error::UnclosedRootNode | Error::UnexpectedEndOfStream => {
            "look for a missing end tag, or a missing `/` at the end of an empty element"
        }
        _ => "correct the XML; if this file is in the compact syntax, give it the extension `.rnc`",
    };
    Diagnostic::error(&MALFORMED_XML, "this file is not well-formed XML")
        .with_label(span, error.to_string().replace(&format!(" at {}", error.pos()), ""))
        .with_help(help)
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
            format!("give the schema that describes this document; {declare}"),
        ),
    };
    let place =
        name.namespace().map_or("no namespace".into(), |namespace| format!("the namespace `{namespace}`"));
    Diagnostic::error(&NOT_RELAX_NG, format!("this file is {what}"))
        .with_label(span, format!("`{}` in {place}", name.name()))
        .with_help(help)
}
