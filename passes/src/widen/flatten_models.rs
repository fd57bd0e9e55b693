//! `flatten-models`: with `--profile=codegen`, names each child once in a content model.
//!
//! A generator then gives it a property of its own. Needs deterministic models. Afterwards only an
//! element or a choice of elements is repeated, which is the one list in which all generators keep the
//! order. The smallest part that is at fault changes, exactly if it can. A model in which a wildcard
//! overlaps another child stays as it is, since only its order keeps it deterministic.
//!
//! ```text
//! type #1 = (title#2, text#3) | text#3        type #1 = title#2?, text#3
//! type #4 = head#5, (term#6, text#3)*         type #4 = head#5, (term#6 | text#3)*
//! ```

use std::rc::Rc;

use la_arena::ArenaMap;

use crate::analysis::models::Models;
use crate::ir::intermediate::rewrite::{Owner, Site};
use crate::ir::intermediate::*;
use crate::support::budgets::{MAX_FLATTEN_STATES, MAX_FLATTENED_COUNT};
use crate::support::language::{Budget, Expression, Form, Letters, Term, Terms, Writer, Written};
use crate::support::session::Session;

const EXACT: Budget = Budget { states: MAX_FLATTEN_STATES, growth: 0 };

pub fn run(schema: &mut Schema, _: &mut Session) {
    let mut flattener = Flattener::default();
    for (type_id, element) in schema.live().types {
        let Some(particle) = schema[type_id].content.particle() else { continue };
        let (term, letters) = (flattener.models.term(schema, particle), flattener.letters(schema, particle));
        if !flattener.models.alphabet.overlapping(&letters, &letters).is_empty() {
            continue;
        }
        let mut site = Site { owner: Owner::of_element(schema, element), schema, losses: Vec::new() };
        let flat = flattener.flatten(&mut site, particle);
        site.schema.types[type_id].set_particle(flat);
        // Another branch may allow what a part has gained.
        let written = flattener.models.term(site.schema, flat);
        if !site.losses.is_empty() && !flattener.models.terms.is_covered(written, term) {
            site.schema.types[type_id].add_losses(&site.losses);
        }
    }
}

#[derive(Default)]
struct Flattener {
    models: Models,
    done: ArenaMap<ParticleId, (ParticleId, Rc<[LossId]>)>,
}

impl Flattener {
    fn letters(&mut self, schema: &Schema, particle: ParticleId) -> Rc<Letters> {
        let term = self.models.term(schema, particle);
        self.models.terms.alphabet(term)
    }

    fn flatten(&mut self, site: &mut Site, id: ParticleId) -> ParticleId {
        if let Some((flat, losses)) = self.done.get(id) {
            site.losses.extend(losses.iter());
            return *flat;
        }
        let earlier = site.losses.len();
        let flat = match site.schema[id].kind.clone() {
            ParticleKind::Ref(define) => {
                let group = site.schema.group(define);
                let (flat, annotations) = (self.flatten(site, group), site.schema[id].annotations.clone());
                if flat == group { id } else { site.schema.annotated(flat, &annotations) }
            }
            ParticleKind::Repeat(inner, Occurs::OPTIONAL) => match self.flatten(site, inner) {
                flat if flat == inner => id,
                flat => {
                    let kind = ParticleKind::Repeat(flat, Occurs::OPTIONAL);
                    site.schema.particles.alloc(Particle { kind, ..site.schema[id].clone() })
                }
            },
            ParticleKind::Repeat(inner, _) if !is_choice_of_children(site.schema, inner) => {
                self.rewrite(site, id)
            }
            ParticleKind::Sequence(parts) => self.flatten_parts(site, id, ParticleKind::Sequence, &parts),
            ParticleKind::Choice(parts) => self.flatten_parts(site, id, ParticleKind::Choice, &parts),
            _ => id,
        };
        self.done.insert(id, (flat, site.losses[earlier..].into()));
        flat
    }

