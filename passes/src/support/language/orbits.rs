//! From a minimal automaton to a deterministic expression.
//!
//! This follows Brüggemann-Klein and Wood, *One-unambiguous regular languages* (1998), which finds an
//! expression whenever there is one. An orbit is a strongly connected set of states, and a gate is a
//! state that accepts or leaves its orbit. All gates of an orbit must leave it alike, and the orbit by
//! itself must fall apart once the moves that all its gates share are cut.

use rustc_hash::FxHashMap;

use super::automaton::{Automaton, Row, State};
use super::{Expression, Failure, Letters};
use crate::support::occurs::Occurs;

pub fn express(automaton: &Automaton, most_size: usize) -> Result<Expression, Failure> {
    Orbits::new(automaton, most_size).words_from(0)
}

/// Makes the automaton accept more, just where no deterministic expression can follow it.
pub fn mend(automaton: &mut Automaton, most_size: usize) {
    let orbits = Orbits::new(automaton, most_size);
    let (mut additions, mut merges) = (Vec::new(), Vec::new());
    for leader in (0..automaton.rows.len()).filter(|&state| orbits.orbit_of[state] == state) {
        let gates = orbits.gates(leader);
        if gates.iter().any(|(_, exit)| *exit != gates[0].1) {
            let (hub, _) = gates[0];
            additions.extend(
                gates.iter().flat_map(|(gate, exit)| [(hub, exit.clone()), (*gate, gates[0].1.clone())]),
            );
        } else if orbits.members(leader).any(|entry| orbits.words_inside(entry).is_err()) {
            merges.extend(orbits.members(leader).map(|member| (leader, member)));
        }
    }
    automaton.absorb(additions, merges);
}

struct Orbits<'a> {
    automaton: &'a Automaton,
    orbit_of: Vec<State>,
    most_size: usize,
    by_state: Vec<Option<Expression>>,
    by_exit: FxHashMap<Row, Expression>,
}

impl<'a> Orbits<'a> {
    fn new(automaton: &'a Automaton, most_size: usize) -> Orbits<'a> {
        let by_state = vec![None; automaton.rows.len()];
        Orbits { automaton, orbit_of: automaton.orbits(), most_size, by_state, by_exit: FxHashMap::default() }
    }

    fn members(&self, state: State) -> impl Iterator<Item = State> + '_ {
        (0..self.orbit_of.len()).filter(move |&other| self.orbit_of[other] == self.orbit_of[state])
    }

    fn exit(&self, state: State) -> Row {
        self.automaton.rows[state].filtered(|&(_, to)| self.orbit_of[to] != self.orbit_of[state])
    }

    fn gates(&self, state: State) -> Vec<(State, Row)> {
        self.members(state)
            .map(|member| (member, self.exit(member)))
            .filter(|(_, exit)| !exit.is_dead_end())
            .collect()
    }

    fn words_from(&mut self, state: State) -> Result<Expression, Failure> {
        if let Some(known) = &self.by_state[state] {
            return Ok(known.clone());
        }
        let gates = self.gates(state);
        if gates.iter().any(|(_, exit)| *exit != gates[0].1) {
            return Err(Failure::Impossible);
        }
        let words = Expression::sequence([self.words_inside(state)?, self.words_of_row(&gates[0].1)?]);
        if words.size > self.most_size {
            return Err(Failure::OverBudget);
        }
        Ok(self.by_state[state].insert(words).clone())
    }

    /// The words that lead from `entry` to a gate without leaving the orbit.
    fn words_inside(&self, entry: State) -> Result<Expression, Failure> {
        let stays = |&(_, to): &(_, State)| self.orbit_of[to] == self.orbit_of[entry];
        if !self.automaton.rows[entry].moves.iter().any(stays) {
            return Ok(Expression::empty());
        }
        let mut rows = vec![Row::default(); self.automaton.rows.len()];
        for member in self.members(entry) {
            rows[member] = self.automaton.rows[member].filtered(stays);
            rows[member].accepts = !self.exit(member).is_dead_end();
        }
        let mut orbit = Automaton { rows }.minimal_from(entry);

        let gates = || orbit.rows.iter().filter(|row| row.accepts);
        let shared = gates().take(1).flat_map(|gate| &gate.moves).copied();
        let shared = shared.filter(|step| gates().all(|gate| gate.moves.contains(step)));
        let again = Row { accepts: false, moves: shared.collect() };
        if again.moves.is_empty() {
            return Err(Failure::Impossible);
        }
        for gate in orbit.rows.iter_mut().filter(|row| row.accepts) {
            gate.moves.retain(|step| !again.moves.contains(step));
        }
        let mut cut = Orbits::new(&orbit, self.most_size);
        Ok(Expression::sequence([cut.words_from(0)?, cut.words_of_row(&again)?.repeat(Occurs::ZERO_OR_MORE)]))
    }

    /// The words that start with a row's moves. Where the row does all that some state does, that state's
    /// expression is used whole, which turns a tree of repeated tails back into `a?, b?, c?`.
    fn words_of_row(&mut self, row: &Row) -> Result<Expression, Failure> {
        if let Some(known) = self.by_exit.get(row) {
            return Ok(known.clone());
        }
        let rows = &self.automaton.rows;
        let (mut rest, mut alternatives) = (row.clone(), Vec::new());
        while !rest.moves.is_empty() {
            // A state outside any loop that has this very row is the one being worked on.
            let is_other = |state: State| rows[state] != *row || self.exit(state) != *row;
            let included = (0..rows.len()).filter(|&state| {
                (1..=rest.moves.len()).contains(&rows[state].moves.len())
                    && rest.includes(&rows[state])
                    && is_other(state)
            });
            let Some(state) = included.max_by_key(|&state| (rows[state].moves.len(), rows[state].accepts))
            else {
                break;
            };
            alternatives.push(self.words_from(state)?);
            rest.accepts &= !rows[state].accepts;
            rest.moves.retain(|step| rows[state].moves.binary_search(step).is_err());
        }
        while let Some(&(_, target)) = rest.moves.first() {
            let letters: Letters =
                rest.moves.iter().filter(|step| step.1 == target).map(|step| step.0).collect();
            rest.moves.retain(|step| step.1 != target);
            alternatives.push(Expression::sequence([Expression::letters(letters), self.words_from(target)?]));
        }
        alternatives.extend(rest.accepts.then(Expression::empty));
        let words = Expression::choice(alternatives);
        Ok(self.by_exit.entry(row.clone()).or_insert(words).clone())
    }
}
