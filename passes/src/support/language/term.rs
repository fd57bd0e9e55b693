//! Regular expressions with shuffle, interned in a normal form so that their derivatives are few.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::{Letter, Letters};
use crate::support::occurs::Occurs;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(u32);

impl Term {
    /// No word at all. Every other term has one.
    pub const NOTHING: Term = Term(0);
    /// The empty word.
    pub const EMPTY: Term = Term(1);
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Nothing,
    Empty,
    /// Any one of them.
    Letters(Rc<Letters>),
    /// The head is no sequence.
    Sequence(Term, Term),
    /// Sorted, with at most one `Letters`.
    Choice(Rc<[Term]>),
    /// Sorted, with at most one star of `Letters`.
    Shuffle(Rc<[Term]>),
    Star(Term),
}

/// A smaller term is quicker to visit again than to look up.
pub(super) const LEAST_REMEMBERED_SIZE: usize = 16;

pub(super) type Parts = SmallVec<[Term; 8]>;
type Replace<'a> = &'a mut dyn FnMut(&mut Terms, Term) -> Option<Term>;

/// What is worked out once for each term.
#[derive(Clone, Copy)]
pub(super) struct Traits {
    /// The first letters, folded.
    first: u64,
    /// All its letters, folded.
    pub letters: u64,
    /// How many choices of letters it holds when written out.
    pub size: usize,
    /// The length of its shortest word, which for `NOTHING` is the greatest number.
    pub shortest: u32,
}

pub struct Terms {
    nodes: IndexSet<Node, FxBuildHasher>,
    traits: Vec<Traits>,
    derivatives: FxHashMap<(Term, Letter), Term>,
    pub(super) alphabets: FxHashMap<Term, Rc<Letters>>,
    /// The nodes and parts that it has built or rewritten so far, for callers that have a budget.
    pub work: usize,
}

impl Default for Terms {
    fn default() -> Terms {
        Terms {
            nodes: [Node::Nothing, Node::Empty].into_iter().collect(),
            traits: [u32::MAX, 0].map(|shortest| Traits { first: 0, letters: 0, size: 1, shortest }).into(),
            derivatives: FxHashMap::default(),
            alphabets: FxHashMap::default(),
            work: 0,
        }
    }
}

impl Terms {
    pub fn node(&self, term: Term) -> &Node {
        &self.nodes[term.0 as usize]
    }

    pub(super) fn traits(&self, term: Term) -> &Traits {
        &self.traits[term.0 as usize]
    }

    pub fn is_nullable(&self, term: Term) -> bool {
        self.traits(term).shortest == 0
    }

    /// The letters of a term that is just a choice of letters.
    pub fn as_letters(&self, term: Term) -> Option<&Rc<Letters>> {
        match self.node(term) {
            Node::Letters(letters) => Some(letters),
            _ => None,
        }
    }

    /// The letters of a term that is just a repeated choice of letters.
    pub fn as_repeated_letters(&self, term: Term) -> Option<&Rc<Letters>> {
        match self.node(term) {
            Node::Star(inner) => self.as_letters(*inner),
            _ => None,
        }
    }

    pub fn letter(&mut self, letter: Letter) -> Term {
        self.letters(Letters::single(letter))
    }

    pub fn letters(&mut self, letters: Letters) -> Term {
        if letters.is_empty() { Term::NOTHING } else { self.intern(Node::Letters(letters.into())) }
    }

    pub fn then(&mut self, head: Term, tail: Term) -> Term {
        match (self.node(head), tail) {
            (Node::Nothing, _) | (_, Term::NOTHING) => Term::NOTHING,
            (Node::Empty, _) => tail,
            (_, Term::EMPTY) => head,
            (&Node::Sequence(first, rest), _) => {
                let tail = self.then(rest, tail);
                self.intern(Node::Sequence(first, tail))
            }
            _ => self.intern(Node::Sequence(head, tail)),
        }
    }

    pub fn sequence(&mut self, parts: &[Term]) -> Term {
        parts.iter().rfold(Term::EMPTY, |tail, &head| self.then(head, tail))
    }

