//! Sets of attributes of which an element has at most one, which an identity constraint can check.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::Analysis;
use crate::analysis::profile::{Profile, Profiles};
use crate::ir::intermediate::{Exclusion, LossId};
use crate::ir::simplified::content_of;
use crate::ir::simplified::{CheckedGrammar, Flags, PatternId, PatternKind};
use crate::support::annotations::COMPATIBILITY_NAMESPACE;
use crate::support::budgets::{MAX_CHOICE_EXCLUSIONS, MAX_TYPE_EXCLUSIONS};
use crate::support::language::Letters;
use crate::support::names::{QName, Symbol};
use crate::support::occurs::Occurs;
use crate::support::quirks::structures::rejects_as_field;

/// Sets of names of which no branch has two. Required attributes, which mark their branch, come first.
pub fn exclusive_sets(branches: &[Rc<Profile>]) -> Vec<Vec<QName>> {
    let mut holders: IndexMap<QName, (bool, Letters), FxBuildHasher> = IndexMap::default();
    for (index, branch) in (0..).zip(branches) {
        for (&name, entry) in &branch.attributes {
            let (is_required, holding) = holders.entry(name).or_default();
            *is_required |= entry.required;
            holding.insert(index);
        }
    }
    holders.sort_by(|_, a, _, b| b.0.cmp(&a.0));
    let mut sets: Vec<(Vec<QName>, Letters)> = Vec::new();
    for (name, (_, holding)) in holders {
        match sets.iter_mut().find(|(_, taken)| !taken.intersects(&holding)) {
            Some((names, taken)) => {
                names.push(name);
                taken.add(&holding);
            }
            None => sets.push((vec![name], holding)),
        }
    }
    sets.into_iter()
        .map(|(names, _)| names)
        .filter(|names| names.len() > 1)
        .take(MAX_CHOICE_EXCLUSIONS)
        .collect()
}

impl Analysis<'_> {
    /// The sets of these losses that hold for the whole type.
    pub(super) fn exclusions(&mut self, sources: &[PatternId], losses: &[LossId]) -> Vec<Exclusion> {
        let mut exclusions: Vec<Exclusion> = Vec::new();
        for names in losses.iter().filter_map(|&loss| self.exclusive_sets.get(loss)).flatten() {
            if exclusions.len() == MAX_TYPE_EXCLUSIONS {
                break;
            }
            let names: &Vec<QName> = &(names.iter().copied())
                .filter(|&name| !may_lack_value(self.grammar, &mut self.profiles, sources, name))
                .collect();
            let is_known =
                exclusions.iter().any(|known| names.iter().all(|name| known.attributes.contains(name)));
            if is_known || names.len() < 2 || names.iter().any(|name| name.namespace == Symbol::XSI_NAMESPACE)
            {
                continue;
            }
            let counts = sources.iter().map(|&source| {
                count(self.grammar, &mut self.profiles, content_of(self.grammar, source), names)
            });
            if let Some(Occurs { min, max: Some(1) }) = counts.reduce(Occurs::or) {
                exclusions.push(Exclusion { attributes: names.clone(), required: min == 1 });
            }
        }
        exclusions
    }
}

/// Whether a validator may reject a valid value of the attribute as the field of an identity constraint.
fn may_lack_value(
    grammar: &CheckedGrammar,
    profiles: &mut Profiles,
    sources: &[PatternId],
    name: QName,
) -> bool {
    let (mut pending, mut seen) = (Vec::new(), FxHashSet::default());
    sources
        .iter()
        .for_each(|&source| pending.extend(profiles.of_element(grammar, source).patterns_for(name)));
    while let Some(id) = pending.pop().map(|id| grammar.resolve(id)) {
        match &grammar[id].kind {
            PatternKind::List(items) if grammar.flags[*items].has(Flags::EMPTY) => return true,
            PatternKind::Data { datatype, .. } if rejects_as_field(datatype.base) => return true,
            PatternKind::Data { .. } => {}
            kind if seen.insert(id) => pending.extend(kind.children()),
            _ => {}
        }
    }
    false
}

/// How many of these attributes a match has. Unbounded if a validator may see more, or fewer: one that
/// gets a default or that a wildcard matches.
fn count(grammar: &CheckedGrammar, profiles: &mut Profiles, id: PatternId, names: &[QName]) -> Occurs {
    let lacks_all =
        |profile: Rc<Profile>| names.iter().all(|&name| profile.patterns_for(name).next().is_none());
    let is_ref = matches!(grammar[id].kind, PatternKind::Ref(_));
    if !grammar.flags[id].has(Flags::ATTRIBUTE) || is_ref && lacks_all(profiles.of(grammar, id)) {
        return Occurs::NEVER;
    }
    let pattern = &grammar[grammar.resolve(id)];
    let parts = pattern.kind.children().iter().map(|&part| count(grammar, profiles, part, names));
    match &pattern.kind {
        PatternKind::Attribute { name: class, .. } => {
            let has_default =
                || pattern.annotations.attribute(COMPATIBILITY_NAMESPACE, "defaultValue").is_some();
            match class.names.iter().filter(|name| names.contains(name)).count() {
                0 if !names.iter().any(|&name| class.contains(name)) => Occurs::NEVER,
                _ if class.wildcard.is_some() || has_default() => Occurs::ZERO_OR_MORE,
                among if among == class.names.len() => Occurs::ONCE,
                _ => Occurs::OPTIONAL,
            }
        }
        PatternKind::Choice(_) => parts.reduce(Occurs::or).unwrap_or(Occurs::NEVER),
        PatternKind::Optional(_) => parts.fold(Occurs::OPTIONAL, Occurs::times),
        PatternKind::ZeroOrMore(_) | PatternKind::OneOrMore(_) => {
            parts.fold(Occurs::ZERO_OR_MORE, Occurs::times)
        }
        _ => parts.fold(Occurs::NEVER, Occurs::plus),
    }
}
