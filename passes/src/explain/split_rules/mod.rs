//! `split-rules`: splits each rule into some that ask one thing each, so that a message names what is wrong.
//!
//! Needs simplified rules. A choice is split by the attribute or child that best tells its branches apart,
//! and what then follows from several answers is said once. Afterwards the rules together reject the same
//! elements as before. A choice stays whole if no question helps, or past the budget.
//!
//! ```text
//! @type = 'fc' and @wwpn and not(@name) or @type = 'scsi' and @name and not(@wwpn)
//! =>
//! with type="fc" needs wwpn       with name needs type="scsi"
//! with type="scsi" needs name     with wwpn needs type="fc"
//! ```

mod clause;
mod question;

use rustc_hash::FxHashMap;

use self::clause::{Clause, answers_by_clause};
use self::question::{Answer, Question};
use crate::analysis::facts::{Facts, Types, Values};
use crate::ir::rules::Explained;
use crate::ir::rules::nodes::Nodes;
use crate::ir::rules::test::Test;
use crate::support::budgets::{MAX_SPLIT_GROWTH, MAX_SPLIT_QUESTIONS, MAX_SPLIT_STEPS};
use crate::support::collections::{distinct, grouped};
use crate::support::name_classes::union;
use crate::support::names::NameClass;
use crate::support::occurs::Occurs;
use crate::support::session::Session;

/// A choice up to this size reads well as "either ... or".
const MOST_OFFERED: usize = 12;
/// A message offers up to this many values rather than name the wrong one.
const MOST_OFFERED_VALUES: usize = 8;

pub fn run(Explained { schema, constraints, .. }: &mut Explained, _: &mut Session) {
    let types = Types::of(schema);
    // Many types take one choice of attributes from a definition.
    let mut known = FxHashMap::default();
    constraints.rewrite(|type_id, test| {
        let facts = types.facts(type_id);
        let split = || Splitter { fuel: MAX_SPLIT_STEPS }.rules(test, &facts);
        match known_of_attributes(test, &facts) {
            Some(attributes) => known.entry((test.clone(), attributes)).or_insert_with(split).clone(),
            None => split(),
        }
    });
}

/// All the facts that bear on a test, if it looks only at attributes.
fn known_of_attributes(test: &Test, facts: &Facts) -> Option<Vec<(Occurs, Vec<Values>)>> {
    fn list<'a>(test: &'a Test, found: &mut Vec<&'a NameClass>) -> Option<()> {
        match test {
            Test::All(parts) | Test::Any(parts) => {
                return parts.iter().try_for_each(|part| list(part, found));
            }
            Test::Count(Nodes::Attributes(names), _) | Test::Every(Nodes::Attributes(names), _) => {
                found.push(names)
            }
            _ => return None,
        }
        Some(())
    }
    let mut classes = Vec::new();
    list(test, &mut classes)?;
    let each = distinct(classes.iter().flat_map(|class| &class.names))
        .into_iter()
        .map(|&name| Nodes::Attributes(name.into()));
    Some(each.map(|nodes| (facts.bounds(&nodes), facts.inside(&nodes).values().to_vec())).collect())
}

/// What is left of a test after each answer that an element of its type can give.
struct Cases {
    question: Question,
    rests: Vec<(Answer, Test)>,
}

struct Splitter {
    fuel: usize,
}

impl Splitter {
    fn rules(&mut self, test: &Test, facts: &Facts) -> Vec<Test> {
        let clauses = self
            .clauses(test, facts)
            .into_iter()
            .map(|clause| clause.asked_of_only_child(facts).with_all_remedies());
        let clauses = clauses.map(|clause| (clause.conditions, clause.demand));
        let rules = grouped(clauses).into_iter().flat_map(|(conditions, demands)| {
            let condition = Test::all(conditions);
            with_unchecked_children_united(Test::joined(&distinct(demands)), facts)
                .into_iter()
                .map(move |demand| Test::when(condition.clone(), demand))
        });
        rules.collect()
    }

    fn clauses(&mut self, test: &Test, facts: &Facts) -> Vec<Clause> {
        match test {
            Test::All(parts) => {
                let (mut facts, mut clauses) = (facts.clone(), Vec::new());
                for part in parts {
                    clauses.extend(self.clauses(part, &facts));
                    facts.assume(part);
                }
                clauses
            }
            Test::Every(children @ Nodes::Children(_), inner) => {
                let inside = facts.inside(children);
                let rules = self.rules(&inside.simplify(inner), &inside);
                rules.into_iter().map(|rule| Test::every(children.clone(), rule).into()).collect()
            }
            Test::Any(branches) if !test.is_about_value() && !branches.iter().all(only_needs) => {
                let clauses =
                    self.best_cases(test, branches, facts).map(|cases| self.by_cases(test, &cases, facts));
                let size = |clause: &Clause| {
                    clause.conditions.iter().chain([&clause.demand]).map(Test::size).sum::<usize>()
                };
                let fits = |clauses: &Vec<Clause>| {
                    clauses.iter().map(size).sum::<usize>() <= MAX_SPLIT_GROWTH * test.size()
                };
                clauses.filter(fits).unwrap_or_else(|| vec![test.clone().into()])
            }
            _ => vec![test.clone().into()],
        }
    }

    fn best_cases(&mut self, test: &Test, branches: &[Test], facts: &Facts) -> Option<Cases> {
        let mut best = |questions: Vec<Question>| {
            let cases = questions.into_iter().filter_map(|question| self.cases(question, test, facts));
            cases.take(MAX_SPLIT_QUESTIONS).min_by_key(Cases::cost)
        };
        best(Question::all_about(test, facts)).or_else(|| {
            best(if test.size() > MOST_OFFERED { Question::about_parts(branches) } else { Vec::new() })
        })
    }

