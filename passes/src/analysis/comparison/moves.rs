//! The attributes and children that a search tries.
//!
//! Where several leaves have one name, a child may match any number of them. The fewer leaves of the unwanted term it
//! matches, the likelier that term rejects it. So for each wanted leaf it is enough to try the children that match
//! as few of the others as possible, and finding such a child is a search of its own.

use std::hash::Hash;
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Comparer, Content, Leaf, Name, Query};
use crate::support::answer::Answer;
use crate::support::budgets::{MAX_COMPARISON_DEPTH, MAX_LIKE_CHILDREN, MAX_TELLING_DEPTH};
use crate::support::collections::distinct;
use crate::support::datatypes::TextSet;
use crate::support::document::{Node, Part};
use crate::support::language::{Letter, Letters, Term};
use crate::support::names::{NameClass, QName};

/// A name of an attribute or a child, with the letters of the query that allow this name.
pub(super) struct Slot {
    pub name: QName,
    pub is_attribute: bool,
    pub letters: Letters,
    /// Those of them that the search has chosen, which come first.
    chosen: Letters,
}

/// How hard the moves try to match few of the unwanted leaves.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Effort {
    /// They are the plainest instances of the first few leaves.
    Plain,
    /// They avoid the unwanted leaves where a quick search finds a way.
    Telling,
    /// They avoid all that can be avoided, so that a search can end in a proof.
    Exhaustive,
}

/// One attribute or one child, with the letters that match it.
pub(super) struct Move {
    pub item: Part,
    pub letters: Letters,
}

/// Some things, and whether they are all that are worth trying.
pub(super) struct Choices<T> {
    pub items: Vec<T>,
    pub is_complete: bool,
}

/// For a content and some others, an instance of the first that the others reject.
#[derive(Default)]
pub(super) struct Differences {
    known: IndexMap<(Content, Vec<Content>, Effort), Answer<Part>, FxBuildHasher>,
    depth: usize,
}

