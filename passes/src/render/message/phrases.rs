//! Tests as noun phrases, which can follow "needs" and "with".

use std::collections::BTreeMap;

use super::{LONGEST, Wording};
use crate::ir::rules::nodes::{Nodes, Side};
use crate::ir::rules::regex::{Letter, Letters};
use crate::ir::rules::test::{Sequence, Test, ValueTest};
use crate::render::source_prefix;
use crate::support::collections::distinct;
use crate::support::datatypes::{Facet, FacetKind};
use crate::support::names::{NameClass, QName, Symbol, Wildcard};
use crate::support::occurs::Occurs;

/// The names or values that stand for one place in an order.
const MOST_LISTED_IN_ORDER: usize = 5;

impl Wording<'_> {
    pub(super) fn phrase(self, test: &Test) -> String {
        match test {
            _ if test.is_about_value() => format!("text that is {}", self.value(test)),
            Test::All(parts) => {
                let parts = Test::joined(parts);
                let phrases = parts.iter().map(|part| match self.phrase(part) {
                    phrase if parts.len() > 1 && matches!(part, Test::Any(_)) => format!("({phrase})"),
                    phrase => phrase,
                });
                series(phrases.collect(), "and", usize::MAX)
            }
            Test::Any(parts) => {
                let phrases: Vec<String> = parts.iter().map(|part| self.phrase(part)).collect();
                format!("either {}", phrases.join(", or ").trim_start_matches("either "))
            }
            Test::Not(inner) => format!("anything but [{}]", self.phrase(inner)),
            Test::When(condition, demand) => {
                format!("{} if it has {}", self.phrase(demand), self.phrase(condition))
            }
            Test::Count(nodes, occurs) => self.count(nodes, *occurs),
            Test::Some(nodes @ Nodes::Attributes(_), value) => self.attribute_with(nodes, value),
            Test::Some(nodes, inner) => {
                format!("{} that has {}", self.nodes(nodes, "or"), self.phrase(inner))
            }
            Test::Every(nodes @ Nodes::Attributes(_), value) if nodes.most() == Some(1) => {
                format!("{} (or no {})", self.attribute_with(nodes, value), self.nodes(nodes, "or"))
            }
            Test::Every(nodes @ Nodes::Attributes(_), value) => {
                format!("each {} to be {}", self.nodes(nodes, "or"), self.value(value))
            }
            Test::Every(nodes, inner) => {
                format!("[{}] in each {}", self.phrase(inner), self.nodes(nodes, "or"))
            }
            Test::Order(order) => {
                let all = |nodes: &[Nodes]| {
                    series(
                        nodes.iter().flat_map(|nodes| self.members(nodes)).collect(),
                        "or",
                        self.most_listed,
                    )
                };
                format!("any {} before any {}", all(&order.first), all(&order.then))
            }
            Test::Sequence(sequence) => format!("its content in the order {}", self.order(sequence)),
            Test::Unchecked(_) | Test::Value(_) => "anything".into(),
        }
    }

    fn attribute_with(self, attribute: &Nodes, value: &Test) -> String {
        let (name, phrase) = (self.nodes(attribute, "or"), self.value(value));
        match value {
            Test::Value(ValueTest::OneOf(..) | ValueTest::Equals(_)) => format!("{name}={phrase}"),
            Test::Not(_) => format!("{name} {phrase}"),
            _ => format!("{name} that is {phrase}"),
        }
    }

    fn count(self, nodes: &Nodes, occurs: Occurs) -> String {
        let names = match nodes {
            Nodes::Sibling { side: Side::Before, .. } => format!("{} before it", self.nodes(nodes, "or")),
            Nodes::Sibling { side: Side::After, .. } => format!("{} after it", self.nodes(nodes, "or")),
            Nodes::Descendants(_) => format!("{} at any depth", self.nodes(nodes, "or")),
            _ => self.nodes(nodes, "or"),
        };
        match (occurs.min, occurs.max, nodes.most()) {
            (0, Some(0), _) => format!("no {names}"),
            (1, None, _) => names,
            (1, Some(1), Some(2)) => format!("either {names}, not both"),
            (_, _, Some(_)) => format!("{} of {}", amount(occurs), self.nodes(nodes, "and")),
            _ => format!("{} {names}", amount(occurs)),
        }
    }

    /// What follows "is".
    pub(super) fn value(self, test: &Test) -> String {
        let each = |parts: &[Test]| {
            let is_told =
                |part: &&Test| !part.always_holds() && !matches!(part, Test::Value(ValueTest::Guard(..)));
            parts.iter().filter(is_told).map(|part| self.value(part)).collect()
        };
        match test {
            Test::All(parts) => series(each(parts), "and", self.most_listed),
            Test::Any(parts) => each(parts).join(", or "),
            Test::Not(inner)
                if matches!(**inner, Test::Value(ValueTest::OneOf(..) | ValueTest::Equals(_))) =>
            {
                format!("other than {}", self.value(inner))
            }
            Test::Not(inner) => format!("not ({})", self.value(inner)),
            Test::Count(_, Occurs::ONE_OR_MORE) => "not empty".into(),
            Test::Count(_, occurs) => format!("a list of {} items", amount(*occurs)),
            Test::Every(_, item) => format!("a list of items that are {}", self.value(item)),
            Test::Sequence(sequence) => format!("a list of the form {}", self.order(sequence)),
            Test::Value(ValueTest::OneOf(_, texts)) => {
                series(distinct(texts.iter().map(|text| quoted(text))), "or", self.most_listed)
            }
            Test::Value(ValueTest::Equals(literal)) => quoted(&literal.text),
            Test::Value(ValueTest::Castable(base)) => format!("of type {}", base.name()),
            Test::Value(ValueTest::Facet(_, facet)) => within(facet),
            _ => "anything".into(),
        }
    }

    /// Orders nest, so each letter is worded once, and what is too long for any sentence is cut short.
    fn order(self, sequence: &Sequence) -> String {
        let brief = Wording { most_listed: MOST_LISTED_IN_ORDER, ..self };
        let word = |letter: Letter| {
            let token = &sequence.tokens[letter.token];
            let variant = token.variants.get(letter.variant).filter(|test| !test.always_holds());
            match (&token.nodes, variant) {
                (Nodes::Items, Some(Test::Value(ValueTest::OneOf(_, texts)))) => {
                    shortened(texts.iter().map(|text| quoted(text)).collect(), self.most_listed)
                }
                (Nodes::Items, Some(test)) => vec![format!("[{}]", brief.value(test))],
                (nodes, Some(test)) => {
                    vec![format!("{}[{}]", brief.nodes(nodes, "or"), brief.hallmark(test))]
                }
                (nodes, None) => shortened(brief.members(nodes), self.most_listed),
            }
        };
        let letters = Letters::from_iter(sequence.regex.letters());
        let worded = BTreeMap::from_iter(letters.into_iter().map(|letter| (letter, word(letter))));
        let words = |letters: &Letters| distinct(letters.iter().flat_map(|letter| worded[letter].clone()));
        let mut text = sequence.regex.written(", ", " | ", &words);
        if let Some((end, _)) = text.char_indices().nth(LONGEST) {
            text.replace_range(end.., "...");
        }
        text
    }

    /// What a reader knows a variant by: the first thing that it asks for.
    fn hallmark(self, variant: &Test) -> String {
        match variant {
            Test::Any(parts) => distinct(parts.iter().map(|part| self.hallmark(part))).join(", or "),
            _ => Test::joined(variant.conjuncts()).first().map_or_else(String::new, |first| match first {
                Test::Every(nodes @ Nodes::Attributes(_), value) => self.attribute_with(nodes, value),
                Test::Any(_) => self.hallmark(first),
                _ => self.phrase(first),
            }),
        }
    }

    pub(super) fn nodes(self, nodes: &Nodes, conjunction: &str) -> String {
        series(self.members(nodes), conjunction, self.most_listed)
    }

    pub(super) fn members(self, nodes: &Nodes) -> Vec<String> {
        let each = |class: &NameClass, kind: &str, write: &dyn Fn(QName) -> String| {
            let wildcard = class.wildcard.as_ref().map(|any| self.wildcard(any, kind, write));
            class.names.iter().copied().map(write).chain(wildcard).collect()
        };
        match (nodes, nodes.names()) {
            (Nodes::Attributes(class), _) => each(class, "attribute", &|name| self.attribute(name)),
            (_, Some(class)) => {
                each(class, "element", &|name| format!("<{}>", &self.grammar.names[name.local]))
            }
            (Nodes::Items, _) => vec!["item".into()],
            (Nodes::Parent, _) => vec!["parent".into()],
            _ => vec!["text".into()],
        }
    }

    fn wildcard(self, wildcard: &Wildcard, kind: &str, write: &dyn Fn(QName) -> String) -> String {
        let mut text = kind.to_owned();
        let uris = wildcard.namespaces.listed().iter().map(|&uri| quoted(&self.grammar.names[uri]));
        match (wildcard.namespaces.is_negative(), wildcard.namespaces.listed()) {
            (true, []) => {}
            (true, [Symbol::EMPTY]) => text += " of some namespace",
            (false, [Symbol::EMPTY]) => text += " of no namespace",
            (true, _) => text += &format!(" of a namespace other than {}", series(uris.collect(), "or", 4)),
            (false, _) => text += &format!(" of the namespace {}", series(uris.collect(), "or", 4)),
        }
        if !wildcard.excluded.is_empty() {
            let excluded = wildcard.excluded.iter().copied().map(write).collect();
            text += &format!(" besides {}", series(excluded, "and", self.most_listed.min(12)));
        }
        text
    }

    fn attribute(self, name: QName) -> String {
        let local = &self.grammar.names[name.local];
        match source_prefix(self.grammar, name.namespace) {
            Some(prefix) if name.namespace != Symbol::EMPTY => format!("{prefix}:{local}"),
            _ => local.into(),
        }
    }
}

