//! `determinize`: makes every content model obey Unique Particle Attribution.
//!
//! Needs merged elements, writable wildcards and no interleaves. A model that is legal keeps its shape.
//! In the others, the smallest part that clashes is repaired: by rewrites that keep its structure, then by
//! the deterministic expression for its language, and only then by widening. A widened type is compared
//! with its source once more as a whole, so that it loses nothing that its context makes up for. In XSD 1.1,
//! a model whose determinism is not [`evident`] is left to an assertion.
//!
//! ```text
//! type #1 = (name, mail#2) | (name, phone#3+)         type #1 = name, (mail#2 | phone#3+)
//! type #4 = (ok | fail)*, ok                          type #4 = (fail*, ok)+
//! ```

mod choices;
mod clashes;
mod distinct;
mod evident;
mod overlaps;

use rustc_hash::FxHashMap;

use self::clashes::{Clashes, FirstAndFollow};
use self::distinct::Distinct;
use self::evident::Evidence;
use crate::analysis::models::{Alphabet, Models};
use crate::ir::intermediate::rewrite::{Rewrite, Site, rewrite_particles};
use crate::ir::intermediate::{Loss, LossKind, ParticleId, ParticleKind, Schema, TypeId};
use crate::ir::verify::{Verdict, require};
use crate::support::budgets::{MAX_DETERMINIZE_GROWTH, MAX_DETERMINIZE_STATES};
use crate::support::language::{Budget, Failure, Letters, Term, Terms, Writer, Written};
use crate::support::quirks::structures as quirks;
use crate::support::session::Session;
use crate::support::target::Target;

const BUDGET: Budget = Budget { states: MAX_DETERMINIZE_STATES, growth: MAX_DETERMINIZE_GROWTH };

pub fn run(schema: &mut Schema, session: &mut Session) {
    let mut pass = Determinizer { target: session.options.target, ..Determinizer::default() };
    rewrite_particles(schema, &mut pass);
}

/// The postcondition: in no content model do two particles compete for a child.
pub fn models_are_deterministic(schema: &Schema, target: Target) -> Verdict {
    let (mut clashes, mut alphabet) = (Clashes::default(), Alphabet::default());
    schema.live().types.into_iter().filter_map(|(id, _)| schema[id].content.particle()).try_for_each(
        |model| {
            let summary = clashes.summary(schema, &mut alphabet, model);
            let holds = summary.is_deterministic()
                || target.prefers_elements_to_wildcards() && summary.repeated.is_empty();
            clashes.forget_all_but_groups();
            require(holds, schema[model].span, "a content model is not deterministic")
        },
    )
}

#[derive(Default)]
struct Determinizer {
    target: Target,
    models: Models,
    distinct: Distinct,
    clashes: Clashes,
    evidence: Evidence,
    /// Whether a written model, given first, adds nothing to a source's.
    verdicts: FxHashMap<(Term, Term), bool>,
}

impl Rewrite for Determinizer {
    fn enter(&mut self, site: &mut Site, particle: ParticleId) -> Option<ParticleId> {
        let is_legal = matches!(site.schema[particle].kind, ParticleKind::All(_))
            || self.distinct.holds(site.schema, &mut self.models.alphabet, particle);
        is_legal.then_some(particle)
    }

    fn leave(&mut self, site: &mut Site, particle: ParticleId) -> ParticleId {
        self.repair(site, particle)
    }

    fn finish(&mut self, site: &mut Site, type_id: TypeId) {
        self.reconsider(site, type_id);
        if self.target.avoids(quirks::JUDGES_DETERMINISM_BY_PATHS)
            && let Some(particle) = site.schema[type_id].content.particle()
            && !self.evidence.is_evident(site.schema, &mut self.models.alphabet, particle)
        {
            let particle = self.rewrite_with(site, particle, |_, terms, term| {
                (Writer::chain(terms, term), Some(Failure::Impossible))
            });
            site.schema.types[type_id].set_particle(particle);
        }
        self.clashes.forget_all_but_groups();
    }
}

/// An expression for a term, and why it is not exact if it is not.
type Write = fn(&mut Writer, &mut Terms, Term) -> (Written, Option<Failure>);

impl Determinizer {
    /// Clears the losses of a type if its content as a whole is exact, or can be.
    fn reconsider(&mut self, site: &mut Site, type_id: TypeId) {
        let Some(particle) = site.schema[type_id].content.particle().filter(|_| !site.losses.is_empty())
        else {
            return;
        };
        let (written, source) = (
            self.models.term(site.schema, particle),
            self.models.of_sources(site.schema, type_id, self.target),
        );
        if !*self
            .verdicts
            .entry((written, source))
            .or_insert_with(|| self.models.adds_nothing(written, source))
        {
            let Models { terms, writer, alphabet, .. } = &mut self.models;
            let letters = terms.alphabet(source);
            if !alphabet.overlapping(&letters, &letters).is_empty() || terms.alphabet(written) != letters {
                return;
            }
            match writer.exact(terms, source, BUDGET) {
                Ok(exact) => {
                    let particle = self.models.rebuild(site, &exact, particle);
                    site.schema.types[type_id].set_particle(particle);
                }
                Err(failure) => {
                    let over_budget = failure == Failure::OverBudget;
                    return site
                        .losses
                        .iter()
                        .for_each(|&loss| site.schema.losses[loss].over_budget |= over_budget);
                }
            }
        }
        site.losses.clear();
        let Schema { types, losses, .. } = site.schema;
        types[type_id].losses.retain(|&loss| losses[loss].kind != LossKind::Interleave);
    }

