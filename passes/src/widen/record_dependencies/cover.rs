//! Whether some boxes fill the box around them.
//!
//! Each branch of a choice is a box: it allows some states in each dimension, in any mix. A dimension
//! lists its states with the branches that allow each. A gap is a state for each dimension such that no
//! branch allows them all.

use rustc_hash::FxHashSet;

use crate::support::budgets::MAX_ATTRIBUTE_COVER_STEPS;
use crate::support::language::{Letters, OverBudget};

pub type Dimension<S> = Vec<(Letters, S)>;

/// A state for each dimension, and whether the gap depends on it.
pub type Point<'a, S> = Vec<(&'a S, bool)>;

pub struct Cover<'a, S> {
    dimensions: &'a [Dimension<S>],
    /// For each dimension, the branches that allow everything from there on.
    unconstrained: Vec<Letters>,
    /// Dimensions and sets of branches from which there is no gap.
    filled: FxHashSet<(usize, Letters)>,
}

impl<'a, S> Cover<'a, S> {
    pub fn new(dimensions: &'a [Dimension<S>], all: &Letters) -> Cover<'a, S> {
        let mut unconstrained = vec![all.clone(); dimensions.len() + 1];
        for (index, states) in dimensions.iter().enumerate().rev() {
            unconstrained[index] = states
                .iter()
                .fold(unconstrained[index + 1].clone(), |rest, state| rest.intersection(&state.0));
        }
        Cover { dimensions, unconstrained, filled: FxHashSet::default() }
    }

    /// A point that none of these branches allows. Earlier states are preferred.
    pub fn gap(&mut self, branches: &Letters) -> Result<Option<Point<'a, S>>, OverBudget> {
        let mut point = Vec::new();
        Ok(self.extend(&mut point, branches)?.then_some(point))
    }

    fn extend(&mut self, point: &mut Point<'a, S>, branches: &Letters) -> Result<bool, OverBudget> {
        let index = point.len();
        if branches.is_empty() {
            point.extend(self.dimensions[index..].iter().map(|states| (&states[0].1, false)));
            return Ok(true);
        }
        if branches.intersects(&self.unconstrained[index]) || self.filled.contains(&(index, branches.clone()))
        {
            return Ok(false);
        }
        if self.filled.len() > MAX_ATTRIBUTE_COVER_STEPS {
            return Err(OverBudget);
        }
        for (allowing, state) in &self.dimensions[index] {
            point.push((state, !branches.is_subset(allowing)));
            if self.extend(point, &branches.intersection(allowing))? {
                return Ok(true);
            }
            point.pop();
        }
        self.filled.insert((index, branches.clone()));
        Ok(false)
    }
}