    /// `None` if the answer is known, or changes nothing.
    fn cases(&mut self, question: Question, test: &Test, facts: &Facts) -> Option<Cases> {
        let mut answers: Vec<_> =
            question.answers().into_iter().map(|one| (one, question.condition(&[one]))).collect();
        answers.retain(|(_, condition)| facts.simplify(condition) != Test::FALSE);
        (answers.len() > 1).then_some(())?;
        let size = test.size();
        self.fuel = self.fuel.checked_sub(answers.len() * size)?;
        let rest = |(answer, condition): &(Answer, Test)| (*answer, facts.assuming(condition).simplify(test));
        let rests: Vec<(Answer, Test)> = answers.iter().map(rest).collect();
        // Only an answer that settles something makes the recursion end.
        let settles = rests.iter().all(|(_, rest)| rest.size() < size)
            || answers
                .iter()
                .all(|(_, condition)| facts.assuming(condition).simplify(condition) == Test::TRUE)
                && rests.iter().any(|(_, rest)| rest != test);
        settles.then_some(Cases { question, rests })
    }

    fn by_cases(&mut self, test: &Test, Cases { question, rests }: &Cases, facts: &Facts) -> Vec<Clause> {
        let allowed: Vec<Answer> =
            rests.iter().filter(|(_, rest)| *rest != Test::FALSE).map(|case| case.0).collect();
        let mut clauses = Vec::new();
        if allowed.len() < rests.len() {
            clauses.extend(
                facts.simplify(&question.demand(&allowed)).into_conjuncts().into_iter().map(Clause::from),
            );
        }
        let mut found = Vec::new();
        for (answer, rest) in rests.iter().filter(|(answer, _)| allowed.contains(answer)) {
            let own = self.clauses(rest, &facts.assuming(&question.condition(&[*answer])));
            found.extend(own.into_iter().map(|clause| (clause, *answer)));
        }
        for (mut clause, answers) in answers_by_clause(found) {
            let others: Vec<Answer> =
                allowed.iter().copied().filter(|answer| !answers.contains(answer)).collect();
            let is_ban =
                clause.conditions.is_empty() && matches!(clause.demand, Test::Count(_, Occurs::NEVER));
            if is_ban && !others.is_empty() && is_better_turned(question, &answers, &others) {
                clause =
                    Clause { conditions: vec![clause.demand.negated()], demand: question.demand(&others) };
            } else if !others.is_empty() {
                let condition = question.condition(&answers);
                let mut broken = facts.assuming(&Test::All(clause.conditions.clone()));
                broken.assume(&clause.demand.clone().negated());
                match broken.simplify(&condition) {
                    rest if rest == Test::FALSE => continue,
                    rest if rest == Test::TRUE || self.fails(test, &broken) => {}
                    rest @ Test::Count(..) if matches!(condition, Test::Count(..)) => {
                        clause.conditions.insert(0, rest)
                    }
                    _ => clause.conditions.insert(0, condition),
                }
            }
            clauses.push(clause);
        }
        distinct(clauses)
    }

    /// Whether breaking a clause fails the test whatever the answer, so that the clause needs no condition.
    fn fails(&mut self, test: &Test, broken: &Facts) -> bool {
        let Some(fuel) = self.fuel.checked_sub(test.size()) else { return false };
        self.fuel = fuel;
        broken.simplify(test) == Test::FALSE
    }
}

impl Cases {
    /// Mostly the size of the choices that are left.
    fn cost(&self) -> usize {
        fn undecided(test: &Test) -> usize {
            match test {
                Test::All(parts) => parts.iter().map(undecided).sum(),
                Test::Any(_) if !test.is_about_value() => test.size(),
                Test::Every(_, inner) => undecided(inner),
                _ => 0,
            }
        }
        let rests = distinct(self.rests.iter().map(|(_, rest)| rest));
        self.question.awkwardness()
            * rests.into_iter().map(|rest| 4 * undecided(rest) + rest.size()).sum::<usize>()
    }
}

/// Children that a wildcard matches have no type to hold their rules, so those with the same demand share one.
fn with_unchecked_children_united(demands: Vec<Test>, facts: &Facts) -> Vec<Test> {
    let (mut others, mut by_demand) = (Vec::new(), Vec::new());
    for demand in demands {
        match &demand {
            Test::Every(children @ Nodes::Children(names), inner)
                if facts.inside(children).enforced.is_none() =>
            {
                by_demand.push((Test::clone(inner), names.clone()));
            }
            _ => others.push(demand),
        }
    }
    let united =
        |(inner, classes): (Test, Vec<NameClass>)| Test::every(Nodes::Children(union(&classes)), inner);
    others.into_iter().chain(grouped(by_demand).into_iter().map(united)).collect()
}

/// Whether a branch only asks for something to be there.
fn only_needs(branch: &Test) -> bool {
    matches!(
        branch,
        Test::Count(Nodes::Attributes(_) | Nodes::Children(_) | Nodes::Text, Occurs::ONE_OR_MORE)
    )
}

/// Whether "with x needs `allowing`" helps more than "with `banning` must not have x".
fn is_better_turned(question: &Question, banning: &[Answer], allowing: &[Answer]) -> bool {
    banning != [Answer::Yes]
        && (banning.contains(&Answer::Absent)
            || question.values_in(allowing) <= question.values_in(banning).max(MOST_OFFERED_VALUES))
}
