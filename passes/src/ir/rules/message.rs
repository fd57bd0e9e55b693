//! Says what a test asks for, in words for the author of a document.

use std::collections::{BTreeMap, BTreeSet};

use super::regex::{Letter, Letters};
use super::test::{Nodes, Sequence, Test, ValueTest};
use crate::ir::simplified::Grammar;
use crate::support::collections::distinct;
use crate::support::names::{NameClass, QName, Symbol};
use crate::support::occurs::Occurs;

/// A longer sentence helps nobody, so it only names what the test looks at.
const LONGEST: usize = 240;
const MOST_LISTED: usize = 8;

#[derive(Clone, Copy)]
pub struct Wording<'a>(pub &'a Grammar);

impl Wording<'_> {
    /// What follows the name of the element: "needs either href or key, not both".
    pub fn predicate(self, test: &Test) -> String {
        let sentence = match test {
            Test::Count(nodes, Occurs::NEVER) => format!("must not have {}", self.nodes(nodes, "or")),
            _ => format!("needs {}", self.phrase(test)),
        };
        if sentence.len() <= LONGEST {
            return sentence;
        }
        match test {
            Test::Sequence(_) => "has its content in an order that is not allowed".into(),
            Test::Every(nodes, _) => format!("does not allow this form of {}", self.nodes(nodes, "or")),
            _ => {
                let subjects = distinct(self.subjects(test));
                format!("has a combination of {} that is not allowed", series(subjects, "and"))
            }
        }
    }

    /// A whole sentence about a simple type.
    pub fn about_value(self, test: &Test) -> String {
        let phrase = Some(self.value(test)).filter(|phrase| phrase.len() <= LONGEST);
        phrase.map_or_else(
            || "Some values are excluded.".into(),
            |phrase| format!("The value must be {phrase}."),
        )
    }

    fn phrase(self, test: &Test) -> String {
        match test {
            _ if is_about_value(test) => format!("text that is {}", self.value(test)),
            Test::All(parts) => {
                let parts = Test::with_required_values(parts);
                series(parts.iter().map(|part| self.operand(part, parts.len() > 1)).collect(), "and")
            }
            Test::Any(parts) => {
                let parts: Vec<String> = parts.iter().map(|part| self.operand(part, false)).collect();
                let lead = if parts.first().is_some_and(|part| part.starts_with("either ")) {
                    ""
                } else {
                    "either "
                };
                format!("{lead}{}", parts.join(", or "))
            }
            Test::Count(nodes, occurs) => self.count(nodes, *occurs),
            Test::Some(nodes, inner) => format!("{} to be {}", self.nodes(nodes, "or"), self.value(inner)),
            Test::Every(nodes @ Nodes::Attributes(_), inner) if nodes.most() == Some(1) => {
                format!("{} (if present) to be {}", self.nodes(nodes, "or"), self.value(inner))
            }
            Test::Every(nodes @ Nodes::Attributes(_), inner) => {
                format!("each {} to be {}", self.nodes(nodes, "or"), self.value(inner))
            }
            Test::Every(nodes, inner) => {
                format!("[{}] in each {}", self.phrase(inner), self.nodes(nodes, "or"))
            }
            Test::Sequence(sequence) => format!("content in the order {}", self.order(sequence)),
            Test::Unchecked(_) | Test::Not(_) | Test::Value(_) => "anything".into(),
        }
    }

    fn operand(self, test: &Test, nested: bool) -> String {
        let phrase = self.phrase(test);
        if nested && matches!(test, Test::Any(_)) { format!("({phrase})") } else { phrase }
    }

    fn count(self, nodes: &Nodes, occurs: Occurs) -> String {
        let names = self.nodes(nodes, "or");
        match (occurs.min, occurs.max, nodes.most()) {
            (0, Some(0), _) => format!("no {names}"),
            (1, None, Some(_)) => names,
            (1, Some(1), Some(2)) => format!("either {names}, not both"),
            (_, _, Some(_)) => format!("{} of {}", amount(occurs), self.nodes(nodes, "and")),
            _ => format!("{} {names}", amount(occurs)),
        }
    }

    fn value(self, test: &Test) -> String {
        let each = |parts: &[Test]| {
            let is_told =
                |part: &&Test| !part.always_holds() && !matches!(part, Test::Value(ValueTest::Guard(..)));
            parts.iter().filter(is_told).map(|part| self.value(part)).collect()
        };
        match test {
            Test::All(parts) => series(each(parts), "and"),
            Test::Any(parts) => series(each(parts), "or"),
            Test::Not(inner)
                if matches!(**inner, Test::Value(ValueTest::OneOf(..) | ValueTest::Equals(_))) =>
            {
                format!("other than {}", self.value(inner))
            }
            Test::Not(inner) => format!("not ({})", self.value(inner)),
            Test::Count(_, occurs) => format!("a list of {} items", amount(*occurs)),
            Test::Every(_, item) => format!("a list of items that are {}", self.value(item)),
            Test::Sequence(sequence) => format!("a list of the form {}", self.order(sequence)),
            Test::Value(ValueTest::OneOf(_, texts)) => {
                series(texts.iter().map(|text| quoted(text)).collect(), "or")
            }
            Test::Value(ValueTest::Equals(literal)) => quoted(&literal.text),
            Test::Value(ValueTest::Castable(base)) => format!("of type {}", base.name()),
            Test::Value(ValueTest::Facet(_, facet)) => {
                format!("within {} {}", facet.kind.name(), quoted(&facet.value))
            }
            Test::Unchecked(_) | Test::Some(..) | Test::Value(ValueTest::Guard(..)) => "anything".into(),
        }
    }

    /// Orders nest, so each letter is worded once, and what is too long for any sentence is cut short.
    fn order(self, sequence: &Sequence) -> String {
        let word = |letter: Letter| {
            let token = &sequence.tokens[letter.token];
            let variant = token.variants.get(letter.variant).filter(|test| !test.always_holds());
            match (&token.nodes, variant) {
                (Nodes::Items, Some(test)) => vec![format!("[{}]", self.value(test))],
                (nodes, Some(test)) => {
                    vec![format!("{} with [{}]", self.nodes(nodes, "or"), self.phrase(test))]
                }
                (nodes, None) => self.members(nodes),
            }
        };
        let letters = BTreeSet::from_iter(sequence.regex.letters());
        let worded = BTreeMap::from_iter(letters.into_iter().map(|letter| (letter, word(letter))));
        let words = |letters: &Letters| letters.iter().flat_map(|letter| worded[letter].clone()).collect();
        sequence.regex.written(", ", " | ", &words).chars().take(LONGEST + 1).collect()
    }

    /// The attributes and children that a test looks at.
    fn subjects(self, test: &Test) -> Vec<String> {
        match test {
            Test::All(parts) | Test::Any(parts) => {
                parts.iter().flat_map(|part| self.subjects(part)).collect()
            }
            Test::Count(nodes, _) | Test::Every(nodes, _) | Test::Some(nodes, _)
                if *nodes != Nodes::Items =>
            {
                self.members(nodes)
            }
            Test::Sequence(sequence) => {
                sequence.tokens.iter().flat_map(|token| self.members(&token.nodes)).collect()
            }
            Test::Unchecked(_) => Vec::new(),
            _ => self.members(&Nodes::Text),
        }
    }

    pub fn nodes(self, nodes: &Nodes, conjunction: &str) -> String {
        series(self.members(nodes), conjunction)
    }

    fn members(self, nodes: &Nodes) -> Vec<String> {
        let each = |class: &NameClass, kind: &str, write: &dyn Fn(QName) -> String| {
            let wildcard = class.wildcard.as_ref().map(|any| match any.excluded[..] {
                [] if any.namespaces.listed().is_empty() => kind.into(),
                [] => format!("{kind} of certain namespaces"),
                _ => format!(
                    "{kind} besides {}",
                    series(any.excluded.iter().copied().map(write).collect(), "and")
                ),
            });
            class.names.iter().copied().map(write).chain(wildcard).collect()
        };
        match (nodes, nodes.names()) {
            (Nodes::Attributes(class), _) => each(class, "attribute", &|name| self.attribute(name)),
            (_, Some(class)) => each(class, "element", &|name| format!("<{}>", &self.0.names[name.local])),
            (Nodes::Descendants(class), _) => {
                let members = self.members(&Nodes::Children(class.clone()));
                members.into_iter().map(|member| format!("{member} at any depth")).collect()
            }
            (Nodes::Items, _) => vec!["item".into()],
            _ => vec!["text".into()],
        }
    }

    fn attribute(self, name: QName) -> String {
        let local = &self.0.names[name.local];
        match super::source_prefix(self.0, name.namespace) {
            Some(prefix) if name.namespace != Symbol::EMPTY => format!("{prefix}:{local}"),
            _ => local.into(),
        }
    }
}

