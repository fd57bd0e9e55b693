//! Validates an example against the source grammar.
//!
//! Each child of an element is a letter of its own. A pattern becomes, for each set of the element's
//! attributes that it can take, the language of the children that it then matches.

mod residuals;
mod waived;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use self::residuals::Residuals;
use self::waived::Leniency;
use super::fuel::Fuel;
use super::node::{Child, Node, Part};
use super::outline::{Marks, Outlines};
use super::waivers::{WaiverSet, Waivers};
use crate::analysis::values::Values;
use crate::ir::simplified::{CheckedGrammar, DefineId, Flags, PatternId, PatternKind};
use crate::support::budgets::MAX_ATTRIBUTE_ASSIGNMENTS;
use crate::support::datatypes::WhiteSpace;
use crate::support::language::{Letter, Letters, Term, Terms};
use crate::support::occurs::Occurs;

pub struct GrammarValidator<'a> {
    grammar: &'a CheckedGrammar,
    values: Values,
    terms: Terms,
    outlines: Outlines,
    pub fuel: Fuel,
    /// Holding the node keeps its address from being used again.
    verdicts: FxHashMap<(PatternId, *const Node), (bool, Rc<Node>)>,
}

struct Subject<'p> {
    part: &'p Part,
    /// The whole text, if there are no child elements. It is then letter 0.
    text: Option<String>,
    marks: Marks,
    leniency: Option<Leniency<'p>>,
    by_define: FxHashMap<DefineId, Residuals>,
}