fn within(facet: &Facet) -> String {
    let count = facet.count().filter(|_| !facet.kind.is_bound());
    let limit = count.map_or_else(|| facet.value.trim().into(), |count| count.to_string());
    match facet.kind {
        FacetKind::Pattern => format!("of the pattern {}", quoted(&facet.value)),
        FacetKind::Length => format!("of length {limit}"),
        FacetKind::MinLength => format!("of length {limit} or more"),
        FacetKind::MaxLength => format!("of length {limit} or less"),
        FacetKind::MinInclusive => format!("at least {limit}"),
        FacetKind::MinExclusive => format!("above {limit}"),
        FacetKind::MaxInclusive => format!("at most {limit}"),
        FacetKind::MaxExclusive => format!("below {limit}"),
        FacetKind::TotalDigits => format!("of at most {limit} digits"),
        FacetKind::FractionDigits => format!("of at most {limit} decimal places"),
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
    format!("\"{}\"", text.replace(char::is_control, " "))
}

fn shortened(mut items: Vec<String>, most: usize) -> Vec<String> {
    if items.len() > most {
        let rest = items.split_off(most - 1);
        items.push(format!("{} more", rest.len()));
    }
    items
}

/// "a, b and c".
pub(super) fn series(items: Vec<String>, conjunction: &str, most: usize) -> String {
    let items = shortened(items, most);
    match items.split_last() {
        Some((last, before)) if !before.is_empty() => format!("{} {conjunction} {last}", before.join(", ")),
        _ => items.concat(),
    }
}