    pub fn choice(&mut self, parts: &[Term]) -> Term {
        if let [only] = *parts {
            return only;
        }
        let mut flat = Parts::new();
        for &part in parts {
            match self.node(part) {
                Node::Nothing => {}
                Node::Choice(inner) => flat.extend_from_slice(inner),
                _ => flat.push(part),
            }
        }
        if let Some(letters) = self.take_letters(&mut flat, Terms::as_letters) {
            flat.push(self.letters(letters));
        }
        flat.sort_unstable();
        flat.dedup();
        if flat.len() > 1 && flat[0] == Term::EMPTY {
            if let Node::Sequence(head, tail) = *self.node(flat[1])
                && *self.node(tail) == Node::Star(head)
            {
                flat[0] = tail;
                flat.remove(1);
                return self.choice(&flat);
            }
            if flat[1..].iter().any(|&part| self.is_nullable(part)) {
                flat.remove(0);
            }
        }
        match flat[..] {
            [] => Term::NOTHING,
            [only] => only,
            _ => self.intern(Node::Choice(flat[..].into())),
        }
    }

    pub fn shuffle(&mut self, parts: &[Term]) -> Term {
        let mut flat = Parts::new();
        for &part in parts {
            match self.node(part) {
                Node::Nothing => return Term::NOTHING,
                Node::Empty => {}
                Node::Shuffle(inner) => flat.extend_from_slice(inner),
                _ => flat.push(part),
            }
        }
        if let Some(letters) = self.take_letters(&mut flat, Terms::as_repeated_letters) {
            flat.push(self.any_of(letters));
        }
        flat.sort_unstable();
        match flat[..] {
            [] => Term::EMPTY,
            [only] => only,
            _ => self.intern(Node::Shuffle(flat[..].into())),
        }
    }

    /// Every word over these letters.
    pub fn any_of(&mut self, letters: Letters) -> Term {
        match self.letters(letters) {
            Term::NOTHING => Term::EMPTY,
            letters => self.intern(Node::Star(letters)),
        }
    }

    pub fn repeat(&mut self, mut term: Term, occurs: Occurs) -> Term {
        if occurs == Occurs::OPTIONAL {
            return self.choice(&[Term::EMPTY, term]);
        }
        let mut parts = Parts::new();
        let mut min = occurs.min;
        if let Some(max) = occurs.max {
            parts.resize((max - min) as usize, self.choice(&[Term::EMPTY, term]));
        } else {
            min *= u32::from(!self.is_nullable(term));
            if min <= 1 && self.as_letters(term).is_none() {
                let words = self.one_letter_words(term);
                if words.folded() == self.traits(term).letters && words == *self.alphabet(term) {
                    term = self.letters(words);
                }
            }
            parts.push(match self.node(term) {
                Node::Nothing | Node::Empty => Term::EMPTY,
                Node::Star(_) => term,
                _ => self.intern(Node::Star(term)),
            });
        }
        let tail = self.sequence(&parts);
        (0..min).fold(tail, |tail, _| self.then(term, tail))
    }

    /// What may follow `letter` in the words that start with it.
    pub fn derivative(&mut self, term: Term, letter: Letter) -> Term {
        if self.traits(term).first >> (letter % 64) & 1 == 0 {
            return Term::NOTHING;
        }
        if let Some(letters) = self.as_letters(term) {
            return if letters.contains(letter) { Term::EMPTY } else { Term::NOTHING };
        }
        if let Some(&known) = self.derivatives.get(&(term, letter)) {
            return known;
        }
        let mut ways = Parts::new();
        match self.node(term).clone() {
            Node::Nothing | Node::Empty | Node::Letters(_) => {}
            Node::Sequence(head, tail) => {
                let rest = self.derivative(head, letter);
                ways.push(self.then(rest, tail));
                if self.is_nullable(head) {
                    ways.push(self.derivative(tail, letter));
                }
            }
            Node::Choice(parts) => ways.extend(parts.iter().map(|&part| self.derivative(part, letter))),
            Node::Shuffle(parts) => {
                for (index, &part) in parts.iter().enumerate() {
                    let rest = self.derivative(part, letter);
                    if rest != Term::NOTHING {
                        let mut parts = Parts::from_slice(&parts);
                        parts[index] = rest;
                        ways.push(self.shuffle(&parts));
                    }
                }
            }
            Node::Star(inner) => {
                let rest = self.derivative(inner, letter);
                ways.push(self.then(rest, term));
            }
        }
        ways.retain(|&mut way| way != Term::NOTHING);
        let result = if let [only] = ways[..] { only } else { self.choice(&ways) };
        self.derivatives.insert((term, letter), result);
        result
    }

