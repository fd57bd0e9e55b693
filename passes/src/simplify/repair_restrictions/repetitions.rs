//! Repetitions of what can occur only once: the document element, and attributes.

use la_arena::ArenaMap;
use rng2xsd_diagnostics::Diagnostic;
use rng2xsd_diagnostics::codes::grammar::{INVALID_START, REPEATED_ATTRIBUTE_GROUP};

use super::{Edit, Repair};
use crate::ir::simplified::PatternKind::*;
use crate::simplify::forms::{Forms, PatternForms};

/// Only in the start's own body, since a definition may be right where else it is used.
pub(super) fn of_start(forms: &PatternForms) -> Vec<Repair> {
    let (grammar, mut repairs) = (forms.grammar, Vec::new());
    let Some(user) = grammar.start else { return repairs };
    let mut pending = vec![grammar.defines[user].body];
    while let Some(pattern) = pending.pop() {
        match forms.kind(pattern) {
            Choice(parts) => pending.extend(parts),
            &(Optional(inner) | ZeroOrMore(inner) | OneOrMore(inner))
                if forms[inner].without(Forms::REPEAT | Forms::EMPTY) == Forms::ELEMENT =>
            {
                let warning =
                    Diagnostic::warning(&INVALID_START, "the document element is optional or repeated")
                        .with_label(grammar[pattern].span, "a document has exactly one root")
                        .with_help("remove the `?`, `*` or `+`");
                let edits = vec![(pattern, Edit::Unwrap)];
                repairs.push(Repair { user, warning, reading: "it is read as one element", edits });
                pending.push(inner);
            }
            _ => {}
        }
    }
    repairs
}

/// Without elements or a choice in it, further rounds allow nothing that the first does not.
pub(super) fn of_attributes(forms: &PatternForms) -> Vec<Repair> {
    let (grammar, mut repairs) = (forms.grammar, Vec::new());
    let mut with_choice = ArenaMap::default();
    for pattern in grammar.live_patterns() {
        let is_choice = matches!(forms.kind(pattern), Choice(_));
        if is_choice || forms.operands(pattern).any(|operand| with_choice.contains_idx(operand)) {
            with_choice.insert(pattern, ());
        }
    }
    for user in grammar.live_defines() {
        for pattern in grammar.descendants(grammar.defines[user].body) {
            let (inner, edit, help) = match *forms.kind(pattern) {
                OneOrMore(inner) => (inner, Edit::Unwrap, "remove the `+` (`oneOrMore`)"),
                ZeroOrMore(inner) => {
                    (inner, Edit::Become(Optional(inner)), "write `?` for `*` (`optional` for `zeroOrMore`)")
                }
                _ => continue,
            };
            if forms[inner].has(Forms::GROUPED_ATTRIBUTE)
                && !forms[inner].has(Forms::CONTENT | Forms::LONE_WILDCARD)
                && !with_choice.contains_idx(inner)
            {
                let warning =
                    Diagnostic::warning(&REPEATED_ATTRIBUTE_GROUP, "a group of attributes is repeated")
                        .with_label(grammar[pattern].span, "an attribute occurs at most once")
                        .with_help(help);
                let edits = vec![(pattern, edit)];
                repairs.push(Repair { user, warning, reading: "it is read as not repeated", edits });
            }
        }
    }
    repairs
}
