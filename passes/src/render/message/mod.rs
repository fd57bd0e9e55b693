//! Says what a rule asks for, in words for the author of a document.
//!
//! A message has a subject, the conditions that apply to it, and what it then needs:
//! `source in disk with type="block" must not have file`.

mod phrases;

use std::ops::Add;

use self::phrases::series;
use crate::ir::rules::Rule;
use crate::ir::rules::nodes::{Nodes, Side};
use crate::ir::rules::test::{Test, ValueTest};
use crate::ir::simplified::{Grammar, Origin};
use crate::support::collections::{distinct, grouped};
use crate::support::names::NameClass;
use crate::support::occurs::Occurs;

/// A longer demand helps nobody, so it only names what the test looks at.
const LONGEST: usize = 700;
/// The names before the verb, which only say when the rule applies.
const MOST_LISTED_IN_SUBJECT: usize = 6;

#[derive(Clone, Default)]
pub struct Message(pub Vec<Piece>);

#[derive(Clone)]
pub enum Piece {
    Text(String),
    /// The name of the first node at the end of a path in the document.
    Name(Vec<Nodes>),
    /// Its value.
    Value(Vec<Nodes>),
}

/// The way from the context of the rule to the element that is spoken of, if a message can look there.
type Path<'a> = Option<&'a [Nodes]>;

#[derive(Clone, Copy)]
pub struct Wording<'a> {
    grammar: &'a Grammar,
    /// Whether a message can quote the document.
    can_quote: bool,
    most_listed: usize,
}

