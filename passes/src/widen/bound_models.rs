//! `bound-models`: widens the content models that rewrites have made too large for validators to load.
//!
//! Needs deterministic models. Validators expand every group, and the time that they take grows faster
//! than the number of particles. In XSD 1.1 the depth counts too. A model that is over a bound becomes a
//! sequence of choices with each child once. `count-children` and assertions then win counts back. A model in
//! which a wildcard overlaps another child stays, since only its order keeps it deterministic.
//!
//! ```text
//! type #1 = n#2*, ((a#3, n#2*, …) | (b#4, n#2*, …) | …)        type #1 = (n#2 | a#3 | b#4 | …)*
//! ```

use la_arena::ArenaMap;

use crate::analysis::models::Models;
use crate::ir::intermediate::rewrite::{Owner, Site};
use crate::ir::intermediate::*;
use crate::support::budgets::MAX_ADDED_ELEMENTS;
use crate::support::language::{Letters, Node, Term, Terms, Writer};
use crate::support::quirks::structures::{DEEPEST_MODEL, REFUSES_DEEP_MODELS};
use crate::support::session::Session;
use crate::support::target::Target;

pub fn run(schema: &mut Schema, session: &mut Session) {
    let target = session.options.target;
    let (mut models, mut extents) = (Models::default(), Extents::default());
    for (type_id, element) in schema.live().types {
        let Some(particle) = schema[type_id].content.particle() else { continue };
        let extent = extents.of(schema, particle);
        if extent.particles <= MAX_ADDED_ELEMENTS && !refuses_depth(target, extent.depth) {
            continue;
        }
        let (written, source) = (models.term(schema, particle), models.of_sources(schema, type_id, target));
        let most = models.terms.letter_count(source).saturating_add(MAX_ADDED_ELEMENTS);
        let is_large = models.terms.letter_count(written) > most;
        let letters = models.terms.alphabet(written);
        if !is_large && !refuses_depth(target, extent.depth)
            || !models.alphabet.overlapping(&letters, &letters).is_empty()
        {
            continue;
        }
        let chain = Writer::chain(&mut models.terms, written);
        let mut site = Site { owner: Owner::of_element(schema, element), schema, losses: Vec::new() };
        let bounded = models.rebuild(&mut site, &chain, particle);
        // The source's own groups can be too deep.
        if is_large || !refuses_depth(target, extents.of(schema, bounded).depth) {
            schema.types[type_id].set_particle(bounded);
            record_loss(schema, &mut models, type_id, bounded, source);
        }
    }
}

/// `flatten-deep-models` can take away the levels of references. Two are kept for an extension and its wrapper.
fn refuses_depth(target: Target, depth: usize) -> bool {
    target.avoids(REFUSES_DEEP_MODELS) && depth + 2 > DEEPEST_MODEL
}

/// Puts one loss in the place of all that the type had in its order.
fn record_loss(schema: &mut Schema, models: &mut Models, type_id: TypeId, bounded: ParticleId, source: Term) {
    let Schema { types, losses, .. } = schema;
    let earlier =
        types[type_id].losses.iter().map(|&loss| &losses[loss]).find(|loss| loss.kind.is_about_order());
    let earlier = earlier.map(|loss| (loss.kind, loss.span));
    types[type_id].losses.retain(|&loss| !losses[loss].kind.is_about_order());
    let written = models.term(schema, bounded);
    if models.adds_nothing(written, source) {
        return;
    }
    let terms = &mut models.terms;
    let has_shuffle =
        terms.subterms(&[source]).iter().any(|&part| matches!(terms.node(part), Node::Shuffle(_)));
    let kind = if has_shuffle { LossKind::Interleave } else { LossKind::Nondeterministic };
    let (kind, span) = earlier.unwrap_or((kind, schema[bounded].span));
    let constrained: Letters = terms.constrained_letters(source).difference(&placed_letters(terms, written));
    let loss = Loss { names: models.alphabet.names(&constrained), ..Loss::new(kind, span, Vec::new()) };
    let loss = schema.losses.alloc(Loss { over_budget: true, ..loss });
    schema.types[type_id].add_losses(&[loss]);
}

/// The letters that a chain does not repeat.
fn placed_letters(terms: &mut Terms, chain: Term) -> Letters {
    let repeated = terms.subterms(&[chain]).into_iter().filter_map(|part| terms.as_repeated_letters(part));
    let repeated = repeated.fold(Letters::default(), |all, own| all.union(own));
    terms.alphabet(chain).difference(&repeated)
}

/// The size of a particle with its groups expanded.
#[derive(Clone, Copy, Default)]
struct Extent {
    /// Its elements and wildcards.
    particles: usize,
    /// How deep its model groups nest.
    depth: usize,
}

#[derive(Default)]
struct Extents(ArenaMap<ParticleId, Extent>);

impl Extents {
    fn of(&mut self, schema: &Schema, id: ParticleId) -> Extent {
        let extent = match &schema[id].kind {
            ParticleKind::Element(_) | ParticleKind::Any(_) => return Extent { particles: 1, depth: 0 },
            _ if self.0.contains_idx(id) => return self.0[id],
            &ParticleKind::Repeat(inner, _) => self.of(schema, inner),
            &ParticleKind::Ref(define) => {
                let (group, extent) = (schema.group(define), self.of(schema, schema.group(define)));
                // The body of a group is a model group that occurs once.
                let is_wrapped = extent.depth == 0 || matches!(schema[group].kind, ParticleKind::Repeat(..));
                Extent { depth: extent.depth + usize::from(is_wrapped), ..extent }
            }
            kind => kind.children().iter().fold(Extent::default(), |all, &part| {
                let own = self.of(schema, part);
                Extent {
                    particles: all.particles.saturating_add(own.particles),
                    depth: all.depth.max(own.depth + 1),
                }
            }),
        };
        self.0.insert(id, extent);
        extent
    }
}
