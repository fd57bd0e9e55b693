//! The identifiers that code generators make of XML names, and how to keep them apart.

use rustc_hash::FxHashSet;
use unicode_general_category::{GeneralCategory, get_general_category};

use crate::support::numbering::next_free;

/// Whether Java, C# and Python all allow a letter or digit in an identifier. Unicode also counts `²`, `½` and `Ⓐ`
/// as alphanumeric, but those languages do not. xjc reads UTF-16 units, so it knows no letter that needs two.
pub fn is_word_char(c: char) -> bool {
    let is_sign =
        || matches!(get_general_category(c), GeneralCategory::OtherNumber | GeneralCategory::OtherSymbol);
    c.is_ascii_alphanumeric() || c.is_alphanumeric() && c.len_utf16() == 1 && !is_sign()
}

/// The words of a name. They end at punctuation, and between a digit and a letter.
fn words(name: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let mut previous = ' ';
    for c in name.chars() {
        if is_word_char(c) {
            let is_hump = previous.is_lowercase() && c.is_uppercase();
            match words.last_mut() {
                Some(word)
                    if is_word_char(previous) && previous.is_numeric() == c.is_numeric() && !is_hump =>
                {
                    word.push(c)
                }
                _ => words.push(c.into()),
            }
        }
        previous = c;
    }
    words
}

/// `list-item` is `ListItem`.
pub fn pascal_case(name: &str) -> String {
    let capitalized = |word: &String| {
        let mut chars = word.chars();
        chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect::<String>()
    };
    words(name).iter().map(capitalized).collect()
}

/// `list-item` is `LIST_ITEM`.
pub fn constant_case(name: &str) -> String {
    words(name).join("_").to_uppercase()
}

/// What is equal for names that differ only in case or punctuation.
pub fn fold(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_uppercase).collect()
}

pub fn is_identifier(name: &str) -> bool {
    name.starts_with(char::is_alphabetic)
}

/// Something that needs an identifier of its own in each of some scopes.
pub struct Claim {
    pub scopes: Vec<usize>,
    /// The best first. The last is an identifier, and gets a number if all are taken.
    pub candidates: Vec<String>,
}

/// Identifiers that differ by more than case and punctuation within each scope.
#[derive(Default)]
pub struct Scopes {
    taken: FxHashSet<(usize, String)>,
}

impl Scopes {
    pub fn reserve(&mut self, scope: usize, name: &str) {
        self.taken.insert((scope, fold(name)));
    }

    /// The identifier of each claim. Earlier claims win, but none loses its first candidate to another's second.
    pub fn settle(&mut self, claims: &[Claim]) -> Vec<String> {
        let firsts: Vec<Option<String>> =
            claims.iter().map(|claim| self.take(&claim.scopes, claim.candidates[0].clone())).collect();
        let mut last_numbers = rustc_hash::FxHashMap::default();
        let mut settled = Vec::new();
        for (Claim { scopes, candidates }, first) in claims.iter().zip(firsts) {
            let name =
                first.or_else(|| candidates[1..].iter().find_map(|name| self.take(scopes, name.clone())));
            settled.push(name.unwrap_or_else(|| {
                let stem = &candidates[candidates.len() - 1];
                let last = last_numbers.entry((scopes.first(), stem)).or_insert(1);
                next_free(stem, "", last, |name| self.take(scopes, name.into()))
            }));
        }
        settled
    }

    fn take(&mut self, scopes: &[usize], name: String) -> Option<String> {
        let keys = || scopes.iter().map(|&scope| (scope, fold(&name)));
        if !is_identifier(&name) || keys().any(|key| self.taken.contains(&key)) {
            return None;
        }
        self.taken.extend(keys());
        Some(name)
    }
}

/// `name` with a word after it, or before it if `name` cannot begin an identifier.
pub fn qualified_by(name: &str, word: &str) -> String {
    if is_identifier(name) { format!("{name}{word}") } else { format!("{word}{name}") }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_end_at_punctuation_digits_and_humps() {
        let names = ["list-item", "h1x", "viewBox", "_größe.ID", "-"];
        assert_eq!(names.map(pascal_case), ["ListItem", "H1X", "ViewBox", "GrößeID", ""]);
        assert_eq!(names.map(constant_case), ["LIST_ITEM", "H_1_X", "VIEW_BOX", "GRÖSSE_ID", ""]);
    }

    #[test]
    fn a_fallback_takes_no_first_candidate() {
        let claim = |scopes: &[usize], candidates: &[&str]| Claim {
            scopes: scopes.to_vec(),
            candidates: candidates.iter().map(|&name| name.into()).collect(),
        };
        let claims = [
            claim(&[0], &["A"]),
            claim(&[0, 1], &["a", "B"]),
            claim(&[1], &["B"]),
            claim(&[2], &["A"]),
            claim(&[2], &["1", "C"]),
        ];
        assert_eq!(Scopes::default().settle(&claims), ["A", "B2", "B", "A", "C"]);
    }
}
