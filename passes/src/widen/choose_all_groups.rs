//! `choose-all-groups`: writes a content that is one interleave as `xs:all`, wherever XSD allows it.
//!
//! It looks through references. An `xs:all` that allows too much is still chosen, with a loss, if keys or
//! assertions can make up for that, or if no exact expansion is small enough. In XSD 1.1, a repeated
//! wildcard beside an ordered content becomes open content.
//!
//! ```text
//! group extras = age#3? & town#4
//! type #1 = name#2 & extras               type #1 = all(name#2, age#3?, town#4)
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::interleaves::*;
use crate::analysis::child_counts::Counter;
use crate::analysis::models::Models;
use crate::ir::intermediate::rewrite::{Owner, Site};
use crate::ir::intermediate::*;
use crate::support::language::{Count, Failure, Letter, Letters, Node, Term};
use crate::support::names::QName;
use crate::support::quirks::structures as quirks;
use crate::support::session::Session;
use crate::support::target::Target;

pub fn run(schema: &mut Schema, session: &mut Session) {
    if !has_interleaves(schema) {
        return;
    }
    let (target, contested) = (session.options.target, schema.names_with_several_types());
    let (models, counter) = (Models::default(), Counter::new(schema, session.options));
    let (mut finder, mut chooser) =
        (InterleaveFinder::default(), Chooser { target, contested, models, counter });
    for (type_id, element) in schema.live().types {
        let Some(particle) = schema[type_id].content.particle() else { continue };
        let Some(interleave) = finder.first_interleave(schema, particle) else { continue };
        if !may_be_all(schema, type_id, target) {
            continue;
        }
        let mut site = Site { owner: Owner::of_element(schema, element), schema, losses: Vec::new() };
        if let Some(particle) = chooser.choose(&mut site, type_id, particle, interleave) {
            site.schema.types[type_id].set_particle(particle);
            site.schema.types[type_id].add_losses(&site.losses);
        }
    }
}

struct Chooser {
    target: Target,
    contested: FxHashSet<QName>,
    models: Models,
    counter: Counter,
}

impl Chooser {
    fn choose(
        &mut self,
        site: &mut Site,
        type_id: TypeId,
        particle: ParticleId,
        interleave: ParticleId,
    ) -> Option<ParticleId> {
        let whole = self.models.term(site.schema, particle);
        let mut branches = match self.models.terms.node(whole) {
            Node::Choice(parts) => parts.to_vec(),
            _ => vec![whole],
        };
        let occurs = if branches[0] == Term::EMPTY { Occurs::OPTIONAL } else { Occurs::ONCE };
        branches.retain(|&branch| branch != Term::EMPTY);
        branches.iter().find(|&&branch| matches!(self.models.terms.node(branch), Node::Shuffle(_)))?;
        let counts = self.counts(&branches).filter(|counts| self.is_legal(counts, occurs));

        let terms = &mut self.models.terms;
        let mut parts = Vec::new();
        for &(letter, count) in counts.iter().flatten() {
            let child = terms.letter(letter);
            parts.push(terms.repeat(child, count));
        }
        let (all, source) = (terms.shuffle(&parts), terms.choice(&branches));
        if all != source {
            if let Some(rest) = self.open_content(site, type_id, whole, particle) {
                return Some(rest);
            }
            counts.as_ref()?;
            if !self.models.terms.is_covered(all, source) {
                let units = self.units(&branches);
                units.iter().find(|&&unit| short_expansion(&mut self.models, unit).is_none())?;
                let keys = self.counter.counts(site.schema, &mut self.models, type_id);
                let failure = if self.is_exact_with(all, source, &keys) {
                    Failure::Impossible
                } else {
                    units.into_iter().find_map(|unit| {
                        let rest = without_counted(&mut self.models.terms, unit, std::slice::from_ref(&keys));
                        exact_expansion(&mut self.models, rest).err()
                    })?
                };
                let loss = Loss::new(LossKind::Interleave, site.schema[interleave].span, Vec::new());
                site.record(Loss { over_budget: failure == Failure::OverBudget, ..loss });
            }
        }
        let all = all_group(&mut self.models, site.schema, particle, &counts?);
        Some(site.schema.repeat(all, occurs, site.schema[particle].span))
    }

