//! Comments, documentation and foreign elements.

use std::borrow::Cow;

use rng2xsd_diagnostics::codes::translation::ALTERED_COMMENT;
use rng2xsd_diagnostics::{Diagnostic, Span};

use super::XmlSyntaxPrinter;
use super::elements::{Lines, attribute, end_tag};
use super::names::can_declare;
use crate::ir::ast::RELAX_NG_NAMESPACE;
use crate::support::annotations::{Annotation, COMPATIBILITY_NAMESPACE, XmlAttribute, XmlElement, XmlNode};
use crate::support::stack::recurse;
use crate::support::xml_text::{escape_xml, qualified};
use crate::translate::page::Doc;
use crate::translate::placed::Note;
use crate::translate::{dropped, prose};

/// So many hyphens in a row are a drawn line, and say nothing.
const RULE: usize = 4;

struct Foreign<'a> {
    name: String,
    attributes: Vec<String>,
    children: &'a [XmlNode],
    /// Whether its children can go on lines of their own.
    is_block: bool,
    inner: Scope<'a>,
}

/// The namespaces inside a foreign element.
#[derive(Clone)]
struct Scope<'a> {
    /// What `xmlns` says.
    default_namespace: &'a str,
    /// The prefixes that foreign elements have bound otherwise than the document element does, innermost last.
    rebound: Vec<(&'a str, &'a str)>,
}

const OUTERMOST: Scope = Scope { default_namespace: RELAX_NG_NAMESPACE, rebound: Vec::new() };

impl<'a> XmlSyntaxPrinter<'a> {
    /// None after a warning.
    pub(super) fn note(&mut self, Note { annotation, span, .. }: Note<'a>) -> Option<Doc<'a>> {
        let element = match annotation {
            Annotation::Comment(text) => return Some(self.comment(text, span)),
            Annotation::Attribute(_) => return None,
            Annotation::Element(element) => self.open(element, &OUTERMOST, span)?,
            Annotation::Documentation { attributes, content } => {
                let name = self.prefixes.qualified(Some(COMPATIBILITY_NAMESPACE), "", "documentation");
                let written = attributes.iter().filter_map(|one| self.foreign_attribute(one, span)).collect();
                let is_block = self.is_block(attributes, content);
                Foreign { name, attributes: written, children: content, is_block, inner: OUTERMOST }
            }
        };
        Some(self.block(element, span))
    }

    fn comment(&mut self, text: &str, span: Span) -> Doc<'a> {
        let text = self.without_double_hyphens(text, span);
        let lines =
            if self.file.is_from_xml() { prose::dedented(&text) } else { prose::dedented_block(&text) };
        let page = self.page;
        match lines[..] {
            [""] => page.text("<!-- -->"),
            [line] => page.text(["<!-- ", line, " -->"].concat()),
            _ => {
                let body =
                    lines.iter().fold(page.nil(), |doc, line| doc + page.new_line() + line.to_string());
                page.text("<!--") + body.nest(page.indent) + page.new_line() + "-->"
            }
        }
    }

