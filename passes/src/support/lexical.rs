//! The spelling of names and URIs.

use std::fmt::Write;

use crate::support::bytes::any_byte;
use crate::support::datatypes::xml_names::{is_name_char, is_name_start};

pub fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\n' | '\r')
}

pub fn is_blank(text: &str) -> bool {
    !any_byte(text, |byte| (byte != b' ') & (byte != b'\n') & (byte != b'\t') & (byte != b'\r'))
}

pub fn trim(text: &str) -> &str {
    text.trim_matches(is_space)
}

pub fn is_xml_character(character: char) -> bool {
    is_space(character) || (character >= ' ' && !matches!(character, '\u{FFFE}' | '\u{FFFF}'))
}

pub fn split_qname(name: &str) -> (Option<&str>, &str) {
    match name.bytes().position(|byte| byte == b':') {
        Some(colon) => (Some(&name[..colon]), &name[colon + 1..]),
        None => (None, name),
    }
}

pub fn ncname_problem(name: &str) -> Option<String> {
    let is_unusual =
        |byte: u8| !(byte.is_ascii_alphanumeric() | (byte == b'.') | (byte == b'-') | (byte == b'_'));
    match name.chars().next() {
        Some('A'..='Z' | 'a'..='z') if !any_byte(name, is_unusual) => None,
        None => Some("a name cannot be empty".into()),
        Some(first) if first == ':' || !is_name_start(first) => {
            Some(format!("a name cannot start with {first:?}"))
        }
        _ => name
            .chars()
            .find(|&c| c == ':' || !is_name_char(c))
            .map(|c| format!("this name cannot contain {c:?}")),
    }
}

/// The nearest thing to `text` that is a name without a colon.
pub fn to_ncname(text: &str) -> String {
    let name: String = text.chars().map(|c| if c != ':' && is_name_char(c) { c } else { '_' }).collect();
    if name.starts_with(is_name_start) { name } else { format!("_{name}") }
}

/// Why `uri` is not a URI reference without a fragment. Characters that XLink would escape are fine.
pub fn uri_problem(uri: &str) -> Option<&'static str> {
    let is_escape =
        |rest: &str| rest.as_bytes().get(..2).is_some_and(|pair| pair.iter().all(u8::is_ascii_hexdigit));
    let is_scheme = |scheme: &str| {
        scheme.starts_with(|c: char| c.is_ascii_alphabetic())
            && scheme.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '+' | '-' | '.'))
    };
    if uri.contains('#') {
        Some("a fragment identifier (`#`) is not allowed here")
    } else if !uri.split('%').skip(1).all(is_escape) {
        Some("`%` must be followed by two hexadecimal digits")
    } else if scheme(uri).is_some_and(|scheme| !is_scheme(scheme)) {
        Some("what comes before the `:` is not a URI scheme")
    } else {
        None
    }
}

/// Why `uri` is neither empty nor an absolute URI without a fragment.
pub fn library_problem(uri: &str) -> Option<&'static str> {
    let is_absolute = scheme(uri).is_some_and(|scheme| scheme.len() + 1 < uri.len());
    uri_problem(uri).or((!uri.is_empty() && !is_absolute).then_some("this must be an absolute URI, or empty"))
}

fn scheme(uri: &str) -> Option<&str> {
    uri.split_once(':').map(|(scheme, _)| scheme).filter(|scheme| !scheme.contains(['/', '?']))
}

/// A file name as a URI.
pub fn percent_encoded(name: &str) -> String {
    let mut encoded = String::new();
    for byte in name.bytes() {
        if byte.is_ascii_alphanumeric() || b"-._".contains(&byte) {
            encoded.push(byte.into());
        } else {
            write!(encoded, "%{byte:02X}").expect("a string takes any text");
        }
    }
    encoded
}

/// The last word of a URI that says what it is about.
pub fn word_of(uri: &str) -> String {
    const VAGUE: [&str; 13] = [
        "http",
        "https",
        "urn",
        "www",
        "com",
        "org",
        "net",
        "ns",
        "namespace",
        "schema",
        "schemas",
        "xsd",
        "rng",
    ];
    let tells = |word: &String| {
        let is_version = word.strip_prefix('v').is_some_and(|rest| rest.parse::<u32>().is_ok());
        word.starts_with(|c: char| c.is_ascii_alphabetic())
            && !word.starts_with("xml")
            && !is_version
            && !VAGUE.contains(&word.as_str())
    };
    let words = uri.rsplit(|c: char| !c.is_ascii_alphanumeric());
    words.map(str::to_ascii_lowercase).find(tells).unwrap_or_else(|| "ns".into())
}

#[cfg(test)]
mod tests {
    #[test]
    fn prefixes_come_from_the_telling_word() {
        let uris = ["http://www.w3.org/1999/xhtml", "http://example.org/ns/Book/v2", "urn:xml:1"];
        assert_eq!(uris.map(super::word_of), ["xhtml", "book", "ns"]);
    }
}