impl<'a> Wording<'a> {
    /// The test stands beside such a message, so its lists are short.
    pub fn for_assertions(grammar: &'a Grammar) -> Wording<'a> {
        Wording { grammar, can_quote: false, most_listed: 8 }
    }

    pub fn for_schematron(grammar: &'a Grammar) -> Wording<'a> {
        Wording { grammar, can_quote: true, most_listed: 30 }
    }

    pub fn rule(self, rule: &Rule) -> Message {
        let (element, end) =
            if self.can_quote { (Piece::Name(Vec::new()).into(), "") } else { ("element".into(), ".") };
        let start = Message::from(if self.can_quote { "" } else { "The " });
        let source = &self.grammar.defines[rule.source];
        let source = match source.origin {
            Origin::Start => String::new(),
            _ => format!(" (from {})", &self.grammar.names[source.name]),
        };
        let path = self.can_quote.then_some(&[][..]);
        start + self.sentence(&rule.test, element, Message::default(), path, path) + source + end
    }

    pub fn about_root(self, names: &Nodes) -> Message {
        Message::from("the document element must be ") + self.nodes(names, "or")
    }

    /// A whole sentence about a simple type.
    pub fn about_value(self, test: &Test) -> String {
        let phrase = Some(self.value(test)).filter(|phrase| phrase.len() <= LONGEST);
        phrase.map_or_else(
            || "Some values are excluded.".into(),
            |phrase| format!("The value must be {phrase}."),
        )
    }

    /// `one` leads to just the element, and `several` to it among others.
    fn sentence(self, test: &Test, element: Message, place: Message, one: Path, several: Path) -> Message {
        let (conditions, demand) = test.conditions_and_demand();
        let subject = element + self.conditions(conditions, one) + place;
        let path = if conditions.is_empty() { several } else { one };
        match demand {
            Test::Every(children @ Nodes::Children(names), inner) => {
                let child = match names.single() {
                    Some(name) => self.grammar.names[name.local].to_owned(),
                    None => Wording { most_listed: MOST_LISTED_IN_SUBJECT, ..self }.nodes(children, "or"),
                };
                let down = path.map(|path| to(path, children));
                self.sentence(inner, child.into(), Message::from(" in ") + subject, None, down.as_deref())
            }
            _ => subject + " " + self.demand(demand, path),
        }
    }

    /// What follows the name of an element: ` with type="usb" and bus, in hostdev`.
    fn conditions(self, conditions: &[Test], path: Path) -> Message {
        let (above, own): (Vec<&Test>, Vec<&Test>) = conditions.iter().partition(|test| looks_up(test));
        let mut message = Message::default();
        let phrases = grouped(own.into_iter().map(|test| self.condition(test, path)));
        for (index, (preposition, phrases)) in phrases.into_iter().enumerate() {
            message = message + if index == 0 { " " } else { " and " } + preposition;
            for (index, phrase) in phrases.into_iter().enumerate() {
                let conjunction = if preposition == "without" { " or " } else { " and " };
                message = message + if index == 0 { " " } else { conjunction } + phrase;
            }
        }
        if let Some(path) = path.filter(|_| !above.is_empty()) {
            let path = to(path, &Nodes::Parent);
            let of_parent = above.iter().find_map(|test| match test {
                Test::Some(Nodes::Parent, inner) => Some(inner.conjuncts()),
                _ => None,
            });
            let of_parent = self.conditions(of_parent.unwrap_or_default(), Some(&path));
            message = message + " in " + Piece::Name(path) + of_parent;
        }
        message
    }

    fn condition(self, test: &Test, path: Path) -> (&'static str, Message) {
        match test {
            Test::Count(nodes @ Nodes::Sibling { side, .. }, occurs) => {
                let preposition = match (side, occurs.min) {
                    (Side::Before, 0) => "without an earlier",
                    (Side::Before, _) => "after",
                    (Side::After, 0) => "without a later",
                    (Side::After, _) => "before",
                };
                (preposition, self.nodes(nodes, "or").into())
            }
            Test::Count(nodes, Occurs::NEVER) => {
                ("without", Wording { most_listed: MOST_LISTED_IN_SUBJECT, ..self }.nodes(nodes, "or").into())
            }
            Test::Count(nodes, Occurs::ONE_OR_MORE) => ("with", self.found(nodes, path)),
            Test::Some(nodes @ Nodes::Attributes(_), value) => {
                let is_one_value =
                    matches!(&**value, Test::Value(ValueTest::OneOf(_, texts)) if texts.len() == 1);
                let name = self.nodes(nodes, "or");
                match path.filter(|_| !is_one_value && nodes.most() == Some(1)) {
                    Some(path) => {
                        ("with", Message::from(name) + "=\"" + Piece::Value(to(path, nodes)) + "\"")
                    }
                    None => ("with", self.phrase(test).into()),
                }
            }
            _ => ("with", self.phrase(test).into()),
        }
    }

    /// The name of the node that the document has, or else the names that it may have.
    fn found(self, nodes: &Nodes, path: Path) -> Message {
        match path.filter(|_| nodes.names().is_some_and(|names| names.single().is_none())) {
            Some(path) if matches!(nodes, Nodes::Attributes(_)) => Piece::Name(to(path, nodes)).into(),
            Some(path) => Message::from("<") + Piece::Name(to(path, nodes)) + ">",
            None => self.nodes(nodes, "or").into(),
        }
    }

    fn demand(self, test: &Test, path: Path) -> Message {
        match test {
            Test::Count(nodes @ Nodes::Sibling { side, .. }, occurs) => match (side, occurs.min) {
                (Side::Before, 0) => Message::from("must not come after ") + self.found(nodes, path),
                (Side::After, 0) => Message::from("must not come before ") + self.found(nodes, path),
                (Side::Before, _) => format!("must come right after {}", self.nodes(nodes, "or")).into(),
                (Side::After, _) => format!("must be followed by {}", self.nodes(nodes, "or")).into(),
            },
            Test::Count(nodes, Occurs::NEVER) => self.ban(nodes, path),
            Test::Count(nodes, occurs) if occurs.min == 0 && *nodes != Nodes::Items => {
                format!("may have {}", self.phrase(test)).into()
            }
            Test::Order(_) => format!("must have {}", self.phrase(test)).into(),
            Test::Every(nodes @ Nodes::Attributes(_), value) if nodes.most() == Some(1) => match &**value {
                Test::Not(banned) if matches!(**banned, Test::Value(ValueTest::OneOf(..))) => {
                    Message::from("must not have ")
                        + self.condition(&Test::Some(nodes.clone(), banned.clone()), path).1
                }
                _ => {
                    format!("may have {} only if it is {}", self.nodes(nodes, "or"), self.value(value)).into()
                }
            },
            _ => match self.phrase(test) {
                phrase if phrase.len() <= LONGEST || !matches!(test, Test::Any(_) | Test::All(_)) => {
                    format!("needs {phrase}").into()
                }
                _ => {
                    let subjects = series(distinct(self.subjects(test)), "and", self.most_listed);
                    format!("has a combination of {subjects} that is not allowed").into()
                }
            },
        }
    }

    fn ban(self, nodes: &Nodes, path: Path) -> Message {
        let found = self.found(nodes, path);
        match nodes {
            Nodes::Descendants(_) => Message::from("must not contain ") + found + " at any depth",
            Nodes::Children(NameClass { names, wildcard: Some(any) })
                if names.is_empty() && any.namespaces.listed().is_empty() && !any.excluded.is_empty() =>
            {
                let allowed = Nodes::Children(NameClass { names: any.excluded[..].into(), wildcard: None });
                let only =
                    Message::from(format!("may have as children only {}", self.nodes(&allowed, "and")));
                if path.is_some() { only + ", not " + found } else { only }
            }
            _ => Message::from("must not have ") + found,
        }
    }

    /// The attributes and children that a test looks at.
    fn subjects(self, test: &Test) -> Vec<String> {
        let of_all = |nodes: &[Nodes]| nodes.iter().flat_map(|nodes| self.members(nodes)).collect();
        match test {
            _ if test.is_about_value() => self.members(&Nodes::Text),
            Test::All(parts) | Test::Any(parts) => {
                parts.iter().flat_map(|part| self.subjects(part)).collect()
            }
            Test::Not(inner) | Test::When(_, inner) => self.subjects(inner),
            Test::Count(nodes, _) | Test::Every(nodes, _) | Test::Some(nodes, _) => self.members(nodes),
            Test::Order(order) => of_all(&order.first),
            Test::Sequence(sequence) => of_all(&sequence.selection),
            Test::Unchecked(_) | Test::Value(_) => Vec::new(),
        }
    }
}

/// Whether a condition is about the ancestors.
fn looks_up(test: &Test) -> bool {
    match test {
        Test::Any(parts) => parts.iter().all(looks_up),
        Test::Count(nodes, _) | Test::Some(nodes, _) => {
            matches!(nodes, Nodes::Parent | Nodes::Ancestor { .. })
        }
        _ => false,
    }
}

fn to(path: &[Nodes], step: &Nodes) -> Vec<Nodes> {
    path.iter().chain([step]).cloned().collect()
}

impl Message {
    /// The whole of a message that does not quote the document.
    pub fn plain_text(self) -> String {
        self.0
            .into_iter()
            .filter_map(|piece| if let Piece::Text(text) = piece { Some(text) } else { None })
            .collect()
    }
}

impl From<Piece> for Message {
    fn from(piece: Piece) -> Message {
        Message(vec![piece])
    }
}

impl From<String> for Message {
    fn from(text: String) -> Message {
        if text.is_empty() { Message::default() } else { Piece::Text(text).into() }
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Message {
        text.to_owned().into()
    }
}

impl<T: Into<Message>> Add<T> for Message {
    type Output = Message;

    fn add(mut self, more: T) -> Message {
        for piece in more.into().0 {
            match (self.0.last_mut(), piece) {
                (Some(Piece::Text(text)), Piece::Text(added)) => *text += &added,
                (_, piece) => self.0.push(piece),
            }
        }
        self
    }
}
