//! A `data` pattern as a restriction, with as much of its `except` as XSD can say.
//!
//! `xsd:NCName - "a"` gets the pattern `([^a].*|a.+)?`, and `xsd:int - xsd:int "0"` becomes two ranges.

use super::{DataCache, alloc, lose, times, union};
use crate::analysis::values::{Values, literal_of};
use crate::ir::intermediate::{Loss, LossKind, Schema, SimpleTypeId, SimpleTypeKind};
use crate::ir::simplified::{CheckedGrammar, PatternId};
use crate::support::answer::Answer;
use crate::support::budgets::MAX_EXCEPTED_NUMBERS;
use crate::support::datatypes::regex::complement;
use crate::support::datatypes::{Builtin, Datatype, Facet, FacetKind, Literal, Value, WhiteSpace};
use crate::support::quirks::datatypes as quirks;
use crate::support::target::Target;

pub fn lower(
    schema: &mut Schema,
    cache: &mut DataCache,
    pattern: PatternId,
    mut datatype: Datatype,
    except: Option<PatternId>,
) -> SimpleTypeId {
    let span = schema.grammar[pattern].span;
    let target = cache.target;
    let source = quirks::misorders_offsets(target, datatype.base).then(|| datatype.clone());
    let lost_facet = loosen_unreadable_facets(&mut datatype, target);
    let mut rest = Remainder { datatype, target, gaps: Vec::new(), is_partial: false };
    if let Some(except) = except {
        rest.subtract(&schema.grammar, &mut cache.values, except);
    }
    let offsets = source
        .as_ref()
        .filter(|source| times::may_have_offset(source))
        .and_then(|_| times::with_any_offset(&rest.datatype));
    let is_wider = lost_facet || offsets.is_some();
    let kind =
        if rest.is_partial { Some(LossKind::DataExcept) } else { is_wider.then_some(LossKind::Datatype) };
    let ranges = rest
        .ranges()
        .into_iter()
        .chain(offsets)
        .map(|range| alloc(schema, SimpleTypeKind::Restriction(range), span))
        .collect();
    let lowered = union(schema, ranges, span);
    let Some(kind) = kind else { return lowered };
    let texts = &mut cache.texts;
    let (written, source) = (texts.of_simple_type(schema, lowered), texts.of_data(&schema.grammar, pattern));
    lose(schema, lowered, Loss::new(kind, span, vec![pattern]), texts.sets.find(written, &[source]))
}

/// Respells the bounds for the validators. True if a facet had to move or go.
fn loosen_unreadable_facets(datatype: &mut Datatype, target: Target) -> bool {
    let (base, mut is_wider) = (datatype.base, false);
    datatype.facets.retain_mut(|facet| {
        if !facet.kind.is_bound() {
            let stays = facet.kind != FacetKind::Pattern || quirks::is_readable_pattern(target, &facet.value);
            is_wider |= !stays;
            return stays;
        }
        let readable = quirks::readable_bound(target, base, facet);
        is_wider |= readable.is_none();
        readable.or_else(|| quirks::looser_bound(base, facet)).map(|bound| *facet = bound).is_some()
    });
    is_wider
}

/// What stands for a value that XSD processors cannot read.
pub fn any_token(schema: &mut Schema, pattern: PatternId) -> SimpleTypeId {
    let span = schema.grammar[pattern].span;
    let lowered = alloc(schema, SimpleTypeKind::Restriction(Builtin::Token.into()), span);
    lose(schema, lowered, Loss::new(LossKind::Datatype, span, vec![pattern]), Answer::Unknown)
}

/// A datatype without the strings of an `except`.
struct Remainder {
    datatype: Datatype,
    target: Target,
    /// Excluded numbers, with their text.
    gaps: Vec<(Value, Box<str>)>,
    /// Whether a branch of the `except` has not been subtracted.
    is_partial: bool,
}

impl Remainder {
    fn subtract(&mut self, grammar: &CheckedGrammar, values: &mut Values, except: PatternId) {
        let leaves = values.leaves(grammar, except);
        self.is_partial |= leaves.any || !leaves.others.is_empty();
        let mut words: Vec<&Literal> = Vec::new();
        for literal in leaves.values.iter().filter_map(|&leaf| literal_of(grammar, leaf)) {
            let has_one_verdict = self.datatype.base.reads_alike(literal.base)
                && (literal.base.is_textual() || self.datatype.patterns().next().is_none());
            if has_one_verdict && values.checker.decide(&self.datatype, &literal.text) == Some(false) {
                continue;
            } else if literal.base.needs_declaration() && literal.base != self.datatype.base {
                self.is_partial = true;
            } else if literal.base == Builtin::Boolean && self.datatype.base == Builtin::Boolean {
                let other = if matches!(literal.text.trim(), "true" | "1") { "false" } else { "true" };
                let spellings = Value::spellings(Builtin::Boolean, other);
                self.datatype.facets.extend(spellings.map(|pattern| Facet::new(FacetKind::Pattern, pattern)));
            } else if literal.base.is_textual() {
                words.push(literal);
            } else if !self.add_gap(values, literal) {
                self.is_partial = true;
            }
        }
        self.subtract_words(&words);
    }

    fn subtract_words(&mut self, words: &[&Literal]) {
        let white_space = |literal: &&Literal| literal.base.white_space();
        if self.datatype.is_any_string() {
            // These three accept the same strings, so take the one that sees what the values see.
            self.datatype.base = match words.iter().map(white_space).min() {
                Some(WhiteSpace::Preserve) => Builtin::String,
                Some(WhiteSpace::Replace) => Builtin::NormalizedString,
                Some(WhiteSpace::Collapse) => Builtin::Token,
                None => return,
            };
        }
        for ignored in [WhiteSpace::Collapse, WhiteSpace::Replace, WhiteSpace::Preserve] {
            let texts: Vec<&str> =
                words.iter().filter(|word| white_space(word) == ignored).map(|word| &*word.text).collect();
            match complement(&texts, ignored, self.datatype.base.white_space()).filter(|_| !texts.is_empty())
            {
                Some(pattern) => self.datatype.facets.push(Facet::new(FacetKind::Pattern, pattern)),
                None => self.is_partial |= !texts.is_empty(),
            }
        }
    }

    /// Whether the value is a number within the type's bounds, at which the type can be split.
    fn add_gap(&mut self, values: &mut Values, literal: &Literal) -> bool {
        let base = self.datatype.base;
        let Some(text) = quirks::readable_value(self.target, base, &literal.text) else { return false };
        let fits = base.primitive() == Builtin::Decimal
            && literal.base.reads_alike(base)
            && self.gaps.len() < MAX_EXCEPTED_NUMBERS
            && values.checker.accepts(&self.datatype, &text);
        let gap = Value::parse(base, &text).filter(|_| fits);
        gap.map(|value| self.gaps.push((value, text.into()))).is_some()
    }

    /// The datatype, split at each gap.
    fn ranges(mut self) -> Vec<Datatype> {
        if self.gaps.is_empty() {
            return vec![self.datatype];
        }
        self.gaps.sort_by(|a, b| a.0.compare(&b.0).unwrap_or(std::cmp::Ordering::Equal));
        let bound = |kind, index: usize| self.gaps.get(index).map(|(_, text)| Facet::new(kind, text));
        let range = |index: usize| {
            let lower = index.checked_sub(1).and_then(|before| bound(FacetKind::MinExclusive, before));
            let mut range = self.datatype.clone();
            range.facets.extend(lower.into_iter().chain(bound(FacetKind::MaxExclusive, index)));
            range
        };
        (0..=self.gaps.len()).map(range).collect()
    }
}
