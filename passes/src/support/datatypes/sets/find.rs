//! Finds a text that one set has and others lack.

use std::rc::Rc;

use super::{Node, TextSet, TextSets};
use crate::support::answer::Answer;

impl TextSets {
    /// The plainest text that `wanted` has and none of `unwanted`.
    pub fn find(&mut self, wanted: TextSet, unwanted: &[TextSet]) -> Answer<Rc<str>> {
        let unwanted = self.union(unwanted);
        if let Some(known) = self.answers.get(&(wanted, unwanted)) {
            return known.clone();
        }
        let mut answer = Answer::None;
        for &member in &self.members(wanted).all {
            if self.covers(unwanted, member) {
                continue;
            }
            let mut samples = self.samples(member).into_iter();
            answer = Answer::Unknown;
            if let Some(text) = samples.find(|text| self.contains(member, text) && self.lacks(unwanted, text))
            {
                answer = Answer::Found(text.into());
                break;
            }
        }
        self.answers.insert((wanted, unwanted), answer.clone());
        answer
    }

    fn samples(&mut self, set: TextSet) -> Vec<String> {
        match self.node(set) {
            Node::Datatype(datatype) => self.checker.samples(&datatype).collect(),
            Node::Value(_, text) => vec![text.to_string()],
            Node::Union(parts) => parts.iter().flat_map(|&part| self.samples(part)).collect(),
            Node::Intersection(a, b) | Node::Difference(a, b) => [self.samples(a), self.samples(b)].concat(),
            Node::List(_) | Node::Opaque(_) => ["a", "1", "a a", "1 1", ""].map(String::from).into(),
        }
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
                    self.checker.includes_value(&wide, *base, text)
                }
                _ => false,
            })
    }
}
