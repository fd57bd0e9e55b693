//! Patterns.

use std::mem::take;

use super::CompactPrinter;
use super::annotations::{document_ahead, lead_with_following};
use super::piece::{Piece, Position, Shape, beside};
use super::tokens::{identifier, literal};
use crate::ir::ast::{Data, LinkId, NameClass, Namespace, Parameter, PatternId, PatternKind, Wrapper};
use crate::support::names::Symbol;
use crate::support::stack::recurse;
use crate::translate::page::Doc;
use crate::translate::placed::{Placed, is_comment};
use crate::translate::prefixes::uri;

impl<'a> CompactPrinter<'a> {
    pub(super) fn pattern(&mut self, id: PatternId, position: Position) -> Piece<'a> {
        self.pattern_in(Placed::default(), id, position)
    }

    /// `outer` holds the notes of an element around it that this syntax has no word for.
    fn pattern_in(&mut self, outer: Placed<'a>, id: PatternId, position: Position) -> Piece<'a> {
        let mut placed = outer.with(&self.file.ast.patterns[id].notes);
        let piece = recurse(|| self.bare_pattern(id, &mut placed));
        self.annotated(piece, placed, position)
    }

    /// Takes the notes that go between its braces from `placed`, and leaves the others.
    pub(super) fn bare_pattern(&mut self, id: PatternId, placed: &mut Placed<'a>) -> Piece<'a> {
        let (ast, page) = (self.file.ast, self.page);
        let word = |word: &'static str| Piece::new(page.text(word));
        match &ast.patterns[id].kind {
            PatternKind::Empty => word("empty"),
            PatternKind::NotAllowed | PatternKind::Invalid => word("notAllowed"),
            PatternKind::Text => word("text"),
            PatternKind::Ref(name) => Piece::new(page.text(identifier(&ast.names[*name]))),
            PatternKind::ParentRef(name) => {
                Piece::new(page.text("parent ") + page.text(identifier(&ast.names[*name])))
            }
            PatternKind::External(link) => Piece::new(self.link("external", *link)),
            PatternKind::Element(name, content) => {
                let head = self.head("element", name, self.default_namespace);
                self.braces(head, *content, placed)
            }
            PatternKind::Attribute(name, content) => {
                let head = self.head("attribute", name, Namespace::Known(Symbol::EMPTY));
                self.braces(head, *content, placed)
            }
            PatternKind::Join(operator, parts) => {
                let parts = parts.iter().map(|&part| self.pattern(part, Position::Operand));
                Piece::joined(*operator, parts.collect(), page)
            }
            PatternKind::Wrap(wrapper, content) => {
                let suffix = match wrapper {
                    Wrapper::List => return self.braces(word("list"), *content, placed),
                    Wrapper::Mixed => return self.braces(word("mixed"), *content, placed),
                    Wrapper::Optional => "?",
                    Wrapper::ZeroOrMore => "*",
                    Wrapper::OneOrMore => "+",
                };
                self.pattern(*content, Position::Primary).map(Shape::Repeated, |doc| doc + suffix)
            }
            PatternKind::Data(data) => self.data(data),
            PatternKind::Value(value) => {
                document_ahead(placed);
                Piece::new(page.text(self.value(value, ast.patterns[id].span)))
            }
            PatternKind::Grammar(components) => {
                Piece::new(self.block(page.text("grammar"), components, placed, true))
            }
        }
    }

    fn head(&mut self, keyword: &'static str, name: &'a NameClass, unprefixed: Namespace) -> Piece<'a> {
        let page = self.page;
        let name = self.name_class(name, Placed::default(), unprefixed, Position::Whole);
        name.map(Shape::Primary, |doc| page.text(keyword) + " " + doc.align())
    }

    /// `head { content }`. The comments after the head follow the brace.
    fn braces(&mut self, mut head: Piece<'a>, content: PatternId, placed: &mut Placed<'a>) -> Piece<'a> {
        let page = self.page;
        self.comments(take(&mut placed.opening)).into_iter().for_each(|comment| head.add_beside(comment));
        let mut content = self.pattern(content, Position::Whole);
        content.above.splice(0..0, head.below);
        content.below.extend(self.comments(take(&mut placed.end)));
        let open = page.text(" {") + beside(page, &head.beside);
        let doc = head.doc + page.bracketed(open, content.with_comments(page), "}");
        Piece { above: head.above, ..Piece::new(doc) }
    }

    fn data(&mut self, data: &'a Data) -> Piece<'a> {
        let page = self.page;
        let mut doc = page.text(self.type_name(data.datatype));
        let mut below = Vec::new();
        if !data.parameters.is_empty() {
            let mut parameters: Vec<Piece> =
                data.parameters.iter().map(|given| self.parameter(given)).collect();
            // Those below one parameter are above the next, and those below the last are below the pattern.
            for parameter in &mut parameters {
                parameter.above.splice(0..0, std::mem::replace(&mut below, take(&mut parameter.below)));
            }
            let parameters = parameters.into_iter().map(|parameter| parameter.with_comments(page));
            doc = page.bracketed(doc + " {", page.join(parameters, page.line()), "}");
        }
        let Some(except) = data.except else { return Piece { below, ..Piece::new(doc) } };
        let except = self.pattern_in(Placed::of(&data.except_notes), except, Position::Primary);
        Piece { above: below, ..Piece::new(doc) }.minus(except, page)
    }

    fn parameter(&mut self, parameter: &'a Parameter) -> Piece<'a> {
        let text = [&self.file.ast.names[parameter.name], " = ", &literal(&parameter.value)].concat();
        // There is no `>>` after a parameter.
        let mut placed = Placed::of(&parameter.notes);
        let count = placed.after.iter().rposition(|note| !is_comment(note)).map_or(0, |last| last + 1);
        lead_with_following(&mut placed, count);
        self.annotated(Piece::new(self.page.text(text)), placed, Position::Whole)
    }

    pub(super) fn link(&mut self, keyword: &str, id: LinkId) -> Doc<'a> {
        let namespace = self.file.ast.links[id].namespace;
        let mut text = [keyword, " ", &literal(&self.file.href(id))].concat();
        let is_idle =
            self.file.is_from_xml() && namespace == Namespace::Inherited && !self.file.passes_namespace(id);
        if namespace != self.default_namespace && !is_idle {
            text.extend([" inherit = ", self.prefixes.get(uri(self.file.ast, namespace), "")]);
        }
        self.page.text(text)
    }
}
