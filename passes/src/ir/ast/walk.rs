//! The traversal of one file's tree. It does not recurse, and follows no link.

use rng2xsd_diagnostics::Span;

use super::*;

#[derive(Clone, Copy)]
pub enum Node<'a> {
    Pattern(PatternId),
    Component(&'a Component),
}

impl Ast {
    /// Calls `visit` for `root` and what it holds, in source order. It enters a node if `visit` returns true.
    pub fn walk<'a>(&'a self, root: Node<'a>, mut visit: impl FnMut(Node<'a>) -> bool) {
        let mut pending = vec![root];
        while let Some(node) = pending.pop() {
            if visit(node) {
                let (patterns, members) = self.children(node);
                pending.extend(patterns.iter().rev().copied().map(Node::Pattern));
                pending.extend(members.iter().rev().map(Node::Component));
            }
        }
    }

    fn children<'a>(&'a self, node: Node<'a>) -> (&'a [PatternId], &'a [Component]) {
        use PatternKind::*;
        match node {
            Node::Pattern(id) => match &self.patterns[id].kind {
                Element(_, only) | Attribute(_, only) | Wrap(_, only) => (std::slice::from_ref(only), &[]),
                Join(_, parts) => (parts, &[]),
                Data(data) => (data.except.as_slice(), &[]),
                Grammar(members) => (&[], members),
                _ => (&[], &[]),
            },
            Node::Component(component) => match &component.kind {
                ComponentKind::Define { body, .. } => (std::slice::from_ref(body), &[]),
                ComponentKind::Div(members) | ComponentKind::Include { overrides: members, .. } => {
                    (&[], members)
                }
                ComponentKind::Annotations => (&[], &[]),
            },
        }
    }

    pub fn span_of(&self, node: Node) -> Span {
        match node {
            Node::Pattern(id) => self.patterns[id].span,
            Node::Component(component) => component.span,
        }
    }

    /// The places that a message about this node itself can point at.
    pub fn spans_in(&self, node: Node) -> Vec<Span> {
        let mut spans = Vec::from_iter(self.link_of(node).map(|link| self.links[link].span));
        match node {
            // Its span is that of the whole grammar.
            Node::Component(Component { kind: ComponentKind::Annotations, .. }) => return spans,
            Node::Component(_) => {}
            Node::Pattern(id) => match &self.patterns[id].kind {
                PatternKind::Element(name, _) | PatternKind::Attribute(name, _) => spans.push(name.span),
                PatternKind::Data(data) => spans.extend(data.parameters.iter().map(|given| given.span)),
                _ => {}
            },
        }
        spans.push(self.span_of(node));
        spans
    }

    pub fn link_of(&self, node: Node) -> Option<LinkId> {
        match node {
            Node::Pattern(id) => {
                if let PatternKind::External(link) = self.patterns[id].kind {
                    Some(link)
                } else {
                    None
                }
            }
            Node::Component(Component { kind: ComponentKind::Include { link, .. }, .. }) => Some(*link),
            Node::Component(_) => None,
        }
    }
}