    pub fn has_word(&mut self, term: Term, word: impl IntoIterator<Item = Letter>) -> bool {
        let rest = word.into_iter().fold(term, |rest, letter| self.derivative(rest, letter));
        self.is_nullable(rest)
    }

    /// The term with each choice of letters replaced.
    pub fn substitute(&mut self, term: Term, replace: &mut dyn FnMut(&mut Terms, &Letters) -> Term) -> Term {
        self.rewrite(term, &mut |terms, part| {
            terms.as_letters(part).cloned().map(|letters| replace(terms, &letters))
        })
    }

    /// The term with the outermost subterms replaced for which `replace` has something.
    pub fn rewrite(&mut self, term: Term, replace: Replace) -> Term {
        self.rewrite_once(term, replace, &mut FxHashMap::default())
    }

    fn rewrite_once(&mut self, term: Term, replace: Replace, done: &mut FxHashMap<Term, Term>) -> Term {
        self.work += 1;
        let is_remembered = self.size(term) >= LEAST_REMEMBERED_SIZE;
        if let Some(known) = is_remembered.then(|| done.get(&term).copied()).flatten() {
            return known;
        }
        let result = replace(self, term).unwrap_or_else(|| {
            let node = self.node(term).clone();
            let mut parts = Parts::new();
            node.children().for_each(|part| parts.push(self.rewrite_once(part, replace, done)));
            if node.children().eq(parts.iter().copied()) { term } else { self.with_parts(&node, &parts) }
        });
        if is_remembered {
            done.insert(term, result);
        }
        result
    }

    /// A node that has parts, with other parts.
    pub(super) fn with_parts(&mut self, node: &Node, parts: &[Term]) -> Term {
        match node {
            Node::Choice(_) => self.choice(parts),
            Node::Shuffle(_) => self.shuffle(parts),
            Node::Star(_) => self.repeat(parts[0], Occurs::ZERO_OR_MORE),
            _ => self.sequence(parts),
        }
    }

    /// If `view` finds letters in several parts, removes those parts and returns the union.
    fn take_letters(
        &self,
        parts: &mut Parts,
        view: impl Fn(&Terms, Term) -> Option<&Rc<Letters>>,
    ) -> Option<Letters> {
        parts.iter().filter_map(|&part| view(self, part)).nth(1)?;
        let mut union = Letters::default();
        parts.retain(|&mut part| view(self, part).map(|letters| union.add(letters)).is_none());
        Some(union)
    }

    fn intern(&mut self, node: Node) -> Term {
        // A table that outgrows its start mostly gets large.
        if self.nodes.len() == self.nodes.capacity() {
            self.nodes.reserve(self.nodes.len().min(1 << 12) * 7);
            self.traits.reserve(self.nodes.capacity() - self.traits.len());
        }
        self.work += 4 + if let Node::Choice(parts) | Node::Shuffle(parts) = &node { parts.len() } else { 0 };
        let (index, is_new) = self.nodes.insert_full(node);
        if is_new {
            self.traits.push(self.traits_of(&self.nodes[index]));
        }
        Term(index as u32)
    }

    fn traits_of(&self, node: &Node) -> Traits {
        let shortest = if matches!(node, Node::Choice(_)) { u32::MAX } else { 0 };
        let mut all = Traits { first: 0, letters: 0, size: 0, shortest };
        for part in node.children().map(|part| self.traits(part)) {
            if all.shortest == 0 || !matches!(node, Node::Sequence(..)) {
                all.first |= part.first;
            }
            match node {
                Node::Choice(_) => all.shortest = all.shortest.min(part.shortest),
                Node::Star(_) => {}
                _ => all.shortest = all.shortest.saturating_add(part.shortest),
            }
            all.letters |= part.letters;
            all.size = all.size.saturating_add(part.size);
        }
        match node {
            Node::Letters(own) => Traits { first: own.folded(), letters: own.folded(), size: 1, shortest: 1 },
            _ => all,
        }
    }
}

impl Node {
    pub fn children(&self) -> impl Iterator<Item = Term> + '_ {
        let (first, rest): (Option<Term>, &[Term]) = match self {
            Node::Nothing | Node::Empty | Node::Letters(_) => (None, &[]),
            Node::Sequence(head, tail) => (Some(*head), std::slice::from_ref(tail)),
            Node::Star(inner) => (Some(*inner), &[]),
            Node::Choice(parts) | Node::Shuffle(parts) => (None, parts),
        };
        first.into_iter().chain(rest.iter().copied())
    }
}
