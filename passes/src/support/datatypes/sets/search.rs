//! Walks through all texts at once, shortest first, to find those that can satisfy a formula.
//!
//! A state holds the derivative of each regular expression and of each list by the text so far. There are
//! only finitely many, so if none satisfies the formula, no text does.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::formula::{Fact, Formula, Tables, View};
use super::{TextSet, TextSets};
use crate::support::budgets::{MAX_TEXT_SEARCH_STEPS, MAX_TRACKED_SIZE};
use crate::support::collections::distinct;
use crate::support::datatypes::regex::{Regex, alphabet};
use crate::support::datatypes::{Builtin, Value, WhiteSpace};
use crate::support::language::{Letter, Term, Terms};
use crate::support::occurs::Occurs;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    BeforeTokens,
    InToken,
    AfterToken,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    place: Place,
    tracks: Vec<Term>,
    /// The derivatives by the tokens that have ended.
    lists: Vec<Term>,
}

/// The outcomes that are assumed for some facts, by their indexes. `None` means that two values have no order.
type Assumptions = Vec<(usize, Option<Ordering>)>;

/// The index of a fact on which a verdict depends.
struct Open(usize);

struct Search<'a> {
    sets: &'a mut TextSets,
    tables: &'a Tables,
    /// Each letter is an index into `alphabet`.
    terms: Terms,
    alphabet: Vec<char>,
    start: Vec<Term>,
    steps: usize,
}

impl TextSets {
    /// Shows `is_enough` a text for each state that may belong to `set`, until it says yes. `None` if a budget
    /// ran out. So if it gets through without a text to show, the set is empty.
    pub(super) fn search(
        &mut self,
        set: TextSet,
        mut is_enough: impl FnMut(&mut TextSets, String) -> bool,
    ) -> Option<()> {
        let mut tables = Tables::default();
        let goal = tables.formula(self, set)?;
        let mut search = Search::new(self, &tables)?;
        let lists = tables.lists.iter().copied().collect();
        let mut texts = IndexMap::<State, String, FxBuildHasher>::default();
        texts
            .insert(State { place: Place::BeforeTokens, tracks: search.start.clone(), lists }, String::new());
        for index in 0.. {
            let Some((state, text)) =
                texts.get_index(index).map(|(state, text)| (state.clone(), text.clone()))
            else {
                break;
            };
            let verdicts = search.outcomes(&[&goal], &state, &mut Vec::new())?;
            if verdicts.iter().any(|verdict| verdict[0]) && is_enough(search.sets, text.clone()) {
                break;
            }
            for letter in 0..search.alphabet.len() {
                for next in search.step(&state, letter as Letter)? {
                    if !texts.contains_key(&next) && settled(&goal, &next) != Some(false) {
                        texts.insert(next, format!("{text}{}", search.alphabet[letter]));
                    }
                }
            }
        }
        Some(())
    }
}

/// The verdict on all texts that go on from `state`, if it is evident.
fn settled(formula: &Formula, state: &State) -> Option<bool> {
    match formula {
        Formula::All(parts) | Formula::Any(parts) => {
            let decisive = matches!(formula, Formula::Any(_));
            let mut verdict = Some(!decisive);
            for part in parts {
                match settled(part, state) {
                    Some(own) if own == decisive => return Some(decisive),
                    own => verdict = verdict.and(own),
                }
            }
            verdict
        }
        Formula::Not(inner) => settled(inner, state).map(|verdict| !verdict),
        &Formula::Matches(track) => (state.tracks[track] == Term::NOTHING).then_some(false),
        &Formula::List(list) => (state.lists[list] == Term::NOTHING).then_some(false),
        Formula::Fact(..) => None,
    }
}

