//! Letters that no word has twice, and what is left of a term once something else counts them.

use super::{Letters, Node, Term, Terms};
use crate::support::occurs::Occurs;

/// A word has at most one of these letters.
#[derive(Clone, PartialEq, Eq)]
pub struct Count {
    pub letters: Letters,
    /// Whether every word has one.
    pub required: bool,
}

impl Count {
    pub fn occurs(&self) -> Occurs {
        if self.required { Occurs::ONCE } else { Occurs::OPTIONAL }
    }
}

impl Terms {
    /// The counts that hold for a term's `countable` letters. Alternatives share one, if there are no more
    /// than `most_alternatives`.
    pub fn counts(&self, term: Term, countable: &Letters, most_alternatives: usize) -> Vec<Count> {
        let places = self.subterms(&[term]).into_iter().filter_map(|part| self.as_letters(part));
        let mut sets: Vec<Letters> = places.map(|letters| letters.intersection(countable)).collect();
        sets.retain(|set| set.len() > 1);
        sets.sort_by_key(|set| std::cmp::Reverse(set.len()));
        sets.extend(countable.iter().map(Letters::single));
        let mut counts: Vec<Count> = Vec::new();
        for letters in sets {
            if !counts.iter().any(|count| letters.is_subset(&count.letters))
                && let Occurs { min, max: Some(1) } = self.count(term, &letters)
            {
                counts.push(Count { letters, required: min == 1 });
            }
        }
        counts.retain(|count| count.letters.len() <= most_alternatives);
        counts
    }

    /// A wider term, whose words that obey `counts` are those of `term`. The counts must hold for `term`, or
    /// for a term of which it is a part.
    ///
    /// A counted letter may repeat, since the count stops that. A required one may also be left out: were
    /// it elsewhere in that word, then putting it back would give a word of `term` with two.
    pub fn uncounted(&mut self, term: Term, counts: &[Count]) -> Term {
        self.substitute(term, &mut |terms, letters| {
            let (mut rest, mut parts) = (letters.clone(), Vec::new());
            for count in counts {
                if rest.intersects(&count.letters) {
                    let own = terms.letters(rest.intersection(&count.letters));
                    let occurs = if count.required { Occurs::ZERO_OR_MORE } else { Occurs::ONE_OR_MORE };
                    parts.push(terms.repeat(own, occurs));
                    rest = rest.difference(&count.letters);
                }
            }
            parts.push(terms.letters(rest));
            terms.choice(&parts)
        })
    }

    /// The letters that somewhere are more than a part of a freely repeated choice.
    pub fn constrained_letters(&mut self, term: Term) -> Letters {
        let mut constrained = Letters::default();
        self.rewrite(term, &mut |terms, part| {
            let operands = match terms.node(part) {
                _ if terms.as_repeated_letters(part).is_some() => Vec::new(),
                Node::Shuffle(operands) => operands.to_vec(),
                Node::Letters(_) => vec![part],
                _ => return None,
            };
            for operand in operands {
                if terms.as_repeated_letters(operand).is_none() {
                    constrained.add(&terms.alphabet(operand));
                }
            }
            Some(part)
        });
        constrained
    }
}
