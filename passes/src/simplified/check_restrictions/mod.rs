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
mod summary;

use self::summary::Summaries;
use super::Grammar;
use super::unreachable::{reachable, report_or_leave_out};
use crate::ast::report::tolerate;
use crate::session::Session;

pub fn run(grammar: &mut Grammar, session: &mut Session) {
    let summaries = Summaries::of(grammar);
    let reached = reachable(grammar);
    let mut overlaps = overlaps::Checker::new(&summaries);
    let (mut breaches, mut tolerated) = (Vec::new(), Vec::new());
    for define in grammar.live_defines() {
        let is_reached = reached.contains_idx(define);
        breaches
            .extend(placement::check_definition(&summaries, define, is_reached).map(|error| (define, error)));
        for pattern in grammar.descendants(grammar.defines[define].body) {
            breaches.extend(placement::check_pattern(&summaries, pattern).map(|error| (define, error)));
            if is_reached {
                overlaps.check(pattern, &mut tolerated);
            }
        }
    }
    report_or_leave_out(grammar, breaches, session);
    for warning in tolerated {
        tolerate(session, warning, "RELAX NG forbids this, but it is converted all the same");
    }
}
