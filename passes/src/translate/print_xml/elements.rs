//! RELAX NG's own elements as lines of text, with their notes around and inside them.

use super::XmlSyntaxPrinter;
use crate::ir::ast::{RELAX_NG_NAMESPACE, Side};
use crate::support::names::Symbol;
use crate::support::xml_text::escape_xml;
use crate::translate::page::{Doc, Page};
use crate::translate::placed::{Note, Placed, is_comment};

/// The children of an element.
pub struct Lines<'a> {
    page: Page<'a>,
    doc: Option<Doc<'a>>,
    /// Whether a blank line comes before the next.
    pub is_apart: bool,
}

impl<'a> Lines<'a> {
    pub fn new(page: Page<'a>) -> Lines<'a> {
        Lines { page, doc: None, is_apart: false }
    }

    pub fn push(&mut self, line: Doc<'a>) {
        let is_apart = std::mem::take(&mut self.is_apart);
        self.doc = Some(match self.doc.take() {
            Some(doc) => doc + self.page.gap(is_apart) + line,
            None => line,
        });
    }

    fn append(&mut self, other: Lines<'a>) {
        if let Some(doc) = other.doc {
            self.push(doc);
            self.is_apart = other.is_apart;
        }
    }

    pub fn finish(self) -> Doc<'a> {
        self.doc.unwrap_or_else(|| self.page.nil())
    }

    /// `start` is a start tag without its `>`.
    pub fn between_tags(self, start: Doc<'a>, name: &str) -> Doc<'a> {
        let page = self.page;
        match self.doc {
            None => start + "/>",
            Some(doc) => {
                start + ">" + (page.new_line() + doc).nest(page.indent) + page.new_line() + end_tag(name)
            }
        }
    }
}

/// An element without its notes.
pub struct Tag<'a> {
    name: &'static str,
    attributes: Vec<String>,
    pub children: Lines<'a>,
    /// Of `name`, `value` and `param`, which can hold nothing else.
    pub text: Option<String>,
    /// The attribute `ns`.
    pub namespace: Option<Symbol>,
    /// The attribute `datatypeLibrary`.
    pub library: Option<Symbol>,
    /// The document element declares all prefixes.
    pub is_root: bool,
}

impl<'a> Tag<'a> {
    pub fn new(name: &'static str, page: Page<'a>) -> Tag<'a> {
        Tag {
            name,
            attributes: Vec::new(),
            children: Lines::new(page),
            text: None,
            namespace: None,
            library: None,
            is_root: false,
        }
    }

    pub fn set(&mut self, name: &str, value: &str) {
        self.attributes.push(attribute(name, value));
    }

    pub fn with(mut self, name: &str, value: &str) -> Tag<'a> {
        self.set(name, value);
        self
    }
}

pub fn attribute(name: &str, value: &str) -> String {
    let mut text = String::with_capacity(name.len() + value.len() + 3);
    text.extend([name, "=\""]);
    escape_xml(&mut text, value, true);
    text + "\""
}

pub fn end_tag(name: &str) -> String {
    ["</", name, ">"].concat()
}

impl<'a> XmlSyntaxPrinter<'a> {
    /// A start tag without its `>`. If it is too long, each attribute after the first gets a line.
    pub(super) fn start_tag(&self, name: &str, attributes: Vec<String>) -> Doc<'a> {
        let mut attributes = attributes.into_iter();
        let Some(first) = attributes.next() else { return self.page.text(["<", name].concat()) };
        let start = self.page.text(["<", name, " ", &first].concat());
        if attributes.len() == 0 {
            return start;
        }
        let rest = attributes.fold(self.page.nil(), |doc, next| doc + self.page.line() + next);
        start + rest.nest(name.chars().count() as isize + 2).group()
    }

    pub(super) fn element(&mut self, mut tag: Tag<'a>, mut placed: Placed<'a>, lines: &mut Lines<'a>) {
        for (foreign, span) in placed.attributes(&mut self.diagnostics) {
            tag.attributes.extend(self.foreign_attribute(foreign, span));
        }
        self.notes(placed.before, lines);
        let is_beside = placed.after.first().is_some_and(|note| note.side == Side::SameLine);
        let beside = is_beside.then(|| placed.after.remove(0));
        let mut content = Lines::new(self.page);
        self.notes(placed.opening.into_iter().chain(placed.inside), &mut content);
        content.append(tag.children);
        self.notes(placed.end, &mut content);
        if tag.is_root {
            tag.attributes.push(attribute("xmlns", RELAX_NG_NAMESPACE));
            let declaration =
                |(prefix, uri): (&str, Option<&str>)| Some(attribute(&format!("xmlns:{prefix}"), uri?));
            tag.attributes.extend(self.prefixes.iter().filter_map(declaration));
        }
        for (name, value) in [("ns", tag.namespace), ("datatypeLibrary", tag.library)] {
            tag.attributes.extend(value.map(|value| attribute(name, &self.file.ast.names[value])));
        }
        let start = self.start_tag(tag.name, tag.attributes);
        let mut doc = match tag.text {
            None => std::mem::replace(&mut content, Lines::new(self.page)).between_tags(start, tag.name),
            Some(text) if text.is_empty() => start + "/>",
            Some(text) => {
                let mut rest = String::from(">");
                escape_xml(&mut rest, &text, false);
                start + self.page.weightless(rest + &end_tag(tag.name))
            }
        };
        if let Some(comment) = beside {
            doc = doc + " " + self.note(comment).unwrap_or_else(|| self.page.nil());
        }
        lines.push(doc);
        lines.append(content);
        self.notes(placed.after, lines);
    }

    pub(super) fn notes(&mut self, notes: impl IntoIterator<Item = Note<'a>>, lines: &mut Lines<'a>) {
        for note in notes {
            if let Some(doc) = self.note(note) {
                lines.push(doc);
                lines.is_apart = is_comment(&note) && self.file.is_apart(note.span);
            }
        }
    }
}
