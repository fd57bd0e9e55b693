//! Matches by following all places in the text at once, so nothing is tried twice in a row.

use super::Regex;
use crate::support::budgets::MAX_REGEX_MATCH_STEPS;

impl Regex {
    /// `None` if the budget ran out.
    pub fn matches(&self, text: &str) -> Option<bool> {
        let ends = Matcher { text, steps: MAX_REGEX_MATCH_STEPS }.advance(self, vec![0])?;
        Some(ends.last() == Some(&text.len()))
    }
}

struct Matcher<'a> {
    text: &'a str,
    steps: usize,
}

impl Matcher<'_> {
    /// Where the matches end that start at one of `places`. Both are sorted offsets without repeats.
    fn advance(&mut self, regex: &Regex, mut places: Vec<usize>) -> Option<Vec<usize>> {
        if places.is_empty() {
            return Some(places);
        }
        self.steps = self.steps.checked_sub(places.len())?;
        match regex {
            Regex::Class(class) => {
                places.retain_mut(|place| {
                    let next = self.text[*place..].chars().next().filter(|&c| class.contains(c));
                    next.map(|c| *place += c.len_utf8()).is_some()
                });
                Some(places)
            }
            Regex::Sequence(parts) => {
                parts.iter().try_fold(places, |places, part| self.advance(part, places))
            }
            Regex::Choice(branches) => {
                let mut ends = Vec::new();
                for branch in branches {
                    ends.extend(self.advance(branch, places.clone())?);
                }
                ends.sort_unstable();
                ends.dedup();
                Some(ends)
            }
            &Regex::Repeat { ref inner, min, max } => {
                let min = if min > 0 && inner.is_nullable() { 0 } else { min };
                for _ in 0..(min as usize).min(self.text.len() + 1) {
                    places = self.advance(inner, places)?;
                }
                self.repeat_up_to(inner, max.map_or(u32::MAX, |max| max - min), places)
            }
        }
    }

    fn repeat_up_to(&mut self, inner: &Regex, times: u32, mut fresh: Vec<usize>) -> Option<Vec<usize>> {
        let mut ends = fresh.clone();
        for _ in 0..times {
            fresh = self.advance(inner, fresh)?;
            fresh.retain(|&place| ends.binary_search(&place).map_err(|at| ends.insert(at, place)).is_err());
            if fresh.is_empty() {
                break;
            }
        }
        Some(ends)
    }
}
