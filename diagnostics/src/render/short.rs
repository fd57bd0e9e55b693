//! One line a message, in the form that editors jump to.

use super::printable;
use crate::{Diagnostic, Position, SourceMap};

/// `file:line:column: severity[code]: message`, with a line feed.
pub fn short(diagnostic: &Diagnostic, sources: &SourceMap) -> String {
    let place = diagnostic.span().map_or_else(String::new, |span| {
        let Position { line, column } = sources.position(span.file, span.range().start);
        format!("{}:{line}:{column}: ", printable(&sources.file(span.file).name))
    });
    let example = diagnostic.example.as_ref().map_or_else(String::new, |example| {
        format!("; {} {}", example.verdict(), printable(&example.fragment))
    });
    let (severity, code) = (diagnostic.severity.name(), diagnostic.code.name);
    format!("{place}{severity}[{code}]: {}{example}\n", printable(&diagnostic.message))
}
