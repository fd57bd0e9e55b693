//! `expand-interleaves`: spells out the interleaves that `xs:all` could not take.
//!
//! Afterwards there is no interleave. An expansion is exact while it stays small. Otherwise as many
//! operands as fit stay exact, the required ones first, and the children of the others may occur anywhere
//! and any number of times.
//!
//! ```text
//! type #1 = (head#2, body#3) & note#4*
//!
//! type #1 = note#4*, head#2, note#4*, body#3, note#4*
//! ```

use super::interleaves::{EXACT, InterleaveFinder, has_interleaves, operands};
use crate::analysis::models::Models;
use crate::ir::intermediate::rewrite::{Rewrite, Site, rewrite_particles};
use crate::ir::intermediate::{Loss, LossKind, ParticleId, ParticleKind, Schema};
use crate::support::budgets::{
    MAX_INTERLEAVE_MISFITS, MAX_PARTIAL_INTERLEAVE_GROWTH, MAX_PARTIAL_INTERLEAVE_STATES,
};
use crate::support::language::{Budget, Failure, Letters, Node, Term, Terms, Written};
use crate::support::occurs::Occurs;
use crate::support::session::Session;

/// What an expansion may take that is not exact anyway.
const PARTIAL: Budget =
    Budget { states: MAX_PARTIAL_INTERLEAVE_STATES, growth: MAX_PARTIAL_INTERLEAVE_GROWTH };

pub fn run(schema: &mut Schema, _: &mut Session) {
    if !has_interleaves(schema) {
        return;
    }
    let mut expander = Expander::default();
    // An interleave takes in the operands of those that it refers to, so it must see them unexpanded.
    for (define, ()) in schema.live().groups {
        if expander.finder.in_group(schema, define).is_some() {
            expander.models.of_group(schema, define);
        }
    }
    rewrite_particles(schema, &mut expander);
}

#[derive(Default)]
struct Expander {
    models: Models,
    finder: InterleaveFinder,
}

impl Rewrite for Expander {
    fn enter(&mut self, site: &mut Site, particle: ParticleId) -> Option<ParticleId> {
        let is_interleave = match site.schema[particle].kind {
            ParticleKind::Interleave(_) => true,
            ParticleKind::Repeat(_, Occurs { max: None, .. }) => false,
            _ => return None,
        };
        self.finder.first_interleave(site.schema, particle)?;
        let term = self.models.term(site.schema, particle);
        let Models { terms, writer, .. } = &mut self.models;
        let written = match writer.exact(terms, term, EXACT) {
            // A repetition can make the order inside it moot, as in `(a? & b?)*`.
            Ok(written) if is_interleave || written.expression.size == 1 => written,
            Err(failure) if is_interleave => {
                let (written, loosened) = self.widen(term);
                let loss = Loss::new(LossKind::Interleave, site.schema[particle].span, Vec::new());
                let names = self.models.alphabet.names(&loosened);
                site.record(Loss { names, over_budget: failure == Failure::OverBudget, ..loss });
                written
            }
            _ => return None,
        };
        Some(self.models.rebuild(site, &written, particle))
    }
}

impl Expander {
    /// The closest expression found, and the letters of the operands that it does not keep exact.
    fn widen(&mut self, term: Term) -> (Written, Letters) {
        let Models { terms, writer, .. } = &mut self.models;
        let mut exact = operands(terms, term);
        exact.sort_by_key(|&operand| terms.is_nullable(operand));
        let mut kept: Vec<Term> = exact.iter().map(|&operand| floating(terms, operand)).collect();
        let (mut best, mut misfits) = (None, 0);
        for (index, &operand) in exact.iter().enumerate() {
            let loosest = kept[index];
            let mut forms = vec![operand, without_shuffles(terms, operand), at_least_one(terms, operand)];
            forms.retain(|&form| form != loosest);
            forms.dedup();
            if forms.is_empty() || misfits == MAX_INTERLEAVE_MISFITS {
                continue;
            }
            let fit = forms.into_iter().find_map(|form| {
                kept[index] = form;
                let candidate = terms.shuffle(&kept);
                writer.exact(terms, candidate, PARTIAL).ok()
            });
            if fit.is_none() {
                (kept[index], misfits) = (loosest, misfits + 1);
            }
            best = fit.or(best);
        }
        let mut loosened = Letters::default();
        for (&operand, _) in exact.iter().zip(&kept).filter(|(operand, kept)| operand != kept) {
            loosened.add(&terms.alphabet(operand));
        }
        let loosest = floating(terms, term);
        (best.unwrap_or_else(|| writer.widened(terms, loosest, PARTIAL)), loosened)
    }
}

fn floating(terms: &mut Terms, term: Term) -> Term {
    let letters = terms.alphabet(term);
    terms.any_of((*letters).clone())
}

/// Floating, but still required if it was.
fn at_least_one(terms: &mut Terms, term: Term) -> Term {
    let letters = terms.alphabet(term);
    let any = terms.letters((*letters).clone());
    terms.repeat(any, if terms.is_nullable(term) { Occurs::ZERO_OR_MORE } else { Occurs::ONE_OR_MORE })
}

/// The operand with its own order kept, but not that of the interleaves inside it.
fn without_shuffles(terms: &mut Terms, term: Term) -> Term {
    terms.rewrite(term, &mut |terms, part| {
        matches!(terms.node(part), Node::Shuffle(_)).then(|| at_least_one(terms, part))
    })
}
