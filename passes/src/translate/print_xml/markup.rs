//! Comments, documentation and foreign elements.

use std::borrow::Cow;

use rng2xsd_diagnostics::codes::translation::ALTERED_COMMENT;
use rng2xsd_diagnostics::{Diagnostic, Span};

use super::Printer;
use super::elements::{Lines, attribute, end_tag};
use super::names::can_declare;
use crate::ir::ast::RELAX_NG_NAMESPACE;
use crate::support::annotations::{Annotation, COMPATIBILITY_NAMESPACE, XmlAttribute, XmlElement, XmlNode};
use crate::support::stack::recurse;
use crate::support::xml_text::escape_xml;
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
    /// What `xmlns` says inside it.
    default_namespace: &'a str,
}

impl<'a> Printer<'a> {
    /// None after a warning.
    pub(super) fn note(&mut self, Note { annotation, span, .. }: Note<'a>) -> Option<Doc<'a>> {
        let element = match annotation {
            Annotation::Comment(text) => return Some(self.comment(text, span)),
            Annotation::Attribute(_) => return None,
            Annotation::Element(element) => self.open(element, RELAX_NG_NAMESPACE, span)?,
            Annotation::Documentation { attributes, content } => {
                let name = self.prefixes.qualified(Some(COMPATIBILITY_NAMESPACE), "", "documentation");
                self.foreign(name, attributes, content, RELAX_NG_NAMESPACE, span)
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

    pub(super) fn foreign_attribute(&mut self, foreign: &'a XmlAttribute, span: Span) -> Option<String> {
        let XmlAttribute { name, value } = foreign;
        self.can_name(&name.namespace, span).then(|| match &*name.namespace {
            "" => attribute(&name.local, value),
            uri => attribute(&self.prefixes.qualified(Some(uri), &name.prefix, &name.local), value),
        })
    }

    fn open(
        &mut self,
        element: &'a XmlElement,
        default_namespace: &'a str,
        span: Span,
    ) -> Option<Foreign<'a>> {
        let XmlElement { name, attributes, children } = element;
        if !self.can_name(&name.namespace, span) {
            return None;
        }
        if !name.prefix.is_empty() {
            let name = self.prefixes.qualified(Some(&name.namespace), &name.prefix, &name.local);
            return Some(self.foreign(name, attributes, children, default_namespace, span));
        }
        let mut foreign = self.foreign(name.local.to_string(), attributes, children, &name.namespace, span);
        if *name.namespace != *default_namespace {
            foreign.attributes.insert(0, attribute("xmlns", &name.namespace));
        }
        Some(foreign)
    }

    fn foreign(
        &mut self,
        name: String,
        attributes: &'a [XmlAttribute],
        children: &'a [XmlNode],
        default_namespace: &'a str,
        span: Span,
    ) -> Foreign<'a> {
        // In XML that has no white space between its tags, adding some could change what it says.
        let is_block = prose::is_element_content(attributes, children)
            && (!self.file.is_from_xml() || children.iter().any(prose::is_text));
        let attributes = attributes.iter().filter_map(|one| self.foreign_attribute(one, span)).collect();
        Foreign { name, attributes, children, is_block, default_namespace }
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
                    if let Some(child) = self.open(child, element.default_namespace, span) {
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
                    let Some(child) = self.open(child, element.default_namespace, span) else { continue };
                    out.extend(["<", &child.name]);
                    child.attributes.iter().for_each(|attribute| out.extend([" ", attribute]));
                    recurse(|| self.inline_content(&child, span, out));
                }
            }
        }
        out.push_str(&end_tag(&element.name));
    }
}
