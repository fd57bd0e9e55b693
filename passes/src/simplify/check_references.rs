//! `check-references`: every reference has a definition, and every loop of them passes through an element.
//!
//! Afterwards that holds for all live definitions, and replacing references by their bodies stays within the
//! limits on depth and size. A definition that loops but that `start` cannot reach is left out.
//!
//! ```text
//! start = element a { empty }   b = b?   =>   start = element a { empty }
//! ```

use indexmap::IndexMap;
use la_arena::ArenaMap;
use rng2xsd_diagnostics::Diagnostic;
use rng2xsd_diagnostics::codes::grammar::{REFERENCE_LOOP, UNDEFINED_REFERENCE};

use super::unreachable::{DefineSet, report_or_leave_out};
use crate::ir::simplified::walk::Loop;
use crate::ir::simplified::{DefineId, Grammar, PatternId, PatternKind};
use crate::support::limits::{REFERENCE_DEPTH, REFERENCE_EXPANSION};
use crate::support::report::{SUGGESTIONS, suggest};
use crate::support::session::Session;

/// How many uses of one undefined name are labelled.
const LABELS: usize = 4;

pub fn run(grammar: &mut Grammar, session: &mut Session) {
    check_defined(grammar, session);
    let mut order = grammar.bottom_up();
    if !order.loops.is_empty() {
        let breaches = order.loops.iter().map(|found| (found.define, loop_error(grammar, found))).collect();
        report_or_leave_out(grammar, breaches, session);
        order.loops.iter().for_each(|found| grammar.patterns[found.closing].kind = PatternKind::NotAllowed);
        order = grammar.bottom_up();
    }
    match depth_within_limits(grammar, &order.patterns) {
        Ok(depth) => session.depth = depth,
        Err(error) => {
            session.report(*error);
            grammar.modules.values_mut().for_each(|module| module.items.clear());
            grammar.start = None;
        }
    }
}

fn check_defined(grammar: &mut Grammar, session: &mut Session) {
    let live: DefineSet = grammar.live_defines().map(|define| (define, ())).collect();
    if live.iter().count() == grammar.defines.len() {
        return;
    }
    let mut undefined: IndexMap<DefineId, Vec<PatternId>> = IndexMap::new();
    for (reference, target) in grammar.live_defines().flat_map(|define| grammar.references(define)) {
        if !live.contains_idx(target) {
            undefined.entry(target).or_default().push(reference);
        }
    }
    for (index, (target, uses)) in undefined.into_iter().enumerate() {
        session.report(undefined_error(grammar, target, &uses, index < SUGGESTIONS));
        uses.into_iter().for_each(|reference| grammar.patterns[reference].kind = PatternKind::NotAllowed);
    }
}

fn undefined_error(grammar: &Grammar, target: DefineId, uses: &[PatternId], suggests: bool) -> Diagnostic {
    let name = grammar.name(target);
    let mut error = Diagnostic::error(&UNDEFINED_REFERENCE, format!("`{name}` is not defined"));
    for (index, &reference) in uses.iter().take(LABELS).enumerate() {
        error = error.with_label(
            grammar[reference].span,
            if index == 0 { "no such definition" } else { "also used here" },
        );
    }
    if uses.len() > LABELS {
        error = error.with_note(format!("it is used in {} places", uses.len()));
    }
    let others =
        || grammar.live_defines().take_while(|_| suggests).filter(|&define| Some(define) != grammar.start);
    match others().find(|&other| grammar.name(other) == name) {
        Some(other) => error
            .with_label(grammar.defines[other].span, "this definition is in another grammar")
            .with_help("each grammar has its own names; `parent` (`parentRef`) refers to those of the grammar around it"),
        None => error.with_help(suggest(
            name,
            others().map(|other| grammar.name(other)),
            "define it, or include the file that does",
        )),
    }
}

fn loop_error(grammar: &Grammar, found: &Loop) -> Diagnostic {
    let name = grammar.name(found.define);
    let error =
        Diagnostic::error(&REFERENCE_LOOP, format!("`{name}` refers to itself with no element between"))
            .with_label(grammar[found.closing].span, format!("this leads back to `{name}`"))
            .with_help("recursion must pass through an `element`; repeat a pattern with `*` or `+` instead");
    found.path.iter().fold(error, |error, &reference| {
        error.with_label(grammar[reference].span, "the loop goes through here")
    })
}

/// How deep a recursion over one content can go, or the error for the innermost pattern that is too deep or too
/// large. The leaves count too, since a sequence or a choice may be taken apart one at a time.
fn depth_within_limits(grammar: &Grammar, bottom_up: &[PatternId]) -> Result<usize, Box<Diagnostic>> {
    let mut measures: ArenaMap<PatternId, (u32, u32)> = ArenaMap::with_capacity(grammar.patterns.len());
    for &pattern in bottom_up {
        let operands = grammar.operands(pattern).iter().map(|&operand| measures[operand]);
        let (depth, leaves) =
            operands.fold((0, 0), |all, operand| (operand.0.max(all.0), operand.1.saturating_add(all.1)));
        if depth as usize >= REFERENCE_DEPTH.maximum {
            return Err(REFERENCE_DEPTH.exceeded(grammar[pattern].span).into());
        }
        if leaves as usize > REFERENCE_EXPANSION.maximum {
            return Err(REFERENCE_EXPANSION.exceeded(grammar[pattern].span).into());
        }
        let is_leaf = leaves == 0 || matches!(grammar[pattern].kind, PatternKind::Attribute { .. });
        measures.insert(pattern, (depth + 1, if is_leaf { 1 } else { leaves }));
    }
    Ok(measures.values().map(|&(depth, leaves)| (depth + leaves) as usize).max().unwrap_or(0))
}
