//! The entries of one OASIS XML catalog file that can match an href.

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use rng2xsd_diagnostics::codes::file;
use rng2xsd_diagnostics::{Diagnostic, SourceFile, SourceMap, Span};
use roxmltree::{Document, NS_XML_URI, Node, ParsingOptions};
use url::Url;

use crate::input::Result;

pub(super) const NAMESPACE: &str = "urn:oasis:names:tc:entity:xmlns:xml:catalog";

/// Catalogs keep URIs and system identifiers apart, and schemas are listed as either.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Family {
    Uri,
    System,
}

/// In order of precedence.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Exact,
    Rewrite,
    Suffix,
    Delegate,
}

pub(super) struct Entry {
    pub(super) family: Family,
    pub(super) kind: Kind,
    /// Escaped with [`escape`].
    pub(super) pattern: String,
    pub(super) target: Url,
}

#[derive(Default)]
pub(super) struct Catalog {
    pub(super) entries: Vec<Entry>,
    pub(super) next: Vec<Url>,
}

/// Each element, with the attributes that hold its pattern and its target.
const ELEMENTS: [(&str, Family, Kind, &str, &str); 8] = [
    ("uri", Family::Uri, Kind::Exact, "name", "uri"),
    ("rewriteURI", Family::Uri, Kind::Rewrite, "uriStartString", "rewritePrefix"),
    ("uriSuffix", Family::Uri, Kind::Suffix, "uriSuffix", "uri"),
    ("delegateURI", Family::Uri, Kind::Delegate, "uriStartString", "catalog"),
    ("system", Family::System, Kind::Exact, "systemId", "uri"),
    ("rewriteSystem", Family::System, Kind::Rewrite, "systemIdStartString", "rewritePrefix"),
    ("systemSuffix", Family::System, Kind::Suffix, "systemIdSuffix", "uri"),
    ("delegateSystem", Family::System, Kind::Delegate, "systemIdStartString", "catalog"),
];

/// The form in which the catalog standard compares identifiers.
pub(super) fn escape(identifier: &str) -> String {
    const ESCAPED: &AsciiSet = &CONTROLS
        .add(b' ')
        .add(b'"')
        .add(b'<')
        .add(b'>')
        .add(b'\\')
        .add(b'^')
        .add(b'`')
        .add(b'{')
        .add(b'|')
        .add(b'}');
    utf8_percent_encode(identifier.trim(), ESCAPED).to_string()
}

/// What is wrong with a catalog, and at which offset.
type Fault = (String, usize);

pub(super) fn parse(source: SourceFile, uri: &Url, sources: &mut SourceMap) -> Result<Catalog> {
    read(&source.text, uri).map_err(|(label, offset)| {
        let error = Diagnostic::error(
            &file::INVALID_CATALOG,
            format!("`{}` is not a usable XML catalog", source.name),
        );
        let help = format!(
            "a catalog looks like <catalog xmlns=\"{NAMESPACE}\"><uri name=\"…\" uri=\"…\"/></catalog>"
        );
        error.with_label(Span::new(sources.add(source), offset..offset), label).with_help(help).into()
    })
}

fn read(text: &str, uri: &Url) -> std::result::Result<Catalog, Fault> {
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let document = Document::parse_with_options(text, options)
        .map_err(|error| (error.to_string(), offset_of(error.pos(), text)))?;
    let root = document.root_element();
    if !root.has_tag_name((NAMESPACE, "catalog")) {
        return Err(("expected `catalog`, in the namespace of catalogs".into(), root.range().start));
    }
    let mut catalog = Catalog::default();
    let mut pending = vec![(root, uri.clone())];
    while let Some((node, base)) = pending.pop() {
        let base = match node.attribute((NS_XML_URI, "base")) {
            Some(reference) => join(&base, reference, node)?,
            None => base,
        };
        let name = node.tag_name().name();
        let target = |attribute| join(&base, required(node, attribute)?, node);
        if name == "catalog" || name == "group" {
            let children = node.children().filter(|child| child.tag_name().namespace() == Some(NAMESPACE));
            pending.extend(children.rev().map(|child| (child, base.clone())));
        } else if name == "nextCatalog" {
            catalog.next.push(target("catalog")?);
        } else if let Some(&(_, family, kind, from, to)) = ELEMENTS.iter().find(|element| element.0 == name) {
            let pattern = escape(required(node, from)?);
            catalog.entries.push(Entry { family, kind, pattern, target: target(to)? });
        }
    }
    Ok(catalog)
}

fn required<'a>(node: Node<'a, '_>, attribute: &str) -> std::result::Result<&'a str, Fault> {
    let missing = || (format!("this entry needs the attribute `{attribute}`"), node.range().start);
    node.attribute(attribute).ok_or_else(missing)
}

fn join(base: &Url, reference: &str, node: Node) -> std::result::Result<Url, Fault> {
    base.join(reference).map_err(|error| (format!("`{reference}` is not a URI: {error}"), node.range().start))
}

fn offset_of(position: roxmltree::TextPos, text: &str) -> usize {
    let line: usize = text.split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum();
    line + text[line..].chars().take(position.col as usize - 1).map(char::len_utf8).sum::<usize>()
}
