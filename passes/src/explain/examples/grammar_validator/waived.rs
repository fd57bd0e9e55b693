//! What a pattern matches while [`Waivers`] apply. They apply to one element, and not to its children.

use rustc_hash::FxHashMap;

use super::{GrammarValidator, Residuals, Subject, content, is_only_data};
use crate::explain::examples::waivers::{Relief, Waiver, WaiverSet, Waivers};
use crate::explain::examples::walk::Walk;
use crate::ir::legal::LossKind;
use crate::ir::simplified::{CheckedGrammar, Flags, PatternId, PatternKind};
use crate::support::language::Term;
use crate::support::names::QName;

#[derive(Clone, Copy)]
pub struct Leniency<'p> {
    pub waivers: &'p Waivers<'p>,
    pub set: WaiverSet,
    /// The leaves that count as `empty`, since a waiver further out matches them.
    pub ignored: Flags,
}

impl<'p> Subject<'p> {
    pub fn leniency_for(&self, grammar: &CheckedGrammar, id: PatternId) -> Option<Leniency<'p>> {
        self.leniency
            .filter(|own| grammar.flags[id].has(own.ignored) || own.waivers.within(id) & own.set != 0)
    }

    fn with(&self, leniency: Leniency<'p>) -> Subject<'p> {
        Subject {
            text: self.text.clone(),
            leniency: Some(leniency),
            by_define: FxHashMap::default(),
            ..*self
        }
    }
}

impl GrammarValidator<'_> {
    pub(super) fn lenient_residuals<'p>(
        &mut self,
        id: PatternId,
        subject: &mut Subject<'p>,
        leniency: Leniency<'p>,
    ) -> Option<Residuals> {
        let (grammar, Leniency { waivers, set, ignored }) = (self.grammar, leniency);
        let here = waivers.members(waivers.at(id) & set).find(|(_, one)| one.relief != Relief::Value);
        if let Some((bit, waiver)) = here {
            return self.waived(id, subject, waiver, Leniency { set: set & !bit, ..leniency });
        }
        let flags = grammar.flags[id];
        let is_heeded =
            flags.without(ignored).has(Flags::ATTRIBUTE | Flags::ELEMENT | Flags::TEXT | Flags::DATA);
        if flags.has(ignored) && !is_heeded {
            return Some(content(Term::EMPTY));
        }
        let mut all = self.by_kind(id, subject)?;
        let is_leaf = is_only_data(grammar, id) || matches!(grammar[id].kind, PatternKind::Attribute { .. });
        for (_, waiver) in waivers.members(if is_leaf { waivers.within(id) & set } else { 0 }) {
            if let PatternKind::Attribute { name, .. } = &grammar[id].kind {
                let fits = |own, value: &str| name.contains(own) && self.excuses_value(waiver, value);
                one_attribute(subject, fits)
                    .entries()
                    .iter()
                    .for_each(|&(taken, term)| all.insert(taken, term, |_| term));
            } else if subject.text.as_ref().is_some_and(|text| self.excuses_value(waiver, text)) {
                all = content(self.terms.letter(0));
            }
        }
        Some(all)
    }

    fn waived<'p>(
        &mut self,
        id: PatternId,
        subject: &Subject<'p>,
        waiver: &Waiver,
        others: Leniency<'p>,
    ) -> Option<Residuals> {
        let (grammar, part) = (self.grammar, subject.part);
        let freed = match waiver.relief {
            Relief::Attributes | Relief::AttributeValues => Flags::ATTRIBUTE,
            Relief::Order | Relief::Children => Flags::ELEMENT,
            Relief::Text => Flags::TEXT | Flags::DATA,
            Relief::Variant | Relief::Name | Relief::Content | Relief::Value => Flags::NONE,
        };
        let rest =
            self.residuals(id, &mut subject.with(Leniency { ignored: others.ignored | freed, ..others }))?;
        let mut more = match (waiver.relief, &grammar[id].kind) {
            (Relief::Text, _) => self.any_text(subject),
            (Relief::Children, _) => self.one_child(part, |_, _| Some(true))?,
            (Relief::Variant, _) => self.one_child(part, |validator, node| {
                let mut variants = waiver.loss.original.iter();
                let fits =
                    variants.try_fold(false, |fits, &one| Some(fits || validator.matches(one, node)?))?;
                Some(fits && node.name == waiver.loss.names[0])
            })?,
            (Relief::Content, PatternKind::Element { name, .. }) => {
                self.one_child(part, |_, node| Some(name.contains(node.name)))?
            }
            (Relief::Name, &PatternKind::Element { content, .. }) => {
                self.one_child(part, |validator, node| validator.allows(content, &node.content))?
            }
            (Relief::Name, &PatternKind::Attribute { content, .. }) => {
                one_attribute(subject, |_, value| self.values.accepts(grammar, content, value))
            }
            _ => self.any_leaf(waiver, freed, &mut subject.with(others))?,
        };
        if freed == Flags::NONE {
            rest.entries().iter().for_each(|&(taken, term)| self.add(&mut more, taken, term));
            return Some(more);
        }
        let any_number = self.repeated(more, false)?;
        self.both(&rest, &any_number, false)
    }

    /// The choice of all attributes, or all elements, in the scope of a waiver.
    fn any_leaf(&mut self, waiver: &Waiver, kind: Flags, subject: &mut Subject) -> Option<Residuals> {
        let (grammar, mut all) = (self.grammar, Residuals::new());
        for &leaf in waiver.leaves(grammar).iter().filter(|&&leaf| grammar.flags[leaf].has(kind)) {
            let own = match &grammar[leaf].kind {
                PatternKind::Attribute { name, .. } if waiver.relief == Relief::AttributeValues => {
                    one_attribute(subject, |own, _| name.contains(own))
                }
                _ => self.residuals(leaf, subject)?,
            };
            own.entries().iter().for_each(|&(taken, term)| self.add(&mut all, taken, term));
        }
        Some(all)
    }

    fn excuses_value(&mut self, waiver: &Waiver, text: &str) -> bool {
        let (grammar, values, tokens) = (self.grammar, &mut self.values, text.split_ascii_whitespace());
        let mut inner = waiver.scope.iter().flat_map(|&data| grammar[data].kind.children());
        match waiver.loss.kind {
            LossKind::DataExcept => inner.any(|&except| {
                [text].into_iter().chain(tokens.clone()).any(|text| values.accepts(grammar, except, text))
            }),
            LossKind::ListItems => {
                let is_item = |&leaf: &PatternId| {
                    matches!(grammar[leaf].kind, PatternKind::Data { .. } | PatternKind::Value(_))
                };
                let items: Vec<_> =
                    inner.flat_map(|&all| Walk::new(grammar, all, false)).filter(is_item).collect();
                tokens.into_iter().all(|token| items.iter().any(|&item| values.accepts(grammar, item, token)))
            }
            _ => waiver.relief == Relief::Value,
        }
    }
}

fn one_attribute(subject: &Subject, mut fits: impl FnMut(QName, &str) -> bool) -> Residuals {
    let fitting = (0..).zip(&subject.part.attributes).filter(|(_, (name, value))| fits(*name, value));
    fitting.map(|(index, _)| (1 << index, Term::EMPTY)).collect()
}
