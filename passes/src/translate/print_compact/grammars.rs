//! The members of grammars.

use std::mem::take;

use super::CompactPrinter;
use super::piece::{Piece, Position, above, beside, stacked};
use super::tokens::identifier;
use crate::ir::ast::{Component, ComponentKind, Operator, PatternId, Side};
use crate::support::annotations::Annotation;
use crate::support::stack::recurse;
use crate::translate::members::Entry;
use crate::translate::page::Doc;
use crate::translate::placed::{Note, Placed, is_comment};

impl<'a> CompactPrinter<'a> {
    /// None if there is nothing to write.
    pub(super) fn members(
        &mut self,
        first: Vec<Note<'a>>,
        components: &'a [Component],
        last: Vec<Note<'a>>,
    ) -> Option<Doc<'a>> {
        let mut all = None;
        for (is_apart, entry) in self.file.entries(first, components, last) {
            let doc = match entry {
                Entry::Note(note) => self.note(note),
                Entry::Member(component, placed) => recurse(|| self.member(component, placed)),
            };
            all = Some(match all {
                Some(all) => all + self.page.gap(is_apart) + doc,
                None => doc,
            });
        }
        all
    }

    /// `head { members }`. Documentation stays ahead of it, and other foreign elements from XML go inside.
    pub(super) fn block(
        &mut self,
        head: Doc<'a>,
        components: &'a [Component],
        placed: &mut Placed<'a>,
        needs_braces: bool,
    ) -> Doc<'a> {
        let page = self.page;
        let mut first = Vec::new();
        if self.file.is_from_xml() {
            let ahead =
                placed.inside.iter().take_while(|note| !matches!(note.annotation, Annotation::Element(_)));
            let count = ahead
                .enumerate()
                .filter(|(_, note)| !is_comment(note))
                .last()
                .map_or(0, |(last, _)| last + 1);
            first = placed.inside.split_off(count);
        }
        match self.members(first, components, Vec::new()) {
            Some(members) => {
                head + " {" + (page.new_line() + members).nest(page.indent) + page.new_line() + "}"
            }
            None if needs_braces => head + " { }",
            None => head,
        }
    }

    fn member(&mut self, component: &'a Component, mut placed: Placed<'a>) -> Doc<'a> {
        let page = self.page;
        let piece = match &component.kind {
            &ComponentKind::Define { name, combine, body } => {
                let name = name.map_or("start".into(), |name| identifier(&self.file.ast.names[name]));
                self.definition(page.text(name), combine, body)
            }
            ComponentKind::Div(members) => {
                Piece::new(self.block(page.text("div"), members, &mut placed, true))
            }
            ComponentKind::Include { link, overrides } => {
                let head = self.link("include", *link);
                Piece::new(self.block(head, overrides, &mut placed, false))
            }
            ComponentKind::Annotations => return page.nil(),
        };
        let end = take(&mut placed.end);
        placed.after.extend(end.into_iter().map(|note| note.on(Side::End)));
        let mut piece = self.annotated(piece, placed, Position::Whole);
        let doc = above(page, &piece.above) + piece.doc + beside(page, &piece.beside);
        if piece.below.is_empty() {
            return doc;
        }
        // Only their indentation, with no blank line, tells that they belong to this member.
        piece.below.iter_mut().for_each(|comment| comment.is_apart = false);
        doc + (page.gap(page.indent == 0) + stacked(page, &piece.below)).nest(page.indent)
    }

    fn definition(&mut self, name: Doc<'a>, combine: Option<Operator>, body: PatternId) -> Piece<'a> {
        let page = self.page;
        let assignment = match combine {
            None => " =",
            Some(Operator::Choice) => " |=",
            Some(_) => " &=",
        };
        let body = self.pattern(body, Position::Whole);
        let doc = (name + assignment + (page.line() + above(page, &body.above) + body.doc).nest(page.indent))
            .group();
        Piece { beside: body.beside, below: body.below, ..Piece::new(doc) }
    }
}