impl<'a> GrammarValidator<'a> {
    pub fn new(grammar: &'a CheckedGrammar, fuel: Fuel) -> GrammarValidator<'a> {
        let ((values, terms, verdicts), outlines) = (Default::default(), Outlines::new(grammar));
        GrammarValidator { grammar, values, terms, outlines, fuel, verdicts }
    }

    /// Whether an `element` pattern matches. `None` if that is too hard to tell.
    pub fn matches(&mut self, element: PatternId, node: &Rc<Node>) -> Option<bool> {
        let PatternKind::Element { name, content } = &self.grammar[element].kind else { return Some(false) };
        if !name.contains(node.name) {
            return Some(false);
        }
        let key = (element, Rc::as_ptr(node));
        if let Some((known, _)) = self.verdicts.get(&key) {
            return Some(*known);
        }
        let verdict = self.allows(*content, &node.content)?;
        self.verdicts.insert(key, (verdict, node.clone()));
        Some(verdict)
    }

    pub fn allows(&mut self, content: PatternId, part: &Part) -> Option<bool> {
        self.judge(content, part, None)
    }

    /// The same once the waivers in `set` apply.
    pub fn excuses(
        &mut self,
        content: PatternId,
        part: &Part,
        waivers: &Waivers,
        set: WaiverSet,
    ) -> Option<bool> {
        self.judge(content, part, Some(Leniency { waivers, set, ignored: Flags::NONE }))
    }

    fn judge(&mut self, content: PatternId, part: &Part, leniency: Option<Leniency>) -> Option<bool> {
        let all_attributes = 1u64.checked_shl(part.attributes.len() as u32)? - 1;
        let text = part.elements().next().is_none().then(|| part.texts().collect::<String>());
        let mut subject =
            Subject { part, text, marks: Marks::of_part(part), leniency, by_define: FxHashMap::default() };
        let term = self.residuals(content, &mut subject)?.get(all_attributes);
        Some(match subject.text {
            Some(text) => {
                self.terms.has_word(term, [0]) || WhiteSpace::is_blank(&text) && self.terms.is_nullable(term)
            }
            None => {
                let counts =
                    |child: &Child| !matches!(child, Child::Text(text) if WhiteSpace::is_blank(text));
                let word = (0..).zip(&part.children).filter(|(_, child)| counts(child));
                self.terms.has_word(term, word.map(|(letter, _)| letter))
            }
        })
    }

    fn residuals(&mut self, id: PatternId, subject: &mut Subject) -> Option<Residuals> {
        if let Some(leniency) = subject.leniency_for(self.grammar, id) {
            return self.lenient_residuals(id, subject, leniency);
        }
        let outline = self.outlines.of(self.grammar, id);
        if !outline.marks.meets(subject.marks) {
            return Some(if outline.is_optional { content(Term::EMPTY) } else { Residuals::new() });
        }
        self.by_kind(id, subject)
    }

    fn by_kind(&mut self, id: PatternId, subject: &mut Subject) -> Option<Residuals> {
        use PatternKind::*;
        let (grammar, part) = (self.grammar, subject.part);
        self.fuel.burn(1)?;
        Some(match &grammar[id].kind {
            Text => self.any_text(subject),
            Element { .. } => self.one_child(part, |validator, node| validator.matches(id, node))?,
            Attribute { name, content } => (0..)
                .zip(&part.attributes)
                .filter(|(_, (own, value))| {
                    name.contains(*own) && self.values.accepts(grammar, *content, value)
                })
                .map(|(index, _)| (1 << index, Term::EMPTY))
                .collect(),
            _ if is_only_data(grammar, id) => {
                let fits = subject.text.as_ref().is_some_and(|text| self.values.accepts(grammar, id, text));
                content(if fits { self.terms.letter(0) } else { Term::NOTHING })
            }
            &Ref(define) => {
                if !subject.by_define.contains_key(&define) {
                    let residuals = self.residuals(grammar.defines[define].body, subject)?;
                    subject.by_define.insert(define, residuals);
                }
                subject.by_define[&define].clone()
            }
            kind @ (Choice(_) | Optional(_)) => {
                let mut all =
                    if matches!(kind, Optional(_)) { content(Term::EMPTY) } else { Residuals::new() };
                for &branch in kind.children() {
                    for &(taken, term) in self.residuals(branch, subject)?.entries() {
                        self.add(&mut all, taken, term);
                    }
                }
                all
            }
            kind @ (ZeroOrMore(inner) | OneOrMore(inner)) => {
                let once = self.residuals(*inner, subject)?;
                self.repeated(once, matches!(kind, OneOrMore(_)))?
            }
            kind => {
                let mut all = content(Term::EMPTY);
                for &next in kind.children() {
                    let outline = self.outlines.of(grammar, next);
                    let is_strict = subject.leniency_for(grammar, next).is_none();
                    if is_strict && outline.is_optional && !outline.marks.meets(subject.marks) {
                        continue;
                    }
                    let next = self.residuals(next, subject)?;
                    all = self.both(&all, &next, matches!(kind, Group(_)))?;
                    if all.entries().is_empty() {
                        break;
                    }
                }
                all
            }
        })
    }

    fn any_text(&mut self, subject: &Subject) -> Residuals {
        let texts = (0..).zip(&subject.part.children).filter(|(_, child)| matches!(child, Child::Text(_)));
        let letters = match subject.text {
            Some(_) => Letters::single(0),
            None => texts.map(|(letter, _)| letter).collect(),
        };
        content(self.terms.any_of(letters))
    }

    fn one_child(
        &mut self,
        part: &Part,
        mut fits: impl FnMut(&mut Self, &Rc<Node>) -> Option<bool>,
    ) -> Option<Residuals> {
        let mut letters = Letters::default();
        for (letter, child) in part.children.iter().enumerate() {
            if let Child::Element(node) = child
                && fits(self, node)?
            {
                letters.insert(letter as Letter);
            }
        }
        Some(content(self.terms.letters(letters)))
    }

    /// Section 7.1.2 leaves a round either one attribute and no content, or no attribute.
    fn repeated(&mut self, once: Residuals, is_required: bool) -> Option<Residuals> {
        let content = once.get(0);
        let mut all = Residuals::from_iter([(0, self.terms.repeat(content, Occurs::ZERO_OR_MORE))]);
        for &(taken, term) in once.entries().iter().filter(|entry| entry.0 != 0) {
            all = self.both(&all, &Residuals::from_iter([(0, Term::EMPTY), (taken, term)]), false)?;
        }
        if is_required {
            let repeated = self.terms.repeat(content, Occurs::ONE_OR_MORE);
            all.insert(0, repeated, |_| repeated);
        }
        Some(all)
    }

    fn both(&mut self, firsts: &Residuals, seconds: &Residuals, in_order: bool) -> Option<Residuals> {
        let (firsts, seconds) = (firsts.entries(), seconds.entries());
        self.fuel.burn(firsts.len() * seconds.len())?;
        let mut all = Residuals::new();
        for &(taken, first) in firsts {
            for &(more, second) in seconds.iter().filter(|(more, _)| *more & taken == 0) {
                let term = if in_order {
                    self.terms.then(first, second)
                } else {
                    self.terms.shuffle(&[first, second])
                };
                self.add(&mut all, taken | more, term);
            }
        }
        (all.entries().len() <= MAX_ATTRIBUTE_ASSIGNMENTS).then_some(all)
    }

    fn add(&mut self, residuals: &mut Residuals, taken: u64, term: Term) {
        residuals.insert(taken, term, |old| self.terms.choice(&[old, term]));
    }
}

/// Those of a pattern that takes no attribute.
fn content(term: Term) -> Residuals {
    if term == Term::NOTHING { Residuals::new() } else { Residuals::from_iter([(0, term)]) }
}

pub fn is_only_data(grammar: &CheckedGrammar, pattern: PatternId) -> bool {
    let flags = grammar.flags[pattern];
    flags.has(Flags::DATA) && !flags.has(Flags::ATTRIBUTE | Flags::ELEMENT | Flags::TEXT | Flags::EMPTY)
}
