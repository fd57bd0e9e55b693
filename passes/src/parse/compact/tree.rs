//! A view of the lossless tree that knows positions and allocates nothing.

use std::borrow::Cow;
use std::ops::Range;

use rowan::{GreenNodeData, GreenTokenData, NodeOrToken};

use super::escapes::unescape;
use super::lexer::Kind;

/// A node or a token.
#[derive(Clone, Copy)]
pub struct Node<'t> {
    green: NodeOrToken<&'t GreenNodeData, &'t GreenTokenData>,
    pub kind: Kind,
    pub start: usize,
    pub end: usize,
}

impl<'t> Node<'t> {
    pub fn root(green: &'t GreenNodeData) -> Node<'t> {
        Node::new(NodeOrToken::Node(green), 0)
    }

    fn new(green: NodeOrToken<&'t GreenNodeData, &'t GreenTokenData>, start: usize) -> Node<'t> {
        Node { green, kind: green.kind().into(), start, end: start + usize::from(green.text_len()) }
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    pub fn children_with_trivia(self) -> impl Iterator<Item = Node<'t>> {
        let (mut children, mut start) = (self.green.into_node().map(GreenNodeData::children), self.start);
        std::iter::from_fn(move || {
            let child = Node::new(children.as_mut()?.next()?, start);
            start = child.end;
            Some(child)
        })
    }

    pub fn children(self) -> impl Iterator<Item = Node<'t>> {
        self.children_with_trivia().filter(|child| !child.kind.is_trivia())
    }

    /// The children that are not tokens.
    pub fn nodes(self) -> impl Iterator<Item = Node<'t>> {
        self.children_with_trivia().filter(|child| child.green.as_node().is_some())
    }

    pub fn child(self, kind: Kind) -> Option<Node<'t>> {
        self.children_with_trivia().find(|child| child.kind == kind)
    }

    /// A token's text, with its escapes replaced.
    pub fn text(self) -> Cow<'t, str> {
        unescape(self.green.into_token().map_or("", GreenTokenData::text))
    }

    /// A name's text, without the `\` that keeps it from being a keyword.
    pub fn name(self) -> Cow<'t, str> {
        match self.text() {
            Cow::Borrowed(text) => text.trim_start_matches('\\').into(),
            Cow::Owned(text) => text.trim_start_matches('\\').to_owned().into(),
        }
    }

    /// The value of the literal among the children.
    pub fn literal(self) -> Option<String> {
        self.child(Kind::Literal).map(Node::string)
    }

    /// A literal's value.
    pub fn string(self) -> String {
        let mut string = String::new();
        for segment in self.children().filter(|child| child.kind == Kind::Quoted).map(Node::text) {
            let quotes = if segment.starts_with("\"\"\"") || segment.starts_with("'''") { 3 } else { 1 };
            string.push_str(&segment[quotes..segment.len() - quotes]);
        }
        string
    }
}
