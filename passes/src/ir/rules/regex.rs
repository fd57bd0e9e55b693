//! Regular expressions over the tokens of a sequence.

use std::collections::BTreeSet;

use crate::support::collections::only;

/// A token of a `Sequence`, with the variant that it must pass if the token has variants.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Letter {
    pub token: usize,
    pub variant: usize,
}

pub type Letters = BTreeSet<Letter>;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Regex {
    OneOf(Letters),
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    OneOrMore(Box<Regex>),
}

impl Regex {
    pub const EMPTY: Regex = Regex::Sequence(Vec::new());

    pub fn sequence(parts: impl IntoIterator<Item = Regex>) -> Regex {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Regex::Sequence(inner) => flat.extend(inner),
                _ => flat.push(part),
            }
        }
        only(flat).unwrap_or_else(Regex::Sequence)
    }

    pub fn choice(parts: impl IntoIterator<Item = Regex>) -> Regex {
        let (mut letters, mut others) = (Letters::new(), BTreeSet::new());
        let mut pending: Vec<Regex> = parts.into_iter().collect();
        while let Some(part) = pending.pop() {
            match part {
                Regex::Choice(inner) => pending.extend(inner),
                Regex::OneOf(more) => letters.extend(more),
                other => _ = others.insert(other),
            }
        }
        others.extend((!letters.is_empty()).then_some(Regex::OneOf(letters)));
        only(others.into_iter().collect()).unwrap_or_else(Regex::Choice)
    }

    pub fn zero_or_more(self) -> Regex {
        Regex::choice([Regex::EMPTY, Regex::OneOrMore(self.into())])
    }

    pub fn parts(&self) -> &[Regex] {
        match self {
            Regex::OneOf(_) => &[],
            Regex::Sequence(parts) | Regex::Choice(parts) => parts,
            Regex::OneOrMore(inner) => std::slice::from_ref(inner),
        }
    }

    /// Its letters from left to right, with repeats.
    pub fn letters(&self) -> Vec<Letter> {
        match self {
            Regex::OneOf(letters) => letters.iter().copied().collect(),
            _ => self.parts().iter().flat_map(Regex::letters).collect(),
        }
    }

    /// The expression in a notation that has `|`, `?`, `*`, `+` and parentheses.
    pub fn written(&self, separator: &str, bar: &str, word: &impl Fn(&Letters) -> Vec<String>) -> String {
        let bare = |regex: &Regex| match regex {
            Regex::OneOf(letters) => word(letters).join(bar),
            _ => regex.written(separator, bar, word),
        };
        // Without a separator a word is several characters of a real regular expression.
        let operand = |regex: &Regex| match regex {
            Regex::OneOf(letters) if !separator.is_empty() && word(letters).len() == 1 => bare(regex),
            Regex::Choice(parts) if !parts.contains(&Regex::EMPTY) => bare(regex),
            _ => format!("({})", bare(regex)),
        };
        match self {
            Regex::OneOf(letters) if word(letters).len() == 1 => bare(self),
            Regex::OneOf(_) => operand(self),
            Regex::Sequence(parts) => {
                Vec::from_iter(parts.iter().map(|part| part.written(separator, bar, word))).join(separator)
            }
            Regex::OneOrMore(inner) => operand(inner) + "+",
            Regex::Choice(parts) => {
                match Vec::from_iter(parts.iter().filter(|&part| *part != Regex::EMPTY))[..] {
                    [Regex::OneOrMore(inner)] => operand(inner) + "*",
                    [part] => operand(part) + "?",
                    ref filled => {
                        let mark = if filled.len() < parts.len() { "?" } else { "" };
                        format!("({}){mark}", Vec::from_iter(filled.iter().map(|part| bare(part))).join(bar))
                    }
                }
            }
        }
    }

    pub fn size(&self) -> usize {
        match self {
            Regex::OneOf(letters) => letters.len(),
            _ => self.parts().iter().map(Regex::size).sum(),
        }
    }

    /// Whether it matches when there is no token.
    pub fn is_nullable(&self) -> bool {
        match self {
            Regex::OneOf(_) => false,
            Regex::Choice(parts) => parts.iter().any(Regex::is_nullable),
            _ => self.parts().iter().all(Regex::is_nullable),
        }
    }

    pub fn has_no_letter_twice(&self) -> bool {
        let letters = self.letters();
        letters.iter().collect::<BTreeSet<_>>().len() == letters.len()
    }
}