impl Comparer<'_> {
    /// A slot for each name that one of `chosen` allows. For a wildcard, one name stands for all that no leaf tells
    /// apart. `all` has the letters of the whole query, and a wildcard also tries the names of those in `named`.
    pub(super) fn slots(&mut self, chosen: &Letters, named: &Letters, all: &Letters) -> Vec<Slot> {
        let wildcard = |letter| match self.leaf(letter).name() {
            Some(Name::Wildcard(wildcard)) => Some((letter, wildcard)),
            _ => None,
        };
        let wildcards: Vec<_> =
            all.intersection(&self.alphabet.wildcards).iter().filter_map(wildcard).collect();
        let exact = |letter| Some((self.leaf(letter).is_attribute(), self.leaf(letter).exact_name()?));
        let mut names: Vec<(bool, QName)> = chosen.iter().filter_map(exact).collect();
        for &(letter, wildcard) in wildcards.iter().filter(|(letter, _)| chosen.contains(*letter)) {
            let is_attribute = self.leaf(letter).is_attribute();
            let probes = wildcards
                .iter()
                .flat_map(|(_, other)| self.unused_names.around(&NameClass::from((*other).clone())));
            let others = probes.map(|name| (is_attribute, name)).chain(named.iter().filter_map(exact));
            names.extend(others.filter(|&(kind, name)| kind == is_attribute && wildcard.contains(name)));
        }
        let slot = |(is_attribute, name)| {
            let letters = self.alphabet.allowing(name, is_attribute).intersection(all);
            Slot { name, is_attribute, chosen: letters.intersection(chosen), letters }
        };
        distinct(names).into_iter().map(slot).collect()
    }

    /// The values to try for an attribute.
    pub(super) fn attribute_moves(&mut self, slot: &Slot, query: &Query, effort: Effort) -> Choices<Move> {
        let values = |leaf: &Leaf| if let Leaf::Attribute(_, values) = *leaf { Some(values) } else { None };
        let mut allowed = TextSet::ANY;
        for &term in &query.wanted[1..] {
            let values = self.in_slot(slot, term, values);
            let values = self.texts.sets.union(&values);
            allowed = self.texts.sets.intersection(allowed, values);
        }
        let (mut wanted, rivals) =
            (self.in_slot(slot, query.wanted[0], values), self.in_slot(slot, query.unwanted, values));
        let mut moves = Choices::none();
        if effort == Effort::Plain && wanted.len() > MAX_LIKE_CHILDREN {
            wanted.truncate(MAX_LIKE_CHILDREN);
            moves.is_complete = false;
        }
        for own in wanted {
            let wanted = self.texts.sets.intersection(own, allowed);
            let mut others: Vec<TextSet> = rivals.iter().copied().filter(|&rival| rival != own).collect();
            if effort == Effort::Plain && others.len() > 1 {
                others.clear();
                moves.is_complete = false;
            }
            self.burn(10 * others.len());
            let texts = avoiding_most(&others, |avoided| self.texts.sets.find(wanted, avoided));
            moves.is_complete &= texts.is_complete;
            for text in texts.items {
                let letters = self.matching_attribute(&slot.letters, slot.name, &text);
                // A text must not be shown as invalid if validators differ on it.
                let is_sure = rivals.iter().all(|&rival| {
                    self.texts.sets.contains(rival, &text) || self.texts.sets.surely_lacks(rival, &text)
                });
                moves.is_complete &= is_sure;
                if is_sure {
                    moves.add(Move { item: Part::attribute(slot.name, &text), letters });
                }
            }
        }
        moves
    }

    /// The children to try for a name.
    pub(super) fn child_moves(&mut self, slot: &Slot, query: &Query, effort: Effort) -> Choices<Move> {
        let content = |leaf: &Leaf| if let Leaf::Element(_, content) = *leaf { Some(content) } else { None };
        let (wanted, rivals) =
            (self.in_slot(slot, query.wanted[0], content), self.in_slot(slot, query.unwanted, content));
        let mut moves = Choices::none();
        for own in wanted {
            let mut others: Vec<Content> =
                rivals.iter().copied().filter(|&rival| rival != own && rival != Content::Any).collect();
            others.sort_unstable();
            let avoided = if effort == Effort::Plain { &[] } else { &others[..] };
            let parts = avoiding_most(avoided, |avoided| self.difference(own, avoided, effort));
            moves.is_complete &= parts.is_complete && avoided.len() == others.len();
            for part in parts.items {
                let node = if others.is_empty() {
                    Node::new(slot.name, part)
                } else {
                    Node::telling(slot.name, part)
                };
                let letters = match slot.letters.len() {
                    1 => slot.letters.clone(),
                    _ => self.matching_element(&slot.letters, &node),
                };
                moves.add(Move { item: Part::element(node), letters });
            }
        }
        moves
    }

    /// What the leaves of a slot that are in `term` allow, each once and the chosen ones first.
    fn in_slot<T: Eq + Hash>(
        &mut self,
        slot: &Slot,
        term: Term,
        allowed: impl Fn(&Leaf) -> Option<T>,
    ) -> Vec<T> {
        let letters = self.terms.alphabet(term).intersection(&slot.letters);
        let (chosen, others) = (letters.intersection(&slot.chosen), letters.difference(&slot.chosen));
        distinct(chosen.iter().chain(others.iter()).filter_map(|letter| allowed(self.leaf(letter))))
    }

    /// Keeps one slot of each set of children that the query treats alike, as it does the branches of `(a | b | c)*`.
    pub(super) fn without_like_children(&mut self, slots: Vec<Slot>, query: &Query) -> Vec<Slot> {
        if slots.len() < 2 {
            return slots;
        }
        let classes = self.terms.classes(&[&query.wanted[..], &[query.unwanted]].concat());
        let class_of: FxHashMap<Letter, usize> = classes
            .iter()
            .enumerate()
            .flat_map(|(class, letters)| letters.iter().map(move |letter| (letter, class)))
            .collect();
        let (mut kept, mut likes) = (Vec::new(), IndexMap::<usize, Vec<Slot>, FxBuildHasher>::default());
        for slot in slots {
            let is_counted = query.counts.iter().any(|count| count.has(&slot));
            let only = slot.letters.iter().next().filter(|_| slot.letters.len() == 1 && !is_counted);
            match only.and_then(|letter| class_of.get(&letter)) {
                Some(&class) => likes.entry(class).or_default().push(slot),
                None => kept.push(slot),
            }
        }
        for mut like in likes.into_values() {
            like.truncate(MAX_LIKE_CHILDREN);
            let mut smallest = (usize::MAX, 0);
            for (index, slot) in like.iter().enumerate().filter(|_| like.len() > 1) {
                let size = self
                    .child_moves(slot, query, Effort::Plain)
                    .items
                    .first()
                    .map_or(usize::MAX, |one| one.item.size());
                smallest = smallest.min((size, index));
                if size == 1 {
                    break;
                }
            }
            kept.push(like.swap_remove(smallest.1));
        }
        kept
    }

    /// An instance of `own` that all the `others` reject.
    fn difference(&mut self, own: Content, others: &[Content], effort: Effort) -> Answer<Part> {
        let smallest = match own {
            _ if !others.is_empty() => None,
            Content::Any => Some(Part::default()),
            Content::Pattern(own) => self.smallest(own),
        };
        if let Some(smallest) = smallest {
            return Answer::Found(smallest);
        }
        let key = (own, others.to_vec(), effort);
        let deepest = if effort == Effort::Exhaustive { MAX_COMPARISON_DEPTH } else { MAX_TELLING_DEPTH };
        if let Some(known) = self.differences.known.get(&key) {
            return known.clone();
        } else if self.differences.depth >= deepest {
            return Answer::Unknown;
        }
        // The smallest counterexample holds no other one for the same contents, so inside itself there is none.
        let assumed = self.differences.known.insert_full(key.clone(), Answer::None).0;
        self.differences.depth += 1;
        let answer = self.search_difference(own, others, effort);
        self.differences.depth -= 1;
        if !matches!(answer, Answer::None) {
            // The proofs since then may rest on that assumption.
            let since = self.differences.known.split_off(assumed);
            self.differences
                .known
                .extend(since.into_iter().filter(|(_, known)| !matches!(known, Answer::None)));
            if self.fuel > 0 {
                self.differences.known.insert(key, answer.clone());
            }
        }
        answer
    }

    /// It looks first at what `own` requires, and then at the leaves that some of the `others` lack.
    fn search_difference(&mut self, own: Content, others: &[Content], effort: Effort) -> Answer<Part> {
        let wanted = self.content_term(own);
        let others: Vec<_> = others.iter().map(|&other| self.content_term(other)).collect();
        let mut lacking = Letters::default();
        for &other in &others {
            lacking.add(&self.terms.alphabet(wanted).difference(&self.terms.alphabet(other)));
        }
        let query = Query { wanted: vec![wanted], unwanted: self.terms.choice(&others), counts: Rc::new([]) };
        let focuses = [Letters::default(), lacking.iter().take(MAX_LIKE_CHILDREN).collect(), lacking];
        match effort {
            Effort::Exhaustive => self.search(&query, &focuses, &mut |_, _| true),
            _ => self
                .search_near(&query, &focuses[..2], &mut |_, _| true)
                .map_or(Answer::Unknown, Answer::Found),
        }
    }
}

