//! The search for the content of an element that some terms accept and another rejects.
//!
//! It decides on each attribute in turn, and then adds children from left to right. A state holds what is left of each
//! term, so two ways to the same state are followed only once, and a search that runs out of states is a proof.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::moves::{Effort, Move, Slot};
use super::{Comparer, Leaf};
use crate::support::answer::Answer;
use crate::support::budgets::{MAX_EXAMPLE_NODES, MAX_WAYS_TO_A_STATE};
use crate::support::datatypes::TextSet;
use crate::support::document::Part;
use crate::support::language::{Letter, Letters, Term};
use crate::support::names::QName;

/// What it costs to keep a state and to visit it, beside the work on its terms.
const STEPS_PER_STATE: usize = 40;

#[derive(Clone)]
pub struct Query {
    /// One or more terms that must all accept. The leaves of the first supply the attributes and the children.
    pub wanted: Vec<Term>,
    /// The term that must reject.
    pub unwanted: Term,
    pub counts: Rc<[AtMostOne]>,
}

/// Names of which an element has at most one, as an identity constraint demands.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct AtMostOne {
    pub names: Vec<QName>,
    pub are_attributes: bool,
    /// Whether it must have one.
    pub is_required: bool,
}

impl AtMostOne {
    pub(super) fn has(&self, slot: &Slot) -> bool {
        self.are_attributes == slot.is_attribute && self.names.contains(&slot.name)
    }
}

/// A last test of what a search has found.
pub type Filter<'f, 'g> = &'f mut dyn FnMut(&mut Comparer<'g>, &Part) -> bool;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Position {
    /// Before the attribute with this index, or after all.
    InStartTag(usize),
    /// After text, and before the first child element.
    AfterText,
    AfterElement,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    position: Position,
    wanted: SmallVec<[Term; 3]>,
    unwanted: Term,
    /// The indexes of the counts that have had their one name.
    counted: Letters,
    /// Which of the ways to these terms it is, if a search follows several.
    way: usize,
}

/// What one walk through the states tries.
#[derive(Clone, Copy)]
struct Plan<'p> {
    query: &'p Query,
    /// The attributes first.
    slots: &'p [Slot],
    /// Whether it puts text between children.
    has_text: bool,
    effort: Effort,
    /// By how many ways it follows one state.
    ways: usize,
}

/// The moves for one name.
struct Options {
    moves: Vec<Move>,
    /// The letters with just this name, which no other move can match.
    own_letters: Letters,
    /// The indexes of the counts that have this name.
    counts: Letters,
}

impl<'g> Comparer<'g> {
    /// Finds a content that answers the query and passes the filter.
    ///
    /// A large content has far too many states, and most counterexamples need few of its leaves. So each of the
    /// `focuses` is tried first, with only its letters and those that they need beside them. `None` is a proof, unless
    /// the filter has refused something.
    pub fn search(&mut self, query: &Query, focuses: &[Letters], filter: Filter<'_, 'g>) -> Answer<Part> {
        self.apart_from_shared(query, filter, &|comparer, query, filter| match comparer
            .search_near(query, focuses, filter)
        {
            Some(found) => Answer::Found(found),
            None => {
                let everything = comparer.terms.alphabet(query.wanted[0]);
                comparer.search_among(query, &everything, None, filter)
            }
        })
    }

    /// Searches with each focus, and no further.
    pub(super) fn search_near(
        &mut self,
        query: &Query,
        focuses: &[Letters],
        filter: Filter<'_, 'g>,
    ) -> Option<Part> {
        let mut needed = Letters::default();
        for &other in &query.wanted[1..] {
            needed.add(&self.terms.needed_letters(other, &Letters::default()));
        }
        for count in query.counts.iter().filter(|count| count.is_required) {
            for &name in &count.names {
                let letters =
                    self.alphabet.allowing(name, count.are_attributes).difference(&self.alphabet.wildcards);
                needed.add(&letters.intersection(&self.terms.alphabet(query.wanted[0])));
            }
        }
        let mut tried = None;
        focuses.iter().find_map(|focus| {
            let chosen = self.terms.needed_letters(query.wanted[0], focus).union(&needed);
            let is_new = tried.replace(chosen.clone()).as_ref() != Some(&chosen);
            is_new.then(|| self.search_among(query, &chosen, Some(focus), filter))?.found()
        })
    }

