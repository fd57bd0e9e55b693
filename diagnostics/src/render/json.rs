//! One JSON object a message. docs/command-line.md describes the fields.

use serde_json::{Value, json};

use super::terminal::visible;
use crate::{Diagnostic, Label, SourceMap};

/// One line, with its line feed. `example_file` is where the example's document was written.
pub fn json(diagnostic: &Diagnostic, sources: &SourceMap, example_file: Option<&str>) -> String {
    let labels: Vec<Value> = diagnostic.labels.iter().map(|label| label_object(label, sources)).collect();
    let example = diagnostic.example.as_ref();
    let object = json!({
        "severity": diagnostic.severity.name(),
        "code": diagnostic.code.name,
        "message": diagnostic.message,
        "labels": labels,
        "notes": diagnostic.notes,
        "help": diagnostic.help,
        "example": example.map(|example| json!({ "fragment": example.fragment, "file": example_file, "rejected": example.is_rejected })),
        "elements": diagnostic.elements,
    });
    let mut line = String::new();
    for character in object.to_string().chars() {
        // JSON allows some characters as they are that a terminal would obey.
        if visible(character) == character {
            line.push(character);
        } else {
            line.push_str(&format!("\\u{:04x}", character as u32));
        }
    }
    line + "\n"
}

fn label_object(label: &Label, sources: &SourceMap) -> Value {
    let start = sources.position(label.span.file, label.span.range().start);
    let end = sources.position(label.span.file, label.span.range().end);
    json!({
        "file": sources.file(label.span.file).name,
        "line": start.line,
        "column": start.column,
        "end_line": end.line,
        "end_column": end.column,
        "message": label.message,
    })
}
