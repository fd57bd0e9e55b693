//! Comments and annotations, each with the place where it is written.
//!
//! The printers of the two syntaxes need that place. The way to XSD only asks what each one describes.

use rng2xsd_diagnostics::Span;
use thin_vec::ThinVec;

use super::*;
use crate::support::annotations::{Annotation, Annotations};
use crate::support::session::Syntax;

/// Where a note stands, seen from its node as an element of the XML syntax.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// A comment above the node.
    Before,
    /// An attribute, or a child ahead of RELAX NG's own. In the compact syntax, `##` and `[ ]`.
    Inside,
    /// A comment just after an opening brace, or after a file's declarations.
    Opening,
    /// A comment after the last child.
    End,
    /// A comment at the end of the node's last line.
    SameLine,
    /// It follows the node and describes it. In the compact syntax, `>>`.
    After,
    /// It follows the node, and describes the parent of both.
    Sibling,
}

#[derive(Clone, Copy)]
pub struct Note<A = Annotation> {
    pub side: Side,
    pub span: Span,
    pub annotation: A,
}

impl<A> Note<A> {
    pub fn on(self, side: Side) -> Note<A> {
        Note { side, ..self }
    }
}

/// The notes of one node. Their annotations are kept apart, so that later levels can share them.
#[derive(Default)]
pub struct Notes {
    annotations: Annotations,
    places: ThinVec<(Side, Span)>,
}

impl Notes {
    pub fn is_empty(&self) -> bool {
        self.annotations.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = Note<&Annotation>> {
        let notes = self.places.iter().zip(self.annotations.iter());
        notes.map(|(&(side, span), annotation)| Note { side, span, annotation })
    }

    pub fn annotations(&self) -> &Annotations {
        &self.annotations
    }

    pub fn extend(&mut self, notes: impl IntoIterator<Item = Note>) {
        for Note { side, span, annotation } in notes {
            self.places.push((side, span));
            self.annotations.push(annotation);
        }
    }

    pub fn append(&mut self, other: Notes) {
        self.places.extend(other.places);
        self.annotations.append(&other.annotations);
    }

    pub fn move_into(&mut self, taken: &mut Vec<Note>, is_taken: impl Fn(&Annotation) -> bool) {
        if self.annotations.iter().any(&is_taken) {
            let owned = |Note { side, span, annotation }: Note<&Annotation>| Note {
                side,
                span,
                annotation: annotation.clone(),
            };
            let (moved, kept): (Vec<_>, Vec<_>) =
                self.iter().map(owned).partition(|note| is_taken(&note.annotation));
            taken.extend(moved);
            *self = kept.into();
        }
    }

    pub fn surround(&mut self, before: Vec<Note>, after: Vec<Note>) {
        if !before.is_empty() {
            let inner = std::mem::replace(self, before.into());
            if !inner.is_empty() {
                self.append(inner);
            }
        }
        self.extend(after);
    }

    /// For a node that takes the place of its parent: what described the parent now describes the node.
    pub fn adopt_siblings(&mut self) {
        for (side, _) in self.places.iter_mut().filter(|(side, _)| *side == Side::Sibling) {
            *side = Side::After;
        }
    }

    /// Those that describe the node, with `of_parts` after those that lead it.
    fn around(&self, of_parts: Vec<&Annotation>) -> Annotations {
        if of_parts.is_empty() && self.places.iter().all(|(side, _)| *side != Side::Sibling) {
            return self.annotations.clone();
        }
        let is_ahead = |&(side, _): &(Side, Span)| matches!(side, Side::Before | Side::Inside);
        let ahead = self.places.iter().rposition(is_ahead).map_or(0, |last| last + 1);
        let own = |note: Note<&Annotation>| (note.side != Side::Sibling).then(|| note.annotation.clone());
        let (first, last) = (self.iter().take(ahead), self.iter().skip(ahead));
        first.filter_map(own).chain(of_parts.into_iter().cloned()).chain(last.filter_map(own)).collect()
    }
}

impl From<Vec<Note>> for Notes {
    fn from(notes: Vec<Note>) -> Notes {
        if notes.is_empty() {
            return Notes::default();
        }
        let places = notes.iter().map(|note| (note.side, note.span)).collect();
        Notes { annotations: notes.into_iter().map(|note| note.annotation).collect(), places }
    }
}

impl Tree {
    /// The comments that belong to the file as a whole.
    pub fn header_annotations(&self) -> Annotations {
        let notes = self.declarations.iter().map(|declaration| &declaration.notes).chain([&self.header]);
        notes.flat_map(|notes| notes.annotations.iter().cloned()).collect()
    }
}

impl Ast {
    /// What describes a pattern: its own notes, those of its name class and parameters, and those that
    /// stand between its children.
    pub fn annotations_of(&self, id: PatternId) -> Annotations {
        let (pattern, mut parts, mut siblings) = (&self.patterns[id], Vec::new(), Vec::new());
        match &pattern.kind {
            PatternKind::Element(name, content) | PatternKind::Attribute(name, content) => {
                name.add_annotations(&mut parts);
                self.add_siblings(*content, &mut siblings);
            }
            PatternKind::Wrap(_, content) => self.add_siblings(*content, &mut siblings),
            PatternKind::Join(_, operands) if !pattern.is_implied => {
                operands.iter().for_each(|&operand| self.add_siblings(operand, &mut siblings));
            }
            PatternKind::Data(data) => {
                let notes = data.parameters.iter().map(|given| &given.notes).chain([&data.except_notes]);
                parts.extend(notes.flat_map(|notes| notes.annotations.iter()));
                data.except.into_iter().for_each(|except| self.add_siblings(except, &mut parts));
            }
            _ => {}
        }
        if parts.is_empty() {
            return pattern.notes.around(siblings);
        }
        // In XML the parts are children, and an element's own notes come before those of its children.
        let is_xml = |tree: &Tree| tree.source == pattern.span.file && tree.syntax == Syntax::Xml;
        if self.trees.values().any(is_xml) {
            return pattern.notes.around(siblings).iter().chain(parts).cloned().collect();
        }
        pattern.notes.around([parts, siblings].concat())
    }

    /// The same for a member of a grammar.
    pub fn annotations_of_component(&self, component: &Component) -> Annotations {
        let mut found = Vec::new();
        if let ComponentKind::Define { body, .. } = component.kind {
            self.add_siblings(body, &mut found);
        }
        component.notes.around(found)
    }

    fn add_siblings<'a>(&'a self, child: PatternId, found: &mut Vec<&'a Annotation>) {
        match &self.patterns[child] {
            Pattern { kind: PatternKind::Join(_, parts), is_implied: true, .. } => {
                parts.iter().for_each(|&part| self.add_siblings(part, found));
            }
            Pattern { notes, .. } if notes.is_empty() => {}
            Pattern { notes, .. } => {
                found.extend(notes.iter().filter(|note| note.side == Side::Sibling).map(|n| n.annotation));
            }
        }
    }
}

impl NameClass {
    fn add_annotations<'a>(&'a self, found: &mut Vec<&'a Annotation>) {
        found.extend(self.notes.annotations.iter());
        match &self.kind {
            NameClassKind::Name(..) => {}
            NameClassKind::Wildcard { except, except_notes, .. } => {
                found.extend(except_notes.annotations.iter());
                except.iter().for_each(|except| except.add_annotations(found));
            }
            NameClassKind::Choice(classes) => classes.iter().for_each(|class| class.add_annotations(found)),
        }
    }
}
