//! Sets of attributes of which an element has at most one, which an identity constraint can check.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::fields::Fields;
use crate::analysis::profile::{Profile, Profiles};
use crate::ir::intermediate::Exclusion;
use crate::ir::simplified::content_of;
use crate::ir::simplified::{CheckedGrammar, DefineId, Flags, PatternId, PatternKind};
use crate::support::budgets::{MAX_CHOICE_EXCLUSIONS, MAX_TYPE_EXCLUSIONS};
use crate::support::language::Letters;
use crate::support::names::{QName, Symbol};
use crate::support::occurs::Occurs;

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
    // Many names have the same holders, and the sets that were taken for one are taken for the next.
    let mut taken_until: FxHashMap<&Letters, usize> = FxHashMap::default();
    for (&name, (_, holding)) in &holders {
        let start = taken_until.entry(holding).or_default();
        let free =
            (*start..sets.len()).find(|&index| !sets[index].1.intersects(holding)).unwrap_or(sets.len());
        if free == sets.len() {
            sets.push(Default::default());
        }
        sets[free].0.push(name);
        sets[free].1.add(holding);
        *start = free + 1;
    }
    sets.into_iter()
        .map(|(names, _)| names)
        .filter(|names| names.len() > 1)
        .take(MAX_CHOICE_EXCLUSIONS)
        .collect()
}

/// Checks exclusive sets against whole types.
pub struct Exclusions<'a> {
    grammar: &'a CheckedGrammar,
    /// Made when first needed.
    fields: Option<Fields<'a>>,
    /// For each set of names, their count in each definition.
    counts: FxHashMap<Vec<QName>, FxHashMap<DefineId, Occurs>>,
}

impl<'a> Exclusions<'a> {
    pub fn new(grammar: &'a CheckedGrammar) -> Exclusions<'a> {
        Exclusions { grammar, fields: None, counts: FxHashMap::default() }
    }

    /// Those of the sets that hold for the whole type.
    pub fn of_type<'s>(
        &mut self,
        profiles: &mut Profiles,
        sources: &[PatternId],
        sets: impl Iterator<Item = &'s Vec<QName>>,
    ) -> Vec<Exclusion> {
        let (grammar, mut exclusions) = (self.grammar, Vec::<Exclusion>::new());
        for names in sets {
            if exclusions.len() == MAX_TYPE_EXCLUSIONS {
                break;
            }
            let mut names = names.clone();
            let fields = self.fields.get_or_insert_with(|| Fields::of(grammar));
            names.retain(|&name| !fields.may_lack_value(profiles, sources, name));
            let is_known =
                exclusions.iter().any(|known| names.iter().all(|name| known.attributes.contains(name)));
            if is_known || names.len() < 2 || names.iter().any(|name| name.namespace == Symbol::XSI_NAMESPACE)
            {
                continue;
            }
            let known = self.counts.entry(names.clone()).or_default();
            let counts = sources
                .iter()
                .map(|&source| count(grammar, profiles, known, content_of(grammar, source), &names));
            if let Some(Occurs { min, max: Some(1) }) = counts.reduce(Occurs::or) {
                exclusions.push(Exclusion { attributes: names, required: min == 1, is_confirmed: false });
            }
        }
        exclusions
    }
}

/// How many of these attributes a match has. Unbounded if a wildcard matches one, which a validator may not
/// see. A default adds none, since `choose-defaults` has dropped those that another attribute excludes.
fn count(
    grammar: &CheckedGrammar,
    profiles: &mut Profiles,
    known: &mut FxHashMap<DefineId, Occurs>,
    id: PatternId,
    names: &[QName],
) -> Occurs {
    let pattern = &grammar[id];
    if !grammar.flags[id].has(Flags::ATTRIBUTE) {
        return Occurs::NEVER;
    }
    if let PatternKind::Ref(define) = pattern.kind {
        return known.get(&define).copied().unwrap_or_else(|| {
            let (profile, body) = (profiles.of(grammar, id), grammar.defines[define].body);
            let lacks_all = names.iter().all(|&name| profile.patterns_for(name).next().is_none());
            let own = if lacks_all { Occurs::NEVER } else { count(grammar, profiles, known, body, names) };
            *known.entry(define).or_insert(own)
        });
    }
    let parts = pattern.kind.children().iter().map(|&part| count(grammar, profiles, known, part, names));
    match &pattern.kind {
        PatternKind::Attribute { name: class, .. } => {
            match class.names.iter().filter(|name| names.contains(name)).count() {
                0 if !names.iter().any(|&name| class.contains(name)) => Occurs::NEVER,
                _ if class.wildcard.is_some() => Occurs::ZERO_OR_MORE,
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
