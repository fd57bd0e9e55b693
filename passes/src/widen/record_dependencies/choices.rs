//! Whether a choice allows every mix of what its branches allow.

use std::ops::ControlFlow;
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::cover::{Cover, Dimension};
use super::dimensions::{State, attribute_dimension, indexes, uses_by_name, wildcard_dimensions};
use super::exclusions::exclusive_sets;
use super::{Analysis, Context};
use crate::analysis::profile::Profile;
use crate::ir::intermediate::{Clue, Loss, LossId, LossKind};
use crate::ir::simplified::{CheckedGrammar, Flags, PatternId, PatternKind};
use crate::support::language::{Letters, OverBudget, Term};
use crate::support::names::{NameClass, QName};

/// A mix that no branch allows.
struct Gap {
    clue: Clue,
    /// The attributes that rule out branches.
    names: Vec<QName>,
    needs_content: bool,
}

type Search = Result<Option<Gap>, OverBudget>;

impl Analysis<'_> {
    /// Records `loss` if the choice among `patterns` loses anything, and then what its branches lose.
    pub(super) fn choice(&mut self, patterns: &[PatternId], mut loss: Loss, found: &mut Vec<LossId>) {
        let grammar = self.grammar;
        let mut branches = IndexSet::<PatternId, FxBuildHasher>::default();
        patterns.iter().for_each(|&pattern| self.add_branches(pattern, &mut branches));
        let branches: Vec<PatternId> = branches.into_iter().collect();
        let is_one_optional_attribute = matches!(branches[..], [only, nothing]
            if nothing == self.grammar.empty && matches!(grammar[grammar.resolve(only)].kind, PatternKind::Attribute { .. }));
        if !is_one_optional_attribute {
            let profiles: Vec<Rc<Profile>> =
                branches.iter().map(|&branch| self.profiles.of(grammar, branch)).collect();
            let gap = self.find_gap(&branches, &profiles);
            loss.over_budget = gap.is_err();
            if let Some(gap) = gap.transpose() {
                if let Ok(gap) = gap {
                    if loss.kind == LossKind::AttributeChoice {
                        loss.kind = if gap.needs_content { LossKind::AttributeOrContent } else { loss.kind };
                        loss.names = gap.names;
                    }
                    loss.clue = gap.clue;
                }
                let loss = self.losses.alloc(loss);
                self.exclusive_sets.insert(loss, exclusive_sets(&profiles));
                found.push(loss);
            }
        }
        let context = if branches.iter().any(|&branch| can_be_void(grammar, branch)) {
            Context::Optional
        } else {
            Context::Once
        };
        branches.into_iter().for_each(|branch| self.visit(branch, context, found));
    }

    /// Nested choices are judged as one, since one may fill the gaps of another.
    fn add_branches(&self, pattern: PatternId, branches: &mut IndexSet<PatternId, FxBuildHasher>) {
        let resolved = self.grammar.resolve(pattern);
        match &self.grammar[resolved].kind {
            PatternKind::Empty => _ = branches.insert(self.grammar.empty),
            _ if !self.grammar.flags[pattern].has(Flags::ATTRIBUTE) => _ = branches.insert(pattern),
            PatternKind::Choice(parts) => parts.iter().for_each(|&part| self.add_branches(part, branches)),
            PatternKind::Optional(inner) => {
                self.add_branches(*inner, branches);
                branches.insert(self.grammar.empty);
            }
            _ => _ = branches.insert(pattern),
        }
    }

    fn find_gap(&mut self, branches: &[PatternId], profiles: &[Rc<Profile>]) -> Search {
        let (all, uses) = ((0..branches.len() as u32).collect(), uses_by_name(self.grammar, profiles));
        let mut dimensions: Vec<Dimension<State>> = uses
            .iter()
            .map(|(&name, uses)| attribute_dimension(self.grammar, &mut self.values, name, uses, &all))
            .collect();
        dimensions.extend(wildcard_dimensions(profiles));
        let mut cover = Cover::new(&dimensions, &all);
        let mut gap_among = |allowed: &Letters| {
            let Some(points) = cover.gap(allowed)? else { return Ok(None) };
            let mut gap = Gap { clue: Clue::default(), names: Vec::new(), needs_content: *allowed != all };
            for (index, (state, matters)) in points.into_iter().enumerate() {
                gap.names.extend(uses.get_index(index).filter(|_| matters).map(|(name, _)| name));
                if let State::Present(name, value) = state {
                    gap.clue.attributes.push((*name, value.clone()));
                }
            }
            Ok(Some(gap))
        };
        if let Some(gap) = gap_among(&all)? {
            return Ok(Some(gap));
        }
        let flags = branches.iter().fold(Flags::NONE, |flags, &branch| flags | self.grammar.flags[branch]);
        if dimensions.is_empty() || !flags.has(Flags::ELEMENT | Flags::TEXT | Flags::DATA) {
            Ok(None)
        } else if flags.has(Flags::ELEMENT) {
            self.find_gap_by_children(branches, &mut gap_among)
        } else {
            let classes = self.values.classes(self.grammar, branches);
            let mut gaps =
                classes.into_iter().map(|class| gap_among(&indexes(class.members.iter().copied())));
            gaps.find(|gap| !matches!(gap, Ok(None))).unwrap_or(Ok(None))
        }
    }

    /// Tries each set of branches that some run of children fits.
    fn find_gap_by_children(
        &mut self,
        branches: &[PatternId],
        gap_among: &mut dyn FnMut(&Letters) -> Search,
    ) -> Search {
        let terms: Vec<Term> = branches.iter().map(|&branch| self.children.term(branch)).collect();
        let mut harmless = FxHashSet::default();
        let found = self.children.terms.search(&terms, |terms, state| {
            let alive = indexes(state.iter().map(|&term| term != Term::NOTHING));
            let mut living = state.iter().filter(|&&term| term != Term::NOTHING);
            let first = living.next().copied().unwrap_or(Term::NOTHING);
            // Once the branches agree, every way on ends with the same ones.
            let is_settled = living.all(|&term| term == first);
            let allowed =
                if is_settled { alive } else { indexes(state.iter().map(|&term| terms.is_nullable(term))) };
            if !allowed.is_empty() && !harmless.contains(&allowed) {
                if let Some(gap) = gap_among(&allowed).transpose() {
                    return ControlFlow::Break((
                        gap,
                        terms.shortest_word(if is_settled { first } else { Term::EMPTY }),
                    ));
                }
                harmless.insert(allowed);
            }
            ControlFlow::Continue(!is_settled)
        })?;
        let Some((start, (gap, end))) = found else { return Ok(None) };
        let mut gap = gap?;
        gap.clue.children = self.children.clue(&[&start, &*end].concat()).children;
        Ok(Some(gap))
    }

    /// A repeated choice with attributes that must match once, unless that just requires one attribute.
    pub(super) fn at_least_one(&mut self, id: PatternId) -> Option<LossId> {
        let profile = self.profiles.of(self.grammar, id);
        if can_be_void(self.grammar, id) || profile.attributes.values().any(|entry| entry.required) {
            return None;
        }
        let kind = match () {
            () if self.grammar.flags[id].has(Flags::ELEMENT | Flags::DATA) => LossKind::AttributeOrContent,
            () if !profile.attributes.is_empty() => LossKind::AttributeChoice,
            () if !profile.wildcards.is_empty() => LossKind::WildcardContent,
            () => return None,
        };
        let names = profile.attributes.keys().copied().collect();
        Some(self.losses.alloc(Loss { names, ..Loss::new(kind, self.grammar[id].span, vec![id]) }))
    }

    /// An attribute that is not repeated and may have one of several names.
    pub(super) fn one_of_several_names(&mut self, id: PatternId, class: &NameClass) -> LossId {
        let kind = if class.names.len() > 1 { LossKind::AttributeChoice } else { LossKind::WildcardContent };
        let names = class.names.to_vec();
        let loss = self.losses.alloc(Loss { names, ..Loss::new(kind, self.grammar[id].span, vec![id]) });
        self.exclusive_sets.insert(loss, vec![class.names.to_vec()]);
        loss
    }
}

/// Whether a pattern matches no attributes and no content.
pub(super) fn can_be_void(grammar: &CheckedGrammar, pattern: PatternId) -> bool {
    let flags = grammar.flags[pattern];
    match &grammar[grammar.resolve(pattern)].kind {
        _ if !flags.has(Flags::EMPTY) || !flags.has(Flags::ATTRIBUTE) => flags.has(Flags::EMPTY),
        PatternKind::Attribute { .. } => false,
        PatternKind::Optional(_) | PatternKind::ZeroOrMore(_) => true,
        PatternKind::Choice(parts) => parts.iter().any(|&part| can_be_void(grammar, part)),
        kind => kind.children().iter().all(|&part| can_be_void(grammar, part)),
    }
}
