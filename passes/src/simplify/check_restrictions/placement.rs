//! Where each pattern may stand (7.1), and what may stand beside data (7.2).

use rng2xsd_diagnostics::codes::grammar::{
    DATA_IN_SEQUENCE, INVALID_START, MISPLACED_PATTERN, REPEATED_ATTRIBUTE_GROUP,
};
use rng2xsd_diagnostics::{Code, Diagnostic, Span};

use crate::ir::simplified::PatternKind::*;
use crate::ir::simplified::{DefineId, PatternId, PatternKind};
use crate::simplify::forms::{Forms, PatternForms};

/// A place that not every pattern may be in.
struct Place {
    code: &'static Code,
    name: &'static str,
    help: &'static str,
}

static ATTRIBUTE: Place = Place {
    code: &MISPLACED_PATTERN,
    name: "an attribute",
    help: "an attribute's value is text or data; check where its braces or its end tag are",
};
static LIST: Place = Place {
    code: &MISPLACED_PATTERN,
    name: "a list",
    help: "a list is a sequence of datatypes and values; write `token*` for any words",
};
static EXCEPTION: Place = Place {
    code: &MISPLACED_PATTERN,
    name: "the exception of a datatype",
    help: "an exception is a datatype, a value, or a choice of those",
};
static START: Place = Place {
    code: &INVALID_START,
    name: "`start`",
    help: "a document has exactly one root, so `start` is an element or a choice of elements",
};

fn forbidden_in_list() -> Forms {
    Forms::ELEMENT | Forms::ATTRIBUTE | Forms::TEXT | Forms::LIST | Forms::INTERLEAVE
}

pub fn check_definition(
    summaries: &PatternForms,
    id: DefineId,
    is_reached: impl Fn(DefineId) -> bool,
) -> Option<Diagnostic> {
    let define = &summaries.grammar.defines[id];
    let forms = summaries[define.body];
    if summaries.grammar.start == Some(id) {
        return misplaced(summaries, define.body, forms.without(Forms::ELEMENT), &START, define.span);
    }
    // A reachable definition is checked where it is used. Another must at least fit into a list.
    let is_suspect = forms.has(forbidden_in_list()) && forms.has(Forms::UNTYPED);
    if is_suspect && !is_reached(id) { untyped(summaries, define.body) } else { None }
}

pub fn check_pattern(summaries: &PatternForms, pattern: PatternId) -> Option<Diagnostic> {
    let span = summaries.grammar[pattern].span;
    match *summaries.kind(pattern) {
        Element { content, .. } => untyped(summaries, content),
        Attribute { content, .. } => {
            misplaced(summaries, content, Forms::ELEMENT | Forms::ATTRIBUTE, &ATTRIBUTE, span)
                .or_else(|| untyped(summaries, content))
        }
        List(content) => misplaced(summaries, content, forbidden_in_list(), &LIST, span),
        Data { except: Some(except), .. } => {
            misplaced(summaries, except, summaries[except].without(Forms::DATA), &EXCEPTION, span)
        }
        ZeroOrMore(inner) | OneOrMore(inner) => repeated_attribute_group(summaries, inner, span),
        _ => None,
    }
}

fn misplaced(
    summaries: &PatternForms,
    content: PatternId,
    forbidden: Forms,
    place: &Place,
    outer: Span,
) -> Option<Diagnostic> {
    if !summaries[content].has(forbidden) {
        return None;
    }
    let found = summaries.find(content, forbidden);
    let error =
        Diagnostic::error(place.code, format!("{} cannot hold {}", place.name, noun(summaries.kind(found))))
            .with_label(summaries.grammar[found].span, format!("not allowed in {}", place.name))
            .with_help(place.help);
    let around =
        summaries.reference_to(content, forbidden).map(|reference| summaries.grammar[reference].span);
    let error = error.with_label(outer, "it is in here");
    Some(around.into_iter().fold(error, |error, span| error.with_label(span, "through this reference")))
}

fn repeated_attribute_group(
    summaries: &PatternForms,
    inner: PatternId,
    repetition: Span,
) -> Option<Diagnostic> {
    if !summaries[inner].has(Forms::GROUPED_ATTRIBUTE) {
        return None;
    }
    let group = summaries.find(inner, Forms::GROUPED_ATTRIBUTE);
    let attribute = summaries.find(group, Forms::ATTRIBUTE);
    Some(
        Diagnostic::error(&REPEATED_ATTRIBUTE_GROUP, "an attribute is repeated along with other patterns")
            .with_label(
                summaries.grammar[attribute].span,
                format!("this is part of {}", noun(summaries.kind(group))),
            )
            .with_label(repetition, "which is repeated here")
            .with_help("an attribute occurs at most once, so move it out of the repetition"),
    )
}

fn untyped(summaries: &PatternForms, content: PatternId) -> Option<Diagnostic> {
    if !summaries[content].has(Forms::UNTYPED) {
        return None;
    }
    const LIST_HELP: &str = "for several values with white space between them, use `list`";
    let span = |pattern| summaries.grammar[pattern].span;
    let whole = summaries.find(content, Forms::UNTYPED);
    let operand = summaries.operand_with(whole, Forms::SIMPLE)?;
    let data = summaries.find(operand, Forms::SIMPLE);
    let other =
        summaries.operands(whole).find(|&other| other != operand && summaries[other].has(Forms::CONTENT));
    let Some(other) = other.map(|other| summaries.find(other, Forms::CONTENT)) else {
        let error = Diagnostic::error(
            &DATA_IN_SEQUENCE,
            format!("{} cannot be repeated", noun(summaries.kind(data))),
        );
        let error = error
            .with_label(span(whole), "repeated here")
            .with_label(span(data), "this matches all of the content");
        return Some(error.with_help(LIST_HELP));
    };
    let help = match summaries.kind(other) {
        Element { .. } | Text => {
            "text beside elements cannot have a type: use `text`, or make this a choice with `|`"
        }
        _ => LIST_HELP,
    };
    let message =
        format!("{} cannot stand beside {}", noun(summaries.kind(data)), noun(summaries.kind(other)));
    let mut error = Diagnostic::error(&DATA_IN_SEQUENCE, message)
        .with_label(span(data), "this matches all of the content")
        .with_label(span(other), "so there is no room for this");
    if summaries.reference_to(whole, Forms::SIMPLE).is_some() {
        error = error.with_label(span(whole), "they meet here");
    }
    Some(error.with_help(help))
}

fn noun(kind: &PatternKind) -> &'static str {
    match kind {
        Empty => "`empty`",
        Text => "`text`",
        Element { .. } => "an element",
        Attribute { .. } => "an attribute",
        Group(_) => "a sequence",
        Interleave(_) => "an interleave",
        Optional(_) => "something optional",
        ZeroOrMore(_) | OneOrMore(_) => "a repetition",
        List(_) => "a list",
        Data { .. } => "a datatype",
        Value(_) => "a value",
        NotAllowed | Choice(_) | Ref(_) => "this pattern",
    }
}
