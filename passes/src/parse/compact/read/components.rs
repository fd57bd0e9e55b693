//! The members of a grammar.

use super::Reader;
use crate::ir::ast::{Component, ComponentKind, LinkId, Operator};
use crate::parse::builder::{push_annotations, push_component};
use crate::parse::compact::lexer::Kind;
use crate::parse::compact::tree::Node;

impl Reader<'_, '_, '_> {
    /// The members of `body`, and the comments up to `end`.
    pub(super) fn components(&mut self, body: Node, end: usize) -> Vec<Component> {
        let mut components = Vec::new();
        let span = self.span(body);
        for node in body.nodes().filter(|node| node.kind != Kind::Skipped) {
            push_annotations(&mut components, self.comments.detached_before(node.start), span);
            self.component(node).into_iter().for_each(|next| push_component(&mut components, next));
        }
        push_annotations(&mut components, self.comments.before(end), span);
        components
    }

    fn component(&mut self, node: Node) -> Option<Component> {
        let mut notes = Vec::new();
        let node = self.strip_lead(node, &mut notes);
        let first = node.children().next()?;
        let kind = match node.kind {
            Kind::Define => {
                let name = (first.kind == Kind::Identifier).then(|| self.identifier(first));
                let combine = match node.children().nth(1)?.kind {
                    Kind::PipeEquals => Some(Operator::Choice),
                    Kind::AmpersandEquals => Some(Operator::Interleave),
                    _ => None,
                };
                ComponentKind::Define { name, combine, body: self.pattern(node.nodes().next()?) }
            }
            Kind::Div => ComponentKind::Div(self.members_of(node)),
            Kind::Include => {
                ComponentKind::Include { link: self.link(node)?, overrides: self.members_of(node) }
            }
            _ => {
                notes.extend(self.annotation(node));
                ComponentKind::Annotations
            }
        };
        notes.append(&mut self.comments.through_line_of(node.end));
        Some(Component { kind, span: self.span(first), notes: notes.into() })
    }

    /// The members between the braces of `grammar`, `div` or `include`.
    pub(super) fn members_of(&mut self, node: Node) -> Vec<Component> {
        node.child(Kind::Body).map(|body| self.components(body, body.end)).unwrap_or_default()
    }

    pub(super) fn link(&mut self, node: Node) -> Option<LinkId> {
        let href = node.child(Kind::Literal)?;
        let prefix = node.child(Kind::Inherit).and_then(|inherit| inherit.children().last());
        let namespace = prefix.and_then(|prefix| self.namespace(&prefix.name(), prefix));
        let namespace = namespace.unwrap_or(self.declarations.default_namespace());
        Some(self.builder.link(href.string(), Vec::new(), namespace, self.span(href)))
    }
}
