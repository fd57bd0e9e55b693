//! Sets aside what two terms share, which would only multiply the states of a comparison.

use super::{Node, Term, Terms};

/// If `narrow` has every word of `wide`, the same holds for the whole terms. A word of `wide` between words
/// of `before` and `after` is a word of the whole wide term.
pub struct Difference {
    pub before: Term,
    pub wide: Term,
    pub narrow: Term,
    pub after: Term,
}

impl Terms {
    pub(super) fn difference(&mut self, wide: Term, narrow: Term) -> Option<Difference> {
        match (self.node(wide), self.node(narrow)) {
            _ if wide == narrow => None,
            (&Node::Sequence(before, wide), &Node::Sequence(head, narrow)) if before == head => {
                Some(Difference { before, wide, narrow, after: Term::EMPTY })
            }
            (&Node::Sequence(wide, after), &Node::Sequence(narrow, tail)) if after == tail => {
                Some(Difference { before: Term::EMPTY, wide, narrow, after })
            }
            _ => {
                let shared =
                    common(self.operands_of_every_branch(wide), &self.operands_of_every_branch(narrow));
                shared.first()?;
                let (wide, narrow) = (self.without(wide, &shared), self.without(narrow, &shared));
                Some(Difference { before: Term::EMPTY, wide, narrow, after: self.shuffle(&shared) })
            }
        }
    }

    fn operands_of_every_branch(&self, term: Term) -> Vec<Term> {
        match self.node(term) {
            Node::Shuffle(operands) => operands.to_vec(),
            Node::Choice(branches) => (branches.iter().map(|&branch| self.operands_of_every_branch(branch)))
                .reduce(|all, own| common(all, &own))
                .unwrap_or_default(),
            _ => Vec::new(),
        }
    }

    fn without(&mut self, term: Term, removed: &[Term]) -> Term {
        let node = self.node(term).clone();
        let mut parts: Vec<Term> = node.children().collect();
        if let Node::Choice(_) = node {
            parts.iter_mut().for_each(|branch| *branch = self.without(*branch, removed));
            return self.choice(&parts);
        }
        removed.iter().for_each(|operand| _ = parts.binary_search(operand).map(|place| parts.remove(place)));
        self.shuffle(&parts)
    }
}

/// What two sorted lists have in common, each once.
fn common(mut a: Vec<Term>, b: &[Term]) -> Vec<Term> {
    a.dedup();
    a.retain(|term| b.binary_search(term).is_ok());
    a
}
