//! Short strings that a regular expression matches.

use std::rc::Rc;

use super::class::block_ranges;
use super::{Class, Regex};
use crate::support::budgets::{MAX_REGEX_SAMPLE_STEPS, MAX_REGEX_SAMPLES};

/// The characters that samples prefer, then one or more of each general category.
pub(super) const PLAIN: &str = "a1bA0z29Z_-.:/#+,;=?!@$%*()[]{}|^~'\"&<>\\` \t\né×ǅʰא\u{301}ः\u{20DD}Ⅰ²«»\u{2028}\u{2029}©\u{AD}\u{E000}";

impl Regex {
    /// Matches that take different branches, characters and counts. Some are about `length` long.
    pub fn samples(self: Rc<Regex>, length: usize) -> impl Iterator<Item = String> {
        let variants = (0..MAX_REGEX_SAMPLES).map(|variant| (variant, variant.max(1)));
        variants.chain([(0, length), (1, length), (0, 0)]).filter_map(move |(variant, length)| {
            let mut least = Sampler { variant, spare: 0, steps: MAX_REGEX_SAMPLE_STEPS, text: String::new() };
            least.write(&self)?;
            let spare = length.saturating_sub(least.text.chars().count());
            let mut stretched =
                Sampler { variant, spare, steps: MAX_REGEX_SAMPLE_STEPS, text: String::new() };
            if spare > 0 && stretched.write(&self).is_some() {
                Some(stretched.text)
            } else {
                Some(least.text)
            }
        })
    }
}

struct Sampler {
    variant: usize,
    /// How many characters to add beyond the least match.
    spare: usize,
    steps: usize,
    text: String,
}

impl Sampler {
    fn write(&mut self, regex: &Regex) -> Option<()> {
        self.steps = self.steps.checked_sub(1)?;
        match regex {
            Regex::Class(class) => self.text.push(class.sample(self.variant)?),
            Regex::Sequence(parts) => parts.iter().try_for_each(|part| self.write(part))?,
            Regex::Choice(branches) => {
                let start = self.text.len();
                let mut order = branches.iter().cycle().skip(self.variant).take(branches.len());
                order.find_map(|branch| {
                    self.text.truncate(start);
                    self.write(branch)
                })?;
            }
            &Regex::Repeat { ref inner, min, max } => {
                (0..min).try_for_each(|_| self.write(inner))?;
                for _ in min..max.unwrap_or(u32::MAX) {
                    let start = self.text.len();
                    if self.spare == 0 || self.write(inner).is_none() || self.text.len() == start {
                        self.text.truncate(start);
                        break;
                    }
                    self.spare = self.spare.saturating_sub(self.text[start..].chars().count());
                }
            }
        }
        Some(())
    }
}

impl Class {
    fn sample(&self, variant: usize) -> Option<char> {
        if let Class::Char(only) = *self {
            return Some(only);
        }
        let mut plain = PLAIN.chars().filter(|&c| self.contains(c)).take(variant + 1);
        let first = plain.next();
        plain.last().or(first).or_else(|| self.mentioned().into_iter().find(|&c| self.contains(c)))
    }

    /// Some characters of the ranges and blocks that it is made of.
    fn mentioned(&self) -> Vec<char> {
        match self {
            &Class::Char(only) => vec![only],
            &Class::Range(first, last) => {
                (first..=last).take(32).chain([last]).filter(|&c| c >= ' ').collect()
            }
            Class::Block { name, .. } => {
                block_ranges(name).flatten().filter_map(char::from_u32).skip(16).take(32).collect()
            }
            Class::Brackets { items, .. } => items.iter().flat_map(Class::mentioned).collect(),
            _ => (' '..='~').collect(),
        }
    }
}
