//! The source patterns in a normal form, shared by structure, from which the tests are made.
//!
//! References are expanded. Whatever holds only attributes is an operand of an interleave at the top,
//! and no repetition holds both attributes and content. `(attribute x {text}, (a | text)*)` is
//! `attribute x {text} & text & (empty | a+)`.

use std::ops::Index;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::ir::simplified::{CheckedGrammar, Flags, PatternId, PatternKind};
use crate::support::budgets::MAX_RULE_SOURCE_SIZE;
use crate::support::datatypes::{Datatype, Literal};
use crate::support::name_classes::union;
use crate::support::names::NameClass;
use crate::support::occurs::Occurs;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(usize);

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Node {
    Empty,
    Text,
    /// Any term that holds this one is this one, except for an attribute.
    TooLarge,
    Attribute(NameClass, NodeId),
    /// The content stays a pattern, since it may hold the element itself.
    Element(NameClass, PatternId),
    Data(Datatype, Option<NodeId>),
    Value(Literal),
    List(NodeId),
    Group(Vec<NodeId>),
    Interleave(Vec<NodeId>),
    Choice(Vec<NodeId>),
    OneOrMore(NodeId),
}

/// What the matches of a term can hold.
#[derive(Default)]
pub struct Contents {
    pub attributes: NameClass,
    pub elements: NameClass,
    pub text: bool,
    pub data: bool,
    /// Whether some match holds nothing at all.
    pub nullable: bool,
    pub interleaves: bool,
    pub size: usize,
}

impl Contents {
    pub fn has_attributes(&self) -> bool {
        !self.attributes.is_empty()
    }

    pub fn has_characters(&self) -> bool {
        self.text || self.data
    }

    pub fn has_content(&self) -> bool {
        self.has_characters() || !self.elements.is_empty()
    }
}

pub struct PatternGraph<'a> {
    grammar: &'a CheckedGrammar,
    interned: IndexMap<Node, Contents, FxBuildHasher>,
    of_pattern: FxHashMap<PatternId, NodeId>,
    /// One pattern for each content without child elements, so that equal elements are one term.
    contents: FxHashMap<NodeId, PatternId>,
}

impl NodeId {
    pub const EMPTY: NodeId = NodeId(0);
    pub const TEXT: NodeId = NodeId(1);
    pub const TOO_LARGE: NodeId = NodeId(2);
}

impl Node {
    pub fn parts(&self) -> &[NodeId] {
        match self {
            Node::Group(parts) | Node::Interleave(parts) | Node::Choice(parts) => parts,
            Node::OneOrMore(inner) => std::slice::from_ref(inner),
            _ => &[],
        }
    }

    /// Whether it matches one attribute, one element or one item of a list.
    pub fn is_single(&self) -> bool {
        use Node::*;
        matches!(self, Attribute(..) | Element(..) | Data(..) | Value(_) | List(_))
    }
}

