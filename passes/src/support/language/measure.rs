//! What can be read off a term's structure, without an automaton.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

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
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        let mut stack: Vec<Term> = roots.iter().rev().copied().collect();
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
        self.fold(term, &mut |node, parts: &[Occurs]| match node {
            Node::Letters(own) if own.is_subset(letters) => Occurs::ONCE,
            Node::Letters(own) if own.intersects(letters) => Occurs::OPTIONAL,
            Node::Choice(_) => parts.iter().copied().fold(parts[0], Occurs::or),
            Node::Star(_) => parts[0].times(Occurs::ZERO_OR_MORE),
            _ => parts.iter().copied().fold(Occurs::NEVER, Occurs::plus),
        })
    }

    /// How many choices of letters it holds when written out.
    pub fn size(&self, term: Term) -> usize {
        self.fold(term, &mut |_, parts: &[usize]| parts.iter().copied().fold(0, usize::saturating_add).max(1))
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
        self.fold(term, &mut shortest_of)
    }

    /// A short word that takes one letter from `place`, as what comes before that letter and what after.
    pub fn shortest_around(&self, term: Term, place: &Letters) -> Option<[Rc<[Letter]>; 2]> {
        type Words = (Rc<[Letter]>, Option<[Rc<[Letter]>; 2]>);
        let (_, around) = self.fold(term, &mut |node, parts: &[Words]| {
            let plain: Vec<Rc<[Letter]>> = parts.iter().map(|part| part.0.clone()).collect();
            let arounds = parts.iter().enumerate().filter_map(|(index, part)| Some((index, part.1.clone()?)));
            let around = match (node, arounds.min_by_key(|(_, [before, after])| before.len() + after.len())) {
                (Node::Letters(letters), _) => (**letters == *place).then(Default::default),
                (Node::Sequence(..) | Node::Shuffle(_), Some((index, [before, after]))) => Some([
                    [&plain[..index], &[before]].concat().concat().into(),
                    [&[after], &plain[index + 1..]].concat().concat().into(),
                ]),
                (_, found) => found.map(|(_, around)| around),
            };
            (shortest_of(node, &plain), around)
        });
        around
    }

    pub(super) fn one_letter_words(&self, term: Term) -> Letters {
        if let Some(letters) = self.as_letters(term) {
            return (**letters).clone();
        }
        self.fold(term, &mut |node, parts: &[Letters]| {
            let mut words = Letters::default();
            let required = node.children().filter(|&part| !self.is_nullable(part)).count();
            for (part, own) in node.children().zip(parts) {
                let others_required = required - usize::from(!self.is_nullable(part));
                if others_required == 0 || matches!(node, Node::Choice(_)) {
                    words.add(own);
                }
            }
            if let Node::Letters(letters) = node { (**letters).clone() } else { words }
        })
    }

    /// Computes a value for each distinct subterm from those of its parts.
    pub fn fold<T: Clone>(&self, term: Term, combine: &mut dyn FnMut(&Node, &[T]) -> T) -> T {
        self.fold_once(term, combine, &mut FxHashMap::default())
    }

    fn fold_once<T: Clone>(
        &self,
        term: Term,
        combine: &mut dyn FnMut(&Node, &[T]) -> T,
        done: &mut FxHashMap<Term, T>,
    ) -> T {
        let node = self.node(term);
        if node.children().next().is_none() {
            return combine(node, &[]);
        }
        if let Some(known) = done.get(&term) {
            return known.clone();
        }
        let parts: Vec<T> = node.children().map(|part| self.fold_once(part, combine, done)).collect();
        done.entry(term).or_insert(combine(node, &parts)).clone()
    }
}

/// The shortest word of a node, given those of its parts.
fn shortest_of(node: &Node, parts: &[Rc<[Letter]>]) -> Rc<[Letter]> {
    match node {
        Node::Letters(letters) => letters.iter().take(1).collect(),
        Node::Choice(_) => parts.iter().min_by_key(|word| word.len()).cloned().unwrap_or_default(),
        Node::Star(_) => Rc::default(),
        _ => parts.concat().into(),
    }
}