    fn without_double_hyphens<'t>(&mut self, text: &'t str, span: Span) -> Cow<'t, str> {
        let (mut result, mut rest, mut is_altered) = (String::new(), text, false);
        while let Some(start) = rest.find("--") {
            let after = rest[start..].trim_start_matches('-');
            let length = rest.len() - start - after.len();
            is_altered |= length < RULE;
            let hyphens = if length < RULE { length } else { length.div_ceil(2) };
            result.extend([&rest[..start], "-", &" -".repeat(hyphens - 1)]);
            rest = after;
        }
        if is_altered {
            self.diagnostics.push(
                Diagnostic::warning(&ALTERED_COMMENT, "an XML comment cannot hold `--`")
                    .with_label(span, "it becomes `- -` in this comment")
                    .with_help("reword the comment, or make it documentation with `##`"),
            );
        }
        if result.is_empty() { text.into() } else { (result + rest).into() }
    }

    fn can_name(&mut self, namespace: &str, span: Span) -> bool {
        let can = namespace.is_empty() || can_declare(Some(namespace));
        if !can {
            let reason = format!("XML reserves the namespace `{namespace}`");
            self.diagnostics.push(dropped("annotation", span, &reason, "use a namespace of your own"));
        }
        can
    }

    /// An attribute on an element that can bind no prefix anew, since names in the schema may depend on it.
    pub(super) fn foreign_attribute(&mut self, foreign: &'a XmlAttribute, span: Span) -> Option<String> {
        let XmlAttribute { name, value, bindings } = foreign;
        self.can_name(&name.namespace, span).then(|| {
            let name = match &*name.namespace {
                "" => name.local.to_string(),
                uri => self.prefixes.qualified(Some(uri), &name.prefix, &name.local),
            };
            attribute(&name, &self.prefixes.value(value, bindings, span, &mut self.diagnostics))
        })
    }

    /// A foreign element keeps the source's prefixes, and binds those that mean something else around it.
    fn open(&mut self, element: &'a XmlElement, outer: &Scope<'a>, span: Span) -> Option<Foreign<'a>> {
        let XmlElement { name, attributes, children, .. } = element;
        if !self.can_name(&name.namespace, span) {
            return None;
        }
        let (mut inner, mut written) = (outer.clone(), Vec::new());
        if name.prefix.is_empty() && *name.namespace != *outer.default_namespace {
            inner.default_namespace = &name.namespace;
            written.push(attribute("xmlns", &name.namespace));
        }
        let kept: Vec<_> = attributes.iter().filter(|one| self.can_name(&one.name.namespace, span)).collect();
        let names = [name].into_iter().chain(kept.iter().map(|one| &one.name));
        let in_values = element.value_bindings().map(|one| (&*one.prefix, &*one.namespace));
        for (prefix, namespace) in names.map(|one| (&*one.prefix, &*one.namespace)).chain(in_values) {
            let is_bound = match inner.rebound.iter().rfind(|(rebound, _)| *rebound == prefix) {
                Some(&(_, bound)) => bound == namespace,
                None => prefix.is_empty() || self.prefixes.claim(prefix, Some(namespace)),
            };
            if !is_bound {
                inner.rebound.push((prefix, namespace));
                written.push(attribute(&format!("xmlns:{prefix}"), namespace));
            }
        }
        written.extend(
            kept.iter().map(|one| attribute(&qualified(&one.name.prefix, &one.name.local), &one.value)),
        );
        let is_block = self.is_block(attributes, children);
        Some(Foreign {
            name: qualified(&name.prefix, &name.local),
            attributes: written,
            children,
            is_block,
            inner,
        })
    }

    /// In XML that has no white space between its tags, adding some could change what it says.
    fn is_block(&self, attributes: &[XmlAttribute], children: &[XmlNode]) -> bool {
        prose::is_element_content(attributes, children)
            && (!self.file.is_from_xml() || children.iter().any(prose::is_text))
    }

    fn block(&mut self, mut element: Foreign<'a>, span: Span) -> Doc<'a> {
        let start = self.start_tag(&element.name, std::mem::take(&mut element.attributes));
        if !element.is_block {
            let mut text = String::new();
            self.inline_content(&element, span, &mut text);
            return start + self.page.weightless(text);
        }
        let mut lines = Lines::new(self.page);
        for child in element.children {
            match child {
                XmlNode::Text(_) => {}
                XmlNode::Comment(text) => lines.push(self.comment(text, span)),
                XmlNode::Element(child) => {
                    if let Some(child) = self.open(child, &element.inner, span) {
                        lines.push(recurse(|| self.block(child, span)));
                    }
                }
            }
        }
        lines.between_tags(start, &element.name)
    }

    /// All from the end of the start tag on, with no white space added or removed.
    fn inline_content(&mut self, element: &Foreign<'a>, span: Span, out: &mut String) {
        if element.children.iter().all(|child| matches!(child, XmlNode::Text(text) if text.is_empty())) {
            return out.push_str("/>");
        }
        out.push('>');
        for child in element.children {
            match child {
                XmlNode::Text(text) => escape_xml(out, text, false),
                XmlNode::Comment(text) if self.file.is_from_xml() => out.extend(["<!--", text, "-->"]),
                XmlNode::Comment(text) => {
                    let text = self.without_double_hyphens(text, span).replace('\r', "\n");
                    out.extend(["<!-- ", &text, " -->"]);
                }
                XmlNode::Element(child) => {
                    let Some(child) = self.open(child, &element.inner, span) else { continue };
                    out.extend(["<", &child.name]);
                    child.attributes.iter().for_each(|attribute| out.extend([" ", attribute]));
                    recurse(|| self.inline_content(&child, span, out));
                }
            }
        }
        out.push_str(&end_tag(&element.name));
    }
}
