//! One demand, with the conditions under which it is made.

use super::question::Answer;
use crate::analysis::facts::Facts;
use crate::ir::rules::nodes::Nodes;
use crate::ir::rules::test::Test;
use crate::support::collections::{distinct, grouped};
use crate::support::name_classes::{partition, union};
use crate::support::names::NameClass;
use crate::support::occurs::Occurs;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Clause {
    pub conditions: Vec<Test>,
    pub demand: Test,
}

impl From<Test> for Clause {
    fn from(demand: Test) -> Clause {
        Clause { conditions: Vec::new(), demand }
    }
}

impl Clause {
    /// "Without a title it needs an info" hides that a title would do, so it becomes "needs a title or an info".
    pub fn with_all_remedies(mut self) -> Clause {
        if let Test::Count(needed, Occurs::ONE_OR_MORE) = &mut self.demand {
            self.conditions.retain(|condition| {
                let Test::Count(absent, Occurs::NEVER) = condition else { return true };
                let Some((absent, own)) = absent.names_beside(needed) else { return true };
                *needed = needed.with_names(union([absent, own]));
                false
            });
        }
        self
    }
    /// If the demand is on a child of which there is at most one, the conditions on that child move to it.
    pub fn asked_of_only_child(mut self, facts: &Facts) -> Clause {
        if let Test::Every(child @ Nodes::Children(_), demand) = &self.demand
            && facts.has_at_most_one(child)
        {
            let mut own = Vec::new();
            self.conditions.retain(|condition| match condition {
                Test::Some(nodes, inner) if nodes == child => {
                    own.push(Test::clone(inner));
                    false
                }
                _ => true,
            });
            self.demand = Test::every(child.clone(), Test::when(Test::all(own), Test::clone(demand)));
        }
        self
    }
}

/// The answers from which each clause follows. Names that the same answers ban make one clause.
pub fn answers_by_clause(found: Vec<(Clause, Answer)>) -> Vec<(Clause, Vec<Answer>)> {
    let (mut bans, mut others) = (Vec::new(), Vec::new());
    for (clause, answer) in found {
        match &clause.demand {
            Test::Count(nodes @ (Nodes::Attributes(names) | Nodes::Children(names)), Occurs::NEVER) => {
                bans.push((
                    (clause.conditions, nodes.with_names(NameClass::default())),
                    (names.clone(), answer),
                ));
            }
            _ => others.push((clause, answer)),
        }
    }
    let mut clauses: Vec<(Clause, Vec<Answer>)> = grouped(others).into_iter().collect();
    for ((conditions, kind), bans) in grouped(bans) {
        let parts = partition(&bans.iter().map(|(names, _)| names).collect::<Vec<_>>());
        let by_answers = parts.into_iter().map(|(names, mut holders)| {
            holders.sort_unstable();
            (distinct(holders.into_iter().map(|index| bans[index].1)), names)
        });
        for (answers, classes) in grouped(by_answers) {
            let demand = Test::none(kind.with_names(union(&classes)));
            clauses.push((Clause { conditions: conditions.clone(), demand }, answers));
        }
    }
    clauses
}
