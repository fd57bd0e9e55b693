//! A message with the source lines that it is about.

use codespan_reporting::diagnostic::{self as codespan, LabelStyle};
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{self, Config};

use super::excerpt::Excerpts;
use super::terminal::{printable, printable_lines};
use crate::{Diagnostic, Severity, SourceMap, Span};

/// Several lines, of which the last is empty.
pub fn human(
    diagnostic: &Diagnostic,
    sources: &SourceMap,
    color: bool,
    example_file: Option<&str>,
) -> String {
    let spans: Vec<Span> = diagnostic.labels.iter().map(|label| label.span).collect();
    let (excerpts, ranges) = Excerpts::around(&spans, sources);
    let labels = diagnostic.labels.iter().zip(ranges).enumerate().map(|(index, (label, range))| {
        let style = if index == 0 { LabelStyle::Primary } else { LabelStyle::Secondary };
        codespan::Label::new(style, label.span.file, range).with_message(printable(&label.message))
    });
    let severity = match diagnostic.severity {
        Severity::Note => codespan::Severity::Note,
        Severity::Warning => codespan::Severity::Warning,
        Severity::Error => codespan::Severity::Error,
    };
    let message = codespan::Diagnostic::new(severity)
        .with_code(diagnostic.code.name)
        .with_message(printable(&diagnostic.message))
        .with_labels(labels.collect())
        .with_notes(footnotes(diagnostic, example_file));

    let mut buffer = if color { Buffer::ansi() } else { Buffer::no_color() };
    match term::emit_to_write_style(&mut buffer, &Config::default(), &excerpts, &message) {
        Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
        Err(_) => super::short(diagnostic, sources),
    }
}

fn footnotes(diagnostic: &Diagnostic, example_file: Option<&str>) -> Vec<String> {
    let example =
        diagnostic.example.iter().map(|example| format!("{}: {}", example.verdict(), example.fragment));
    let document = example_file.map(|file| format!("in a whole document: {file}"));
    let notes = diagnostic.notes.iter().map(|note| format!("note: {note}"));
    let help = diagnostic.help.iter().map(|help| format!("help: {help}"));
    example.chain(document).chain(notes).chain(help).map(|text| printable_lines(&text)).collect()
}
