//! Comparing languages by walking their derivatives side by side, shortest words first.

use std::ops::ControlFlow;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::difference::Difference;
use super::{Letter, Term, Terms};
use crate::support::budgets::MAX_COMPARISON_STATES;

/// The search gave up before it had an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OverBudget;

impl Terms {
    /// A short word of `wide` that `narrow` lacks.
    pub fn excess(&mut self, wide: Term, narrow: Term) -> Result<Option<Vec<Letter>>, OverBudget> {
        if let Some(Difference { before, wide, narrow: part, after }) = self.difference(wide, narrow) {
            let Some(word) = self.excess(wide, part)? else { return Ok(None) };
            let word = [&*self.shortest_word(before), &word, &*self.shortest_word(after)].concat();
            if !self.has_word(narrow, word.iter().copied()) {
                return Ok(Some(word));
            }
        }
        let found = self.search(&[wide, narrow], |terms, state| {
            let (wide, narrow) = (state[0], state[1]);
            if wide == narrow || wide == Term::NOTHING {
                ControlFlow::Continue(false)
            } else if narrow == Term::NOTHING || terms.is_nullable(wide) && !terms.is_nullable(narrow) {
                ControlFlow::Break(terms.shortest_word(wide))
            } else {
                ControlFlow::Continue(true)
            }
        })?;
        Ok(found.map(|(start, end)| [&start, &*end].concat()))
    }

    /// Whether `narrow` provably has every word of `wide`.
    pub fn is_covered(&mut self, wide: Term, narrow: Term) -> bool {
        self.excess(wide, narrow) == Ok(None)
    }

    /// Shows `visit` the derivatives of `roots` by ever longer words. It says whether to go on from
    /// there, or breaks with a value, which is returned with the word.
    pub fn search<T>(
        &mut self,
        roots: &[Term],
        mut visit: impl FnMut(&Terms, &[Term]) -> ControlFlow<T, bool>,
    ) -> Result<Option<(Vec<Letter>, T)>, OverBudget> {
        match visit(self, roots) {
            ControlFlow::Break(value) => return Ok(Some((Vec::new(), value))),
            ControlFlow::Continue(false) => return Ok(None),
            ControlFlow::Continue(true) => {}
        }
        let letters: Vec<Letter> =
            self.classes(roots).iter().filter_map(|class| class.iter().next()).collect();
        // Each state with the state and the letter that first led to it.
        let mut states: IndexMap<Vec<Term>, (usize, Letter), FxBuildHasher> = IndexMap::default();
        states.insert(roots.to_vec(), (0, 0));
        let (mut index, mut next) = (0, Vec::new());
        while let Some((state, _)) = states.get_index(index) {
            let state = state.clone();
            for &letter in &letters {
                next.clear();
                next.extend(state.iter().map(|&term| self.derivative(term, letter)));
                if next.iter().all(|&term| term == Term::NOTHING) || states.contains_key(&next) {
                    continue;
                }
                match visit(self, &next) {
                    ControlFlow::Break(value) => {
                        let steps = std::iter::successors(Some((index, letter)), |&(from, _)| {
                            (from != 0).then(|| states[from])
                        });
                        let mut word: Vec<Letter> = steps.map(|(_, letter)| letter).collect();
                        word.reverse();
                        return Ok(Some((word, value)));
                    }
                    ControlFlow::Continue(true) if states.len() == MAX_COMPARISON_STATES => {
                        return Err(OverBudget);
                    }
                    ControlFlow::Continue(true) => _ = states.insert(next.clone(), (index, letter)),
                    ControlFlow::Continue(false) => {}
                }
            }
            index += 1;
        }
        Ok(None)
    }
}