    fn summary(&mut self, schema: &Schema, particle: ParticleId) -> std::rc::Rc<FirstAndFollow> {
        self.clashes.summary(schema, &mut self.models.alphabet, particle)
    }

    /// Repairs a particle whose parts are each deterministic.
    fn repair(&mut self, site: &mut Site, particle: ParticleId) -> ParticleId {
        if self.summary(site.schema, particle).is_deterministic() {
            return particle;
        }
        let parts = match site.schema[particle].kind.clone() {
            ParticleKind::Choice(parts) => self.repair_alternatives(site, &parts),
            ParticleKind::Sequence(parts) => self.repair_items(site, &parts),
            _ => return self.rewrite(site, particle),
        };
        let repaired = site.schema.with_children(particle, &parts);
        // A wildcard that grew in one part may now clash with another.
        if self.summary(site.schema, repaired).is_deterministic() {
            repaired
        } else {
            self.rewrite(site, repaired)
        }
    }

    /// Rewrites the shortest runs of a sequence that clash.
    fn repair_items(&mut self, site: &mut Site, items: &[ParticleId]) -> Vec<ParticleId> {
        let mut done: Vec<ParticleId> = Vec::new();
        for mut item in items.iter().copied() {
            while let Some(start) = self.clashing_run(site.schema, &done, item) {
                let run: Vec<ParticleId> = done.drain(start..).chain([item]).collect();
                let run = site.schema.join(ParticleKind::Sequence, &run, site.schema[item].span);
                item = self.rewrite(site, run);
            }
            match site.schema[item].kind {
                ParticleKind::Sequence(_) => site.schema.splice(item, &mut done),
                _ => done.push(item),
            }
        }
        done
    }

    /// Where the shortest run starts that ends with `last` and clashes. `earlier` does not clash by itself.
    fn clashing_run(&mut self, schema: &Schema, earlier: &[ParticleId], last: ParticleId) -> Option<usize> {
        let first = self.summary(schema, last).first.clone();
        for (index, &item) in earlier.iter().enumerate().rev() {
            let summary = self.summary(schema, item);
            if summary.clashes_with_next(&first, &self.models.alphabet) {
                return Some(index);
            }
            if !summary.nullable {
                break;
            }
        }
        None
    }

    /// Replaces a particle by a deterministic expression for its language, or for a wider one.
    fn rewrite(&mut self, site: &mut Site, particle: ParticleId) -> ParticleId {
        self.rewrite_with(site, particle, |writer, terms, term| match writer.exact(terms, term, BUDGET) {
            Ok(exact) => (exact, None),
            Err(failure) => (writer.widened(terms, term, BUDGET), Some(failure)),
        })
    }

    fn rewrite_with(&mut self, site: &mut Site, particle: ParticleId, write: Write) -> ParticleId {
        let original = self.models.term(site.schema, particle);
        let summary = self.summary(site.schema, particle);
        let (mut term, mut overlapping) = (original, summary.overlapping.clone());
        let (mut failure, mut absorbed) = (None, Letters::default());
        let mut attempt = 0;
        let result = loop {
            if !overlapping.is_empty() || attempt > 1 {
                absorbed.add(&overlapping);
                term = overlaps::separate(
                    site.schema,
                    &mut self.models,
                    term,
                    &overlapping,
                    attempt,
                    self.target,
                );
            }
            let Models { terms, writer, .. } = &mut self.models;
            let (written, reason) = write(writer, terms, term);
            failure = reason.or(failure);
            let result = self.models.rebuild(site, &written, particle);
            overlapping = self.summary(site.schema, result).overlapping.clone();
            if overlapping.is_empty() && overlaps::are_writable(site.schema, result, self.target) {
                break result;
            }
            attempt += 1;
        };
        let written = self.models.term(site.schema, result);
        if (failure.is_some() || term != original) && !self.models.adds_nothing(written, original) {
            let (kind, letters) = if absorbed.is_empty() {
                (LossKind::Nondeterministic, &summary.repeated)
            } else {
                (LossKind::WildcardOverlap, &absorbed)
            };
            let loss = Loss::new(kind, site.schema[particle].span, Vec::new());
            site.record(Loss {
                names: self.models.alphabet.names(letters),
                over_budget: failure == Some(Failure::OverBudget),
                ..loss
            });
        }
        result
    }
}
