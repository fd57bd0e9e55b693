//! Random correct schemas, dense in what XSD 1.0 cannot say.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::sample::select;

use super::schema::{ATTRIBUTES, ELEMENTS, Pattern, Schema, Value};

pub fn schema() -> impl Strategy<Value = Schema> {
    let contents: Vec<_> = (0..ELEMENTS.len()).map(content).collect();
    contents.prop_map(|contents| Schema {
        contents: contents.into_iter().map(|content| restricted(content, &Labels::new()).0).collect(),
    })
}

fn value() -> impl Strategy<Value = Value> + Clone {
    let item = || select(vec![Value::Word("on"), Value::Word("off"), Value::Int, Value::IntUpTo(7)]);
    prop_oneof![
        6 => Just(Value::Token),
        8 => item(),
        2 => prop::collection::vec(item(), 2).prop_map(Value::Choice),
        1 => item().prop_map(|value| Value::TokenExcept(value.into())),
        1 => prop::collection::vec(item(), 2).prop_map(Value::List),
    ]
}

fn attribute() -> impl Strategy<Value = Pattern> + Clone {
    (select(&ATTRIBUTES[..]), value()).prop_map(|(name, value)| Pattern::Attribute(name, value))
}

/// The content of an element. That of the document element is the largest.
fn content(owner: usize) -> BoxedStrategy<Pattern> {
    // What may lead back to the owner is optional, so that every element has a finite instance.
    let child = (1..ELEMENTS.len()).prop_map(move |index| match Pattern::Element(index) {
        child if index <= owner => Pattern::Optional(child.into()),
        child => child,
    });
    let leaf = prop_oneof![1 => Just(Pattern::Empty), 1 => Just(Pattern::Text), 6 => attribute(), 7 => child];
    let data = (nested(attribute(), 1), value())
        .prop_map(|(attributes, value)| Pattern::Group(vec![attributes, Pattern::Data(value)]));
    if owner == 0 {
        let parts = (nested(leaf.clone(), 2), nested(leaf, 2), 0..4);
        return parts.prop_map(|(a, b, operator)| joined(operator, vec![a, b])).boxed();
    }
    let data_or_not =
        (data.clone(), leaf.clone()).prop_map(|(data, other)| Pattern::Choice(vec![data, other]));
    prop_oneof![3 => Just(Pattern::Empty), 6 => nested(leaf, 1), 2 => data, 1 => data_or_not].boxed()
}

fn nested(leaf: impl Strategy<Value = Pattern> + 'static, depth: u32) -> BoxedStrategy<Pattern> {
    let counted = |inner: BoxedStrategy<Pattern>| {
        (inner, 0..9).prop_map(|(inner, count)| match count {
            0..5 => inner,
            5..7 => Pattern::Optional(inner.into()),
            7 => Pattern::OneOrMore(inner.into()),
            _ => Pattern::Optional(Pattern::OneOrMore(inner.into()).into()),
        })
    };
    let nested = counted(leaf.boxed()).prop_recursive(depth, 8, 2, move |inner| {
        let parts = (0..5, prop::collection::vec(inner, 2..4));
        counted(parts.prop_map(|(operator, parts)| joined(operator, parts)).boxed())
    });
    nested.boxed()
}

fn joined(operator: i32, parts: Vec<Pattern>) -> Pattern {
    match operator {
        0 | 3 => Pattern::Group(parts),
        1 | 4 => Pattern::Choice(parts),
        _ => Pattern::Interleave(parts),
    }
}

/// Names of attributes and of elements, which never coincide, and `#text`.
type Labels = BTreeSet<&'static str>;

/// The pattern less what section 7 of the specification forbids, and the labels that are left in it.
fn restricted(pattern: Pattern, forbidden: &Labels) -> (Pattern, Labels) {
    let leaf = |label, pattern| match forbidden.contains(label) {
        true => (Pattern::Empty, Labels::new()),
        false => (pattern, Labels::from([label])),
    };
    let operands = |parts: Vec<Pattern>, join: fn(_) -> Pattern, is_exclusive: fn(&&str) -> bool| {
        let (mut kept, mut used) = (Vec::new(), Labels::new());
        for part in parts {
            let taken = used.iter().copied().filter(is_exclusive).collect();
            let (part, labels) = restricted(part, &(forbidden | &taken));
            kept.push(part);
            used.extend(labels);
        }
        (join(kept), used)
    };
    match pattern {
        Pattern::Empty | Pattern::Data(_) => (pattern, Labels::new()),
        Pattern::Text => leaf("#text", pattern),
        Pattern::Attribute(name, _) => leaf(name, pattern),
        Pattern::Element(index) => leaf(ELEMENTS[index], pattern),
        Pattern::Group(parts) => operands(parts, Pattern::Group, |label| ATTRIBUTES.contains(label)),
        Pattern::Choice(parts) => operands(parts, Pattern::Choice, |_| false),
        Pattern::Interleave(parts) => operands(parts, Pattern::Interleave, |_| true),
        Pattern::Optional(inner) => {
            let (inner, labels) = restricted(*inner, forbidden);
            (Pattern::Optional(inner.into()), labels)
        }
        Pattern::OneOrMore(inner) => {
            let attributes = if groups_nothing(&inner) { Labels::new() } else { ATTRIBUTES.into() };
            let (inner, labels) = restricted(*inner, &(forbidden | &attributes));
            (Pattern::OneOrMore(inner.into()), labels)
        }
    }
}

/// Only then may a repetition hold attributes.
fn groups_nothing(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Group(_) | Pattern::Interleave(_) => false,
        Pattern::Choice(parts) => parts.iter().all(groups_nothing),
        Pattern::Optional(inner) | Pattern::OneOrMore(inner) => groups_nothing(inner),
        _ => true,
    }
}
