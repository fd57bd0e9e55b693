//! Puts the notes of a node around its text: `#`, `##`, `[ ]` and `>>`.

use std::mem::take;

use rng2xsd_diagnostics::Span;

use super::CompactPrinter;
use super::piece::{Comment, Piece, Position, Shape, stacked};
use super::tokens::{identifier, literal, long_literal, marked};
use crate::ir::ast::Side;
use crate::support::annotations::{
    Annotation, Binding, COMPATIBILITY_NAMESPACE, XmlAttribute, XmlElement, XmlName, XmlNode,
};
use crate::support::stack::recurse;
use crate::translate::page::Doc;
use crate::translate::placed::{Note, Placed, is_comment};
use crate::translate::prose;

/// The text of documentation that `##` can hold.
fn plain_documentation<'a>(note: &Note<'a>) -> Option<&'a str> {
    match note.annotation {
        Annotation::Documentation { attributes, content } if attributes.is_empty() => match &content[..] {
            [] => Some(""),
            [XmlNode::Text(text)] => Some(text),
            _ => None,
        },
        _ => None,
    }
}

/// How many of the notes can be written with `#` and `##`, before any needs brackets.
fn marked_count(notes: &[Note]) -> usize {
    notes.iter().take_while(|note| is_comment(note) || plain_documentation(note).is_some()).count()
}

/// In the XML syntax, the documentation of a value or a name follows it. Here it comes first.
pub fn document_ahead(placed: &mut Placed) {
    let marked = &placed.after[..marked_count(&placed.after)];
    let count = marked.iter().rposition(|note| !is_comment(note)).map_or(0, |last| last + 1);
    lead_with_following(placed, count);
}

/// Moves the first `count` notes that follow a node ahead of it, except comments on its line.
pub fn lead_with_following(placed: &mut Placed, count: usize) {
    let (beside, others): (Vec<_>, Vec<_>) =
        placed.after.drain(..count).partition(|note| note.side == Side::SameLine);
    placed.inside.extend(others);
    placed.after.splice(0..0, beside);
}

impl<'a> CompactPrinter<'a> {
    fn comment_lines(&self, text: &'a str) -> Vec<&'a str> {
        if self.file.is_from_xml() { prose::dedented(text) } else { prose::lines(text) }
    }

    pub(super) fn comment(&self, note: Note<'a>) -> Option<Comment<'a>> {
        let Annotation::Comment(text) = note.annotation else { return None };
        Some(Comment { lines: self.comment_lines(text), is_apart: self.file.is_apart(note.span) })
    }

    pub(super) fn comments(&self, notes: Vec<Note<'a>>) -> Vec<Comment<'a>> {
        notes.into_iter().filter_map(|note| self.comment(note)).collect()
    }

    /// `piece` with its notes, and with the parentheses that they and its position need.
    pub(super) fn annotated(
        &mut self,
        mut piece: Piece<'a>,
        mut placed: Placed<'a>,
        position: Position,
    ) -> Piece<'a> {
        let page = self.page;
        piece.below.extend(self.comments(take(&mut placed.end)));
        let leading = placed.inside.iter().take_while(|note| is_comment(note)).count();
        placed.before.extend(placed.inside.drain(..leading));
        let has_lead = !placed.inside.is_empty() || placed.has_attributes();
        let is_followed = !placed.after.iter().all(is_comment);
        let needs_parentheses = match piece.shape {
            Shape::Join => position != Position::Whole || has_lead || is_followed,
            Shape::Repeated => has_lead,
            _ => false,
        };
        if needs_parentheses {
            piece = piece.parenthesized(page);
        }
        if has_lead {
            piece.doc = self.led(piece.doc, &placed);
        }
        let mut piece = self.followed(piece, placed.after);
        piece.above.splice(0..0, self.comments(placed.before));
        match (position, piece.shape) {
            (Position::Operand | Position::Primary, Shape::Except)
            | (Position::Primary, Shape::Repeated | Shape::Followed) => piece.parenthesized(page),
            _ => piece,
        }
    }

    /// `subject` after its documentation and its brackets.
    fn led(&mut self, subject: Doc<'a>, placed: &Placed<'a>) -> Doc<'a> {
        let page = self.page;
        let (lines, bracketed) = placed.inside.split_at(marked_count(&placed.inside));
        let mut doc = page.nil();
        for (index, note) in lines.iter().enumerate() {
            let (next, documentation) = (lines.get(index + 1), plain_documentation(note));
            doc += match documentation {
                Some(text) => {
                    let lines = self.file.documentation_lines(text, note.span).into_iter();
                    page.join(lines.map(|line| page.text(marked("##", line))), page.new_line())
                }
                None => self.note(*note),
            };
            let is_apart = match next {
                // Without a blank line, the next documentation would go on with this one.
                Some(next) if documentation.is_some() && !is_comment(next) => true,
                None if documentation.is_some() => false,
                _ => self.file.is_apart(note.span),
            };
            doc += page.gap(is_apart);
        }
        let attributes = placed.attributes(&mut self.diagnostics);
        let mut items: Vec<Doc> =
            attributes.into_iter().map(|(one, span)| self.attribute(one, span)).collect();
        items.extend(bracketed.iter().map(|note| self.note(*note)));
        if items.is_empty() {
            return doc + subject;
        }
        doc + (page.bracketed(page.text("["), page.join(items, page.line()), "]") + page.line() + subject)
            .group()
    }

    fn followed(&mut self, mut piece: Piece<'a>, notes: Vec<Note<'a>>) -> Piece<'a> {
        let (page, mut elements) = (self.page, None);
        for note in notes {
            match self.comment(note) {
                Some(comment) if note.side == Side::SameLine => piece.add_beside(comment),
                Some(comment) => piece.below.push(comment),
                None => {
                    let so_far = elements.unwrap_or_else(|| page.nil()) + piece.take_tail(page);
                    elements = Some(so_far + page.line() + ">> " + self.note(note).nest(3));
                }
            }
        }
        let Some(elements) = elements else { return piece };
        let shape = if piece.shape == Shape::Except { Shape::Except } else { Shape::Followed };
        piece.map(shape, |doc| doc + elements.nest(page.indent).group())
    }