    /// Searches with the names of the `chosen` letters. Without a focus, it leaves nothing out.
    fn search_among(
        &mut self,
        query: &Query,
        chosen: &Letters,
        focus: Option<&Letters>,
        filter: Filter<'_, 'g>,
    ) -> Answer<Part> {
        let mut all = Letters::default();
        query.wanted.iter().chain([&query.unwanted]).for_each(|&term| all.add(&self.terms.alphabet(term)));
        if self.burn(all.len()) == 0 {
            return Answer::Unknown;
        }
        let slots = self.slots(chosen, focus.unwrap_or(&all), &all);
        let mut kept = all.intersection(&self.alphabet.texts);
        slots.iter().for_each(|slot| kept.add(&slot.letters));
        let wanted = query.wanted.iter().map(|&term| self.terms.restricted_to(term, &kept)).collect();
        let query = Query {
            wanted,
            unwanted: self.terms.restricted_to(query.unwanted, &kept),
            counts: query.counts.clone(),
        };

        let (mut slots, children): (Vec<Slot>, Vec<Slot>) =
            slots.into_iter().partition(|slot| slot.is_attribute);
        slots.extend(self.without_like_children(children, &query));
        let has_text =
            chosen.intersection(&self.alphabet.texts).iter().any(|letter| *self.leaf(letter) == Leaf::Text);
        let mut has_refused = false;
        let mut noting = |comparer: &mut Comparer<'g>, part: &Part| {
            let passes = filter(comparer, part);
            has_refused |= !passes;
            passes
        };
        let mut plan = Plan { query: &query, slots: &slots, has_text, effort: Effort::Plain, ways: 1 };
        let mut answer = self.walk(plan, &mut noting);
        if matches!(answer, Answer::Unknown) {
            plan.effort = if focus.is_some() { Effort::Telling } else { Effort::Exhaustive };
            answer = self.walk(plan, &mut noting);
        }
        // The filter sees more than the terms do, so it may pass what has come to a known state by another way.
        if has_refused && !matches!(answer, Answer::Found(_)) {
            answer = self
                .walk(Plan { ways: MAX_WAYS_TO_A_STATE, ..plan }, filter)
                .found()
                .map_or(answer, Answer::Found);
        }
        answer
    }

    fn walk(
        &mut self,
        Plan { query, slots, has_text, effort, ways }: Plan,
        filter: Filter<'_, 'g>,
    ) -> Answer<Part> {
        if self.fuel == 0 {
            return Answer::Unknown;
        }
        let mut walk =
            Walk { query, ways, states: IndexMap::default(), queue: BinaryHeap::new(), is_complete: true };
        let (mut attributes, mut children) = (Vec::new(), Vec::new());
        for slot in slots {
            let moves = if slot.is_attribute {
                self.attribute_moves(slot, query, effort)
            } else {
                self.child_moves(slot, query, effort)
            };
            walk.is_complete &= moves.is_complete;
            let own_letters =
                slot.letters.iter().filter(|&letter| self.leaf(letter).exact_name().is_some()).collect();
            let counts = (0..)
                .zip(query.counts.iter())
                .filter(|(_, count)| count.has(slot))
                .map(|(index, _)| index)
                .collect();
            let options = Options { moves: moves.items, own_letters, counts };
            if slot.is_attribute { &mut attributes } else { &mut children }.push(options);
        }
        children.sort_by_key(|options| options.moves.first().map(|one| one.item.size()));
        let text = Move { item: Part::text("text"), letters: Letters::single(self.letter(Leaf::Text)) };
        let start = State {
            position: Position::InStartTag(0),
            wanted: query.wanted[..].into(),
            unwanted: query.unwanted,
            counted: Letters::default(),
            way: 0,
        };
        walk.add(self, start, None, None);
        while let Some(Reverse((_, index))) = walk.queue.pop() {
            let mut state =
                walk.states.get_index(index).expect("the queue holds indexes of states").0.clone();
            if self.burn(STEPS_PER_STATE) == 0 {
                return Answer::Unknown;
            }
            if let Position::InStartTag(next) = state.position {
                if let Some(options) = attributes.get(next) {
                    self.decide_attribute(
                        &mut walk,
                        index,
                        State { position: Position::InStartTag(next + 1), ..state },
                        options,
                    );
                    continue;
                }
                state = state.map(|term| self.after_start_tag(term));
            }
            if let Some(found) = self.ending(&mut walk, index, &state).filter(|found| filter(self, found)) {
                return Answer::Found(found);
            }
            if has_text && state.position != Position::AfterText {
                let position = state.position.max(Position::AfterText);
                let next = State { position, ..state.map(|term| self.after_one_of(term, &text.letters)) };
                walk.add(self, next, Some(index), Some(&text));
            }
            for options in children.iter().filter(|options| !options.counts.intersects(&state.counted)) {
                for one in &options.moves {
                    self.burn(1);
                    if self.after_one_of(state.wanted[0], &one.letters) != Term::NOTHING {
                        let next = state.map(|term| self.after_one_of(term, &one.letters));
                        let counted = state.counted.union(&options.counts);
                        walk.add(
                            self,
                            State { position: Position::AfterElement, counted, ..next },
                            Some(index),
                            Some(one),
                        );
                    }
                }
            }
        }
        if walk.is_complete { Answer::None } else { Answer::Unknown }
    }

    /// Adds the states without an attribute, and with each of its values.
    fn decide_attribute<'m>(
        &mut self,
        walk: &mut Walk<'_, 'm>,
        from: usize,
        state: State,
        options: &'m Options,
    ) {
        let absent = state.map(|term| self.terms.avoiding(term, &options.own_letters));
        walk.add(self, absent, Some(from), None);
        for one in options.moves.iter().filter(|_| !options.counts.intersects(&state.counted)) {
            let next = state.map(|term| {
                let rest = self.terms.take_one(term, &one.letters);
                self.terms.avoiding(rest, &options.own_letters)
            });
            walk.add(
                self,
                State { counted: state.counted.union(&options.counts), ..next },
                Some(from),
                Some(one),
            );
        }
    }

    /// The content that answers the query if the element ends in this state, perhaps after a text.
    fn ending(&mut self, walk: &mut Walk, index: usize, state: &State) -> Option<Part> {
        if walk.missing_counts(state) > 0 {
            return None;
        }
        match state.position {
            Position::AfterText => None,
            Position::AfterElement => {
                let is_found = state.wanted.iter().all(|&term| self.terms.is_nullable(term))
                    && !self.terms.is_nullable(state.unwanted);
                is_found.then(|| walk.content(index))
            }
            Position::InStartTag(_) => {
                let (mut wanted, unwanted) = (TextSet::ANY, self.texts_alone(state.unwanted));
                for &term in &state.wanted {
                    let own = self.texts_alone(term);
                    wanted = self.texts.sets.intersection(wanted, own);
                }
                let sets = &mut self.texts.sets;
                if sets.contains(wanted, "") && !sets.contains(unwanted, "") {
                    return Some(walk.content(index));
                }
                let answer = sets.find(wanted, &[unwanted]);
                walk.is_complete &= answer != Answer::Unknown;
                if let Answer::Found(text) = answer {
                    Some(walk.content(index).then(&Part::text(&text)))
                } else {
                    None
                }
            }
        }
    }
}

