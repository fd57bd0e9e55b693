//! What can be read off a term's structure, without an automaton.

use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::term::LEAST_REMEMBERED_SIZE;
use super::{Letter, Letters, Node, Term, Terms};
use crate::support::occurs::Occurs;

impl Terms {
    /// Every letter that occurs in some word.
    pub fn alphabet(&mut self, term: Term) -> Rc<Letters> {
        if let Some(known) = self.as_letters(term).or_else(|| self.alphabets.get(&term)) {
            return known.clone();
        }
        let mut letters = Letters::default();
        for part in self.node(term).clone().children() {
            letters.add(&self.alphabet(part));
        }
        self.alphabets.entry(term).or_insert(letters.into()).clone()
    }

    /// The distinct subterms, each before its parts.
    pub fn subterms(&self, roots: &[Term]) -> Vec<Term> {
        let expected = roots.iter().map(|&root| self.size(root).min(256) * 3).sum();
        let mut seen = FxHashSet::with_capacity_and_hasher(expected, FxBuildHasher);
        let (mut found, mut stack) = (Vec::with_capacity(expected), Vec::with_capacity(expected));
        stack.extend(roots.iter().rev());
        while let Some(term) = stack.pop() {
            if seen.insert(term) {
                found.push(term);
                let first_child = stack.len();
                stack.extend(self.node(term).children());
                stack[first_child..].reverse();
            }
        }
        found
    }

    /// The alphabet of the terms, split into classes of letters that they cannot tell apart.
    pub fn classes(&self, roots: &[Term]) -> Vec<Letters> {
        let (mut classes, mut seen) = (Vec::<Letters>::new(), Letters::default());
        for letters in self.subterms(roots).into_iter().filter_map(|term| self.as_letters(term)) {
            for index in 0..if letters.intersects(&seen) { classes.len() } else { 0 } {
                if classes[index].intersects(letters) && !classes[index].is_subset(letters) {
                    let outside = classes[index].difference(letters);
                    classes[index] = classes[index].intersection(letters);
                    classes.push(outside);
                }
            }
            classes.extend(Some(letters.difference(&seen)).filter(|new| !new.is_empty()));
            seen.add(letters);
        }
        classes
    }

    /// How many of these letters a word can hold.
    pub fn count(&self, term: Term, letters: &Letters) -> Occurs {
        let folded = letters.folded();
        let lacks_all = |part: Term| (self.traits(part).letters & folded == 0).then_some(Occurs::NEVER);
        self.fold_unless(term, lacks_all, |node, parts: &[Occurs]| match node {
            Node::Letters(own) if own.is_subset(letters) => Occurs::ONCE,
            Node::Letters(own) if own.intersects(letters) => Occurs::OPTIONAL,
            Node::Choice(_) => parts.iter().copied().fold(parts[0], Occurs::or),
            Node::Star(_) => parts[0].times(Occurs::ZERO_OR_MORE),
            _ => parts.iter().copied().fold(Occurs::NEVER, Occurs::plus),
        })
    }

    /// How many choices of letters it holds when written out.
    pub fn size(&self, term: Term) -> usize {
        self.traits(term).size
    }

    /// The length of its shortest word, which for `NOTHING` is the greatest number.
    pub fn shortest_length(&self, term: Term) -> u32 {
        self.traits(term).shortest
    }

    /// How many letters it holds when written out.
    pub fn letter_count(&self, term: Term) -> usize {
        self.fold(term, &mut |node, parts: &[usize]| match node {
            Node::Letters(letters) => letters.len(),
            _ => parts.iter().copied().fold(0, usize::saturating_add),
        })
    }

    /// About how many states an automaton needs if nothing in the term is ambiguous.
    pub fn estimate_states(&self, term: Term) -> usize {
        self.fold(term, &mut |node, parts: &[usize]| {
            let added = parts.iter().map(|states| states - 1);
            match node {
                Node::Letters(_) => 2,
                Node::Star(_) => (parts[0] - 1).max(1),
                Node::Shuffle(_) => parts.iter().copied().fold(1, usize::saturating_mul),
                Node::Choice(_) => added.map(|added| added.saturating_sub(1)).fold(2, usize::saturating_add),
                _ => added.fold(1, usize::saturating_add),
            }
        })
    }

    pub fn shortest_word(&self, term: Term) -> Rc<[Letter]> {
        let is_empty = |part| self.is_nullable(part).then(Word::new);
        self.fold_unless(term, is_empty, |node, parts| shortest_of(node, parts.iter()))[..].into()
    }

