//! The names of elements and attributes.

use super::Reader;
use crate::ir::ast::{NameClass, NameClassKind, Namespace, Notes, Side};
use crate::parse::compact::lexer::Kind;
use crate::parse::compact::tree::Node;
use crate::support::lexical;
use crate::support::names::Symbol;

impl Reader<'_, '_, '_> {
    pub(super) fn name_class(&mut self, node: Node, unprefixed: Namespace) -> Option<NameClass> {
        let mut before = Vec::new();
        let starts_with_operand = matches!(node.kind, Kind::Join | Kind::Followed);
        let node = if starts_with_operand { node } else { self.strip_lead(node, &mut before) };
        let operands = node.nodes().filter(|child| child.kind != Kind::AnnotationElement);
        let mut inner: Vec<NameClass> =
            operands.filter_map(|operand| self.name_class(operand, unprefixed)).collect();
        let mut after = Vec::new();
        self.annotation_elements(node, Side::After, &mut after);
        after.append(&mut self.comments.through_line_of(node.end));
        let new = |(kind, prefix), span| NameClass { kind, span, prefix, notes: Notes::default() };
        let mut class = match node.kind {
            Kind::Name => new(self.name(node.children().next()?, unprefixed, inner.pop())?, self.span(node)),
            _ if inner.len() < 2 => inner.pop()?,
            _ => new((NameClassKind::Choice(inner), Symbol::EMPTY), self.span(node)),
        };
        class.notes.surround(before, after);
        Some(class)
    }

    /// The name or the wildcard, and its prefix.
    fn name(
        &mut self,
        token: Node,
        unprefixed: Namespace,
        except: Option<NameClass>,
    ) -> Option<(NameClassKind, Symbol)> {
        let (except, except_notes) = (except.map(Box::new), Notes::default());
        if token.kind == Kind::Star {
            return Some((NameClassKind::Wildcard { namespace: None, except, except_notes }, Symbol::EMPTY));
        }
        let name = token.name();
        let (prefix, local) = lexical::split_qname(&name);
        let namespace = prefix.map_or(Some(unprefixed), |prefix| self.namespace(prefix, token))?;
        self.builder.depend_on(namespace);
        let kind = match token.kind {
            Kind::PrefixedStar => {
                NameClassKind::Wildcard { namespace: Some(namespace), except, except_notes }
            }
            _ => NameClassKind::Name(namespace, self.builder.ncname(local, self.span(token))),
        };
        Some((kind, prefix.map_or(Symbol::EMPTY, |prefix| self.builder.intern(prefix))))
    }
}
