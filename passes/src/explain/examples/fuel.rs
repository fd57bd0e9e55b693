//! A bound on the search for an example, in steps, so that the result does not depend on the machine.

use std::cell::Cell;
use std::rc::Rc;

/// Its clones draw on the same supply.
#[derive(Clone, Default)]
pub struct Fuel(Rc<Cell<usize>>);

impl Fuel {
    pub fn refill(&self, steps: usize) {
        self.0.set(steps);
    }

    /// `None` once it has run out.
    pub fn burn(&self, steps: usize) -> Option<()> {
        self.0.set(self.0.get().saturating_sub(steps));
        self.is_left().then_some(())
    }

    pub fn is_left(&self) -> bool {
        self.0.get() > 0
    }
}
