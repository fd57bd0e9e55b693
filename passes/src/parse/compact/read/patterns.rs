//! Patterns.

use rng2xsd_diagnostics::Span;

use super::Reader;
use crate::ir::ast::{
    Data, Namespace, Note, Notes, Operator, Parameter, PatternId, PatternKind, Side, Wrapper,
};
use crate::parse::builder::on_side;
use crate::parse::compact::lexer::Kind;
use crate::parse::compact::tree::Node;
use crate::support::names::Symbol;

impl Reader<'_, '_, '_> {
    pub(super) fn pattern(&mut self, node: Node) -> PatternId {
        let mut before = Vec::new();
        // What comes before `a | b` or `a*` belongs to `a`.
        let starts_with_operand = matches!(node.kind, Kind::Join | Kind::Repeat | Kind::Followed);
        let node = if starts_with_operand { node } else { self.strip_lead(node, &mut before) };
        let mut after = Vec::new();
        let pattern = match (node.kind, node.nodes().next()) {
            (Kind::Parenthesized, Some(inner)) => self.pattern(inner),
            (Kind::Followed, Some(inner)) => {
                let pattern = self.pattern(inner);
                self.annotation_elements(node, Side::After, &mut after);
                pattern
            }
            _ => {
                let kind = self.pattern_kind(node, &mut before).unwrap_or(PatternKind::Invalid);
                self.builder.pattern(kind, self.pattern_span(node))
            }
        };
        after.append(&mut self.comments.through_line_of(node.end));
        self.builder.annotate(pattern, before, after);
        pattern
    }

    /// Of a pattern with braces on several lines, only what comes before them.
    fn pattern_span(&self, node: Node) -> Span {
        let has_braces = matches!(node.kind, Kind::Named | Kind::Wrapped | Kind::Grammar);
        if has_braces && self.text[node.range()].contains('\n') {
            let head =
                node.children().take_while(|child| !matches!(child.kind, Kind::OpenBrace | Kind::Body));
            return self.builder.span(node.start..head.last().map_or(node.end, |last| last.end));
        }
        self.builder.span(start_without_lead(node)..node.end)
    }

    fn pattern_kind(&mut self, node: Node, notes: &mut Vec<Note>) -> Option<PatternKind> {
        let mut children = node.children();
        let first = children.next()?;
        Some(match (node.kind, first.kind) {
            (Kind::Leaf, Kind::EmptyKeyword) => PatternKind::Empty,
            (Kind::Leaf, Kind::TextKeyword) => PatternKind::Text,
            (Kind::Leaf, Kind::NotAllowedKeyword) => PatternKind::NotAllowed,
            (Kind::Leaf, _) => PatternKind::Ref(self.identifier(first)),
            (Kind::Parent, _) => PatternKind::ParentRef(self.identifier(children.next()?)),
            (Kind::External, _) => PatternKind::External(self.link(node)?),
            (Kind::Grammar, _) => PatternKind::Grammar(self.members_of(node).into()),
            (Kind::Named, keyword) => self.named(node, keyword == Kind::ElementKeyword, notes)?,
            (Kind::Wrapped, keyword) => {
                let wrapper = if keyword == Kind::ListKeyword { Wrapper::List } else { Wrapper::Mixed };
                PatternKind::Wrap(wrapper, self.pattern(node.nodes().next()?))
            }
            (Kind::Repeat, _) => {
                let wrapper = match children.next()?.kind {
                    Kind::Question => Wrapper::Optional,
                    Kind::Star => Wrapper::ZeroOrMore,
                    _ => Wrapper::OneOrMore,
                };
                PatternKind::Wrap(wrapper, self.pattern(first))
            }
            (Kind::Join, _) => {
                let operator = match children.next()?.kind {
                    Kind::Comma => Operator::Group,
                    Kind::Pipe => Operator::Choice,
                    _ => Operator::Interleave,
                };
                PatternKind::Join(operator, node.nodes().map(|part| self.pattern(part)).collect())
            }
            (Kind::Value, _) => {
                let datatype = if first.kind == Kind::Literal { None } else { Some(self.type_name(first)?) };
                self.builder.value(datatype, node.literal()?, |_, prefix| self.declarations.namespace(prefix))
            }
            _ => self.data(node, first)?,
        })
    }

    fn named(&mut self, node: Node, is_element: bool, notes: &mut Vec<Note>) -> Option<PatternKind> {
        let mut parts = node.nodes();
        let unprefixed =
            if is_element { self.declarations.default_namespace() } else { Namespace::Known(Symbol::EMPTY) };
        let name = self.name_class(parts.next()?, unprefixed);
        notes.extend(on_side(Side::Opening, self.comments.through_line_of(node.child(Kind::OpenBrace)?.end)));
        let content = self.pattern(parts.next()?);
        Some(if is_element {
            PatternKind::Element(name?.into(), content)
        } else {
            PatternKind::Attribute(name?.into(), content)
        })
    }

    fn data(&mut self, node: Node, name: Node) -> Option<PatternKind> {
        let (mut parameters, mut except) = (Vec::new(), None);
        let minus = node.child(Kind::Minus).map_or(node.end, |minus| minus.start);
        for child in node.nodes() {
            if child.start > minus {
                except = Some(self.pattern(child));
            } else {
                let mut notes = Vec::new();
                let parameter = self.strip_lead(child, &mut notes);
                let name = self.identifier(parameter.children().next()?);
                notes.append(&mut self.comments.through_line_of(parameter.end));
                let (value, span) = (parameter.literal()?, self.span(parameter));
                parameters.push(Parameter { name, value, span, notes: notes.into() });
            }
        }
        let (datatype, except_notes) = (self.type_name(name)?, Notes::default());
        Some(PatternKind::Data(Box::new(Data { datatype, parameters, except, except_notes })))
    }
}

/// Where a pattern starts, after the annotations of its first operand.
fn start_without_lead(node: Node) -> usize {
    let first = match node.kind {
        Kind::Join | Kind::Repeat | Kind::Followed => node.nodes().next(),
        Kind::Annotated => node.nodes().nth(1),
        _ => None,
    };
    first.map_or(node.start, start_without_lead)
}
