//! Interleaves and repetitions as regular expressions that a backtracking matcher can take.
//!
//! XPath has no interleave, and a matcher takes exponential time on a repetition that can match one string
//! in several ways. Both are rewritten by way of their automaton.

use std::collections::BTreeMap;

use crate::ir::rules::regex::{Letter, Letters, Regex};
use crate::support::budgets::{MAX_RULE_REGEX_SIZE, MAX_RULE_REGEX_STATES};
use crate::support::language::{self, Automaton, Term, Terms};
use crate::support::occurs::Occurs;

/// `None` if the expression would be too large.
pub fn interleaved(parts: &[Regex]) -> Option<Regex> {
    through_automaton(parts, |terms, parts| terms.shuffle(parts))
}

/// `None` if the expression would be too large.
pub fn repeated(inner: &Regex) -> Option<Regex> {
    if starts_once(inner) && inner.has_no_letter_twice() {
        return Some(Regex::OneOrMore(inner.clone().into()));
    }
    through_automaton(std::slice::from_ref(inner), |terms, parts| terms.repeat(parts[0], Occurs::ONE_OR_MORE))
}

/// Whether each match starts with a letter that is not repeated there.
fn starts_once(regex: &Regex) -> bool {
    match regex {
        Regex::OneOf(_) => true,
        Regex::Choice(parts) => parts.iter().all(starts_once),
        Regex::Sequence(parts) => parts.first().is_some_and(starts_once),
        Regex::OneOrMore(_) => false,
    }
}

fn to_term(regex: &Regex, alphabet: &[Letter], terms: &mut Terms) -> Term {
    let number = |letter: &Letter| alphabet.partition_point(|other| other < letter) as language::Letter;
    let parts: Vec<Term> = match regex {
        Regex::OneOf(letters) => letters.iter().map(|letter| terms.letter(number(letter))).collect(),
        _ => regex.parts().iter().map(|part| to_term(part, alphabet, terms)).collect(),
    };
    match regex {
        Regex::OneOf(_) | Regex::Choice(_) => terms.choice(&parts),
        Regex::Sequence(_) => terms.sequence(&parts),
        Regex::OneOrMore(_) => terms.repeat(parts[0], Occurs::ONE_OR_MORE),
    }
}

/// Builds the least deterministic automaton of the joined parts, then removes its states one by one.
fn through_automaton(parts: &[Regex], join: fn(&mut Terms, &[Term]) -> Term) -> Option<Regex> {
    const START: usize = usize::MAX - 1;
    const END: usize = usize::MAX;
    let alphabet = Vec::from_iter(Letters::from_iter(parts.iter().flat_map(Regex::letters)));
    let mut terms = Terms::default();
    let parts: Vec<Term> = parts.iter().map(|part| to_term(part, &alphabet, &mut terms)).collect();
    let term = join(&mut terms, &parts);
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
