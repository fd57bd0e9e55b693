//! Regular expressions over tokens, and how to make one that a backtracking matcher can take.

use std::collections::{BTreeMap, BTreeSet};

use crate::support::budgets::{MAX_RULE_REGEX_SIZE, MAX_RULE_REGEX_STATES};
use crate::support::collections::only;
use crate::support::language::{self, Automaton};
use crate::support::occurs::Occurs;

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
    /// Gone after `unambiguous`.
    Shuffle(Vec<Regex>),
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

    fn parts(&self) -> &[Regex] {
        match self {
            Regex::OneOf(_) => &[],
            Regex::Sequence(parts) | Regex::Choice(parts) | Regex::Shuffle(parts) => parts,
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
            Regex::Sequence(parts) | Regex::Shuffle(parts) => {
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

    fn to_term(&self, alphabet: &[Letter], terms: &mut language::Terms) -> language::Term {
        let parts: Vec<language::Term> = match self {
            Regex::OneOf(letters) => (letters.iter())
                .map(|letter| {
                    terms.letter(alphabet.partition_point(|other| other < letter) as language::Letter)
                })
                .collect(),
            _ => self.parts().iter().map(|part| part.to_term(alphabet, terms)).collect(),
        };
        match self {
            Regex::OneOf(_) | Regex::Choice(_) => terms.choice(&parts),
            Regex::Sequence(_) => terms.sequence(&parts),
            Regex::Shuffle(_) => terms.shuffle(&parts),
            Regex::OneOrMore(_) => terms.repeat(parts[0], Occurs::ONE_OR_MORE),
        }
    }

    /// The same language without shuffles, and without a repetition that can match one string in
    /// several ways, on which a matcher would take exponential time. A part for which that is too large
    /// allows its letters in any order, and sets `widened`.
    pub fn unambiguous(&self, widened: &mut bool) -> Regex {
        match self {
            Regex::OneOf(_) => self.clone(),
            Regex::Sequence(parts) => Regex::sequence(parts.iter().map(|part| part.unambiguous(widened))),
            Regex::Choice(parts) => Regex::choice(parts.iter().map(|part| part.unambiguous(widened))),
            Regex::OneOrMore(inner) if inner.repeats_plainly() => {
                Regex::OneOrMore(inner.unambiguous(widened).into())
            }
            _ => self.through_automaton().unwrap_or_else(|| {
                *widened = true;
                Regex::OneOf(self.letters().into_iter().collect()).zero_or_more()
            }),
        }
    }

    /// Whether no letter occurs twice, and each round starts with a letter that can do nothing else.
    fn repeats_plainly(&self) -> bool {
        fn starts_once(regex: &Regex) -> bool {
            match regex {
                Regex::OneOf(_) => true,
                Regex::Choice(parts) => parts.iter().all(starts_once),
                Regex::Sequence(parts) => parts.first().is_some_and(starts_once),
                _ => false,
            }
        }
        let letters = self.letters();
        starts_once(self) && letters.iter().collect::<BTreeSet<_>>().len() == letters.len()
    }

    /// Builds the least deterministic automaton, then removes its states one by one.
    fn through_automaton(&self) -> Option<Regex> {
        const START: usize = usize::MAX - 1;
        const END: usize = usize::MAX;
        let alphabet = Vec::from_iter(Letters::from_iter(self.letters()));
        let mut terms = language::Terms::default();
        let term = self.to_term(&alphabet, &mut terms);
        let automaton =
            Automaton::of(&mut terms, term, alphabet.len() as language::Letter, MAX_RULE_REGEX_STATES);
        let rows = automaton.ok()?.minimal_from(0).rows;
        let mut edges = Edges([((START, 0), Regex::EMPTY)].into());
        for (from, row) in rows.iter().enumerate() {
            if row.accepts {
                edges.add(from, END, Regex::EMPTY);
            }
            for &(letter, to) in &row.moves {
                edges.add(from, to, Regex::OneOf([alphabet[letter as usize]].into()));
            }
        }
        let mut remaining: Vec<usize> = (0..rows.len()).collect();
        while let Some(place) = (0..remaining.len()).min_by_key(|&place| edges.cost(remaining[place])) {
            edges.bypass(remaining.remove(place));
            if edges.0.values().map(Regex::size).sum::<usize>() > MAX_RULE_REGEX_SIZE {
                return None;
            }
        }
        edges.0.remove(&(START, END))
    }
}

/// An automaton with an expression on each edge.
struct Edges(BTreeMap<(usize, usize), Regex>);

impl Edges {
    fn add(&mut self, from: usize, to: usize, label: Regex) {
        let old = self.0.remove(&(from, to));
        self.0.insert((from, to), Regex::choice(old.into_iter().chain([label])));
    }

    fn leaving(&self, state: usize) -> impl Iterator<Item = (usize, &Regex)> {
        self.0.range((state, 0)..=(state, usize::MAX)).map(|(&(_, to), label)| (to, label))
    }

    /// How many edges bypassing the state makes.
    fn cost(&self, state: usize) -> usize {
        let entering = self.0.keys().filter(|&&(from, to)| to == state && from != state).count();
        entering * self.leaving(state).filter(|&(to, _)| to != state).count()
    }

    fn bypass(&mut self, state: usize) {
        let around = self.0.remove(&(state, state)).map_or(Regex::EMPTY, Regex::zero_or_more);
        let leaving: Vec<(usize, Regex)> =
            self.leaving(state).map(|(to, label)| (to, label.clone())).collect();
        let (entering, others): (BTreeMap<_, _>, _) =
            std::mem::take(&mut self.0).into_iter().partition(|&((_, to), _)| to == state);
        self.0 = others;
        self.0.retain(|&(from, _), _| from != state);
        for ((from, _), before) in entering {
            for (to, after) in &leaving {
                self.add(from, *to, Regex::sequence([before.clone(), around.clone(), after.clone()]));
            }
        }
    }
}
