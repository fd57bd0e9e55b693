//! Data that is repeated or stands beside other content, outside a list (7.2).

use la_arena::ArenaMap;
use rng2xsd_diagnostics::Diagnostic;
use rng2xsd_diagnostics::codes::grammar::DATA_IN_SEQUENCE;

use super::{Edit, Repair};
use crate::ir::simplified::PatternKind::*;
use crate::ir::simplified::{DefineId, Pattern, PatternId};
use crate::simplify::forms::{Forms, PatternForms};
use crate::simplify::unreachable::reachable;
use crate::support::datatypes::Builtin;
use crate::support::lexical::is_space;

/// What the data in a pattern is like.
#[derive(Clone, Copy)]
struct Contents {
    /// It is values in choices and sequences, and nothing else.
    is_values: bool,
    /// It is one word: a datatype, a value without white space, or a choice of those.
    is_item: bool,
    /// All the data in it, if there is any, allows every string.
    is_plain: bool,
}

struct Finder<'f, 'g> {
    forms: &'f PatternForms<'g>,
    contents: ArenaMap<PatternId, Contents>,
}

pub(super) fn repairs(forms: &PatternForms) -> Vec<Repair> {
    let grammar = forms.grammar;
    let is_broken = |one: &Pattern| matches!(one.kind, Element { content, .. } | Attribute { content, .. } if forms[content].has(Forms::UNTYPED));
    if !grammar.patterns.values().any(is_broken) {
        return Vec::new();
    }
    let live = grammar.live_patterns();
    let mut finder = Finder { forms, contents: ArenaMap::default() };
    live.iter().for_each(|&pattern| _ = finder.contents.insert(pattern, finder.contents_of(pattern)));
    // What a list uses is right there, and must stay as it is.
    let mut settled = ArenaMap::default();
    for &pattern in live.iter().rev() {
        if matches!(forms.kind(pattern), List(_)) || settled.contains_idx(pattern) {
            settled.extend(grammar.operands(pattern).iter().map(|&operand| (operand, ())));
        }
    }
    // A pattern that several definitions use is judged by one that the start leads to, if there is one.
    let reached = reachable(grammar);
    let mut users: Vec<DefineId> = grammar.live_defines().collect();
    users.sort_by_key(|&user| !reached.contains_idx(user));
    let mut repairs = Vec::new();
    for user in users {
        let owners = grammar.descendants(grammar.defines[user].body);
        let mut pending: Vec<PatternId> = (owners.filter_map(|owner| match *forms.kind(owner) {
            Element { content, .. } | Attribute { content, .. } => Some(content),
            _ => None,
        }))
        .collect();
        while let Some(pattern) = pending.pop() {
            if !forms[pattern].has(Forms::UNTYPED) || settled.insert(pattern, ()).is_some() {
                continue;
            }
            if !forms.own_forms(pattern).has(Forms::UNTYPED) {
                pending.extend(forms.operands(pattern));
            } else if let Some(repair) =
                finder.as_text(pattern, user).or_else(|| finder.as_list(pattern, user))
            {
                repairs.push(repair);
            } else if let Some(repair) = finder.as_choice(pattern, user) {
                repairs.push(repair);
                pending.extend(forms.operands(pattern));
            }
        }
    }
    repairs
}

impl Finder<'_, '_> {
    fn contents_of(&self, pattern: PatternId) -> Contents {
        let all =
            |test: fn(Contents) -> bool| self.forms.operands(pattern).all(|part| test(self.contents[part]));
        let is_plain = all(|part| part.is_plain);
        let other = Contents { is_values: false, is_item: false, is_plain };
        match self.forms.kind(pattern) {
            Value(value) => {
                Contents { is_values: true, is_item: !value.text.contains(is_space), is_plain: false }
            }
            Data { datatype, except } => {
                let is_string =
                    matches!(datatype.base, Builtin::String | Builtin::NormalizedString | Builtin::Token);
                let is_plain = is_string && datatype.facets.is_empty() && except.is_none();
                Contents { is_values: false, is_item: true, is_plain }
            }
            List(_) => Contents { is_plain: false, ..other },
            Choice(_) | Ref(_) => Contents {
                is_values: all(|part| part.is_values),
                is_item: all(|part| part.is_item),
                is_plain,
            },
            Group(_) if self.forms[pattern] != Forms::EMPTY => {
                Contents { is_values: all(|part| part.is_values), ..other }
            }
            _ => other,
        }
    }

    fn warning(&self, pattern: PatternId, message: &str, label: &str, help: &str) -> Diagnostic {
        let span = self.forms.grammar[pattern].span;
        Diagnostic::warning(&DATA_IN_SEQUENCE, message).with_label(span, label).with_help(help)
    }

    fn as_choice(&self, pattern: PatternId, user: DefineId) -> Option<Repair> {
        let Group(parts) = self.forms.kind(pattern) else { return None };
        let mut values = parts.clone();
        values.retain(|&part| self.forms[part].has(Forms::CONTENT));
        values.iter().all(|&part| self.contents[part].is_values).then(|| Repair {
            user,
            warning: self.warning(
                pattern,
                "values stand in a sequence",
                "no text can match one value after another",
                "write `|` for `,` (`choice` for `group`); for several words in a row, use `list`",
            ),
            reading: "it is read as a choice",
            edits: vec![(pattern, Edit::Choose(values))],
        })
    }

    fn as_list(&self, pattern: PatternId, user: DefineId) -> Option<Repair> {
        let (ZeroOrMore(item) | OneOrMore(item)) = *self.forms.kind(pattern) else { return None };
        self.contents[item].is_item.then(|| Repair {
            user,
            warning: self.warning(
                pattern,
                "data is repeated outside a list",
                "a datatype or a value matches all of the content",
                "put `list` around it",
            ),
            reading: "it is read as a list, with white space between the items",
            edits: vec![(pattern, Edit::PutInList)],
        })
    }

    /// Where it is legal, such a string means the same as `text`, so other users of a definition lose nothing.
    fn as_text(&self, pattern: PatternId, user: DefineId) -> Option<Repair> {
        let forms = self.forms;
        let is_repeated = matches!(forms.kind(pattern), ZeroOrMore(_) | OneOrMore(_));
        if !self.contents[pattern].is_plain
            || !(is_repeated || forms[pattern].has(Forms::ELEMENT | Forms::TEXT))
        {
            return None;
        }
        let (mut edits, mut pending) = (Vec::new(), vec![(pattern, false)]);
        while let Some((part, is_mixed)) = pending.pop() {
            if forms[part].has(Forms::ELEMENT | Forms::TEXT | Forms::ATTRIBUTE) {
                let is_mixed = matches!(forms.kind(part), Interleave(_)) && forms[part].has(Forms::TEXT);
                let with_data = forms.operands(part).filter(|&operand| forms[operand].has(Forms::SIMPLE));
                pending.extend(with_data.map(|operand| (operand, is_mixed)));
            } else {
                edits.push((part, Edit::Become(if is_mixed { Empty } else { Text })));
            }
        }
        let warning = self.warning(
            forms.find(pattern, Forms::SIMPLE),
            "a string is repeated, or stands beside other content",
            "a datatype matches all of the content",
            "write `text`",
        );
        let warning = warning.with_label(forms.grammar[pattern].span, "it is used here");
        Some(Repair { user, warning, reading: "it is read as `text`", edits })
    }
}
