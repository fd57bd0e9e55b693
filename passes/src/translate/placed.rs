//! The notes of one node, sorted by where they go.

use rng2xsd_diagnostics::{Diagnostic, Span};
use rustc_hash::FxHashSet;

use super::dropped;
use crate::ir::ast::{self, Notes, Side};
use crate::support::annotations::{Annotation, XmlAttribute};

pub type Note<'a> = ast::Note<&'a Annotation>;

#[derive(Default)]
pub struct Placed<'a> {
    /// Comments.
    pub before: Vec<Note<'a>>,
    attributes: Vec<(&'a XmlAttribute, Span)>,
    /// Elements and comments ahead of the children.
    pub inside: Vec<Note<'a>>,
    /// Comments.
    pub opening: Vec<Note<'a>>,
    pub end: Vec<Note<'a>>,
    /// Elements and comments, those on the node's own line included.
    pub after: Vec<Note<'a>>,
}

impl<'a> Placed<'a> {
    pub fn of(notes: &'a Notes) -> Placed<'a> {
        Placed::default().with(notes)
    }

    /// With the notes of a node that has no place of its own in the output.
    pub fn with(mut self, notes: &'a Notes) -> Placed<'a> {
        for note in notes.iter() {
            match (note.annotation, note.side) {
                (Annotation::Attribute(attribute), _) => self.attributes.push((attribute, note.span)),
                (_, Side::Before) => self.before.push(note),
                (_, Side::Inside) => self.inside.push(note),
                (_, Side::Opening) => self.opening.push(note),
                (_, Side::End) => self.end.push(note),
                (_, Side::SameLine | Side::After | Side::Sibling) => self.after.push(note),
            }
        }
        // The notes of a group of one were put before those of its child.
        self.end.sort_by_key(|note| note.span.start);
        self.after.sort_by_key(|note| note.span.start);
        self
    }

    pub fn is_empty(&self) -> bool {
        let lists = [&self.before, &self.inside, &self.opening, &self.end, &self.after];
        !self.has_attributes() && lists.iter().all(|list| list.is_empty())
    }

    pub fn has_attributes(&self) -> bool {
        !self.attributes.is_empty()
    }

    /// Each attribute once. A pattern can get one twice, from itself and from a group around only it.
    pub fn attributes(&self, diagnostics: &mut Vec<Diagnostic>) -> Vec<(&'a XmlAttribute, Span)> {
        let mut seen = FxHashSet::default();
        let mut attributes = self.attributes.clone();
        attributes.retain(|(attribute, span)| {
            let is_new = seen.insert((&attribute.name.namespace, &attribute.name.local));
            if !is_new {
                let reason = "what stands around only this pattern has the same attribute";
                diagnostics.push(dropped("attribute", *span, reason, "remove one of them"));
            }
            is_new
        });
        attributes
    }
}

pub fn is_comment(note: &Note) -> bool {
    matches!(note.annotation, Annotation::Comment(_))
}