    /// Rewrites together the parts that share a child, and in a sequence those between them.
    fn flatten_parts(
        &mut self,
        site: &mut Site,
        id: ParticleId,
        connector: Connector,
        parts: &[ParticleId],
    ) -> ParticleId {
        let is_sequence = matches!(site.schema[id].kind, ParticleKind::Sequence(_));
        let (mut clusters, mut seen) = (Vec::<(Letters, Vec<ParticleId>)>::new(), Letters::default());
        for &part in parts {
            let own = self.letters(site.schema, part);
            let shares = |(letters, _): &(Letters, _)| letters.intersects(&own);
            let first = if seen.intersects(&own) { clusters.iter().position(shares) } else { None };
            let place = first.unwrap_or(clusters.len());
            let (mut letters, mut members) = ((*own).clone(), Vec::new());
            for (more_letters, more) in clusters.extract_if(place.., |cluster| is_sequence || shares(cluster))
            {
                letters.add(&more_letters);
                members.extend(more);
            }
            members.push(part);
            clusters.insert(place, (letters, members));
            seen.add(&own);
        }
        let mut flat = Vec::new();
        for (_, members) in clusters {
            let joined = site.schema.join(connector, &members, site.schema[id].span);
            flat.push(if members.len() == 1 {
                self.flatten(site, joined)
            } else {
                self.rewrite(site, joined)
            });
        }
        site.schema.with_children(id, &flat)
    }

    fn rewrite(&mut self, site: &mut Site, particle: ParticleId) -> ParticleId {
        let term = self.models.term(site.schema, particle);
        let Models { terms, writer, .. } = &mut self.models;
        let is_fit = |Written { expression, classes }: &Written| {
            expression.size <= classes.len() && mentions(expression) == Some(classes.len())
        };
        let exact = writer.exact(terms, term, EXACT).ok().filter(is_fit);
        let is_exact = exact.is_some();
        let written = exact.unwrap_or_else(|| counted_chain(terms, term));
        let flat = self.models.rebuild(site, &written, particle);
        let flat_term = self.models.term(site.schema, flat);
        if !is_exact && !self.models.terms.is_covered(flat_term, term) {
            let letters = self.models.terms.alphabet(term);
            let loss = Loss::new(LossKind::Flattened, site.schema[particle].span, Vec::new());
            site.record(Loss { names: self.models.alphabet.names(&letters), ..loss });
        }
        flat
    }
}

fn is_choice_of_children(schema: &Schema, particle: ParticleId) -> bool {
    match &schema[particle].kind {
        ParticleKind::Element(_) | ParticleKind::Any(_) => true,
        &ParticleKind::Ref(define) => is_choice_of_children(schema, schema.group(define)),
        ParticleKind::Choice(parts) => parts.iter().all(|&part| is_choice_of_children(schema, part)),
        ParticleKind::Sequence(parts) => matches!(parts[..], [only] if is_choice_of_children(schema, only)),
        _ => false,
    }
}

/// How many times an expression names a letter, unless it repeats more than a choice of letters.
fn mentions(expression: &Expression) -> Option<usize> {
    match &*expression.form {
        Form::Letters(letters) => Some(letters.len()),
        Form::Sequence(parts) | Form::Choice(parts) => parts.iter().map(mentions).sum(),
        Form::Repeat(inner, occurs) => {
            mentions(inner).filter(|_| *occurs == Occurs::OPTIONAL || matches!(*inner.form, Form::Letters(_)))
        }
    }
}

/// A sequence of choices, each with the count that its children have together.
fn counted_chain(terms: &mut Terms, term: Term) -> Written {
    let Written { expression, classes } = Writer::chain(terms, term);
    let links = if let Form::Sequence(links) = &*expression.form { links.clone() } else { vec![expression] };
    let counted = links.into_iter().map(|link| {
        let Form::Repeat(choice, _) = &*link.form else { return link };
        let Form::Letters(own) = &*choice.form else { return link };
        let letters = own.iter().fold(Letters::default(), |all, class| all.union(&classes[class as usize]));
        let Occurs { min, max } = terms.count(term, &letters);
        choice.clone().repeat(Occurs {
            min: min.min(MAX_FLATTENED_COUNT),
            max: max.filter(|&max| max <= MAX_FLATTENED_COUNT),
        })
    });
    Written { expression: Expression::sequence(counted.collect::<Vec<_>>()), classes }
}
