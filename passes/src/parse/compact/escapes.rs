//! `\x{..}`, which stands for a character anywhere in a file.

use std::borrow::Cow;
use std::ops::Range;

use crate::support::lexical::is_xml_character;

pub struct Escape {
    pub range: Range<usize>,
    /// None if it is malformed, or no character of XML.
    pub character: Option<char>,
}

pub fn escapes(text: &str) -> impl Iterator<Item = Escape> {
    memchr::memchr_iter(b'\\', text.as_bytes()).filter_map(|start| {
        let digits = text[start + 1..].strip_prefix('x')?.trim_start_matches('x').strip_prefix('{')?;
        let after = digits.trim_start_matches(|c: char| c.is_ascii_hexdigit());
        let is_closed = after.starts_with('}');
        let code = u32::from_str_radix(&digits[..digits.len() - after.len()], 16).ok();
        let character = code.and_then(char::from_u32).filter(|&c| is_closed && is_xml_character(c));
        Some(Escape { range: start..text.len() - after.len() + usize::from(is_closed), character })
    })
}

/// `text` with each escape replaced by what `replace` says, which is also told where that will start.
pub fn replace(text: &str, mut replace: impl FnMut(&Escape, usize) -> char) -> Cow<'_, str> {
    let (mut result, mut copied) = (String::new(), 0);
    for escape in escapes(text) {
        result.push_str(&text[copied..escape.range.start]);
        result.push(replace(&escape, result.len()));
        copied = escape.range.end;
    }
    if copied == 0 { text.into() } else { (result + &text[copied..]).into() }
}

pub fn unescape(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| byte != b'\\') {
        return text.into();
    }
    replace(text, |escape, _| escape.character.unwrap_or('_'))
}
