//! `check-restrictions`: section 7 of the specification.
//!
//! Needs `notAllowed` pruned. Afterwards every live definition obeys 7.1 and 7.2, except that one which is
//! legal only inside a `list`, such as `xsd:int, xsd:int`, stays. A definition that breaks them is an error if
//! `start` leads to it, and is left out otherwise. Breaches of 7.3 and 7.4 are tolerated with a warning.
//!
//! ```text
//! start = element a { empty }   b = attribute b { start }   =>   start = element a { empty }
//! ```

mod name_sets;
mod overlaps;
mod placement;

use std::cell::OnceCell;

use super::forms::PatternForms;
use super::unreachable::{reachable, report_or_leave_out};
use crate::ir::simplified::Grammar;
use crate::support::report::tolerate;
use crate::support::session::Session;

pub fn run(grammar: &mut Grammar, session: &mut Session) {
    let summaries = PatternForms::of(grammar);
    // Most schemas have nothing to report, and then it does not matter what is reached.
    let reached = OnceCell::new();
    let is_reached = |define| reached.get_or_init(|| reachable(grammar)).contains_idx(define);
    let mut overlaps = overlaps::Checker::new(&summaries);
    let (mut breaches, mut tolerated) = (Vec::new(), Vec::new());
    for define in grammar.live_defines() {
        breaches
            .extend(placement::check_definition(&summaries, define, is_reached).map(|error| (define, error)));
        for pattern in grammar.descendants(grammar.defines[define].body) {
            breaches.extend(placement::check_pattern(&summaries, pattern).map(|error| (define, error)));
            overlaps.check(pattern, &|| is_reached(define), &mut tolerated);
        }
    }
    report_or_leave_out(grammar, breaches, session);
    for warning in tolerated {
        tolerate(session, warning, "RELAX NG forbids this, but it is converted all the same");
    }
}