impl<'a> Search<'a> {
    fn new(sets: &'a mut TextSets, tables: &'a Tables) -> Option<Search<'a>> {
        let regexes = tables
            .tracks
            .iter()
            .map(|track| sets.checker.regex(&track.pattern))
            .collect::<Option<Vec<_>>>()?;
        regexes.iter().try_fold(MAX_TRACKED_SIZE, |room, regex| room.checked_sub(unrolled_size(regex)))?;
        let alphabet = alphabet(regexes.iter().map(|regex| &**regex));
        let mut search = Search {
            sets,
            tables,
            terms: Terms::default(),
            alphabet,
            start: Vec::new(),
            steps: MAX_TEXT_SEARCH_STEPS,
        };
        search.start = regexes.iter().map(|regex| search.term(regex)).collect();
        Some(search)
    }

    fn term(&mut self, regex: &Regex) -> Term {
        match regex {
            Regex::Class(class) => {
                let members = (0..).zip(&self.alphabet).filter(|&(_, &c)| class.contains(c));
                self.terms.letters(members.map(|(letter, _)| letter).collect())
            }
            Regex::Sequence(parts) | Regex::Choice(parts) => {
                let parts: Vec<Term> = parts.iter().map(|part| self.term(part)).collect();
                if matches!(regex, Regex::Choice(_)) {
                    self.terms.choice(&parts)
                } else {
                    self.terms.sequence(&parts)
                }
            }
            &Regex::Repeat { ref inner, min, max } => {
                let inner = self.term(inner);
                super::counted(&mut self.terms, inner, Occurs { min, max })
            }
        }
    }

    /// The states after one more character. There are several if it ends a token whose items depend on facts.
    fn step(&mut self, state: &State, letter: Letter) -> Option<Vec<State>> {
        self.steps = self.steps.checked_sub(state.tracks.len() + 1)?;
        let space = self.alphabet.iter().position(|&c| c == ' ')? as Letter;
        let is_space = WhiteSpace::CHARACTERS.contains(&self.alphabet[letter as usize]);
        let mut next = state.clone();
        for ((term, track), &start) in next.tracks.iter_mut().zip(&self.tables.tracks).zip(&self.start) {
            *term = match track.view {
                View::Token if is_space => start,
                View::Whole(WhiteSpace::Replace) if is_space => self.terms.derivative(*term, space),
                // Collapsed white space counts only once another token follows.
                View::Whole(WhiteSpace::Collapse) if is_space => *term,
                View::Whole(WhiteSpace::Collapse) if state.place == Place::AfterToken => {
                    let spaced = self.terms.derivative(*term, space);
                    self.terms.derivative(spaced, letter)
                }
                _ => self.terms.derivative(*term, letter),
            };
        }
        if !is_space || state.place != Place::InToken {
            next.place = if is_space { state.place } else { Place::InToken };
            return Some(vec![next]);
        }
        let items = &self.tables.items;
        let outcomes = self.outcomes(&Vec::from_iter(items.values()), state, &mut Vec::new())?;
        let after_token = |fits: Vec<bool>| {
            let fitting: Vec<Letter> =
                items.keys().zip(fits).filter_map(|(item, fits)| fits.then_some(item.0)).collect();
            let lists = state.lists.iter().map(|&list| self.sets.after_items(list, &fitting));
            State { place: Place::AfterToken, tracks: next.tracks.clone(), lists: lists.collect() }
        };
        Some(outcomes.into_iter().map(after_token).collect())
    }

    /// The verdicts that the formulas can have together on a text that ends in `state`.
    fn outcomes(
        &mut self,
        formulas: &[&Formula],
        state: &State,
        assumed: &mut Assumptions,
    ) -> Option<Vec<Vec<bool>>> {
        self.steps = self.steps.checked_sub(state.tracks.len() + self.tables.facts.len())?;
        let fact = match formulas.iter().map(|formula| self.verdict(formula, state, assumed)).collect() {
            Ok(verdicts) => return Some(vec![verdicts]),
            Err(Open(fact)) => fact,
        };
        let mut all = Vec::new();
        for outcome in [Some(Equal), None, Some(Less), Some(Greater)] {
            if self.is_possible(fact, outcome, assumed) {
                assumed.push((fact, outcome));
                all.extend(self.outcomes(formulas, state, assumed)?);
                assumed.pop();
            }
        }
        Some(distinct(all))
    }

    fn verdict(&mut self, formula: &Formula, state: &State, assumed: &Assumptions) -> Result<bool, Open> {
        match *formula {
            Formula::All(ref parts) => {
                any(parts.iter().map(|part| self.verdict(part, state, assumed).map(|holds| !holds)))
                    .map(|fails| !fails)
            }
            Formula::Any(ref parts) => any(parts.iter().map(|part| self.verdict(part, state, assumed))),
            Formula::Not(ref inner) => self.verdict(inner, state, assumed).map(|holds| !holds),
            Formula::Matches(track) => Ok(self.terms.is_nullable(state.tracks[track])),
            Formula::List(list) if state.place != Place::InToken => {
                Ok(self.sets.terms.is_nullable(state.lists[list]))
            }
            Formula::List(list) => any(self.tables.items.iter().map(|(item, formula)| {
                let rest = self.sets.terms.derivative(state.lists[list], item.0);
                Ok(self.sets.terms.is_nullable(rest) && self.verdict(formula, state, assumed)?)
            })),
            Formula::Fact(fact, kind) => {
                let (_, outcome) = assumed.iter().find(|(other, _)| *other == fact).ok_or(Open(fact))?;
                Ok(outcome.is_some_and(|order| kind.allows(order)))
            }
        }
    }

    /// Whether the outcome agrees with those that are assumed: what is less than 1 is also less than 2.
    fn is_possible(&self, fact: usize, outcome: Option<Ordering>, assumed: &Assumptions) -> bool {
        let Fact::Order(base, point) = &self.tables.facts[fact] else {
            return matches!(outcome, None | Some(Equal));
        };
        assumed.iter().all(|&(other, other_outcome)| {
            let Fact::Order(other_base, other_point) = &self.tables.facts[other] else { return true };
            let points = Value::parse(*base, point).zip(Value::parse(*base, other_point));
            let Some((point, other_point)) = points.filter(|_| base == other_base) else { return true };
            let order = point.compare(&other_point);
            // Jing does not take `PT24H` for `P1D`.
            *base == Builtin::Duration && order == Some(Equal)
                || follows(outcome, order, other_outcome)
                    && follows(other_outcome, order.map(Ordering::reverse), outcome)
        })
    }
}

