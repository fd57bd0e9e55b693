//! The widening that always works: a sequence of repeated choices, each letter in one of them.
//!
//! Letters that can come in either order share a choice. The choices keep their order, and whether
//! they are required or repeatable. `(a, b?, c) | (a, c, b, d+)` becomes `a, (b | c)+, d*`.

use super::{Expression, Letter, Node, Term, Terms};
use crate::support::graphs::components;
use crate::support::occurs::Occurs;

/// `term` is over the letters below `letters`.
pub fn chain(terms: &mut Terms, term: Term, letters: Letter) -> Expression {
    // Beyond the letters, a node for each junction keeps the graph linear in the size of the term.
    let mut successors = vec![Vec::new(); letters as usize];
    for subterm in terms.subterms(&[term]) {
        let (before, after) = match *terms.node(subterm) {
            Node::Sequence(head, tail) => (head, tail),
            Node::Star(_) | Node::Shuffle(_) => (subterm, subterm),
            _ => continue,
        };
        let junction = successors.len();
        terms.alphabet(before).iter().for_each(|letter| successors[letter as usize].push(junction));
        successors.push(terms.alphabet(after).iter().map(|letter| letter as usize).collect());
    }
    Expression::sequence(components(&successors).into_iter().rev().filter_map(|component| {
        let members =
            component.into_iter().map(|node| node as Letter).filter(|&node| node < letters).collect();
        let count = terms.count(term, &members);
        let occurs = Occurs { min: count.min.min(1), max: count.max.filter(|&max| max <= 1) };
        (count != Occurs::NEVER).then(|| Expression::letters(members).repeat(occurs))
    }))
}
