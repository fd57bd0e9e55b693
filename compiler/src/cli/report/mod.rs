//! Which messages the user sees, and in what form.

mod summary;

use std::collections::HashMap;
use std::path::PathBuf;

use rng2xsd_diagnostics::{Code, Diagnostic, Severity, codes, render};
use rng2xsd_passes::support::options::Examples;

use super::arguments::{Arguments, MessageFormat, Selector};
use crate::driver::Outcome;

/// How many warnings or notes of one code the human format shows.
const FIRST_WARNINGS: usize = 3;
const FIRST_ERRORS: usize = 20;

pub(super) struct Report<'a> {
    arguments: &'a Arguments,
    messages: Vec<Message>,
    /// What the closing line calls the outputs, once they are written.
    written: Option<Vec<String>>,
}

struct Message {
    diagnostic: Diagnostic,
    /// Its place among the messages of its code, from 1.
    number: usize,
    is_shown: bool,
}

pub(super) fn examples_needed(arguments: &Arguments) -> Examples {
    if arguments.examples.is_some() {
        Examples::Documents
    } else if (arguments.quiet || arguments.allow.contains(&Selector::Warnings)) && arguments.deny.is_empty()
    {
        Examples::First(0)
    } else if shows_all(arguments) {
        Examples::All
    } else {
        Examples::First(FIRST_WARNINGS)
    }
}

pub(super) fn allowed_codes(arguments: &Arguments) -> Vec<&'static Code> {
    codes::all().filter(|&code| arguments.allow.contains(&Selector::Code(code))).collect()
}

fn shows_all(arguments: &Arguments) -> bool {
    arguments.all_warnings || arguments.message_format != MessageFormat::Human
}

impl<'a> Report<'a> {
    /// Takes the diagnostics out of `outcome`.
    pub(super) fn new(arguments: &'a Arguments, outcome: &mut Outcome) -> Report<'a> {
        let mut counts = HashMap::<&str, usize>::new();
        let mut messages = Vec::new();
        for diagnostic in std::mem::take(&mut outcome.diagnostics) {
            let first = if diagnostic.severity == Severity::Error { FIRST_ERRORS } else { FIRST_WARNINGS };
            let Some(diagnostic) = apply_levels(diagnostic, arguments) else { continue };
            let number = *counts.entry(diagnostic.code.name).and_modify(|count| *count += 1).or_insert(1);
            messages.push(Message { diagnostic, number, is_shown: number <= first || shows_all(arguments) });
        }
        Report { arguments, messages, written: None }
    }

    /// Adds a message about writing.
    pub(super) fn add(&mut self, diagnostic: Diagnostic) {
        let is_allowed = diagnostic.severity != Severity::Error
            && self.arguments.allow.contains(&Selector::Code(diagnostic.code));
        if let Some(diagnostic) = apply_levels(diagnostic, self.arguments).filter(|_| !is_allowed) {
            let earlier = self.messages.iter().filter(|message| message.diagnostic.code == diagnostic.code);
            let number = earlier.count() + 1;
            let is_shown = number <= FIRST_WARNINGS || shows_all(self.arguments);
            self.messages.push(Message { diagnostic, number, is_shown });
        }
    }

    pub(super) fn record_written(&mut self, names: Vec<String>) {
        self.written = Some(names);
    }

    pub(super) fn has_errors(&self) -> bool {
        self.messages.iter().any(Message::is_error)
    }

    /// The documents that `--examples` asks for, each with its path.
    pub(super) fn example_documents(&self) -> impl Iterator<Item = (PathBuf, &str)> {
        self.messages.iter().filter_map(|message| self.example_document(message))
    }

    fn example_document<'m>(&self, message: &'m Message) -> Option<(PathBuf, &'m str)> {
        let Message { diagnostic, number, .. } = message;
        let document = diagnostic.example.as_ref()?.document.as_deref()?;
        Some((
            self.arguments.examples.as_ref()?.join(format!("{}-{number}.xml", diagnostic.code.name)),
            document,
        ))
    }

    /// Everything for standard error.
    pub(super) fn render(&self, outcome: &Outcome, color: bool) -> String {
        let Arguments { message_format, quiet, timings, .. } = *self.arguments;
        let mut text = String::new();
        for message in
            self.messages.iter().filter(|message| message.is_shown && (message.is_error() || !quiet))
        {
            let document = self.written.as_ref().and_then(|_| self.example_document(message));
            let file = document.map(|(path, _)| path.display().to_string());
            let (diagnostic, sources) = (&message.diagnostic, &outcome.sources);
            text += &match message_format {
                MessageFormat::Human => render::human(diagnostic, sources, color, file.as_deref()),
                MessageFormat::Short => render::short(diagnostic, sources),
                MessageFormat::Json => render::json(diagnostic, sources, file.as_deref()),
            };
        }
        if timings {
            text += &summary::timings(&outcome.stopwatch.timings);
        }
        if message_format == MessageFormat::Human && (!quiet || self.has_errors()) {
            text += &summary::counts(self.messages.iter().filter(|message| message.is_error() || !quiet));
            text += &summary::closing_line(self, outcome);
        }
        text
    }
}

impl Message {
    fn is_error(&self) -> bool {
        self.diagnostic.severity == Severity::Error
    }
}

/// Applies `--deny` and `--allow warnings`. A single code comes before `warnings`, and the driver has
/// already dropped the allowed ones.
fn apply_levels(diagnostic: Diagnostic, arguments: &Arguments) -> Option<Diagnostic> {
    let is_warning = diagnostic.severity == Severity::Warning;
    let denied_by = if diagnostic.severity == Severity::Error {
        return Some(diagnostic);
    } else if arguments.deny.contains(&Selector::Code(diagnostic.code)) {
        diagnostic.code.name
    } else if is_warning && arguments.deny.contains(&Selector::Warnings) {
        "warnings"
    } else {
        return (!is_warning || !arguments.allow.contains(&Selector::Warnings)).then_some(diagnostic);
    };
    let error = Diagnostic { severity: Severity::Error, ..diagnostic };
    Some(error.with_note(format!("`--deny {denied_by}` makes this an error")))
}