/// Whether `a_to_c` can be how `a` compares with `c`, given how `a` does with `b` and `b` with `c`.
fn follows(a_to_b: Option<Ordering>, b_to_c: Option<Ordering>, a_to_c: Option<Ordering>) -> bool {
    match (a_to_b, b_to_c) {
        (Some(Equal), other) | (other, Some(Equal)) => a_to_c == other,
        (Some(first), Some(second)) if first == second => a_to_c == Some(first),
        _ => true,
    }
}

/// A verdict that is true settles it, even if others are open.
fn any(verdicts: impl Iterator<Item = Result<bool, Open>>) -> Result<bool, Open> {
    let mut all = Ok(false);
    for verdict in verdicts {
        match verdict {
            Ok(true) => return Ok(true),
            verdict => all = all.and(verdict),
        }
    }
    all
}

/// The number of its classes with each count spelled out.
fn unrolled_size(regex: &Regex) -> usize {
    match regex {
        Regex::Class(_) => 1,
        Regex::Sequence(parts) | Regex::Choice(parts) => {
            parts.iter().map(unrolled_size).fold(1, usize::saturating_add)
        }
        Regex::Repeat { inner, min, max } => {
            unrolled_size(inner).saturating_mul(max.unwrap_or(*min).max(1) as usize)
        }
    }
}