    /// A short word that takes one letter from `place`, as what comes before that letter and what after.
    pub fn shortest_around(&self, term: Term, place: &Letters) -> Option<[Rc<[Letter]>; 2]> {
        type Words = (Word, Option<Box<[Word; 2]>>);
        let folded = place.folded();
        let is_empty_and_elsewhere = |part| {
            (self.is_nullable(part) && self.traits(part).letters & folded != folded).then(Words::default)
        };
        let (_, around) = self.fold_unless(term, is_empty_and_elsewhere, |node, parts: &[Words]| {
            let arounds =
                parts.iter().enumerate().filter_map(|(index, part)| Some((index, part.1.as_deref()?)));
            let around = match (node, arounds.min_by_key(|(_, [before, after])| before.len() + after.len())) {
                (Node::Letters(letters), _) => (**letters == *place).then(Default::default),
                (Node::Sequence(..) | Node::Shuffle(_), Some((index, [before, after]))) => Some([
                    joined(parts[..index].iter().map(|part| &part.0).chain([before])),
                    joined([after].into_iter().chain(parts[index + 1..].iter().map(|part| &part.0))),
                ]),
                (_, found) => found.map(|(_, around)| around.clone()),
            };
            (shortest_of(node, parts.iter().map(|part| &part.0)), around.map(Box::new))
        });
        around.map(|words| words.map(|word| word[..].into()))
    }

    pub(super) fn one_letter_words(&self, term: Term) -> Letters {
        self.fold(term, &mut |node, parts: &[Letters]| {
            if let Node::Letters(letters) = node {
                return (**letters).clone();
            }
            let mut words = Letters::default();
            let required = node.children().filter(|&part| !self.is_nullable(part)).count();
            for (part, own) in node.children().zip(parts) {
                let others_required = required - usize::from(!self.is_nullable(part));
                if others_required == 0 || matches!(node, Node::Choice(_)) {
                    words.add(own);
                }
            }
            words
        })
    }

    /// Computes a value for each subterm from those of its parts.
    pub fn fold<T: Clone>(&self, term: Term, combine: &mut dyn FnMut(&Node, &[T]) -> T) -> T {
        self.fold_unless(term, |_| None, combine)
    }

    /// The same, but it does not look into a subterm for which `evident` has the value.
    fn fold_unless<T: Clone>(
        &self,
        term: Term,
        evident: impl Fn(Term) -> Option<T>,
        combine: impl FnMut(&Node, &[T]) -> T,
    ) -> T {
        Fold { terms: self, evident, combine, parts: Vec::new(), done: FxHashMap::default() }.value(term)
    }
}

struct Fold<'a, T, E, C> {
    terms: &'a Terms,
    evident: E,
    combine: C,
    /// The values so far of the parts of each open subterm.
    parts: Vec<T>,
    done: FxHashMap<Term, T>,
}

impl<T: Clone, E: Fn(Term) -> Option<T>, C: FnMut(&Node, &[T]) -> T> Fold<'_, T, E, C> {
    fn value(&mut self, term: Term) -> T {
        let is_remembered = self.terms.size(term) >= LEAST_REMEMBERED_SIZE;
        let remembered = || is_remembered.then(|| self.done.get(&term).cloned()).flatten();
        if let Some(known) = (self.evident)(term).or_else(remembered) {
            return known;
        }
        let (node, first) = (self.terms.node(term), self.parts.len());
        node.children().for_each(|part| {
            let value = self.value(part);
            self.parts.push(value);
        });
        let value = (self.combine)(node, &self.parts[first..]);
        self.parts.truncate(first);
        if is_remembered {
            self.done.insert(term, value.clone());
        }
        value
    }
}

type Word = SmallVec<[Letter; 4]>;

/// The shortest word of a node, given those of its parts.
fn shortest_of<'a>(node: &Node, parts: impl Iterator<Item = &'a Word>) -> Word {
    match node {
        Node::Letters(letters) => letters.iter().take(1).collect(),
        Node::Choice(_) => joined(parts.min_by_key(|word| word.len()).into_iter()),
        Node::Star(_) => Word::new(),
        _ => joined(parts),
    }
}

fn joined<'a>(words: impl Iterator<Item = &'a Word>) -> Word {
    let mut whole = Word::new();
    words.filter(|word| !word.is_empty()).for_each(|word| whole.extend_from_slice(word));
    whole
}
