//! `expand-interleaves`: rewrites the interleaves that `xs:all` could not take.
//!
//! Afterwards there is no interleave. One whose exact expansion is short is spelled out. In the others, the
//! operands that keys or assertions can count join a repeated choice, with a loss that `count-children` takes
//! back. The rest is exact while that stays small. Otherwise as many operands as fit stay exact, the required
//! ones first, and the others join the choice too.
//!
//! ```text
//! type #1 = (head#2, body#3) & note#4*        type #1 = note#4*, head#2, note#4*, body#3, note#4*
//! type #5 = a#6 & b#7? & c#8? & d#9*          type #5 = (a#6 | b#7 | c#8 | d#9)*
//!                                                 loses interleave: a b c
//! ```

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::interleaves::*;
use crate::analysis::child_counts::Counter;
use crate::analysis::models::Models;
use crate::ir::intermediate::rewrite::{Rewrite, Site, rewrite_particles};
use crate::ir::intermediate::{Loss, LossKind, ParticleId, ParticleKind, Schema, TypeId};
use crate::support::budgets::{
    MAX_INTERLEAVE_MISFITS, MAX_PARTIAL_INTERLEAVE_ELEMENTS, MAX_PARTIAL_INTERLEAVE_GROWTH,
    MAX_PARTIAL_INTERLEAVE_STATES,
};
use crate::support::language::{Budget, Count, Failure, Letters, Node, Term, Terms, Written};
use crate::support::occurs::Occurs;
use crate::support::session::Session;

/// What an expansion may take that is not exact anyway.
const PARTIAL: Budget =
    Budget { states: MAX_PARTIAL_INTERLEAVE_STATES, growth: MAX_PARTIAL_INTERLEAVE_GROWTH };

pub fn run(schema: &mut Schema, session: &mut Session) {
    if !has_interleaves(schema) {
        return;
    }
    let (models, finder, users) = Default::default();
    let mut expander = Expander { models, finder, users, counter: Counter::new(schema, session.options) };
    let live = schema.live();
    live.types.iter().for_each(|&(type_id, _)| expander.add_user(schema, type_id));
    // An interleave takes in the operands of those that it refers to, so it must see them unexpanded.
    for define in live.groups.iter() {
        if expander.finder.in_group(schema, define).is_some() {
            expander.models.of_group(schema, define);
        }
    }
    rewrite_particles(schema, &mut expander);
}

struct Expander {
    models: Models,
    finder: InterleaveFinder,
    counter: Counter,
    /// The types in whose content an interleave stands.
    users: FxHashMap<ParticleId, Vec<TypeId>>,
}

impl Rewrite for Expander {
    fn enter(&mut self, site: &mut Site, particle: ParticleId) -> Option<ParticleId> {
        let written = match site.schema[particle].kind {
            ParticleKind::Interleave(_) => self.expand(site, particle),
            // A repetition can make the order inside it moot, as in `(a? & b?)*`.
            ParticleKind::Repeat(_, Occurs { max: None, .. }) => {
                self.finder.first_interleave(site.schema, particle)?;
                let term = self.models.term(site.schema, particle);
                exact_expansion(&mut self.models, term).ok().filter(|written| written.expression.size == 1)?
            }
            _ => return None,
        };
        Some(self.models.rebuild(site, &written, particle))
    }
}

impl Expander {
    fn add_user(&mut self, schema: &Schema, type_id: TypeId) {
        let (mut pending, mut seen) =
            (Vec::from_iter(schema[type_id].content.particle()), FxHashSet::default());
        while let Some(particle) = pending.pop() {
            match &schema[particle].kind {
                ParticleKind::Element(_) => {}
                &ParticleKind::Ref(define) if self.finder.in_group(schema, define).is_some() => {
                    pending.push(schema.group(define))
                }
                kind if !kind.children().is_empty() && seen.insert(particle) => {
                    if let ParticleKind::Interleave(_) = kind {
                        self.users.entry(particle).or_default().push(type_id);
                    }
                    pending.extend(kind.children());
                }
                _ => {}
            }
        }
    }

    fn expand(&mut self, site: &mut Site, particle: ParticleId) -> Written {
        let term = self.models.term(site.schema, particle);
        if let Some(written) = short_expansion(&mut self.models, term) {
            return written;
        }
        let users = self.users.get(&particle).into_iter().flatten();
        let mut users: Vec<Rc<[Count]>> =
            users.map(|&user| self.counter.counts(site.schema, &mut self.models, user)).collect();
        users.dedup();
        let rest = without_counted(&mut self.models.terms, term, &users);
        let (written, loosened, failure) = match exact_expansion(&mut self.models, rest) {
            Ok(written) if rest == term => return written,
            Ok(written) => (written, Letters::default(), None),
            Err(failure) => {
                let (written, loosened) = self.widen(rest);
                (written, loosened, Some(failure))
            }
        };
        let terms = &mut self.models.terms;
        let counted = terms.constrained_letters(term).difference(&terms.constrained_letters(rest));
        let names = self.models.alphabet.names(&counted.union(&loosened));
        let loss = Loss::new(LossKind::Interleave, site.schema[particle].span, Vec::new());
        site.record(Loss { names, over_budget: failure == Some(Failure::OverBudget), ..loss });
        written
    }

    /// The closest expression found, and the letters of the operands that it does not keep exact.
    fn widen(&mut self, term: Term) -> (Written, Letters) {
        let terms = &mut self.models.terms;
        let mut exact = operands(terms, term);
        exact.sort_by_key(|&operand| terms.is_nullable(operand));
        let mut kept: Vec<Term> = exact.iter().map(|&operand| floating(terms, operand)).collect();
        let (mut best, mut misfits) = (None, 0);
        for (index, &operand) in exact.iter().enumerate() {
            let (loosest, terms) = (kept[index], &mut self.models.terms);
            let mut forms = vec![operand, without_shuffles(terms, operand), at_least_one(terms, operand)];
            forms.retain(|&form| form != loosest);
            forms.dedup();
            if forms.is_empty() || misfits == MAX_INTERLEAVE_MISFITS {
                continue;
            }
            let fit = forms.into_iter().find_map(|form| {
                kept[index] = form;
                let candidate = self.models.terms.shuffle(&kept);
                expansion_within(&mut self.models, candidate, PARTIAL, MAX_PARTIAL_INTERLEAVE_ELEMENTS).ok()
            });
            if fit.is_none() {
                (kept[index], misfits) = (loosest, misfits + 1);
            }
            best = fit.or(best);
        }
        let (Models { terms, writer, .. }, mut loosened) = (&mut self.models, Letters::default());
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
