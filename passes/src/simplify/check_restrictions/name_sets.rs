//! The names of the elements, or of the attributes, that occur in each pattern, as sparse bit sets.

use std::rc::Rc;

use indexmap::IndexSet;
use la_arena::ArenaMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use crate::ir::simplified::{PatternId, PatternKind};
use crate::simplify::forms::{Forms, PatternForms};
use crate::support::names::{QName, Wildcard};

/// A wildcard is one member of a set, like a name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Member<'g> {
    Name(QName),
    Wildcard(&'g Wildcard),
}

impl Member<'_> {
    fn overlaps(self, other: Member) -> bool {
        match (self, other) {
            (Member::Name(a), Member::Name(b)) => a == b,
            (Member::Name(name), Member::Wildcard(wildcard))
            | (Member::Wildcard(wildcard), Member::Name(name)) => wildcard.contains(name),
            (Member::Wildcard(a), Member::Wildcard(b)) => a.overlaps(b),
        }
    }
}

/// Each word of 64 bits that is not zero, with its index.
type Set = Rc<[(usize, u64)]>;

/// Two patterns that occur in different operands and can have the same name.
pub struct Clash<'g> {
    pub patterns: [PatternId; 2],
    pub members: [Member<'g>; 2],
}

pub struct NameSets<'s, 'g> {
    summaries: &'s PatternForms<'g>,
    /// Elements or attributes.
    form: Forms,
    /// Numbers the members.
    members: IndexSet<Member<'g>, FxBuildHasher>,
    sets: ArenaMap<PatternId, Set>,
    /// A dense set that is zero between uses.
    scratch: Vec<u64>,
    /// The members that are wildcards, as a dense set.
    wildcards: Vec<u64>,
    /// For a wildcard and the index of a word, the members compared with it and those that overlap.
    comparisons: FxHashMap<(usize, usize), (u64, u64)>,
}

impl<'s, 'g> NameSets<'s, 'g> {
    pub fn new(summaries: &'s PatternForms<'g>, form: Forms) -> Self {
        let (members, sets) =
            (IndexSet::default(), ArenaMap::with_capacity(summaries.grammar.patterns.len()));
        NameSets {
            summaries,
            form,
            members,
            sets,
            scratch: Vec::new(),
            wildcards: Vec::new(),
            comparisons: FxHashMap::default(),
        }
    }

    /// The first overlap between two operands of `pattern`.
    pub fn clash(&mut self, pattern: PatternId) -> Option<Clash<'g>> {
        self.operands(pattern).nth(1)?;
        let operands: SmallVec<[(PatternId, Set); 8]> =
            self.operands(pattern).map(|operand| (operand, self.set(operand))).collect();
        let (union, shared) = self.unite(operands.iter().flat_map(|(_, set)| set.iter().copied()));
        let holders = |member: usize| {
            operands.iter().filter(move |(_, set)| contains(set, member)).map(|&(operand, _)| operand)
        };
        let separate = |a: usize, b: usize| {
            holders(a).find_map(|first| Some([(first, a), (holders(b).find(|&second| second != first)?, b)]))
        };
        let wildcards: Vec<usize> =
            bits(union.iter().map(|&(index, word)| (index, word & self.wildcards[index]))).collect();
        let mut pair = shared.and_then(|member| separate(member, member)).or_else(|| {
            wildcards.into_iter().find_map(|wildcard| {
                let overlapping =
                    union.iter().map(|&(index, word)| (index, self.overlapping(wildcard, index, word)));
                bits(overlapping).find_map(|other| separate(wildcard, other))
            })
        })?;
        pair.sort_by_key(|&(operand, _)| operands.iter().position(|&(other, _)| other == operand));
        let patterns = pair.map(|(operand, member)| self.find(operand, member));
        Some(Clash { patterns, members: pair.map(|(_, member)| self.members[member]) })
    }

    /// Those members in a word that overlap with `wildcard`. No two members are compared twice.
    fn overlapping(&mut self, wildcard: usize, index: usize, word: u64) -> u64 {
        let (compared, overlapping) = self.comparisons.entry((wildcard, index)).or_default();
        for other in bits([(index, word & !*compared)]) {
            if other != wildcard && self.members[wildcard].overlaps(self.members[other]) {
                *overlapping |= 1 << (other % 64);
            }
        }
        *compared |= word;
        *overlapping & word
    }

    fn operands(&self, pattern: PatternId) -> impl Iterator<Item = PatternId> + use<'s, 'g> {
        let (summaries, form) = (self.summaries, self.form);
        summaries.operands(pattern).filter(move |&operand| summaries[operand].has(form))
    }

    fn set(&mut self, pattern: PatternId) -> Set {
        if let Some(set) = self.sets.get(pattern) {
            return set.clone();
        }
        let set = match (self.summaries.kind(pattern), self.operands(pattern).nth(1)) {
            (PatternKind::Element { name, .. } | PatternKind::Attribute { name, .. }, _) => {
                let members = name
                    .names
                    .iter()
                    .copied()
                    .map(Member::Name)
                    .chain(name.wildcard.iter().map(Member::Wildcard));
                let words: SmallVec<[_; 2]> = members.map(|member| self.number(member)).collect();
                self.unite(words).0
            }
            (_, None) => self.operands(pattern).next().map(|only| self.set(only)).unwrap_or_default(),
            _ => {
                let sets: SmallVec<[Set; 8]> =
                    self.operands(pattern).map(|operand| self.set(operand)).collect();
                self.unite(sets.iter().flat_map(|set| set.iter().copied())).0
            }
        };
        self.sets.insert(pattern, set.clone());
        set
    }

    /// The member's word and its bit in that.
    fn number(&mut self, member: Member<'g>) -> (usize, u64) {
        let (number, _) = self.members.insert_full(member);
        let (index, bit) = (number / 64, 1 << (number % 64));
        if index == self.scratch.len() {
            self.scratch.push(0);
            self.wildcards.push(0);
        }
        if let Member::Wildcard(_) = member {
            self.wildcards[index] |= bit;
        }
        (index, bit)
    }

    /// The union of `words`, and a member that is in more than one of them.
    fn unite(&mut self, words: impl IntoIterator<Item = (usize, u64)>) -> (Set, Option<usize>) {
        let (mut used, mut shared) = (SmallVec::<[usize; 8]>::new(), None);
        for (index, word) in words {
            let known = &mut self.scratch[index];
            if *known == 0 {
                used.push(index);
            } else if *known & word != 0 {
                shared = shared.or(bits([(index, *known & word)]).next());
            }
            *known |= word;
        }
        (used.iter().map(|&index| (index, std::mem::take(&mut self.scratch[index]))).collect(), shared)
    }

    /// The element or attribute in `pattern` that `member` comes from.
    fn find(&self, mut pattern: PatternId, member: usize) -> PatternId {
        while let Some(operand) =
            self.operands(pattern).find(|&operand| contains(&self.sets[operand], member))
        {
            pattern = operand;
        }
        pattern
    }
}

fn contains(set: &Set, member: usize) -> bool {
    set.iter().any(|&(index, word)| index == member / 64 && word >> (member % 64) & 1 == 1)
}

fn bits(words: impl IntoIterator<Item = (usize, u64)>) -> impl Iterator<Item = usize> {
    words.into_iter().flat_map(|(index, word)| {
        let rest = |word: u64| (word != 0).then_some(word);
        std::iter::successors(rest(word), move |&word| rest(word & (word - 1)))
            .map(move |word| index * 64 + word.trailing_zeros() as usize)
    })
}
