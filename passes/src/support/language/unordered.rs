//! Operations for letters whose place in a word does not matter, such as those of attributes.

use rustc_hash::FxHashSet;

use super::term::{LEAST_REMEMBERED_SIZE, Parts};
use super::{Letters, Node, Term, Terms};

impl Terms {
    /// The words that are left when one of `letters` is taken out of any place. Taking `b` out of `a, b?, c` leaves
    /// `a, c`.
    pub fn take_one(&mut self, term: Term, letters: &Letters) -> Term {
        self.take_one_folded(term, letters, letters.folded())
    }

    fn take_one_folded(&mut self, term: Term, letters: &Letters, folded: u64) -> Term {
        if self.traits(term).letters & folded == 0 {
            return Term::NOTHING;
        } else if let Some(own) = self.as_letters(term) {
            return if own.intersects(letters) { Term::EMPTY } else { Term::NOTHING };
        } else if self.size(term) >= LEAST_REMEMBERED_SIZE && !self.alphabet(term).intersects(letters) {
            return Term::NOTHING;
        }
        let node = self.node(term).clone();
        let parts: Parts = node.children().collect();
        let mut ways = Parts::new();
        for (index, &part) in parts.iter().enumerate() {
            let rest = self.take_one_folded(part, letters, folded);
            if rest == Term::NOTHING {
                continue;
            }
            let mut parts = parts.clone();
            parts[index] = rest;
            ways.push(match node {
                Node::Choice(_) => rest,
                Node::Star(_) => self.then(rest, term),
                _ => self.with_parts(&node, &parts),
            });
        }
        self.choice(&ways)
    }

    /// Whether some word has one of `letters`.
    pub fn has_any_of(&mut self, term: Term, letters: &Letters) -> bool {
        self.traits(term).letters & letters.folded() != 0 && self.alphabet(term).intersects(letters)
    }

    /// The words that have none of `letters`.
    pub fn avoiding(&mut self, term: Term, letters: &Letters) -> Term {
        self.replace_letters(term, letters, Term::NOTHING)
    }

    /// The words with each of `letters` replaced. `Term::EMPTY` erases them.
    pub fn replace_letters(&mut self, term: Term, letters: &Letters, replacement: Term) -> Term {
        let folded = letters.folded();
        self.rewrite(term, &mut |terms, part| {
            if terms.traits(part).letters & folded == 0 {
                return Some(part);
            }
            // Nothing is left of a large group of attributes, and many contents share one.
            let is_large = terms.size(part) >= LEAST_REMEMBERED_SIZE;
            if replacement == Term::EMPTY && is_large && terms.alphabet(part).is_subset(letters) {
                return Some(Term::EMPTY);
            }
            let own = terms.as_letters(part)?;
            if !own.intersects(letters) {
                return Some(part);
            }
            let others = terms.letters(own.difference(letters));
            Some(terms.choice(&[others, replacement]))
        })
    }

    /// The words that have nothing but `letters`. It is quick if those are few.
    pub fn restricted_to(&mut self, term: Term, letters: &Letters) -> Term {
        let folded = letters.folded();
        self.rewrite(term, &mut |terms, part| {
            let is_apart = terms.traits(part).letters & folded == 0
                || terms.size(part) >= LEAST_REMEMBERED_SIZE && !terms.alphabet(part).intersects(letters);
            if is_apart {
                return Some(if terms.is_nullable(part) { Term::EMPTY } else { Term::NOTHING });
            }
            let kept = terms.as_letters(part)?.intersection(letters);
            Some(terms.letters(kept))
        })
    }

    /// The letters that a short word needs if it is to have one of `focus` wherever it can. For `a, (b, c)?, d*` that
    /// is `a` alone, and `a`, `b` and `c` with the focus on `b`.
    pub fn needed_letters(&mut self, term: Term, focus: &Letters) -> Letters {
        let (mut needed, mut pending, mut seen) = (Letters::default(), vec![term], FxHashSet::default());
        let folded = focus.folded();
        while let Some(term) = pending.pop() {
            let has_focus = self.traits(term).letters & folded != 0 && self.alphabet(term).intersects(focus);
            if !has_focus && self.is_nullable(term) || !seen.insert(term) {
                continue;
            }
            match self.node(term).clone() {
                Node::Letters(letters) if has_focus => needed.add(&letters.intersection(focus)),
                Node::Letters(letters) => needed.add(&letters),
                Node::Choice(branches) => {
                    let shortest = self.shortest_length(term);
                    pending.extend(branches.iter().filter(|&&branch| {
                        self.shortest_length(branch) == shortest || self.alphabet(branch).intersects(focus)
                    }));
                }
                node => pending.extend(node.children()),
            }
        }
        needed
    }

    /// The operands of a shuffle, in order. Any other term is its own only operand.
    pub fn operands(&self, term: Term) -> Vec<Term> {
        if let Node::Shuffle(operands) = self.node(term) { operands.to_vec() } else { vec![term] }
    }
}