fn is_about_value(test: &Test) -> bool {
    match test {
        Test::All(parts) | Test::Any(parts) => parts.iter().all(is_about_value),
        Test::Count(nodes, _) | Test::Every(nodes, _) | Test::Some(nodes, _) => *nodes == Nodes::Items,
        Test::Sequence(sequence) => sequence.selection == [Nodes::Items],
        Test::Value(_) | Test::Not(_) | Test::Unchecked(_) => true,
    }
}

fn amount(occurs: Occurs) -> String {
    let number = |count: u32| if count == 1 { "one".into() } else { count.to_string() };
    match (occurs.min, occurs.max) {
        (min, None) => format!("at least {}", number(min)),
        (0, Some(max)) => format!("at most {}", number(max)),
        (min, Some(max)) if min == max => format!("exactly {}", number(max)),
        (min, Some(max)) => format!("{min} to {max}"),
    }
}

fn quoted(text: &str) -> String {
    if text.is_empty() { "empty".into() } else { format!("\"{}\"", text.replace(char::is_control, " ")) }
}

/// "a, b and c".
fn series(mut items: Vec<String>, conjunction: &str) -> String {
    if items.len() > MOST_LISTED {
        let rest = items.split_off(MOST_LISTED - 1);
        items.push(format!("{} more", rest.len()));
    }
    match items.split_last() {
        Some((last, before)) if !before.is_empty() => format!("{} {conjunction} {last}", before.join(", ")),
        _ => items.concat(),
    }
}
