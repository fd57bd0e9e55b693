//! `prune-empty-data`: removes the `data` and `list` patterns that provably match no text.
//!
//! Needs the restrictions of section 7 checked, since they hold for such patterns too, and unknown datatypes out
//! of each `except`. Afterwards `notAllowed` is pruned as before. What needs such a pattern is in no document,
//! so its losses would be warnings about nothing.
//!
//! ```text
//! attribute a { xsd:byte - xsd:int }?, b   =>   b
//! ```

use rustc_hash::FxHashSet;

use super::prune_not_allowed::prune;
use crate::analysis::text_sets::Texts;
use crate::ir::simplified::{Grammar, PatternId, PatternKind};
use crate::support::answer::Answer;
use crate::support::datatypes::{Checker, WhiteSpace};
use crate::support::session::Session;

pub fn run(grammar: &mut Grammar, _: &mut Session) {
    let mut texts = Texts::default();
    let all = grammar.patterns.iter().map(|(id, _)| id);
    let mut suspects: Vec<PatternId> =
        all.filter(|&id| may_be_empty(grammar, &mut texts.sets.checker, id)).collect();
    if suspects.is_empty() {
        return;
    }
    // Only the live patterns have been checked.
    let live: FxHashSet<PatternId> = grammar.live_patterns().into_iter().collect();
    suspects.retain(|pattern| {
        live.contains(pattern) && {
            let set = texts.of_data(grammar, *pattern);
            texts.sets.find(set, &[]) == Answer::None
        }
    });
    if !suspects.is_empty() {
        suspects.into_iter().for_each(|pattern| grammar.patterns[pattern].kind = PatternKind::NotAllowed);
        prune(grammar, false);
    }
}

/// A quick test that spares nearly all patterns of real schemas the search.
fn may_be_empty(grammar: &Grammar, checker: &mut Checker, pattern: PatternId) -> bool {
    match &grammar[pattern].kind {
        PatternKind::Data { except: Some(_), .. } => true,
        PatternKind::Data { datatype, .. } => {
            // One facet contradicts neither another nor a type that has every string.
            datatype.facets.len() > usize::from(datatype.base.is_any_string())
                && checker.samples(datatype).next().is_none()
        }
        // An item may have texts but no token, as `"a b"` does.
        PatternKind::List(_) => grammar.descendants(pattern).any(|item| match &grammar[item].kind {
            PatternKind::Value(literal) => {
                literal.text.is_empty() || literal.text.contains(WhiteSpace::CHARACTERS)
            }
            PatternKind::Data { datatype, except } => except.is_some() || !datatype.facets.is_empty(),
            _ => false,
        }),
        _ => false,
    }
}