    /// A note as it stands between brackets or among definitions.
    pub(super) fn note(&mut self, note: Note<'a>) -> Doc<'a> {
        match note.annotation {
            Annotation::Comment(text) => self.inner_comment(text),
            Annotation::Attribute(attribute) => self.attribute(attribute, note.span),
            Annotation::Element(element) => self.element(element, false, note.span),
            Annotation::Documentation { attributes, content } => {
                let name = self.prefixes.qualified(Some(COMPATIBILITY_NAMESPACE), "", "documentation");
                self.markup(name, attributes, content, &[], false, note.span)
            }
        }
    }

    fn inner_comment(&self, text: &'a str) -> Doc<'a> {
        stacked(self.page, &[Comment { lines: self.comment_lines(text), is_apart: false }])
            + self.page.force_break()
    }

    fn foreign_name(&mut self, name: &'a XmlName) -> String {
        match &*name.namespace {
            "" => name.local.to_string(),
            namespace => self.prefixes.qualified(Some(namespace), &name.prefix, &name.local),
        }
    }

    fn attribute(&mut self, attribute: &'a XmlAttribute, span: Span) -> Doc<'a> {
        let name = self.foreign_name(&attribute.name);
        let value = self.prefixes.value(&attribute.value, &attribute.bindings, span, &mut self.diagnostics);
        self.page.text(name + " = " + &literal(&value))
    }

    fn element(&mut self, element: &'a XmlElement, is_in_text: bool, span: Span) -> Doc<'a> {
        let name = identifier(&self.foreign_name(&element.name)).into_owned();
        self.markup(name, &element.attributes, &element.children, &element.bindings, is_in_text, span)
    }

    fn markup(
        &mut self,
        name: String,
        attributes: &'a [XmlAttribute],
        children: &'a [XmlNode],
        bindings: &'a [Binding],
        is_in_text: bool,
        span: Span,
    ) -> Doc<'a> {
        let page = self.page;
        let keeps_text = is_in_text || !prose::is_element_content(attributes, children);
        let mut items: Vec<Doc> =
            attributes.iter().map(|attribute| self.attribute(attribute, span)).collect();
        for child in children {
            match child {
                XmlNode::Text(text) if keeps_text && !text.is_empty() => {
                    let text =
                        long_literal(&self.prefixes.value(text, bindings, span, &mut self.diagnostics));
                    items.push(if text.contains('\n') { page.force_break() + text } else { page.text(text) });
                }
                XmlNode::Text(_) => {}
                XmlNode::Comment(text) => items.push(self.inner_comment(text)),
                XmlNode::Element(child) => items.push(recurse(|| self.element(child, keeps_text, span))),
            }
        }
        if items.is_empty() {
            return page.text(name + " [ ]");
        }
        page.bracketed(page.text(name + " ["), page.join(items, page.line()), "]")
    }
}
