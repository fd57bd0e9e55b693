//! The branches of a choice in the source.

use rustc_hash::FxHashSet;

use crate::ir::simplified::{CheckedGrammar, PatternId, PatternKind};

/// The patterns of which this one is a choice. Nested choices count as one; `p?` counts as `p | empty`.
pub fn branches(grammar: &CheckedGrammar, root: PatternId) -> Vec<PatternId> {
    let (mut found, mut pending, mut seen) = (Vec::new(), vec![root], FxHashSet::default());
    while let Some(id) = pending.pop().map(|id| grammar.resolve(id)) {
        match &grammar[id].kind {
            _ if !seen.insert(id) => {}
            PatternKind::Choice(parts) => pending.extend(parts),
            &PatternKind::Optional(inner) => pending.extend([inner, grammar.empty]),
            _ => found.push(id),
        }
    }
    found
}
