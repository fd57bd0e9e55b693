//! `drop-unknown-exceptions`: removes from each `except` the branches that need an unknown datatype.
//!
//! Needs a grammar without loops. A type of an unknown library has become any string, and to subtract that
//! would leave nothing. Afterwards no `except` reaches such a type, not even through a reference.
//!
//! ```text
//! xsd:token - (x | "b")   x = d:foo "a" | "c"      =>   xsd:token - ("c" | "b")
//! ```

use rustc_hash::FxHashSet;

use crate::ir::simplified::{Grammar, Pattern, PatternId, PatternKind};
use crate::support::session::Session;

pub fn run(grammar: &mut Grammar, _: &mut Session) {
    if grammar.unknown_data.is_empty() {
        return;
    }
    let patterns = grammar.live_patterns();
    let mut unknown = FxHashSet::default();
    for &pattern in &patterns {
        let is_data = matches!(grammar[pattern].kind, PatternKind::Data { .. });
        if is_data && grammar.unknown_data.contains(&grammar[pattern].span)
            || grammar.operands(pattern).iter().any(|operand| unknown.contains(operand))
        {
            unknown.insert(pattern);
        }
    }
    for pattern in patterns {
        let PatternKind::Data { except: Some(old), .. } = grammar[pattern].kind else { continue };
        if unknown.contains(&old) {
            let new = known_part(grammar, old, &unknown);
            if let PatternKind::Data { except, .. } = &mut grammar.patterns[pattern].kind {
                *except = new;
            }
        }
    }
}

/// The choice of the branches that are not `unknown`, if there are any.
fn known_part(grammar: &mut Grammar, except: PatternId, unknown: &FxHashSet<PatternId>) -> Option<PatternId> {
    let (mut branches, mut pending, mut seen) = (Vec::new(), vec![except], FxHashSet::default());
    while let Some(pattern) = pending.pop() {
        match grammar[pattern].kind {
            _ if !seen.insert(pattern) => {}
            _ if !unknown.contains(&pattern) => branches.push(copy(grammar, pattern)),
            PatternKind::Data { .. } => {}
            _ => pending.extend(grammar.operands(pattern).iter().rev()),
        }
    }
    if branches.len() < 2 {
        return branches.pop();
    }
    let choice = Pattern { kind: PatternKind::Choice(branches.into()), ..grammar[except].clone() };
    Some(grammar.patterns.alloc(choice))
}

/// Patterns form trees, so a branch from behind a reference cannot be shared.
fn copy(grammar: &mut Grammar, original: PatternId) -> PatternId {
    let root = grammar.patterns.alloc(grammar[original].clone());
    let mut pending = vec![root];
    while let Some(pattern) = pending.pop() {
        let mut kind = grammar[pattern].kind.clone();
        let children = match &mut kind {
            PatternKind::Choice(parts) => &mut parts[..],
            PatternKind::Data { except, .. } => except.as_mut_slice(),
            _ => continue,
        };
        for child in children {
            *child = grammar.patterns.alloc(grammar[*child].clone());
            pending.push(*child);
        }
        grammar.patterns[pattern].kind = kind;
    }
    root
}
