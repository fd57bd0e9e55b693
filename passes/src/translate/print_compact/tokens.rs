//! Identifiers, literals and the text of comments, escaped where they must be.

use std::borrow::Cow;
use std::fmt::Write;

#[rustfmt::skip]
const KEYWORDS: [&str; 19] = [
    "attribute", "datatypes", "default", "div", "element", "empty", "external", "grammar", "include", "inherit",
    "list", "mixed", "namespace", "notAllowed", "parent", "start", "string", "text", "token",
];

pub fn identifier(name: &str) -> Cow<'_, str> {
    if KEYWORDS.contains(&name) { format!("\\{name}").into() } else { name.into() }
}

/// A line of a comment or of documentation.
pub fn marked(mark: &str, line: &str) -> String {
    if line.is_empty() { mark.into() } else { [mark, " ", &escaped(line, |_| false)].concat() }
}

/// A literal on one line.
pub fn literal(text: &str) -> String {
    quoted(&escaped(text, is_invisible))
}

/// A literal that keeps its lines, if it has several.
pub fn long_literal(text: &str) -> String {
    let lines = escaped(text, |character| character != '\n' && is_invisible(character));
    text.contains('\n').then(|| triple_quoted(&lines)).flatten().unwrap_or_else(|| literal(text))
}

fn is_invisible(character: char) -> bool {
    (character.is_control() && character != '\t') || matches!(character, '\u{2028}' | '\u{2029}')
}

/// Escapes the characters that `must_escape` names, and each `\` that would start an escape.
fn escaped(text: &str, must_escape: impl Fn(char) -> bool) -> Cow<'_, str> {
    let starts_escape =
        |rest: &str| rest.starts_with("\\x") && rest[1..].trim_start_matches('x').starts_with('{');
    let (mut result, mut copied) = (String::new(), 0);
    for (index, character) in text.char_indices() {
        if must_escape(character) || (character == '\\' && starts_escape(&text[index..])) {
            let _ = write!(result, "{}\\x{{{:X}}}", &text[copied..index], u32::from(character));
            copied = index + character.len_utf8();
        }
    }
    if copied == 0 { text.into() } else { (result + &text[copied..]).into() }
}

/// An escape is no help with quotes, since it is replaced before the literal is read.
fn quoted(text: &str) -> String {
    if let Some(quote) = ["\"", "'"].into_iter().find(|quote| !text.contains(quote)) {
        return [quote, text, quote].concat();
    }
    triple_quoted(text).unwrap_or_else(|| {
        let segments = text.split_inclusive('"').flat_map(|part| match part.strip_suffix('"') {
            Some(before) => [before, "\""],
            None => [part, ""],
        });
        segments.filter(|segment| !segment.is_empty()).map(quoted).collect::<Vec<_>>().join(" ~ ")
    })
}

fn triple_quoted(text: &str) -> Option<String> {
    let can_close = |quotes: &&str| !text.contains(quotes) && !text.ends_with(&quotes[..1]);
    ["\"\"\"", "'''"].into_iter().find(can_close).map(|quotes| [quotes, text, quotes].concat())
}