    /// How often each child can occur in a choice of these branches, unless that is too much to ask.
    fn counts(&mut self, branches: &[Term]) -> Option<Vec<(Letter, Occurs)>> {
        let terms = &mut self.models.terms;
        let mut by_branch: Vec<FxHashMap<Letter, Occurs>> = Vec::new();
        let mut letters = Letters::default();
        for &branch in branches {
            let mut counts = FxHashMap::default();
            for operand in operands(terms, branch) {
                let own = terms.alphabet(operand);
                if !self.target.has_general_all_groups() && terms.count(operand, &own).max.is_none() {
                    return None;
                }
                for letter in own.iter() {
                    let count = counts.entry(letter).or_insert(Occurs::NEVER);
                    *count = terms.count(operand, &Letters::single(letter)).plus(*count);
                }
                letters.add(&own);
            }
            by_branch.push(counts);
        }
        let count = |letter| {
            by_branch
                .iter()
                .map(|counts| counts.get(&letter).copied().unwrap_or(Occurs::NEVER))
                .reduce(Occurs::or)
        };
        letters.iter().map(|letter| Some((letter, count(letter)?))).collect()
    }

    fn is_legal(&self, counts: &[(Letter, Occurs)], occurs: Occurs) -> bool {
        let alphabet = &self.models.alphabet;
        let letters: Letters = counts.iter().map(|&(letter, _)| letter).collect();
        // The whole may move into a group.
        let may_move =
            occurs == Occurs::ONCE || !self.target.avoids(quirks::MISREADS_OPTIONAL_REFERENCE_TO_ALL);
        counts.len() > 1
            && can_stand_together(&alphabet.names(&letters), &self.contested, may_move)
            && if self.target.has_general_all_groups() {
                alphabet.overlapping(&letters, &letters).is_empty()
            } else {
                counts.iter().all(|&(letter, count)| alphabet.name(letter).is_some() && count.max == Some(1))
            }
    }

    fn is_exact_with(&mut self, all: Term, source: Term, counts: &[Count]) -> bool {
        let terms = &mut self.models.terms;
        let mut needed = counts.to_vec();
        needed.retain(|count| terms.count(all, &count.letters) != count.occurs());
        let uncounted = terms.uncounted(source, &needed);
        !needed.is_empty() && terms.is_covered(all, uncounted)
    }

    /// What would have to be spelled out in the place of `xs:all`.
    fn units(&mut self, branches: &[Term]) -> Vec<Term> {
        let terms = &mut self.models.terms;
        let letters: Vec<_> = branches.iter().map(|&branch| terms.alphabet(branch)).collect();
        let union = letters.iter().fold(Letters::default(), |union, own| union.union(own));
        let are_apart = union.len() == letters.iter().map(|own| own.len()).sum::<usize>();
        let mut units = if are_apart { branches.to_vec() } else { vec![terms.choice(branches)] };
        units.retain(|&unit| !are_apart || matches!(terms.node(unit), Node::Shuffle(_)));
        units
    }

    /// Moves the freely repeated wildcards of `whole` into open content, if the rest can then be exact.
    fn open_content(
        &mut self,
        site: &mut Site,
        type_id: TypeId,
        whole: Term,
        particle: ParticleId,
    ) -> Option<ParticleId> {
        let Models { terms, writer, alphabet, .. } = &mut self.models;
        let mut parts = operands(terms, whole);
        let index = parts.iter().position(|&part| terms.as_repeated_letters(part).is_some())?;
        let repeated = terms.alphabet(parts[index]);
        let wildcard =
            alphabet.union_of_wildcards(&repeated).filter(|_| self.target.has_general_all_groups())?;
        parts[index] =
            terms.any_of(repeated.iter().filter(|&letter| alphabet.name(letter).is_some()).collect());
        let rest = terms.shuffle(&parts);
        if terms.alphabet(rest).iter().any(|letter| alphabet.overlaps(&wildcard, letter)) {
            return None;
        }
        let written = writer.exact(terms, rest, EXACT).ok()?;
        site.schema.types[type_id].open_content = Some(wildcard);
        Some(self.models.rebuild(site, &written, particle))
    }
}
