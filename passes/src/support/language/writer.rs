//! Finds deterministic expressions for terms: exact ones if it can, and else close ones.

use rustc_hash::FxHashMap;

use super::automaton::Automaton;
use super::{Expression, Form, Letter, Letters, OverBudget, Term, Terms, chain, loosen, orbits};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Budget {
    pub states: usize,
    /// The `Expression::size` allowed beyond three times the term's own.
    pub growth: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The language has no deterministic expression.
    Impossible,
    OverBudget,
}

impl From<OverBudget> for Failure {
    fn from(_: OverBudget) -> Failure {
        Failure::OverBudget
    }
}

/// An expression whose letters are indexes into `classes`.
pub struct Written {
    pub expression: Expression,
    pub classes: Vec<Letters>,
}

impl Written {
    /// How many letters it holds when written out.
    pub fn letter_count(&self) -> usize {
        let (mut pending, mut count) = (vec![&self.expression], 0);
        while let Some(expression) = pending.pop() {
            match &*expression.form {
                Form::Letters(own) => {
                    count += own.iter().map(|class| self.classes[class as usize].len()).sum::<usize>()
                }
                Form::Sequence(parts) | Form::Choice(parts) => pending.extend(parts),
                Form::Repeat(inner, _) => pending.push(inner),
            }
        }
        count
    }
}

/// Works on classes of letters, so terms of one shape share their result.
#[derive(Default)]
pub struct Writer {
    by_shape: FxHashMap<(Term, Budget), Result<Expression, Failure>>,
}

impl Writer {
    pub fn exact(&mut self, terms: &mut Terms, term: Term, budget: Budget) -> Result<Written, Failure> {
        if terms.estimate_states(term) > budget.states.saturating_mul(4) {
            return Err(Failure::OverBudget);
        }
        let (shape, classes) = shape_of(terms, term);
        let result = self.by_shape.entry((shape, budget)).or_insert_with(|| {
            let automaton = Automaton::of(terms, shape, classes.len() as Letter, budget.states)?;
            orbits::express(&automaton.minimal_from(0), most_size(terms, shape, budget))
        });
        result.clone().map(|expression| Written { expression, classes })
    }

    /// An expression with all the words of `term` and, within the budget, few others.
    pub fn widened(&mut self, terms: &mut Terms, term: Term, budget: Budget) -> Written {
        let (shape, classes) = shape_of(terms, term);
        let letters = classes.len() as Letter;
        let most_size = most_size(terms, shape, budget);
        let loosened = loosen::closest(terms, shape, &classes, budget.states, most_size);
        Written { expression: loosened.unwrap_or_else(|| chain::chain(terms, shape, letters)), classes }
    }

    /// An expression with all the words of `term` in which no letter occurs twice.
    pub fn chain(terms: &mut Terms, term: Term) -> Written {
        let (shape, classes) = shape_of(terms, term);
        Written { expression: chain::chain(terms, shape, classes.len() as Letter), classes }
    }
}

fn shape_of(terms: &mut Terms, term: Term) -> (Term, Vec<Letters>) {
    let classes = terms.classes(&[term]);
    let shape = terms.substitute(term, &mut |terms, letters| {
        let indexes = (0..).zip(&classes).filter(|(_, class)| class.intersects(letters));
        terms.letters(indexes.map(|(index, _)| index).collect())
    });
    (shape, classes)
}

fn most_size(terms: &Terms, term: Term, budget: Budget) -> usize {
    terms.size(term).min(budget.states) * 3 + budget.growth
}
