//! Sets of characters.

use unicode_general_category::get_general_category;

use super::blocks::BLOCKS;
use crate::support::datatypes::WhiteSpace;
use crate::support::datatypes::xml_names::{is_name_char, is_name_start};

pub(super) const CATEGORIES: [&str; 36] = [
    "L", "Lu", "Ll", "Lt", "Lm", "Lo", "M", "Mn", "Mc", "Me", "N", "Nd", "Nl", "No", "P", "Pc", "Pd", "Ps",
    "Pe", "Pi", "Pf", "Po", "Z", "Zs", "Zl", "Zp", "S", "Sm", "Sc", "Sk", "So", "C", "Cc", "Cf", "Co", "Cn",
];

#[derive(Clone, Debug, PartialEq)]
pub enum Class {
    Char(char),
    /// Only inside brackets.
    Range(char, char),
    /// `.`
    Dot,
    /// The letter of `\s`, `\i`, `\c`, `\d` or `\w`; in upper case for the complement.
    Escape(char),
    Category {
        name: &'static str,
        negated: bool,
    },
    Block {
        name: &'static str,
        negated: bool,
    },
    Brackets {
        items: Vec<Class>,
        negated: bool,
        subtracted: Option<Box<Class>>,
    },
}

impl Class {
    pub fn contains(&self, c: char) -> bool {
        let category = || get_general_category(c).abbreviation();
        match self {
            &Class::Char(only) => c == only,
            &Class::Range(first, last) => (first..=last).contains(&c),
            Class::Dot => !matches!(c, '\n' | '\r'),
            Class::Escape(letter) => {
                letter.is_ascii_uppercase()
                    != match letter.to_ascii_lowercase() {
                        's' => WhiteSpace::CHARACTERS.contains(&c),
                        'i' => is_name_start(c),
                        'c' => is_name_char(c),
                        'd' => category() == "Nd",
                        _ => !category().starts_with(['P', 'Z', 'C']),
                    }
            }
            Class::Category { name, negated } => category().starts_with(name) != *negated,
            Class::Block { name, negated } => {
                block_ranges(name).any(|range| range.contains(&u32::from(c))) != *negated
            }
            Class::Brackets { items, negated, subtracted } => {
                items.iter().any(|item| item.contains(c)) != *negated
                    && !subtracted.as_ref().is_some_and(|subtracted| subtracted.contains(c))
            }
        }
    }
}

pub(super) fn block_ranges(name: &str) -> impl Iterator<Item = std::ops::RangeInclusive<u32>> {
    BLOCKS.iter().filter(move |block| block.0 == name).map(|&(_, first, last)| first..=last)
}
