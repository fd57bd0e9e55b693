//! Measures what the entities of a file expand to, before the XML parser expands them.
//!
//! Whatever looks like a declaration or a reference counts, even in a comment, so the measure is never too low.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::support::lexical::is_space;
use crate::support::limits::ENTITY_EXPANSION;

/// The XML parser refuses entities that nest deeper.
const DEEPEST: usize = 11;

pub struct Entities<'t> {
    /// The replacement texts under each name. An external entity has none.
    values: FxHashMap<&'t str, Vec<&'t str>>,
}

impl<'t> Entities<'t> {
    pub fn declared_in(text: &'t str) -> Entities<'t> {
        const KEYWORD: &str = "<!ENTITY";
        let mut values: FxHashMap<&str, Vec<&str>> = FxHashMap::default();
        for start in memchr::memmem::find_iter(text.as_bytes(), KEYWORD) {
            let rest = text[start + KEYWORD.len()..].trim_start_matches(is_space);
            let (name, rest) = rest.split_at(name_length(rest));
            let rest = rest.trim_start_matches(is_space);
            let quote = rest.chars().next().filter(|quote| matches!(quote, '"' | '\''));
            values.entry(name).or_default().extend(quote.and_then(|quote| rest[1..].split(quote).next()));
        }
        Entities { values }
    }

    pub fn is_external(&self, name: &str) -> bool {
        self.values.get(name).is_some_and(Vec::is_empty)
    }

    /// The reference with which the expansions add up to more than the limit.
    pub fn first_past_limit(&self, text: &str) -> Option<Range<usize>> {
        if self.values.is_empty() {
            return None;
        }
        let sizes = (0..DEEPEST).fold(FxHashMap::default(), |inner, _| self.sizes(&inner));
        let mut total = 0;
        references(text).find_map(|(range, name)| {
            // The parser searches through all declarations for each reference, which is work too.
            total += sizes.get(name)? + self.values.len() / 64;
            (total > ENTITY_EXPANSION.maximum).then_some(range)
        })
    }

    /// The size of each entity, given the sizes of those that it refers to.
    fn sizes(&self, inner: &FxHashMap<&str, usize>) -> FxHashMap<&'t str, usize> {
        let size = |value: &&str| {
            let referred = references(value).filter_map(|(_, name)| inner.get(name));
            referred.fold(value.len(), |sum, size| (sum + size).min(ENTITY_EXPANSION.maximum + 1))
        };
        self.values.iter().map(|(&name, values)| (name, values.iter().map(size).max().unwrap_or(0))).collect()
    }
}

fn references(text: &str) -> impl Iterator<Item = (Range<usize>, &str)> {
    text.match_indices('&').map(|(start, _)| {
        let end = start + 1 + name_length(&text[start + 1..]);
        (start..end + usize::from(text[end..].starts_with(';')), &text[start + 1..end])
    })
}

fn name_length(text: &str) -> usize {
    text.find(|c| is_space(c) || matches!(c, ';' | '&' | '<')).unwrap_or(text.len())
}
