//! Keeps any string mere text inside XML.

use super::bytes::any_byte;

pub fn legal(c: char) -> char {
    match c {
        '\t' | '\n' | '\r' => c,
        '\0'..'\u{20}' | '\u{FFFE}' | '\u{FFFF}' => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}

pub fn escape_xml(out: &mut String, mut text: &str, in_attribute: bool) {
    // 0xEF starts U+FFFE and U+FFFF.
    let is_special = |byte: u8| {
        (byte < b' ') | (byte == b'&') | (byte == b'<') | (byte == b'>') | (byte == b'"') | (byte == 0xEF)
    };
    if !any_byte(text, is_special) {
        return out.push_str(text);
    }
    while let Some(place) = text.bytes().position(is_special) {
        out.push_str(&text[..place]);
        let mut rest = text[place..].chars();
        match rest.next() {
            Some('&') => out.push_str("&amp;"),
            Some('<') => out.push_str("&lt;"),
            Some('>') => out.push_str("&gt;"),
            Some('\r') => out.push_str("&#13;"),
            Some('"') if in_attribute => out.push_str("&quot;"),
            Some('\t') if in_attribute => out.push_str("&#9;"),
            Some('\n') if in_attribute => out.push_str("&#10;"),
            other => out.extend(other.map(legal)),
        }
        text = rest.as_str();
    }
    out.push_str(text);
}

/// A name as a tag spells it: `p:a`, or `a` without a prefix.
pub fn qualified(prefix: &str, local: &str) -> String {
    if prefix.is_empty() { local.into() } else { [prefix, ":", local].concat() }
}
