//! What the messages about RELAX NG's rules share.

use rng2xsd_diagnostics::codes::grammar::UNDECLARED_PREFIX;
use rng2xsd_diagnostics::{Diagnostic, Severity, Span};

use crate::support::session::Session;

/// A suggestion compares one name with all definitions, so a pass makes only so many.
pub const SUGGESTIONS: usize = 25;

/// The candidate that `name` is most likely a misspelling of.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 200;
    let (name, tolerance) = (name.to_lowercase(), name.len().max(3) / 3);
    candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(name.len()) <= tolerance && candidate.len() <= LONGEST)
        .map(|candidate| (strsim::osa_distance(&name, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= tolerance && distance < name.len())
        .min()
        .map(|(_, candidate)| candidate)
}

/// A hint that names the closest candidate, or else `otherwise`.
pub fn suggest<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
    otherwise: impl Into<String>,
) -> String {
    closest(name, candidates).map_or_else(|| otherwise.into(), |found| format!("did you mean `{found}`?"))
}

pub fn undeclared_prefix(prefix: &str, span: Span, help: String) -> Diagnostic {
    Diagnostic::error(&UNDECLARED_PREFIX, format!("the prefix `{prefix}` is not declared"))
        .with_label(span, "used here")
        .with_help(help)
}

/// Reports a breach that need not stop the conversion: as it is, or as an error under `--strict`.
pub fn tolerate(session: &mut Session, mut diagnostic: Diagnostic, consequence: &str) {
    if session.options.strict {
        diagnostic.severity = Severity::Error;
    } else {
        diagnostic = diagnostic.with_note(format!("{consequence}; `--strict` makes this an error"));
    }
    session.report(diagnostic);
}
