//! Small deterministic automata.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Letter, OverBudget, Term, Terms};
use crate::support::graphs::{Partition, components};

pub type State = usize;

/// What one state does.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Row {
    pub accepts: bool,
    /// Sorted by letter.
    pub moves: Vec<(Letter, State)>,
}

impl Row {
    pub fn includes(&self, other: &Row) -> bool {
        self.accepts >= other.accepts && other.moves.iter().all(|step| self.moves.binary_search(step).is_ok())
    }

    pub fn filtered(&self, keep: impl Fn(&(Letter, State)) -> bool) -> Row {
        Row { accepts: self.accepts, moves: self.moves.iter().copied().filter(keep).collect() }
    }

    pub fn is_dead_end(&self) -> bool {
        !self.accepts && self.moves.is_empty()
    }

    pub fn renumbered(&self, number: impl Fn(State) -> State) -> Row {
        Row {
            accepts: self.accepts,
            moves: self.moves.iter().map(|&(letter, to)| (letter, number(to))).collect(),
        }
    }
}

/// State 0 is the start. Every state can reach one that accepts.
#[derive(Clone, Debug)]
pub struct Automaton {
    pub rows: Vec<Row>,
}

impl Automaton {
    /// The automaton of a term over the letters below `letters`.
    pub fn of(
        terms: &mut Terms,
        term: Term,
        letters: Letter,
        most_states: usize,
    ) -> Result<Automaton, OverBudget> {
        let mut states: IndexSet<Term, FxBuildHasher> = [term].into_iter().collect();
        let mut rows = Vec::new();
        while let Some(&state) = states.get_index(rows.len()) {
            let mut row = Row { accepts: terms.is_nullable(state), moves: Vec::new() };
            for letter in 0..letters {
                match terms.derivative(state, letter) {
                    Term::NOTHING => {}
                    next => row.moves.push((letter, states.insert_full(next).0)),
                }
            }
            rows.push(row);
            if states.len() > most_states {
                return Err(OverBudget);
            }
        }
        Ok(Automaton { rows })
    }

    /// The least automaton for the words that are accepted from `start`.
    pub fn minimal_from(&self, start: State) -> Automaton {
        let mut reached: IndexSet<State, FxBuildHasher> = [start].into_iter().collect();
        let mut index = 0;
        while let Some(&state) = reached.get_index(index) {
            reached.extend(self.rows[state].moves.iter().map(|&(_, to)| to));
            index += 1;
        }
        let (mut block_of, mut blocks) = (vec![0; self.rows.len()], 1);
        loop {
            let mut rows: IndexSet<Row, FxBuildHasher> = IndexSet::default();
            let mut refined = block_of.clone();
            for &state in &reached {
                refined[state] = rows.insert_full(self.rows[state].renumbered(|to| block_of[to])).0;
            }
            if rows.len() == blocks {
                return Automaton { rows: rows.into_iter().collect() };
            }
            if rows.len() == reached.len() {
                let rows = reached.iter().map(|&state| self.rows[state].renumbered(|to| refined[to]));
                return Automaton { rows: rows.collect() };
            }
            (block_of, blocks) = (refined, rows.len());
        }
    }

    /// For each state, the least state of its orbit: of those that it can reach and be reached from.
    pub fn orbits(&self) -> Vec<State> {
        let successors: Vec<Vec<State>> =
            self.rows.iter().map(|row| row.moves.iter().map(|&(_, to)| to).collect()).collect();
        let mut orbit_of = vec![0; self.rows.len()];
        for component in components(&successors) {
            component.iter().for_each(|&state| orbit_of[state] = component[0]);
        }
        orbit_of
    }

    /// Adds moves to states and merges states, and then merges further ones wherever a letter would lead to two.
    pub fn absorb(&mut self, additions: Vec<(State, Row)>, merges: Vec<(State, State)>) {
        let (mut additions, mut merges) = (additions, merges);
        let mut states = Partition::default();
        loop {
            if let Some((state, added)) = additions.pop() {
                let row = &mut self.rows[states.leader(state)];
                row.accepts |= added.accepts;
                for (letter, to) in added.moves {
                    match row.moves.binary_search_by_key(&letter, |step| step.0) {
                        Ok(index) => merges.push((row.moves[index].1, to)),
                        Err(index) => row.moves.insert(index, (letter, to)),
                    }
                }
            } else if let Some((a, b)) = merges.pop() {
                let (a, b) = (states.leader(a), states.leader(b));
                if a != b {
                    states.unite(a, b);
                    additions.push((a.min(b), std::mem::take(&mut self.rows[a.max(b)])));
                }
            } else {
                break;
            }
        }
        self.rows = self.rows.iter().map(|row| row.renumbered(|to| states.leader(to))).collect();
        *self = self.minimal_from(0);
    }
}
