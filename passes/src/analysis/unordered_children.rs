//! The contents in which the order of different children carries no information.

use rustc_hash::FxHashSet;

use crate::ir::simplified::{CheckedGrammar, Flags, PatternId, PatternKind, content_of};
use crate::support::names::QName;
use crate::support::occurs::Occurs;

/// Each child of an `element` pattern with its count, in an order that the pattern allows. There is none
/// if the pattern names a child twice or repeats several together, since their order may then be meant.
pub fn unordered_children(grammar: &CheckedGrammar, element: PatternId) -> Option<Vec<(QName, Occurs)>> {
    let mut children = Vec::new();
    collect(grammar, content_of(grammar, element), Occurs::ONCE, &mut children)?;
    let mut seen = FxHashSet::default();
    children.iter().all(|&(name, _)| seen.insert(name)).then_some(children)
}

fn collect(
    grammar: &CheckedGrammar,
    id: PatternId,
    occurs: Occurs,
    found: &mut Vec<(QName, Occurs)>,
) -> Option<()> {
    let id = grammar.resolve(id);
    if !grammar.flags[id].has(Flags::ELEMENT) {
        return Some(());
    }
    let (kind, earlier) = (&grammar[id].kind, found.len());
    let own = match kind {
        PatternKind::Element { name, .. } => {
            found.push((name.single()?, occurs));
            return Some(());
        }
        PatternKind::Optional(_) | PatternKind::Choice(_) => Occurs::OPTIONAL,
        PatternKind::ZeroOrMore(_) => Occurs::ZERO_OR_MORE,
        PatternKind::OneOrMore(_) => Occurs::ONE_OR_MORE,
        _ => Occurs::ONCE,
    };
    kind.children().iter().try_for_each(|&part| collect(grammar, part, occurs.times(own), found))?;
    (own.max.is_some() || found.len() <= earlier + 1).then_some(())
}
