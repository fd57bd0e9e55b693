//! From an expression back to particles, made of the pieces of the particle that it replaces.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::analysis::models::Models;
use crate::ir::intermediate::rewrite::Site;
use crate::ir::intermediate::{ParticleId, ParticleKind, Schema};
use crate::support::language::{Expression, Form, Letters, Written};

/// A choice that would be spelled out again with this many parts in all becomes a named group.
const REPEATED_PARTS: usize = 8;

/// For each set of classes in an expression, its particle and its place in the original.
type Leaves<'a> = IndexMap<&'a Letters, (ParticleId, usize), FxBuildHasher>;

impl Models {
    pub(super) fn rebuild(&mut self, site: &mut Site, written: &Written, original: ParticleId) -> ParticleId {
        let span = site.schema[original].span;
        let mut uses = IndexMap::default();
        count_uses(&written.expression, &mut uses);
        let mut leaves = Leaves::default();
        for (classes, count) in uses {
            let letters = classes
                .iter()
                .fold(Letters::default(), |all, class| all.union(&written.classes[class as usize]));
            let (parts, place) = self.pieces(site.schema, original, letters);
            let mut choice = site.schema.join(ParticleKind::Choice, &parts, span);
            if parts.len() > 2 && parts.len() * (count - 1) >= REPEATED_PARTS {
                let name = format!("{}.choice", site.owner.name(site.schema));
                choice = site.schema.invent_group(&name, choice, site.owner.define);
            }
            leaves.insert(classes, (choice, place));
        }
        let (particle, _) = build(site.schema, &written.expression, &leaves, original);
        let annotations = site.schema[original].annotations.clone();
        site.schema.annotated(particle, &annotations)
    }

    /// Particles that together match one of `letters`, and how far into `original` the first one is.
    /// References are kept wherever all their letters are wanted.
    pub(super) fn pieces(
        &mut self,
        schema: &mut Schema,
        original: ParticleId,
        mut wanted: Letters,
    ) -> (Vec<ParticleId>, usize) {
        let (mut pieces, mut place, mut stack) = (Vec::new(), 0, vec![original]);
        while let Some(particle) = stack.pop().filter(|_| !wanted.is_empty()) {
            let term = self.term(schema, particle);
            let (letters, kind) = (self.terms.alphabet(term), &schema[particle].kind);
            if !letters.intersects(&wanted) {
                place += if pieces.is_empty() { letters.len() } else { 0 };
            } else if kind.children().is_empty()
                && self.terms.as_letters(term).is_some()
                && letters.is_subset(&wanted)
            {
                wanted = wanted.difference(&letters);
                pieces.push(particle);
            } else if let ParticleKind::Ref(define) = *kind {
                stack.push(schema.group(define));
            } else {
                stack.extend(kind.children().iter().rev());
            }
        }
        // What is left are wildcards that a rewrite has made.
        let rest = self.alphabet.union_of_wildcards(&wanted);
        pieces
            .extend(rest.map(|wildcard| schema.particle(ParticleKind::Any(wildcard), schema[original].span)));
        (pieces, place)
    }
}

fn count_uses<'a>(expression: &'a Expression, uses: &mut IndexMap<&'a Letters, usize, FxBuildHasher>) {
    match &*expression.form {
        Form::Letters(classes) => *uses.entry(classes).or_default() += 1,
        Form::Sequence(parts) | Form::Choice(parts) => parts.iter().for_each(|part| count_uses(part, uses)),
        Form::Repeat(inner, _) => count_uses(inner, uses),
    }
}

/// The particle, and the place of its first piece, by which choices keep the order of the source.
fn build(
    schema: &mut Schema,
    expression: &Expression,
    leaves: &Leaves,
    original: ParticleId,
) -> (ParticleId, usize) {
    let span = schema[original].span;
    match &*expression.form {
        Form::Letters(classes) => leaves[classes],
        Form::Repeat(inner, occurs) => {
            let (inner, place) = build(schema, inner, leaves, original);
            (schema.repeat(inner, *occurs, span), place)
        }
        form @ (Form::Sequence(parts) | Form::Choice(parts)) => {
            let mut parts: Vec<_> = parts.iter().map(|part| build(schema, part, leaves, original)).collect();
            let is_choice = matches!(form, Form::Choice(_));
            if is_choice {
                parts.sort_by_key(|&(_, place)| place);
            }
            let (particles, places): (Vec<ParticleId>, Vec<usize>) = parts.into_iter().unzip();
            let connector = if is_choice { ParticleKind::Choice } else { ParticleKind::Sequence };
            (schema.join(connector, &particles, span), places[0])
        }
    }
}
