//! The questions about an element whose answers tell the branches of a choice apart.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::analysis::facts::Facts;
use crate::ir::rules::nodes::Nodes;
use crate::ir::rules::test::{Test, ValueTest};
use crate::support::collections::{distinct, grouped};
use crate::support::datatypes::WhiteSpace;
use crate::support::occurs::Occurs;

/// The largest test that a message can name as its condition.
const MOST_ASKED: usize = 8;

/// Exactly one of its answers is true of an element.
pub struct Question {
    /// It is about the element at the end of these steps, each of which selects exactly one.
    path: Vec<Nodes>,
    topic: Topic,
    /// For a value: the sets of texts that no test tells apart.
    classes: Vec<Vec<Box<str>>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Topic {
    Holds(Test),
    /// Of an attribute, or else of the element.
    Value(Option<Nodes>, WhiteSpace),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Answer {
    Yes,
    No,
    /// An index into the classes.
    Listed(usize),
    Unlisted,
    Absent,
}

/// How often a test turns on a topic, and the lists of values that it names for it.
#[derive(Default)]
struct Mentions {
    weight: usize,
    lists: Vec<Vec<Box<str>>>,
}

type Topics = IndexMap<(Vec<Nodes>, Topic), Mentions, FxBuildHasher>;

impl Question {
    /// Those about values and about what is present, the most promising first.
    pub fn all_about(test: &Test, facts: &Facts) -> Vec<Question> {
        let mut topics = Topics::default();
        collect(test, facts, &[], &mut topics);
        topics.sort_by(|_, a, _, b| b.weight.cmp(&a.weight));
        let questions = topics.into_iter().map(|((path, topic), Mentions { lists, .. })| {
            let holders = grouped(
                lists.iter().zip(0..).flat_map(|(list, index)| list.iter().map(move |text| (text, index))),
            );
            let classes =
                grouped(holders.into_iter().map(|(text, holders): (_, Vec<usize>)| (holders, text.clone())));
            Question { path, topic, classes: classes.into_values().collect() }
        });
        questions.collect()
    }

    /// The last resort: whether some short part of a branch holds.
    pub fn about_parts(branches: &[Test]) -> Vec<Question> {
        let parts = distinct(branches.iter().flat_map(Test::conjuncts));
        let short =
            parts.into_iter().filter(|part| part.size() <= MOST_ASKED && !matches!(part, Test::Any(_)));
        short
            .map(|part| Question { path: Vec::new(), topic: Topic::Holds(part.clone()), classes: Vec::new() })
            .collect()
    }

    /// An author takes the value of an attribute for the kind of an element, and not what a child has.
    pub fn awkwardness(&self) -> usize {
        (if matches!(self.topic, Topic::Value(..)) { 2 } else { 3 }) + 2 * self.path.len()
    }

    pub fn answers(&self) -> Vec<Answer> {
        match &self.topic {
            Topic::Holds(_) => vec![Answer::Yes, Answer::No],
            Topic::Value(attribute, _) => {
                let listed = (0..self.classes.len()).map(Answer::Listed);
                listed.chain([Answer::Unlisted]).chain(attribute.as_ref().map(|_| Answer::Absent)).collect()
            }
        }
    }

    /// How many listed values some answers stand for.
    pub fn values_in(&self, answers: &[Answer]) -> usize {
        answers
            .iter()
            .map(|answer| if let Answer::Listed(class) = answer { self.classes[*class].len() } else { 0 })
            .sum()
    }

    /// The test that one of some answers is true, as a condition.
    pub fn condition(&self, answers: &[Answer]) -> Test {
        self.path.iter().rev().fold(self.at_the_end(answers), |inner, step| Test::some(step.clone(), inner))
    }

    /// The same as a demand, which then belongs to the element that it is about.
    pub fn demand(&self, answers: &[Answer]) -> Test {
        self.path.iter().rev().fold(self.at_the_end(answers), |inner, step| Test::every(step.clone(), inner))
    }

    fn at_the_end(&self, answers: &[Answer]) -> Test {
        let has = |answer| answers.contains(&answer);
        match &self.topic {
            Topic::Holds(test) => Test::any(
                [has(Answer::Yes).then(|| test.clone()), has(Answer::No).then(|| test.clone().negated())]
                    .into_iter()
                    .flatten(),
            ),
            Topic::Value(attribute, space) => {
                let classes = (0..self.classes.len())
                    .filter(|&class| has(Answer::Listed(class)) != has(Answer::Unlisted));
                let listed =
                    Test::one_of(*space, classes.flat_map(|class| self.classes[class].clone()).collect());
                let value = if has(Answer::Unlisted) { listed.negated() } else { listed };
                match attribute.clone() {
                    Some(attribute) if has(Answer::Absent) => Test::every(attribute, value),
                    Some(attribute) => Test::some(attribute, value),
                    None => value,
                }
            }
        }
    }
}

fn collect(test: &Test, facts: &Facts, path: &[Nodes], topics: &mut Topics) {
    let mut ask_presence = |nodes: Nodes, weight: usize| {
        topics.entry((path.to_vec(), Topic::Holds(Test::present(nodes)))).or_default().weight += weight;
    };
    match test {
        _ if test.is_about_value() => collect_values(test, None, path, topics),
        Test::All(parts) | Test::Any(parts) => {
            parts.iter().for_each(|part| collect(part, facts, path, topics))
        }
        // What a branch needs says more about it than what it bans.
        Test::Count(nodes, Occurs { min, max }) => {
            ask_presence(nodes.clone(), if *min > 0 { 3 } else { 1 });
            if let (Nodes::Attributes(names), true) = (nodes, *max != Some(0)) {
                names.names.iter().for_each(|&name| ask_presence(Nodes::Attributes(name.into()), 1));
            }
        }
        Test::Every(nodes, inner) if nodes.single_attribute().is_some() => {
            collect_values(inner, Some(nodes), path, topics);
        }
        Test::Every(nodes @ Nodes::Children(_), inner) => match facts.bounds(nodes) {
            Occurs::ONCE => {
                collect(inner, &facts.inside(nodes), &[path, std::slice::from_ref(nodes)].concat(), topics)
            }
            Occurs::OPTIONAL => ask_presence(nodes.clone(), 1),
            _ => {}
        },
        _ => {}
    }
}

fn collect_values(test: &Test, attribute: Option<&Nodes>, path: &[Nodes], topics: &mut Topics) {
    match test {
        Test::Value(ValueTest::OneOf(space, texts)) => {
            let mentions =
                topics.entry((path.to_vec(), Topic::Value(attribute.cloned(), *space))).or_default();
            mentions.weight += 4;
            mentions.lists.push(distinct(texts.iter().cloned()));
        }
        Test::Not(inner) => collect_values(inner, attribute, path, topics),
        _ => {}
    }
}
