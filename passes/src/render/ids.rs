//! The ids of rules. They are made of names and values, so that a change elsewhere in the schema keeps them.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::rules::Rule;
use crate::ir::rules::nodes::Nodes;
use crate::ir::rules::test::{Test, ValueTest};
use crate::ir::simplified::Grammar;
use crate::support::collections::distinct;
use crate::support::names::Interner;
use crate::support::numbering::first_free;

/// How many names and values follow that of the definition.
const MOST_WORDS: usize = 5;

#[derive(Default)]
pub struct Ids {
    taken: FxHashSet<String>,
    last_numbers: FxHashMap<String, u32>,
}

impl Ids {
    /// The stem, with a number if that is taken.
    pub fn fresh(&mut self, stem: &str) -> String {
        let stem =
            if stem.starts_with(|c: char| c.is_ascii_digit()) { format!("n{stem}") } else { stem.into() };
        let last = self.last_numbers.entry(stem.clone()).or_insert(1);
        first_free(&stem, "-", last, |id| self.taken.insert(id.into()).then(|| id.into()))
    }

    /// The definition, then what the rule looks at: `adapter.type-fc_host-wwpn`.
    pub fn of_rule(&mut self, grammar: &Grammar, rule: &Rule) -> String {
        let mut words = Vec::new();
        rule.test.walk(&mut |test| words.extend(word(&grammar.names, test)));
        let words: Vec<&str> =
            distinct(words.iter().map(String::as_str)).into_iter().take(MOST_WORDS).collect();
        let words = if words.is_empty() { "content".into() } else { words.join("-") };
        self.fresh(&format!("{}.{words}", &grammar.names[grammar.defines[rule.source].name]))
    }
}

fn word(names: &Interner, test: &Test) -> Option<String> {
    let first_name = |nodes: &Nodes| match nodes {
        Nodes::Text => Some("text".into()),
        _ => Some(names[nodes.names()?.names.first()?.local].to_owned()),
    };
    match test {
        Test::Count(nodes, _) | Test::Every(nodes, _) | Test::Some(nodes, _) => first_name(nodes),
        Test::Order(order) => Some(format!("{}-first", first_name(&order.first[0])?)),
        Test::Sequence(_) => Some("order".into()),
        Test::Value(ValueTest::OneOf(_, texts)) => {
            let kept = texts[0].chars().filter(|&c| c.is_ascii_alphanumeric() || "_-".contains(c));
            Some(kept.take(20).collect::<String>()).filter(|word| !word.is_empty())
        }
        _ => None,
    }
}