impl<'a> PatternGraph<'a> {
    pub fn new(grammar: &'a CheckedGrammar) -> PatternGraph<'a> {
        let (interned, of_pattern, contents) = Default::default();
        let mut terms = PatternGraph { grammar, interned, of_pattern, contents };
        for term in [Node::Empty, Node::Text, Node::TooLarge] {
            terms.intern(term);
        }
        terms
    }

    pub fn contents(&self, term: NodeId) -> &Contents {
        &self.interned[term.0]
    }

    pub fn of(&mut self, pattern: PatternId) -> NodeId {
        let pattern = self.grammar.resolve(pattern);
        if let Some(&term) = self.of_pattern.get(&pattern) {
            return term;
        }
        let term = self.translate(pattern);
        self.of_pattern.insert(pattern, term);
        term
    }

    /// The contents of some `element` patterns.
    pub fn contents_of(&mut self, elements: &[PatternId]) -> Vec<NodeId> {
        let grammar = self.grammar;
        let contents = elements.iter().flat_map(|&element| grammar[grammar.resolve(element)].kind.children());
        contents.map(|&content| self.of(content)).collect()
    }

    fn translate(&mut self, pattern: PatternId) -> NodeId {
        let kind = &self.grammar[pattern].kind;
        if let PatternKind::Element { name, content } = kind {
            let content = self.representative(self.grammar.resolve(*content));
            return self.intern(Node::Element(name.clone(), content));
        }
        let parts: Vec<NodeId> = kind.children().iter().map(|&child| self.of(child)).collect();
        match kind {
            PatternKind::Empty => NodeId::EMPTY,
            PatternKind::Text => NodeId::TEXT,
            PatternKind::Attribute { name, .. } => self.intern(Node::Attribute(name.clone(), parts[0])),
            PatternKind::Group(_) => self.group(&parts),
            PatternKind::Interleave(_) => self.interleave(&parts),
            PatternKind::Choice(_) | PatternKind::NotAllowed => self.choice(&parts),
            PatternKind::Optional(_) => self.optional(parts[0]),
            PatternKind::OneOrMore(_) => self.one_or_more(parts[0]),
            PatternKind::ZeroOrMore(_) => {
                let optional = self.optional(parts[0]);
                self.one_or_more(optional)
            }
            PatternKind::List(_) => self.intern(Node::List(parts[0])),
            PatternKind::Data { datatype, .. } => {
                self.intern(Node::Data(Datatype::clone(datatype), parts.first().copied()))
            }
            PatternKind::Value(literal) => self.intern(Node::Value(Literal::clone(literal))),
            PatternKind::Element { .. } | PatternKind::Ref(_) => unreachable!("handled before"),
        }
    }

    fn representative(&mut self, content: PatternId) -> PatternId {
        if self.grammar.flags.get(content).is_none_or(|flags| flags.has(Flags::ELEMENT)) {
            return content;
        }
        match self.of(content) {
            NodeId::TOO_LARGE => content,
            term => *self.contents.entry(term).or_insert(content),
        }
    }

    pub(super) fn intern(&mut self, term: Node) -> NodeId {
        if let Some(index) = self.interned.get_index_of(&term) {
            return NodeId(index);
        }
        let size = 1 + term.parts().iter().map(|&part| self.contents(part).size).sum::<usize>();
        if size > MAX_RULE_SOURCE_SIZE || term.parts().contains(&NodeId::TOO_LARGE) {
            return NodeId::TOO_LARGE;
        }
        let contents = Contents { size, ..self.summarize(&term) };
        NodeId(self.interned.insert_full(term, contents).0)
    }

    fn summarize(&self, term: &Node) -> Contents {
        let none = Contents::default();
        let parts = || term.parts().iter().map(|&part| self.contents(part));
        match term {
            Node::Text => Contents { text: true, nullable: true, ..none },
            Node::Attribute(names, _) => Contents { attributes: names.clone(), ..none },
            Node::Element(names, _) => Contents { elements: names.clone(), ..none },
            Node::Data(..) | Node::Value(_) | Node::List(_) | Node::TooLarge => {
                Contents { data: true, ..none }
            }
            _ => Contents {
                attributes: union(parts().map(|part| &part.attributes)),
                elements: union(parts().map(|part| &part.elements)),
                text: parts().any(|part| part.text),
                data: parts().any(|part| part.data),
                nullable: match term {
                    Node::Choice(_) => parts().any(|part| part.nullable),
                    _ => parts().all(|part| part.nullable),
                },
                interleaves: matches!(term, Node::Interleave(_)) || parts().any(|part| part.interleaves),
                size: 0,
            },
        }
    }

    /// The operands if it is an interleave, and else the term itself.
    pub fn operands(&self, term: NodeId) -> Vec<NodeId> {
        match &self[term] {
            Node::Interleave(parts) => parts.clone(),
            Node::Empty => Vec::new(),
            _ => vec![term],
        }
    }

    /// Its attributes, elements, data and text, in order and with repeats.
    pub fn leaves(&self, term: NodeId) -> Vec<NodeId> {
        match &self[term] {
            leaf if leaf.is_single() || *leaf == Node::Text => vec![term],
            other => other.parts().iter().flat_map(|&part| self.leaves(part)).collect(),
        }
    }

    /// How many of its leaves a match has, if any of them in any order will do.
    pub fn counted(&self, term: NodeId) -> Option<Occurs> {
        match &self[term] {
            single if single.is_single() => Some(Occurs::ONCE),
            Node::Empty => Some(Occurs::NEVER),
            Node::OneOrMore(inner) => Some(self.counted(*inner)?.times(Occurs::ONE_OR_MORE)),
            Node::Choice(parts) => {
                let filled: Vec<NodeId> =
                    parts.iter().copied().filter(|&part| part != NodeId::EMPTY).collect();
                let occurs = match filled[..] {
                    [part] => self.counted(part)?,
                    _ => filled.iter().all(|&part| self[part].is_single()).then_some(Occurs::ONCE)?,
                };
                Some(if filled.len() < parts.len() { occurs.or(Occurs::NEVER) } else { occurs })
            }
            _ => None,
        }
    }
}

impl Index<NodeId> for PatternGraph<'_> {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        self.interned.get_index(id.0).expect("a term comes from this table").0
    }
}
