//! Evaluates the test of an assertion on an example, as an XSD 1.1 validator would evaluate its XPath.

use std::collections::BTreeSet;

use crate::analysis::comparison::Comparer;
use crate::analysis::values::spelling;
use crate::ir::rules::nodes::Nodes;
use crate::ir::rules::regex::{Letter, Letters, Regex};
use crate::ir::rules::test::{Sequence, Test, ValueTest};
use crate::support::datatypes::{Builtin, Datatype, Facet, FacetKind, WhiteSpace};
use crate::support::document::{Child, Part};
use crate::support::lexical::is_blank;

/// A node that a test looks at.
#[derive(Clone, Copy)]
enum Subject<'p> {
    Element(&'p Part),
    /// An attribute, a text or an item of a list.
    Text(&'p str),
}

pub fn holds_for_element(comparer: &mut Comparer, test: &Test, content: &Part) -> bool {
    holds(comparer, test, Subject::Element(content))
}

pub fn holds_for_text(comparer: &mut Comparer, test: &Test, text: &str) -> bool {
    holds(comparer, test, Subject::Text(text))
}

fn holds(comparer: &mut Comparer, test: &Test, subject: Subject) -> bool {
    let text = string_value(subject);
    let nodes =
        |nodes: &Nodes| select(std::slice::from_ref(nodes), subject, &text).into_iter().map(|(_, node)| node);
    match test {
        Test::Unchecked(_) => true,
        Test::Not(inner) => !holds(comparer, inner, subject),
        Test::All(parts) => parts.iter().all(|part| holds(comparer, part, subject)),
        Test::Any(parts) => parts.iter().any(|part| holds(comparer, part, subject)),
        Test::When(condition, demand) => {
            !holds(comparer, condition, subject) || holds(comparer, demand, subject)
        }
        Test::Count(selected, occurs) => {
            (occurs.min..=occurs.max.unwrap_or(u32::MAX)).contains(&(nodes(selected).count() as u32))
        }
        Test::Every(selected, inner) => nodes(selected).all(|node| holds(comparer, inner, node)),
        Test::Some(selected, inner) => nodes(selected).any(|node| holds(comparer, inner, node)),
        Test::Order(order) => {
            let (first, then) = (select(&order.first, subject, &text), select(&order.then, subject, &text));
            first.last().zip(then.first()).is_none_or(|(last, next)| last.0 <= next.0)
        }
        Test::Sequence(sequence) => follows(comparer, sequence, subject, &text),
        Test::Value(test) => has_value(comparer, test, &text),
    }
}

fn string_value(subject: Subject) -> String {
    let of_child = |child: &Child| match child {
        Child::Element(node) => string_value(Subject::Element(&node.content)),
        Child::Text(text) => text.to_string(),
    };
    match subject {
        Subject::Element(part) => part.children.iter().map(of_child).collect(),
        Subject::Text(text) => text.into(),
    }
}

/// The nodes that any of `selection` selects, in order and each with its index among its kind.
fn select<'p>(selection: &[Nodes], subject: Subject<'p>, text: &'p str) -> Vec<(usize, Subject<'p>)> {
    let mut found = Vec::new();
    for nodes in selection {
        match (nodes, subject) {
            (Nodes::Items, _) => found.extend(WhiteSpace::tokens(text).map(Subject::Text).enumerate()),
            (Nodes::Attributes(names), Subject::Element(part)) => {
                let named = part.attributes.iter().enumerate().filter(|(_, (name, _))| names.contains(*name));
                found.extend(named.map(|(index, (_, value))| (index, Subject::Text(value))));
            }
            (_, Subject::Element(part)) => {
                for (index, child) in part.children.iter().enumerate() {
                    match (nodes, child) {
                        (Nodes::Text, Child::Text(text)) if !is_blank(text) => {
                            found.push((index, Subject::Text(text)))
                        }
                        (Nodes::Children(names) | Nodes::Descendants(names), Child::Element(node)) => {
                            let child = Subject::Element(&node.content);
                            found.extend(names.contains(node.name).then_some((index, child)));
                            if let Nodes::Descendants(_) = nodes {
                                found.extend(select(std::slice::from_ref(nodes), child, ""));
                            }
                        }
                        // The other nodes lie outside the element, where an assertion cannot look.
                        _ => {}
                    }
                }
            }
            (_, Subject::Text(_)) => {}
        }
    }
    found.sort_by_key(|&(index, _)| index);
    found
}

fn follows(comparer: &mut Comparer, sequence: &Sequence, subject: Subject, text: &str) -> bool {
    let mut word = Vec::new();
    for (index, node) in select(&sequence.selection, subject, text) {
        let mut letters = Letters::new();
        for (token, own) in sequence.tokens.iter().enumerate() {
            if select(std::slice::from_ref(&own.nodes), subject, text)
                .iter()
                .any(|selected| selected.0 == index)
            {
                let passes = |&variant: &usize| {
                    own.variants.get(variant).is_none_or(|test| holds(comparer, test, node))
                };
                letters.extend(
                    (0..own.variants.len().max(1)).filter(passes).map(|variant| Letter { token, variant }),
                );
            }
        }
        word.push(letters);
    }
    ends(&sequence.regex, &word, BTreeSet::from([0])).contains(&word.len())
}

/// The places in `word` at which a match of `regex` can end, if it starts at one of `starts`.
fn ends(regex: &Regex, word: &[Letters], starts: BTreeSet<usize>) -> BTreeSet<usize> {
    match regex {
        Regex::OneOf(letters) => {
            let fits = |&place: &usize| word.get(place).is_some_and(|own| !own.is_disjoint(letters));
            starts.into_iter().filter(fits).map(|place| place + 1).collect()
        }
        Regex::Sequence(parts) => parts.iter().fold(starts, |starts, part| ends(part, word, starts)),
        Regex::Choice(parts) => parts.iter().flat_map(|part| ends(part, word, starts.clone())).collect(),
        Regex::OneOrMore(inner) => {
            let (mut all, mut new) = (BTreeSet::new(), ends(inner, word, starts));
            while !new.is_empty() {
                all.extend(&new);
                new = &ends(inner, word, new) - &all;
            }
            all
        }
    }
}

fn has_value(comparer: &mut Comparer, test: &ValueTest, text: &str) -> bool {
    let sets = &mut comparer.texts.sets;
    let mut matches = |space: WhiteSpace, pattern: &str| {
        let values = sets.datatype(&restriction(Builtin::String, Facet::new(FacetKind::Pattern, pattern)));
        sets.contains(values, &space.normalize(text))
    };
    let values = match test {
        ValueTest::OneOf(space, texts) => return texts.iter().any(|one| **one == *space.normalize(text)),
        ValueTest::Guard(space, pattern) => return matches(*space, pattern),
        ValueTest::Facet(base, facet) if facet.kind == FacetKind::Pattern => {
            return matches(base.white_space(), &facet.value);
        }
        ValueTest::Facet(base, facet) => sets.datatype(&restriction(*base, facet.clone())),
        ValueTest::Castable(base) => sets.datatype(&(*base).into()),
        ValueTest::Equals(literal) => sets.value(literal.base, &spelling(comparer.grammar, literal)),
    };
    sets.contains(values, text)
}

fn restriction(base: Builtin, facet: Facet) -> Datatype {
    Datatype { base, facets: [facet].into() }
}
