//! The rules that bind only what `start` can reach. Another definition that breaks one is left out.

use la_arena::ArenaMap;
use rng2xsd_diagnostics::Diagnostic;
use rng2xsd_diagnostics::codes::grammar::DEFINITION_LEFT_OUT;

use crate::ir::simplified::{DefineId, Grammar, Item};
use crate::support::session::Session;

pub type DefineSet = ArenaMap<DefineId, ()>;

pub fn reachable(grammar: &Grammar) -> DefineSet {
    let mut reached = DefineSet::with_capacity(grammar.defines.len());
    let mut pending = Vec::from_iter(grammar.start);
    while let Some(define) = pending.pop() {
        if reached.insert(define, ()).is_none() {
            pending.extend(grammar.references(define).map(|(_, target)| target));
        }
    }
    reached
}

/// Reports each breach in a reachable definition. Removes the others, and what refers to them, with a note.
pub fn report_or_leave_out(
    grammar: &mut Grammar,
    breaches: Vec<(DefineId, Diagnostic)>,
    session: &mut Session,
) {
    if breaches.is_empty() {
        return;
    }
    let reached = reachable(grammar);
    let (errors, spare): (Vec<_>, Vec<_>) =
        breaches.into_iter().partition(|&(define, _)| reached.contains_idx(define));
    errors.into_iter().for_each(|(_, error)| session.report(error));
    // After an error nothing is written, and it may be the error that made these unreachable.
    let is_silent = session.has_errors();
    let mut users: ArenaMap<DefineId, Vec<DefineId>> = ArenaMap::default();
    for user in grammar.live_defines().filter(|&define| !reached.contains_idx(define)) {
        grammar.references(user).for_each(|(_, target)| users.entry(target).or_default().push(user));
    }
    let mut removed = DefineSet::default();
    for (define, error) in spare {
        let mut dependents = Vec::new();
        let mut pending = vec![define];
        while let Some(next) = pending.pop() {
            if removed.insert(next, ()).is_none() {
                dependents.push(next);
                pending.extend(users.get(next).into_iter().flatten());
            }
        }
        if !is_silent && !dependents.is_empty() {
            session.report(left_out(grammar, &dependents, error));
        }
    }
    for module in grammar.modules.values_mut() {
        module.items.retain(|item| !matches!(item, Item::Define(define) if removed.contains_idx(*define)));
    }
}

/// The note for the first of `defines`, which the others depend on.
fn left_out(grammar: &Grammar, defines: &[DefineId], error: Diagnostic) -> Diagnostic {
    const LISTED: usize = 5;
    let message = format!("`{}` is left out, because {}", grammar.name(defines[0]), error.message);
    let mut note = Diagnostic::note(&DEFINITION_LEFT_OUT, message)
        .with_note(format!("this would be the error `{}` if `start` led to it", error.code.name));
    (note.labels, note.help) = (error.labels, error.help);
    let users = &defines[1..];
    if users.is_empty() {
        return note;
    }
    let mut names: Vec<String> =
        users.iter().take(LISTED).map(|&user| format!("`{}`", grammar.name(user))).collect();
    names.extend((users.len() > LISTED).then(|| format!("and {} more", users.len() - LISTED)));
    note.with_note(format!("what refers to it is left out too: {}", names.join(", ")))
}
