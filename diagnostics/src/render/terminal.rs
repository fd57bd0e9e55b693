//! Keeps text from a schema from steering or flooding the terminal.

/// A message can quote a name or a value of any length. Past this many characters its middle is cut.
const LONGEST_LINE: usize = 1000;

/// `text` on one line of bounded length, with a visible stand-in for each control character.
pub fn printable(text: &str) -> String {
    let length = text.chars().count();
    let characters = text.chars().map(visible);
    if length <= LONGEST_LINE {
        return characters.collect();
    }
    let kept = LONGEST_LINE / 2;
    characters.clone().take(kept).chain(['…']).chain(characters.skip(length - kept)).collect()
}

/// Like [`printable`], for text that is meant to have several lines.
pub(super) fn printable_lines(text: &str) -> String {
    text.lines().map(printable).collect::<Vec<_>>().join("\n")
}

pub(super) fn visible(character: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\t' => character,
        '\0'..' ' => char::from_u32(CONTROL_PICTURES + character as u32).unwrap_or(character),
        // The other controls, the line separators, and the marks that reorder text.
        '\x7f'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}
