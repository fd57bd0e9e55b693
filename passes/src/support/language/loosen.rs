//! Makes an automaton accept more until a deterministic expression can follow it.
//!
//! Each step mends the orbits, makes two states one or frees the ends of words, whichever adds the fewest
//! short words.

use super::automaton::Automaton;
use super::{Expression, Failure, Letter, Letters, Term, Terms, orbits};
use crate::support::budgets::{MAX_LOOSENING_PAIR_STATES, MAX_LOOSENING_STEPS, MAX_LOOSENING_WORD_LENGTH};
use crate::support::occurs::Occurs;

/// `term` is over letters that each stand for one of `classes`.
pub fn closest(
    terms: &mut Terms,
    term: Term,
    classes: &[Letters],
    most_states: usize,
    most_size: usize,
) -> Option<Expression> {
    let automaton_of = |terms: &mut Terms, term| {
        Some(Automaton::of(terms, term, classes.len() as Letter, most_states).ok()?.minimal_from(0))
    };
    let mut automaton = automaton_of(terms, term)?;
    if let Ok(exact) = orbits::express(&automaton, most_size) {
        return Some(exact);
    }
    // A document is likelier to hold one of many names than a single one, but not in proportion.
    let weights: Vec<f64> = classes.iter().map(|class| (class.len() as f64).sqrt()).collect();
    let mut further =
        Vec::from_iter(with_free_ends(terms, term, &automaton).and_then(|term| automaton_of(terms, term)));
    let mut best: Option<(f64, Expression)> = None;
    for _ in 0..MAX_LOOSENING_STEPS {
        let mut steps: Vec<(f64, Automaton)> = steps_from(&automaton, most_size)
            .into_iter()
            .chain(further.drain(..))
            .map(|step| (share(&step, &weights), step))
            .collect();
        steps.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut unfinished = None;
        for (share, step) in steps {
            if best.as_ref().is_some_and(|best| best.0 <= share) {
                break;
            }
            match orbits::express(&step, most_size) {
                Ok(expression) => best = Some((share, expression)),
                Err(Failure::Impossible) => unfinished = unfinished.or(Some(step)),
                Err(Failure::OverBudget) => {}
            }
        }
        let Some(step) = unfinished else { break };
        automaton = step;
    }
    best.map(|(_, expression)| expression)
}

/// The term in a loop, with any run after it of the letters that can lead from one word to a longer one.
fn with_free_ends(terms: &mut Terms, term: Term, automaton: &Automaton) -> Option<Term> {
    let rows = &automaton.rows;
    let onward = rows.iter().filter(|row| row.accepts).flat_map(|row| &row.moves);
    let letters: Letters = onward.filter(|&&(_, to)| rows[to].accepts).map(|&(letter, _)| letter).collect();
    let tail = (!letters.is_empty()).then(|| terms.any_of(letters))?;
    let round = terms.then(term, tail);
    Some(terms.repeat(round, Occurs::ONE_OR_MORE))
}

fn steps_from(automaton: &Automaton, most_size: usize) -> Vec<Automaton> {
    let mut steps = vec![automaton.clone()];
    steps.extend((!automaton.rows[0].accepts).then(|| unrolled(automaton)));
    steps.iter_mut().for_each(|step| orbits::mend(step, most_size));
    let states =
        Some(automaton.rows.len()).filter(|&states| states <= MAX_LOOSENING_PAIR_STATES).unwrap_or(0);
    for pair in (0..states).flat_map(|a| (0..a).map(move |b| (a, b))) {
        let mut merged = automaton.clone();
        merged.absorb(Vec::new(), vec![pair]);
        steps.push(merged);
    }
    steps
}

/// The same language, with states of their own for the time before the first word ends. Mending the
/// others then leaves the required start alone.
fn unrolled(automaton: &Automaton) -> Automaton {
    let (rows, later) = (&automaton.rows, automaton.rows.len());
    let before = rows.iter().map(|row| row.renumbered(|to| if rows[to].accepts { later + to } else { to }));
    Automaton { rows: before.chain(rows.iter().map(|row| row.renumbered(|to| later + to))).collect() }
}

/// The share of the words of each length that it accepts, summed, given the weight of each letter.
fn share(automaton: &Automaton, letters: &[f64]) -> f64 {
    let total: f64 = letters.iter().sum();
    let mut weights = vec![0.0; automaton.rows.len()];
    weights[0] = 1.0;
    let mut sum = 0.0;
    for _ in 0..=MAX_LOOSENING_WORD_LENGTH {
        let mut next = vec![0.0; weights.len()];
        for (row, weight) in automaton.rows.iter().zip(weights) {
            sum += if row.accepts { weight } else { 0.0 };
            row.moves.iter().for_each(|&(letter, to)| next[to] += weight * letters[letter as usize] / total);
        }
        weights = next;
    }
    sum
}
