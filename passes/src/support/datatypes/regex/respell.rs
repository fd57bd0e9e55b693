//! Replaces single characters and escapes in a pattern, and leaves the rest as its author wrote it.

use crate::support::datatypes::xml_names;

/// Where a character or an escape stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Outside,
    /// In brackets, where it adds to the class.
    Included,
    /// In brackets, where a negation or a subtraction makes it take from the class.
    Excluded,
}

/// `pattern` must be valid.
pub fn respell<T: AsRef<str>>(
    pattern: &str,
    mut replacement: impl FnMut(&str, Place) -> Option<T>,
) -> String {
    let (mut result, mut rest, mut open) = (String::new(), pattern, Vec::new());
    while let Some(first) = rest.chars().next() {
        let is_pair = first == '\\' || rest.starts_with("[^");
        let (piece, after) =
            rest.split_at(rest.chars().take(1 + usize::from(is_pair)).map(char::len_utf8).sum());
        let place = open.last().copied().unwrap_or(Place::Outside);
        match piece {
            "[" | "[^" => {
                // Brackets inside brackets are subtracted from the whole class around them.
                let is_subtracted = open.len() % 2 == 1;
                open.push(if is_subtracted == (piece == "[^") { Place::Included } else { Place::Excluded });
            }
            "]" => _ = open.pop(),
            _ => {}
        }
        result += replacement(piece, place).as_ref().map_or(piece, T::as_ref);
        rest = after;
    }
    result
}

/// How deep its parentheses nest.
pub fn group_depth(pattern: &str) -> usize {
    let (mut depth, mut deepest) = (0, 0);
    respell(pattern, |piece, place| {
        match (piece, place) {
            ("(", Place::Outside) => depth += 1,
            (")", Place::Outside) => depth -= 1,
            _ => {}
        }
        deepest = deepest.max(depth);
        None::<&str>
    });
    deepest
}

/// Spells out `\i`, `\c` and their complements, to which XPath gives the characters of a later XML.
pub fn with_listed_name_characters(pattern: &str) -> String {
    respell(pattern, |piece, place| {
        let ranges = match piece {
            r"\i" | r"\I" => xml_names::start_class(),
            r"\c" | r"\C" => xml_names::name_class(),
            _ => return None,
        };
        match (place, matches!(piece, r"\I" | r"\C")) {
            (Place::Outside, false) => Some(format!("[{ranges}]")),
            (Place::Outside, true) => Some(format!("[^{ranges}]")),
            (_, is_complement) => (!is_complement).then_some(ranges),
        }
    })
}
