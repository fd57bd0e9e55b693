//! Compares what the contents of elements accept. The answer is a counterexample, a proof that there is none, or that
//! a budget ran out.
//!
//! A content becomes a regular expression whose letters are its attributes, children and texts ([`leaves`]). The
//! [`search`] walks the derivatives of several such expressions side by side, as a RELAX NG validator would on every
//! input at once. Its [`moves`] are real attributes and children, so what it finds is XML, and [`faults`] says what
//! is wrong with that.

mod faults;
mod instances;
mod leaves;
mod moves;
mod search;
mod shared;
mod validate;

use std::rc::Rc;

use la_arena::ArenaMap;
use rustc_hash::FxHashMap;

pub use self::faults::{Diagnosis, Fault, Mention};
pub use self::leaves::{Content, Leaf, Name};
pub use self::search::{AtMostOne, Query};
use crate::analysis::equal_contents::ContentClasses;
use crate::analysis::text_sets::Texts;
use crate::ir::simplified::{CheckedGrammar, PatternId};
use crate::support::document::{Part, UnusedNames};
use crate::support::language::{Term, Terms};

pub struct Comparer<'g> {
    pub grammar: &'g CheckedGrammar,
    pub terms: Terms,
    pub texts: Texts,
    pub unused_names: UnusedNames,
    fuel: usize,
    classes: Rc<ContentClasses>,
    alphabet: leaves::Alphabet,
    by_pattern: ArenaMap<PatternId, Term>,
    /// One content for each class of equal ones, so that equal elements share a letter.
    by_class: FxHashMap<u32, PatternId>,
    /// The smallest instance of a pattern, or the greatest depth at which there is none.
    instances: ArenaMap<PatternId, Result<Part, usize>>,
    routes: instances::Routes,
    verdicts: validate::Verdicts,
    differences: moves::Differences,
}

impl<'g> Comparer<'g> {
    pub fn new(grammar: &'g CheckedGrammar, classes: Rc<ContentClasses>, unused_names: UnusedNames) -> Self {
        let (terms, texts, alphabet, by_pattern, by_class) = Default::default();
        let (instances, routes, verdicts, differences) = Default::default();
        Comparer {
            grammar,
            terms,
            texts,
            unused_names,
            fuel: 0,
            classes,
            alphabet,
            by_pattern,
            by_class,
            instances,
            routes,
            verdicts,
            differences,
        }
    }

    /// Sets the steps that are left.
    pub fn refuel(&mut self, steps: usize) {
        (self.fuel, self.terms.work) = (steps, 0);
    }

    /// Uses up some steps beside the work on terms, and gives those that are left. Once there are none, every search
    /// answers `Unknown`.
    pub fn burn(&mut self, steps: usize) -> usize {
        self.fuel = self.fuel.saturating_sub(steps + std::mem::take(&mut self.terms.work));
        self.fuel
    }
}
