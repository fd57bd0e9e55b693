//! `repair-restrictions`: gives a breach of section 7 its meaning, where it has only one.
//!
//! Needs `notAllowed` pruned. Each repair is a warning, or an error under `--strict`. In a definition that `start`
//! does not lead to it is a note, since section 7 does not bind that. `check-restrictions` finds what is left.
//!
//! ```text
//! attribute a { "deny", "same" }              =>   attribute a { "deny" | "same" }
//! attribute a { xsd:int+ }                    =>   attribute a { list { xsd:int+ } }
//! element a { string, b }                     =>   element a { text, b }
//! (attribute a { text }, attribute b { text })+   =>   the same without `+`
//! start = a*                                  =>   start = a
//! ```

mod data;
mod repetitions;

use rng2xsd_diagnostics::{Diagnostic, Severity};
use thin_vec::ThinVec;

use super::forms::{Forms, PatternForms};
use super::unreachable::reachable;
use crate::ir::simplified::{DefineId, Grammar, Pattern, PatternId, PatternKind};
use crate::support::annotations::Annotations;
use crate::support::report::tolerate;
use crate::support::session::Session;

struct Repair {
    /// The definition whose use of the pattern is wrong.
    user: DefineId,
    warning: Diagnostic,
    /// What is done about it, for the message.
    reading: &'static str,
    edits: Vec<(PatternId, Edit)>,
}

enum Edit {
    Become(PatternKind),
    /// The pattern gives way to its only child.
    Unwrap,
    PutInList,
    /// These parts of a sequence become one choice.
    Choose(ThinVec<PatternId>),
}

pub fn run(grammar: &mut Grammar, session: &mut Session) {
    let forms = PatternForms::of(grammar);
    let mut repairs = repetitions::of_start(&forms);
    if forms.any(Forms::REPEATED_ATTRIBUTES) {
        repairs.extend(repetitions::of_attributes(&forms));
    }
    if forms.any(Forms::UNTYPED) {
        repairs.extend(data::repairs(&forms));
    }
    if repairs.is_empty() {
        return;
    }
    let reached = reachable(grammar);
    // Inner patterns first, since an outer one may be replaced by a copy of its child.
    for Repair { user, warning, reading, edits } in repairs.into_iter().rev() {
        edits.into_iter().for_each(|(pattern, edit)| apply(grammar, pattern, edit));
        if grammar.start.is_none() || reached.contains_idx(user) {
            tolerate(session, warning, &format!("RELAX NG forbids this, and {reading}"));
        } else {
            let note = Diagnostic { severity: Severity::Note, ..warning };
            session.report(note.with_note(format!("`start` does not lead here, and {reading}")));
        }
    }
}

fn apply(grammar: &mut Grammar, id: PatternId, edit: Edit) {
    let Pattern { kind, span, annotations } = grammar[id].clone();
    let mut add = |kind| grammar.patterns.alloc(Pattern { kind, span, annotations: Annotations::NONE });
    grammar.patterns[id].kind = match edit {
        Edit::Become(kind) => kind,
        Edit::PutInList => PatternKind::List(add(kind)),
        Edit::Choose(values) if values.len() == kind.children().len() => PatternKind::Choice(values),
        Edit::Choose(values) => {
            let mut chosen = values.iter().peekable();
            let others = kind.children().iter().filter(|part| chosen.next_if_eq(part).is_none());
            let mut parts: ThinVec<PatternId> = others.copied().collect();
            parts.push(add(PatternKind::Choice(values)));
            PatternKind::Group(parts)
        }
        Edit::Unwrap => {
            let child = grammar[kind.children()[0]].clone();
            grammar.patterns[id] = Pattern { annotations: annotations.merged(&child.annotations), ..child };
            return;
        }
    };
}
