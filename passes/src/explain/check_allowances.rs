//! `check-allowances`: notes each code of an `allow` that has accepted no warning.
//!
//! Runs after the last pass that can warn. It changes nothing.

use rng2xsd_diagnostics::Diagnostic;
use rng2xsd_diagnostics::codes::allowance::UNUSED_ALLOW;

use crate::ir::xsd::Linked;
use crate::support::allowances::Allowance;
use crate::support::session::Session;

pub fn run(_: &Linked, session: &mut Session) {
    let unused = session.allowances.iter().filter(|one| !one.is_used && *one.code != UNUSED_ALLOW);
    let notes: Vec<Diagnostic> = unused.map(|allowance| note(allowance, &session.diagnostics)).collect();
    notes.into_iter().for_each(|note| session.report(note));
}

fn note(allowance: &Allowance, shown: &[Diagnostic]) -> Diagnostic {
    let message = format!("there is no `{}` here to accept", allowance.code.name);
    let note = Diagnostic::note(&UNUSED_ALLOW, message).with_label(allowance.span, "this silences nothing");
    let mut places = shown.iter().filter(|other| other.code == allowance.code).filter_map(Diagnostic::span);
    // In the compact syntax, an annotation before `a | b` or `a*` belongs to `a`.
    if places.any(|place| place.contains(allowance.extent[0])) {
        note.with_help("the warning is about a larger pattern: put that in parentheses, and annotate those")
    } else {
        note.with_help("remove the code, or move it to the place that the warning shows")
    }
}
