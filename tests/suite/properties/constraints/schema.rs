//! Small RELAX NG schemas, and what they allow by the plainest reading of the specification.

use std::collections::BTreeSet;

use roxmltree::{Document, Node};

/// The names of a schema's elements. The first is the document element; two names have two contents.
pub const ELEMENTS: [&str; 7] = ["root", "a", "a", "b", "c", "d", "b"];
pub const ATTRIBUTES: [&str; 3] = ["x", "y", "z"];

#[derive(Clone, Debug)]
pub struct Schema {
    /// The content of each of the [`ELEMENTS`].
    pub contents: Vec<Pattern>,
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Empty,
    Text,
    Data(Value),
    Attribute(&'static str, Value),
    /// An index into [`ELEMENTS`].
    Element(usize),
    Group(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Interleave(Vec<Pattern>),
    Optional(Box<Pattern>),
    OneOrMore(Box<Pattern>),
}

#[derive(Clone, Debug)]
pub enum Value {
    Token,
    Word(&'static str),
    Int,
    IntUpTo(i32),
    Choice(Vec<Value>),
    TokenExcept(Box<Value>),
    List(Vec<Value>),
}

impl Value {
    pub fn allows(&self, text: &str) -> bool {
        let number = text.trim().parse::<i32>();
        match self {
            Value::Token => true,
            Value::Word(word) => text.trim() == *word,
            Value::Int => number.is_ok(),
            Value::IntUpTo(most) => number.is_ok_and(|number| number <= *most),
            Value::Choice(values) => values.iter().any(|value| value.allows(text)),
            Value::TokenExcept(value) => !value.allows(text),
            Value::List(values) => {
                let items: Vec<&str> = text.split_whitespace().collect();
                items.len() == values.len() && values.iter().zip(items).all(|(one, item)| one.allows(item))
            }
        }
    }

    fn compact_syntax(&self) -> String {
        match self {
            Value::Token => "xsd:token".into(),
            Value::Word(word) => format!("'{word}'"),
            Value::Int => "xsd:int".into(),
            Value::IntUpTo(most) => format!("xsd:int {{ maxInclusive = '{most}' }}"),
            Value::Choice(values) => joined(values, Value::compact_syntax, " | "),
            Value::TokenExcept(value) => format!("(xsd:token - ({}))", value.compact_syntax()),
            Value::List(values) => format!("list {{ {} }}", joined(values, Value::compact_syntax, ", ")),
        }
    }
}

fn joined<T>(parts: &[T], print: fn(&T) -> String, operator: &str) -> String {
    format!("({})", parts.iter().map(print).collect::<Vec<_>>().join(operator))
}

impl Pattern {
    fn compact_syntax(&self) -> String {
        match self {
            Pattern::Empty => "empty".into(),
            Pattern::Text => "text".into(),
            Pattern::Data(value) => value.compact_syntax(),
            Pattern::Attribute(name, value) => format!("attribute {name} {{ {} }}", value.compact_syntax()),
            Pattern::Element(index) => format!("{}{index}", ELEMENTS[*index]),
            Pattern::Group(parts) => joined(parts, Pattern::compact_syntax, ", "),
            Pattern::Choice(parts) => joined(parts, Pattern::compact_syntax, " | "),
            Pattern::Interleave(parts) => joined(parts, Pattern::compact_syntax, " & "),
            Pattern::Optional(inner) => format!("({}?)", inner.compact_syntax()),
            Pattern::OneOrMore(inner) => format!("({}+)", inner.compact_syntax()),
        }
    }
}

/// Some of an element's children and attributes: a bit for each child in order, then for each attribute.
type Subset = u32;

/// The element whose content is being matched.
struct Subject<'a> {
    element: Node<'a, 'a>,
    children: Vec<Node<'a, 'a>>,
}

impl Subject<'_> {
    fn children_where(&self, wanted: impl Fn(Node) -> bool) -> BTreeSet<Subset> {
        (0..self.children.len())
            .filter(|&index| wanted(self.children[index]))
            .map(|index| 1 << index)
            .collect()
    }

    /// The unions of one subset of each that share nothing. With `in_order`, the first's children come first.
    fn pairs(
        &self,
        firsts: &BTreeSet<Subset>,
        seconds: &BTreeSet<Subset>,
        in_order: bool,
    ) -> BTreeSet<Subset> {
        let children = (1 << self.children.len()) - 1;
        let precedes = |a: Subset, b: Subset| b & children == 0 || a & children < 1 << b.trailing_zeros();
        let pairs = firsts.iter().flat_map(|&a| seconds.iter().map(move |&b| (a, b)));
        pairs.filter(|&(a, b)| a & b == 0 && (!in_order || precedes(a, b))).map(|(a, b)| a | b).collect()
    }

    fn repeated(&self, once: &BTreeSet<Subset>) -> BTreeSet<Subset> {
        let most = self.children.len() + self.element.attributes().len();
        (1..most).fold(once.clone(), |all, _| &all | &self.pairs(&all, once, true))
    }
}

impl Schema {
    pub fn compact_syntax(&self) -> String {
        let definition = |(index, (name, content)): (usize, (&&str, &Pattern))| {
            format!("{name}{index} = element {name} {{ {} }}\n", content.compact_syntax())
        };
        let definitions: String = ELEMENTS.iter().zip(&self.contents).enumerate().map(definition).collect();
        format!("start = root0\n{definitions}")
    }

    pub fn allows(&self, document: &Document) -> bool {
        self.allows_element(0, document.root_element())
    }

    /// Whether it has the content of that element.
    fn allows_element(&self, index: usize, element: Node) -> bool {
        let subject = Subject { element, children: element.children().collect() };
        let everything = (1 << (subject.children.len() + element.attributes().len())) - 1;
        self.matches(&self.contents[index], &subject).contains(&everything)
    }

    /// Every subset that the pattern matches.
    fn matches(&self, pattern: &Pattern, subject: &Subject) -> BTreeSet<Subset> {
        let empty = || BTreeSet::from([0]);
        let all_of = |parts: &[Pattern], in_order| {
            parts
                .iter()
                .fold(empty(), |all, part| subject.pairs(&all, &self.matches(part, subject), in_order))
        };
        match pattern {
            Pattern::Empty => empty(),
            Pattern::Text => &empty() | &subject.repeated(&subject.children_where(|child| child.is_text())),
            Pattern::Data(value) => match subject.children[..] {
                [] if value.allows("") => empty(),
                [only] if only.is_text() && value.allows(only.text().unwrap()) => [1].into(),
                _ => [].into(),
            },
            Pattern::Attribute(name, value) => {
                let mut attributes = subject.element.attributes();
                let found = attributes.position(|one| one.name() == *name && value.allows(one.value()));
                found.map(|index| 1 << (subject.children.len() + index)).into_iter().collect()
            }
            Pattern::Element(index) => subject.children_where(|child| {
                child.has_tag_name(ELEMENTS[*index]) && self.allows_element(*index, child)
            }),
            Pattern::Group(parts) => all_of(parts, true),
            Pattern::Interleave(parts) => all_of(parts, false),
            Pattern::Choice(parts) => parts.iter().flat_map(|part| self.matches(part, subject)).collect(),
            Pattern::Optional(inner) => &empty() | &self.matches(inner, subject),
            Pattern::OneOrMore(inner) => subject.repeated(&self.matches(inner, subject)),
        }
    }
}