impl State {
    fn map(&self, mut step: impl FnMut(Term) -> Term) -> State {
        let wanted = self.wanted.iter().map(|&term| step(term)).collect();
        State {
            position: self.position,
            wanted,
            unwanted: step(self.unwanted),
            counted: self.counted.clone(),
            way: 0,
        }
    }
}

/// How a state was first reached.
struct Step<'m> {
    from: Option<usize>,
    by: Option<&'m Move>,
    /// The moves since the start.
    length: u32,
}

/// Whether a state is not promising, the estimated length of a word through it, and the moves that it took to get there.
type Priority = (bool, u32, Reverse<u32>);

/// The states of one search.
struct Walk<'q, 'm> {
    query: &'q Query,
    ways: usize,
    states: IndexMap<State, Step<'m>, FxBuildHasher>,
    /// The index of each open state, after its priority.
    queue: BinaryHeap<Reverse<(Priority, usize)>>,
    /// Whether nothing has been left out, so that finding nothing is a proof.
    is_complete: bool,
}

impl<'m> Walk<'_, 'm> {
    /// States are visited shortest first. But one from which the unwanted term needs more than the wanted ones is
    /// promising: it goes before all others, and is led to the nearest end.
    fn add(&mut self, comparer: &Comparer, mut state: State, from: Option<usize>, by: Option<&'m Move>) {
        if state.wanted.contains(&Term::NOTHING) || state.wanted.contains(&state.unwanted) {
            return;
        }
        while self.states.contains_key(&state) {
            state.way += 1;
            if state.way == self.ways {
                return;
            }
        }
        let length = from.map_or(0, |from| self.states[from].length) + u32::from(by.is_some());
        if length as usize > MAX_EXAMPLE_NODES {
            self.is_complete = false;
            return;
        }
        let rests = state.wanted.iter().map(|&term| comparer.terms.shortest_length(term));
        let missing = self.missing_counts(&state);
        let (longest, sum) = rests
            .fold((missing, missing), |(longest, sum), rest| (longest.max(rest), sum.saturating_add(rest)));
        let is_promising = comparer.terms.shortest_length(state.unwanted) > longest;
        let distance = if is_promising { length.saturating_add(sum) } else { length };
        self.queue.push(Reverse(((!is_promising, distance, Reverse(length)), self.states.len())));
        self.states.insert(state, Step { from, by, length });
    }

    fn missing_counts(&self, state: &State) -> u32 {
        let is_missing =
            |&(index, count): &(Letter, &AtMostOne)| count.is_required && !state.counted.contains(index);
        (0..).zip(self.query.counts.iter()).filter(is_missing).count() as u32
    }

    /// The attributes and children that lead to a state.
    fn content(&self, index: usize) -> Part {
        let steps = std::iter::successors(Some(&self.states[index]), |step| Some(&self.states[step.from?]));
        let moves: Vec<&Move> = steps.filter_map(|step| step.by).collect();
        moves.iter().rev().fold(Part::default(), |all, one| all.then(&one.item))
    }
}
