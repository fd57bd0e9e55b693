//! XSD's regular expressions: parsing, matching, samples, and printing them for other processors.

mod alphabet;
mod blocks;
mod class;
mod complement;
mod matcher;
mod parse;
mod print;
mod respell;
mod sample;

pub use alphabet::alphabet;
pub use class::Class;
pub use complement::complement;
pub use parse::Error;
pub use print::{escape, escape_in_class, escape_xpath, portable, to_xpath};
pub use respell::{Place, group_depth, with_listed_name_characters};

/// It always matches a whole string.
#[derive(Clone, Debug)]
pub enum Regex {
    Class(Class),
    Sequence(Vec<Regex>),
    /// Two or more.
    Choice(Vec<Regex>),
    Repeat {
        inner: Box<Regex>,
        min: u32,
        max: Option<u32>,
    },
}

impl Regex {
    pub fn is_nullable(&self) -> bool {
        match self {
            Regex::Class(_) => false,
            Regex::Sequence(parts) => parts.iter().all(Regex::is_nullable),
            Regex::Choice(parts) => parts.iter().any(Regex::is_nullable),
            Regex::Repeat { inner, min, .. } => *min == 0 || inner.is_nullable(),
        }
    }

    /// False if no match holds the character.
    pub fn may_contain(&self, c: char) -> bool {
        match self {
            Regex::Class(class) => class.contains(c),
            Regex::Sequence(parts) | Regex::Choice(parts) => parts.iter().any(|part| part.may_contain(c)),
            Regex::Repeat { inner, .. } => inner.may_contain(c),
        }
    }

    /// False if no match starts with the character.
    pub fn may_start_with(&self, c: char) -> bool {
        match self {
            Regex::Class(class) => class.contains(c),
            Regex::Sequence(parts) => {
                let end = parts.iter().position(|part| !part.is_nullable()).map_or(parts.len(), |at| at + 1);
                parts[..end].iter().any(|part| part.may_start_with(c))
            }
            Regex::Choice(parts) => parts.iter().any(|part| part.may_start_with(c)),
            Regex::Repeat { inner, .. } => inner.may_start_with(c),
        }
    }
}

#[cfg(test)]
mod tests;
