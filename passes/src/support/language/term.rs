//! Regular expressions with shuffle, interned in a normal form so that their derivatives are few.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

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

type Replace<'a> = &'a mut dyn FnMut(&mut Terms, Term) -> Option<Term>;

#[derive(Clone, Copy)]
struct Start {
    nullable: bool,
    /// The first letters, folded.
    first: u64,
}

pub struct Terms {
    nodes: IndexSet<Node, FxBuildHasher>,
    starts: Vec<Start>,
    derivatives: FxHashMap<(Term, Letter), Term>,
    pub(super) alphabets: FxHashMap<Term, Rc<Letters>>,
}

impl Default for Terms {
    fn default() -> Terms {
        Terms {
            nodes: [Node::Nothing, Node::Empty].into_iter().collect(),
            starts: vec![Start { nullable: false, first: 0 }, Start { nullable: true, first: 0 }],
            derivatives: FxHashMap::default(),
            alphabets: FxHashMap::default(),
        }
    }
}

impl Terms {
    pub fn node(&self, term: Term) -> &Node {
        &self.nodes[term.0 as usize]
    }

    pub fn is_nullable(&self, term: Term) -> bool {
        self.starts[term.0 as usize].nullable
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
        let mut flat = Vec::with_capacity(parts.len());
        for &part in parts {
            match self.node(part) {
                Node::Nothing => {}
                Node::Choice(inner) => flat.extend(inner.iter()),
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
            _ => self.intern(Node::Choice(flat.into())),
        }
    }

    pub fn shuffle(&mut self, parts: &[Term]) -> Term {
        let mut flat = Vec::with_capacity(parts.len());
        for &part in parts {
            match self.node(part) {
                Node::Nothing => return Term::NOTHING,
                Node::Empty => {}
                Node::Shuffle(inner) => flat.extend(inner.iter()),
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
            _ => self.intern(Node::Shuffle(flat.into())),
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
        let mut parts = Vec::new();
        let mut min = occurs.min;
        if let Some(max) = occurs.max {
            parts.resize((max - min) as usize, self.choice(&[Term::EMPTY, term]));
        } else {
            min *= u32::from(!self.is_nullable(term));
            let alphabet = self.alphabet(term);
            if min <= 1 && self.one_letter_words(term) == *alphabet {
                term = self.letters((*alphabet).clone());
            }
            parts.push(match self.node(term) {
                Node::Nothing | Node::Empty => Term::EMPTY,
                Node::Star(_) => term,
                _ => self.intern(Node::Star(term)),
            });
        }
        parts.splice(0..0, std::iter::repeat_n(term, min as usize));
        self.sequence(&parts)
    }

    /// What may follow `letter` in the words that start with it.
    pub fn derivative(&mut self, term: Term, letter: Letter) -> Term {
        if self.starts[term.0 as usize].first >> (letter % 64) & 1 == 0 {
            return Term::NOTHING;
        }
        if let Some(letters) = self.as_letters(term) {
            return if letters.contains(letter) { Term::EMPTY } else { Term::NOTHING };
        }
        if let Some(&known) = self.derivatives.get(&(term, letter)) {
            return known;
        }
        let mut ways = Vec::new();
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
                        let mut parts = parts.to_vec();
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
        ways.retain(|&way| way != Term::NOTHING);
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
        if let Some(&known) = done.get(&term) {
            return known;
        }
        let result = replace(self, term).unwrap_or_else(|| {
            let node = self.node(term).clone();
            let parts: Vec<Term> =
                node.children().map(|part| self.rewrite_once(part, replace, done)).collect();
            match node {
                _ if node.children().eq(parts.iter().copied()) => term,
                Node::Choice(_) => self.choice(&parts),
                Node::Shuffle(_) => self.shuffle(&parts),
                Node::Star(_) => self.repeat(parts[0], Occurs::ZERO_OR_MORE),
                _ => self.sequence(&parts),
            }
        });
        done.insert(term, result);
        result
    }

    /// If `view` finds letters in several parts, removes those parts and returns the union.
    fn take_letters(
        &self,
        parts: &mut Vec<Term>,
        view: fn(&Terms, Term) -> Option<&Rc<Letters>>,
    ) -> Option<Letters> {
        parts.iter().filter_map(|&part| view(self, part)).nth(1)?;
        let mut union = Letters::default();
        parts.retain(|&part| view(self, part).map(|letters| union.add(letters)).is_none());
        Some(union)
    }

    fn intern(&mut self, node: Node) -> Term {
        let (index, is_new) = self.nodes.insert_full(node);
        if is_new {
            let node = &self.nodes[index];
            let starts = || node.children().map(|part| self.starts[part.0 as usize]);
            let first = match *node {
                Node::Letters(ref letters) => letters.folded(),
                Node::Sequence(head, _) if !self.is_nullable(head) => self.starts[head.0 as usize].first,
                _ => starts().fold(0, |all, start| all | start.first),
            };
            let nullable = match node {
                Node::Nothing | Node::Letters(_) => false,
                Node::Empty | Node::Star(_) => true,
                Node::Choice(_) => starts().any(|start| start.nullable),
                Node::Sequence(..) | Node::Shuffle(_) => starts().all(|start| start.nullable),
            };
            self.starts.push(Start { nullable, first });
        }
        Term(index as u32)
    }
}

impl Node {
    pub fn children(&self) -> impl Iterator<Item = Term> + '_ {
        let (pair, list): ([Option<Term>; 2], &[Term]) = match self {
            Node::Nothing | Node::Empty | Node::Letters(_) => ([None, None], &[]),
            Node::Sequence(head, tail) => ([Some(*head), Some(*tail)], &[]),
            Node::Star(inner) => ([Some(*inner), None], &[]),
            Node::Choice(parts) | Node::Shuffle(parts) => ([None, None], parts),
        };
        pair.into_iter().flatten().chain(list.iter().copied())
    }
}
