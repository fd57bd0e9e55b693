//! `prune-not-allowed`: removes the patterns that match nothing, as section 4.20 of the specification does.
//!
//! It keeps an element whose content is `notAllowed`, because section 7 still applies to that.
//!
//! ```text
//! a | (b, notAllowed)   =>   a
//! ```

use la_arena::ArenaMap;
use smallvec::SmallVec;
use thin_vec::ThinVec;

use crate::ir::simplified::PatternKind::*;
use crate::ir::simplified::{DefineId, Grammar, PatternId, PatternKind};
use crate::support::session::Session;

pub fn run(grammar: &mut Grammar, _: &mut Session) {
    prune(grammar, false);
}

#[derive(Clone, Copy)]
enum Parent {
    Pattern(PatternId),
    Define(DefineId),
}

pub(super) fn prune(grammar: &mut Grammar, through_elements: bool) {
    let has_work = |kind: &PatternKind| match *kind {
        Element { content, .. } if through_elements => matches!(grammar[content].kind, NotAllowed),
        NotAllowed => !through_elements,
        _ => false,
    };
    // The first pattern is a `notAllowed` that stands for the bodies of undefined names.
    let undefined = grammar.patterns.iter().next().map(|(id, _)| id);
    let undefined =
        undefined.filter(|&id| grammar.live_defines().all(|define| grammar.defines[define].body != id));
    if !grammar.patterns.iter().any(|(id, pattern)| has_work(&pattern.kind) && Some(id) != undefined) {
        return;
    }
    let mut live = Vec::with_capacity(grammar.patterns.len());
    grammar.live_defines().for_each(|define| live.extend(grammar.descendants(grammar.defines[define].body)));
    for pattern in unmatchable(grammar, &live, through_elements) {
        grammar.patterns[pattern].kind = NotAllowed;
    }
    let mut emptied = ArenaMap::default();
    for &pattern in live.iter().rev() {
        if remove_children(grammar, pattern, &emptied) {
            emptied.insert(pattern, ());
        }
    }
}

/// Spreads `notAllowed` upwards and through references, meeting each pattern once.
fn unmatchable(grammar: &Grammar, live: &[PatternId], through_elements: bool) -> Vec<PatternId> {
    let mut parents = ArenaMap::with_capacity(grammar.patterns.len());
    let mut uses: ArenaMap<DefineId, SmallVec<[PatternId; 4]>> =
        ArenaMap::with_capacity(grammar.defines.len());
    let mut found = Vec::new();
    parents
        .extend(grammar.live_defines().map(|define| (grammar.defines[define].body, Parent::Define(define))));
    for &pattern in live {
        match &grammar[pattern].kind {
            NotAllowed => found.push(pattern),
            Ref(define) => uses.entry(*define).or_default().push(pattern),
            kind => {
                kind.children().iter().for_each(|&child| _ = parents.insert(child, Parent::Pattern(pattern)))
            }
        }
    }
    let mut lost_children: ArenaMap<PatternId, usize> = ArenaMap::default();
    let mut next = 0;
    while let Some(&pattern) = found.get(next) {
        next += 1;
        match parents[pattern] {
            Parent::Define(define) => found.extend(uses.get(define).into_iter().flatten()),
            Parent::Pattern(parent) => {
                let lost = lost_children.entry(parent).or_default();
                *lost += 1;
                let is_fatal = match &grammar[parent].kind {
                    Choice(alternatives) => *lost == alternatives.len(),
                    Optional(_) | ZeroOrMore(_) | Data { .. } => false,
                    Element { .. } => through_elements,
                    _ => *lost == 1,
                };
                found.extend(is_fatal.then_some(parent));
            }
        }
    }
    found
}

/// Removes the children that are `notAllowed`, or that pruning has `emptied`. True if nothing is left.
fn remove_children(grammar: &mut Grammar, pattern: PatternId, emptied: &ArenaMap<PatternId, ()>) -> bool {
    let is_dead = |child: PatternId| matches!(grammar[child].kind, NotAllowed);
    let is_gone = |child: PatternId| match grammar[pattern].kind {
        Choice(_) | Data { .. } => is_dead(child),
        Optional(_) | ZeroOrMore(_) | OneOrMore(_) | Group(_) | Interleave(_) => {
            is_dead(child) || emptied.contains_idx(child)
        }
        _ => false,
    };
    let children = grammar[pattern].kind.children();
    if !children.iter().any(|&child| is_gone(child)) {
        return false;
    }
    let kept: ThinVec<PatternId> = children.iter().copied().filter(|&child| !is_gone(child)).collect();
    match (&mut grammar.patterns[pattern].kind, &kept[..]) {
        (Data { except, .. }, _) => *except = None,
        (kind, []) => {
            *kind = Empty;
            return true;
        }
        (Choice(parts) | Group(parts) | Interleave(parts), [_, _, ..]) => *parts = kept,
        (_, &[only, ..]) => {
            let mut child = grammar[only].clone();
            child.annotations = grammar[pattern].annotations.merged(&child.annotations);
            grammar.patterns[pattern] = child;
            return emptied.contains_idx(only);
        }
    }
    false
}