impl Choices<Move> {
    fn none() -> Choices<Move> {
        Choices { items: Vec::new(), is_complete: true }
    }

    /// Adds a move, unless an earlier one matches the same letters.
    fn add(&mut self, new: Move) {
        if self.items.iter().all(|known| known.letters != new.letters) {
            self.items.push(new);
        }
    }
}

/// Things that avoid as many `rivals` as possible. `find` gives one that avoids some rivals, if there is one.
fn avoiding_most<R: Copy, T>(rivals: &[R], mut find: impl FnMut(&[R]) -> Answer<T>) -> Choices<T> {
    let mut is_complete = true;
    let mut attempt = |avoided: &[R]| match find(avoided) {
        Answer::Found(item) => Some(item),
        Answer::None => None,
        Answer::Unknown => {
            is_complete = false;
            None
        }
    };
    let mut items = Vec::from_iter(attempt(rivals));
    if items.is_empty() && !rivals.is_empty() {
        // The other rivals accept all that is wanted.
        let avoidable: Vec<R> = rivals.iter().copied().filter(|&rival| attempt(&[rival]).is_some()).collect();
        items.extend(attempt(&avoidable));
        if items.is_empty() {
            items.extend(avoidable.iter().filter_map(|&rival| attempt(&[rival])));
            // Of three rivals, some two might be avoided together.
            is_complete &= avoidable.len() <= 2;
        }
    }
    Choices { items, is_complete }
}
