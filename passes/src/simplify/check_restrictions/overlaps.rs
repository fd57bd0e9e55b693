//! Attributes that can occur twice (7.3), and interleaves whose operands cannot be told apart (7.4).

use indexmap::IndexSet;
use rng2xsd_diagnostics::codes::grammar::{DUPLICATE_ATTRIBUTE, INTERLEAVE_OVERLAP, UNREPEATED_WILDCARD};
use rng2xsd_diagnostics::{Diagnostic, Span};
use rustc_hash::FxBuildHasher;

use super::name_sets::{Clash, Member, NameSets};
use crate::ir::simplified::{PatternId, PatternKind};
use crate::simplify::forms::{Forms, PatternForms};

pub struct Checker<'s, 'g> {
    summaries: &'s PatternForms<'g>,
    attributes: NameSets<'s, 'g>,
    elements: NameSets<'s, 'g>,
    /// The pairs that were reported. Each is reported once, however many patterns bring it together.
    reported: IndexSet<(&'static str, [PatternId; 2]), FxBuildHasher>,
}

impl<'s, 'g> Checker<'s, 'g> {
    pub fn new(summaries: &'s PatternForms<'g>) -> Self {
        let [attributes, elements] =
            [Forms::ATTRIBUTE, Forms::ELEMENT].map(|form| NameSets::new(summaries, form));
        Checker { summaries, attributes, elements, reported: IndexSet::default() }
    }

    /// Only a pattern that the start leads to gets warnings.
    pub fn check(
        &mut self,
        pattern: PatternId,
        is_reached: &dyn Fn() -> bool,
        warnings: &mut Vec<Diagnostic>,
    ) {
        let (found, reported) = (warnings.len(), self.reported.len());
        match *self.summaries.kind(pattern) {
            PatternKind::Element { content, .. } => warnings.extend(self.lone_wildcard(content)),
            PatternKind::Group(_) => warnings.extend(self.duplicate_attribute(pattern)),
            PatternKind::Interleave(_) => {
                warnings.extend(self.duplicate_attribute(pattern));
                warnings.extend(self.shared_element(pattern));
                warnings.extend(self.shared_text(pattern));
            }
            _ => {}
        }
        if warnings.len() > found && !is_reached() {
            warnings.truncate(found);
            self.reported.truncate(reported);
        }
    }

    fn lone_wildcard(&mut self, content: PatternId) -> Option<Diagnostic> {
        let is_present = self.summaries[content].has(Forms::LONE_WILDCARD);
        let attribute = is_present.then(|| self.summaries.find(content, Forms::LONE_WILDCARD))?;
        self.reported.insert((UNREPEATED_WILDCARD.name, [attribute; 2])).then(|| {
            Diagnostic::warning(
                &UNREPEATED_WILDCARD,
                "an attribute with a wildcard for a name is not repeated",
            )
            .with_label(self.span(attribute), "this can match any number of attributes")
            .with_help("add `*` or `+` after it (`zeroOrMore` or `oneOrMore` around it)")
        })
    }

    fn duplicate_attribute(&mut self, pattern: PatternId) -> Option<Diagnostic> {
        let clash = self.attributes.clash(pattern)?;
        let warning = Diagnostic::warning(
            &DUPLICATE_ATTRIBUTE,
            format!("{} can occur twice", self.subject("attribute", &clash)),
        );
        let help = match clash.members {
            [Member::Name(_), Member::Name(_)] => "remove one of the two, or make them alternatives with `|`",
            _ => "take the other names out of the wildcard, as in `* - name`",
        };
        self.labelled(warning.with_help(help), clash.patterns, pattern)
    }

    fn shared_element(&mut self, pattern: PatternId) -> Option<Diagnostic> {
        let clash = self.elements.clash(pattern)?;
        let message = format!("{} is in two operands of an interleave", self.subject("element", &clash));
        let warning = Diagnostic::warning(&INTERLEAVE_OVERLAP, message)
            .with_help("keep each name in one operand, as in `(a, a?) & b` for `a & a? & b`");
        self.labelled(warning, clash.patterns, pattern)
    }

    fn shared_text(&mut self, pattern: PatternId) -> Option<Diagnostic> {
        let summaries = self.summaries;
        let operands = summaries.operands(pattern).filter(|&operand| summaries[operand].has(Forms::TEXT));
        let mut texts = operands.map(|operand| summaries.find(operand, Forms::TEXT));
        let pair = [texts.next()?, texts.next()?];
        let warning = Diagnostic::warning(&INTERLEAVE_OVERLAP, "`text` is in two operands of an interleave")
            .with_help("keep one: `mixed`, or `text` in one operand, already allows text everywhere");
        self.labelled(warning, pair, pattern)
    }

    fn subject(&self, kind: &str, clash: &Clash) -> String {
        match clash.members {
            [Member::Name(name), _] | [_, Member::Name(name)] => {
                format!("the {kind} `{}`", &self.summaries.grammar.names[name.local])
            }
            _ => format!("the same {kind}"),
        }
    }

    /// Labels both patterns, and the operator if references lead from it to them. None if they were reported.
    fn labelled(
        &mut self,
        warning: Diagnostic,
        pair: [PatternId; 2],
        operator: PatternId,
    ) -> Option<Diagnostic> {
        if !self.reported.insert((warning.code.name, pair)) {
            return None;
        }
        let ([first, second], whole) = (pair.map(|pattern| self.span(pattern)), self.span(operator));
        if first == second {
            return Some(
                warning.with_label(whole, "this uses it twice").with_label(first, "it is written here"),
            );
        }
        let warning = warning.with_label(second, "the second").with_label(first, "the first");
        let is_inside =
            |span: Span| span.file == whole.file && whole.start <= span.start && span.end <= whole.end;
        Some(if is_inside(first) && is_inside(second) {
            warning
        } else {
            warning.with_label(whole, "they meet here")
        })
    }

    fn span(&self, pattern: PatternId) -> Span {
        self.summaries.grammar[pattern].span
    }
}
