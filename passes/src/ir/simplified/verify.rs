//! The verifiers of scoped, simplified and checked grammars, and the postconditions of their passes.

use la_arena::ArenaMap;
use rustc_hash::FxHashSet;

use super::scoped::{Member, Scoped, Stage};
use super::{CheckedGrammar, DefineId, Grammar, PatternId, PatternKind};
use crate::ir::verify::{Verdict, require};

pub fn scoped<S: Stage>(scoped: &Scoped<S>) -> Verdict {
    let mut seen = ArenaMap::default();
    let members = scoped.used_bodies().into_iter().flat_map(|body| &scoped.members[body]);
    members.into_iter().try_for_each(|member| {
        let &Member::Part(id) = member else { return Ok(()) };
        let (part, standing) = (&scoped.parts[id], scoped.stage.standing(id));
        require(
            standing.is_none_or(|one| one.copies > 0),
            part.span,
            "a body lists a part that is not in force",
        )?;
        tree(&scoped.grammar, part.pattern, &mut seen)
    })
}

pub fn level(grammar: &Grammar) -> Verdict {
    let (mut names, mut seen) = (FxHashSet::default(), ArenaMap::default());
    grammar.live_defines().map(|id| &grammar.defines[id]).try_for_each(|define| {
        require(names.insert(define.name), define.span, "two definitions have one name")?;
        tree(grammar, define.body, &mut seen)
    })
}

pub fn checked(grammar: &CheckedGrammar) -> Verdict {
    level(grammar)?;
    live_patterns(grammar).try_for_each(|id| {
        require(grammar.flags.contains_idx(id), grammar[id].span, "a pattern has no flags")
    })
}

fn tree(grammar: &Grammar, root: PatternId, seen: &mut ArenaMap<PatternId, ()>) -> Verdict {
    use PatternKind::*;
    grammar.descendants(root).try_for_each(|id| {
        let pattern = &grammar[id];
        require(seen.insert(id, ()).is_none(), pattern.span, "a pattern has two parents")?;
        let is_thin =
            matches!(&pattern.kind, Group(parts) | Interleave(parts) | Choice(parts) if parts.len() < 2);
        require(!is_thin, pattern.span, "an operator has fewer than two operands")
    })
}

fn live_patterns(grammar: &Grammar) -> impl Iterator<Item = PatternId> + '_ {
    grammar.live_defines().flat_map(|define| grammar.descendants(grammar.defines[define].body))
}

/// Every reference has a live definition, and leads back to itself only through an element.
pub fn references_are_sound(grammar: &Grammar) -> Verdict {
    let live: ArenaMap<DefineId, ()> = grammar.live_defines().map(|define| (define, ())).collect();
    for (reference, target) in grammar.live_defines().flat_map(|define| grammar.references(define)) {
        require(live.contains_idx(target), grammar[reference].span, "a reference has no definition")?;
    }
    let loops = grammar.bottom_up().loops;
    loops.iter().try_for_each(|found| require(false, grammar[found.closing].span, "references form a loop"))
}

/// `notAllowed` is only ever the whole body of a definition that nothing refers to.
pub fn nothing_needs_not_allowed(grammar: &Grammar) -> Verdict {
    live_patterns(grammar).try_for_each(|id| {
        let mut inside = grammar[id].kind.children().iter().chain(grammar.operands(id));
        require(
            !inside.any(|&part| matches!(grammar[part].kind, PatternKind::NotAllowed)),
            grammar[id].span,
            "a pattern holds a notAllowed",
        )
    })
}
