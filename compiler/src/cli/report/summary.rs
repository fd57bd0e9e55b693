//! What follows the messages: the timings, a count for each code, and the closing line.

use std::collections::BTreeMap;
use std::time::Duration;

use rng2xsd_diagnostics::Severity;
use rng2xsd_diagnostics::render::printable;
use rng2xsd_passes::ir::intermediate::Tally;

use super::{Message, Report};
use crate::driver::Outcome;

/// The closing line names so many files, and counts the rest.
const NAMED_FILES: usize = 4;

pub(super) fn timings(timings: &[(&str, Duration)]) -> String {
    let total = ("total", timings.iter().map(|(_, time)| *time).sum());
    let line =
        |&(name, time): &(&str, Duration)| format!("{name:28}{:9.3} ms\n", time.as_secs_f64() * 1000.0);
    timings.iter().chain([&total]).map(line).collect()
}

/// Empty unless there are too many messages to take in at a glance.
pub(super) fn counts<'a>(messages: impl Iterator<Item = &'a Message>) -> String {
    let mut by_code = BTreeMap::<(&str, &str), usize>::new();
    let (mut total, mut hidden) = (0, 0);
    for Message { diagnostic, is_shown, .. } in messages {
        *by_code.entry((diagnostic.code.name, diagnostic.code.summary)).or_default() += 1;
        total += 1;
        hidden += usize::from(!is_shown);
    }
    if total <= super::FIRST_WARNINGS {
        return String::new();
    }
    let width = by_code.keys().map(|(name, _)| name.len()).max().unwrap_or_default();
    let line = |((name, summary), count)| format!("{count:6}  {name:width$}  {summary}\n");
    let mut text: String = by_code.into_iter().map(line).collect();
    if hidden > 0 {
        text += &format!(
            "{hidden} of these {} not shown: `--all-warnings` shows all, and `--explain CODE` says more\n",
            verb(hidden)
        );
    }
    text
}

pub(super) fn closing_line(report: &Report, outcome: &Outcome) -> String {
    let errors = report.messages.iter().filter(|message| message.is_error()).count();
    let writes = report.arguments.output.is_some() && !report.arguments.check;
    let deed = match (errors, &report.written) {
        (1.., _) if writes => return format!("found {}; nothing was written\n", counted(errors, "error")),
        (1.., _) => return format!("found {}\n", counted(errors, "error")),
        (0, Some(names)) => format!("wrote {}", listed(names)),
        (0, None) => "found no errors".into(),
    };
    let accepted = match outcome.accepted.iter().filter(|one| one.severity == Severity::Warning).count() {
        0 => String::new(),
        count => format!("; {} {} accepted", counted(count, "warning"), verb(count)),
    };
    match outcome.output.as_ref().map(|output| output.tally) {
        Some(Tally { types: 0, .. }) => format!("{deed}{accepted}\n"),
        Some(Tally { types, exact }) => {
            format!(
                "{deed}; {exact} of {} {} exact{accepted}\n",
                counted(types, "element type"),
                verb(if types == 1 { 1 } else { exact })
            )
        }
        None => String::new(),
    }
}

fn listed(names: &[String]) -> String {
    let mut parts: Vec<String> = names.iter().map(|name| printable(name)).collect();
    if parts.len() > NAMED_FILES {
        parts.splice(NAMED_FILES - 1.., [counted(names.len() + 1 - NAMED_FILES, "more file")]);
    }
    match parts.split_last() {
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => parts.concat(),
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn verb(count: usize) -> &'static str {
    if count == 1 { "is" } else { "are" }
}
