//! Makes an automaton accept more until a deterministic expression can follow it.
//!
//! Each step either mends the orbits or makes two states one, whichever adds the fewest short words.

use super::automaton::Automaton;
use super::{Expression, Failure, Letter, orbits};

const MOST_STEPS: usize = 12;
/// In a larger automaton, only the orbits are mended.
const MOST_STATES_FOR_PAIRS: usize = 12;
/// Up to this length, words are counted.
const WORD_LENGTH: usize = 10;

pub fn closest(mut automaton: Automaton, letters: Letter, most_size: usize) -> Option<Expression> {
    if let Ok(exact) = orbits::express(&automaton, most_size) {
        return Some(exact);
    }
    let mut best: Option<(f64, Expression)> = None;
    for _ in 0..MOST_STEPS {
        let mut steps: Vec<(f64, Automaton)> =
            steps_from(&automaton, most_size).into_iter().map(|step| (share(&step, letters), step)).collect();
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

fn steps_from(automaton: &Automaton, most_size: usize) -> Vec<Automaton> {
    let mut steps = vec![automaton.clone()];
    steps.extend((!automaton.rows[0].accepts).then(|| unrolled(automaton)));
    steps.iter_mut().for_each(|step| orbits::mend(step, most_size));
    let states = Some(automaton.rows.len()).filter(|&states| states <= MOST_STATES_FOR_PAIRS).unwrap_or(0);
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

/// The share of the words of each length that it accepts, summed.
fn share(automaton: &Automaton, letters: Letter) -> f64 {
    let mut weights = vec![0.0; automaton.rows.len()];
    weights[0] = 1.0;
    let mut sum = 0.0;
    for _ in 0..=WORD_LENGTH {
        let mut next = vec![0.0; weights.len()];
        for (row, weight) in automaton.rows.iter().zip(weights) {
            sum += if row.accepts { weight } else { 0.0 };
            row.moves.iter().for_each(|&(_, to)| next[to] += weight / f64::from(letters));
        }
        weights = next;
    }
    sum
}
