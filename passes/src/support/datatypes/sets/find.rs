//! Finds a text that one set has and others lack, or proves that there is none.
//!
//! It goes from cheap to dear: evident inclusions, samples, the neighbours of bounds, and only then a search.

use std::rc::Rc;

use super::{Node, TextSet, TextSets};
use crate::support::answer::Answer;
use crate::support::budgets::{MAX_FAILED_TEXT_SEARCHES, MAX_SEARCHED_MEMBERS};
use crate::support::datatypes::WhiteSpace;
use crate::support::quirks::texts as quirks;

/// How odd a text looks in an example.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Oddness {
    Plain,
    Empty,
    BeyondAscii,
    Padded,
}

impl Oddness {
    fn of(text: &str) -> Oddness {
        match text {
            "" => Oddness::Empty,
            _ if WhiteSpace::Collapse.normalize(text) != text => Oddness::Padded,
            _ if text.bytes().any(|byte| byte > b'~') => Oddness::BeyondAscii,
            _ => Oddness::Plain,
        }
    }
}

/// The search for a text of `member` that `unwanted` lacks.
#[derive(Clone, Copy)]
struct Question {
    member: TextSet,
    unwanted: TextSet,
}

/// The plainest answer so far.
#[derive(Default)]
struct Best(Option<(Oddness, String)>);

impl Best {
    /// Keeps the text if it is a better answer. True if no answer can be better.
    fn offer(&mut self, sets: &mut TextSets, question: Question, text: String) -> bool {
        let oddness = Oddness::of(&text);
        let is_better = self.0.as_ref().is_none_or(|(best, _)| oddness < *best)
            && sets.contains(question.member, &text)
            && sets.lacks(question.unwanted, &text)
            && !sets.is_disputed(question, &text);
        if is_better {
            self.0 = Some((oddness, text));
        }
        is_better && oddness == Oddness::Plain
    }
}

impl TextSets {
    /// The plainest text that `wanted` has and none of `unwanted`, and on which validators agree.
    pub fn find(&mut self, wanted: TextSet, unwanted: &[TextSet]) -> Answer<Rc<str>> {
        let unwanted = self.union(unwanted);
        if let Some(known) = self.answers.get(&(wanted, unwanted)) {
            return known.clone();
        }
        let mut best = Best::default();
        let is_empty = wanted == unwanted || self.explore(wanted, unwanted, &mut best);
        let answer = match best.0 {
            Some((_, text)) => Answer::Found(text.into()),
            None if is_empty => Answer::None,
            None => Answer::Unknown,
        };
        self.answers.insert((wanted, unwanted), answer.clone());
        answer
    }

    /// Whether validators agree that `set` lacks `text`.
    pub fn surely_lacks(&mut self, set: TextSet, text: &str) -> bool {
        self.lacks(set, text) && !self.is_disputed(Question { member: TextSet::ANY, unwanted: set }, text)
    }

    /// Whether `wide` provably has every text of `narrow`. It is quicker than `find`, as any text refutes it.
    pub fn includes(&mut self, wide: TextSet, narrow: TextSet) -> bool {
        let is_included = |sets: &mut TextSets, member: TextSet| {
            sets.covers(wide, member)
                || sets
                    .samples(member)
                    .iter()
                    .all(|text| !sets.contains(member, text) || sets.contains(wide, text))
                    && sets.find(member, &[wide]) == Answer::None
        };
        wide == narrow || self.members(narrow).all.iter().all(|&member| is_included(self, member))
    }

    /// Offers texts to `best` until one is plain. True if it is proved that there is none to offer.
    fn explore(&mut self, wanted: TextSet, unwanted: TextSet, best: &mut Best) -> bool {
        let mut open = Vec::new();
        for &member in &self.members(wanted).all {
            let question = Question { member, unwanted };
            if !self.covers(unwanted, member) {
                if self.samples(member).iter().any(|text| best.offer(self, question, text.clone())) {
                    return false;
                }
                open.push(question);
            }
        }
        let mut is_empty = open.len() <= MAX_SEARCHED_MEMBERS;
        for question in open.into_iter().take(MAX_SEARCHED_MEMBERS) {
            if question.member == TextSet::BLANK && best.0.is_some() {
                continue;
            }
            let rest = self.difference(question.member, unwanted);
            let leaves = self.leaves(rest);
            if self.candidates(&leaves).into_iter().any(|text| best.offer(self, question, text)) {
                return false;
            }
            if self.failed_searches == MAX_FAILED_TEXT_SEARCHES {
                return false;
            }
            let searched = self.search(rest, |sets, text| {
                is_empty = false;
                best.offer(sets, question, text)
            });
            is_empty &= searched.is_some();
            self.failed_searches += usize::from(searched.is_none() && best.0.is_none());
            if matches!(best.0, Some((Oddness::Plain, _))) {
                return false;
            }
        }
        is_empty
    }

    /// Whether `wide` evidently has every text of `member`, which is no union.
    fn covers(&mut self, wide: TextSet, member: TextSet) -> bool {
        let (members, narrow) = (self.members(wide), self.node(member));
        wide == TextSet::ANY
            || members.all.contains(&member)
            || matches!(&narrow, Node::Value(base, text) if members.values.includes(*base, text))
            || members.others.iter().any(|&other| match (self.node(other), &narrow) {
                (Node::Datatype(wide), Node::Datatype(narrow)) => wide.includes(narrow),
                (Node::Datatype(wide), Node::Value(base, text)) => {
                    self.checker.includes_value(&wide, *base, text) && !quirks::is_disputed(&wide, text)
                }
                (Node::List(wide), &Node::List(narrow)) => self.terms.is_covered(narrow, wide),
                _ => false,
            })
    }

    /// Whether validators may differ on the text, or on a token of it, for a type in the question.
    fn is_disputed(&mut self, question: Question, text: &str) -> bool {
        let [wanted, unwanted] = [question.member, question.unwanted].map(|set| self.leaves(set));
        let leaves: Vec<Node> = wanted.iter().chain(&unwanted).map(|&leaf| self.node(leaf)).collect();
        let has_list = leaves.iter().any(|leaf| matches!(leaf, Node::List(_)));
        WhiteSpace::tokens(text).filter(|_| has_list).chain([text]).any(|text| {
            // The prefix in a value of the schema is one that examples declare.
            let is_own_name = |leaf: &Node| matches!(leaf, Node::Value(base, own) if base.is_qualified_name() && **own == *text);
            let is_misordered = |leaf: &Node| match leaf {
                Node::Datatype(datatype) => datatype.facets.iter().any(|facet| facet.kind.is_bound()) && quirks::is_misordered(datatype.base, text),
                Node::Value(base, own) => **own != *text && quirks::is_misordered(*base, text),
                _ => false,
            };
            let is_disputed_by = |leaf: &Node| match leaf {
                Node::Datatype(datatype) => quirks::is_disputed(datatype, text),
                Node::Value(base, value) => quirks::is_disputed_as(*base, value, text),
                _ => false,
            };
            leaves[..wanted.len()].iter().any(is_misordered) || (!leaves.iter().any(is_own_name) && leaves.iter().any(is_disputed_by))
        })
    }
}
