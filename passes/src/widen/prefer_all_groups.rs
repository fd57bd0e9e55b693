//! `prefer-all-groups`: with `--profile=codegen`, writes `xs:all` for a content that would otherwise need
//! a list, though no child can occur twice.
//!
//! Each child then has a property of its own, and the order of all of them is free. Needs flat models.
//!
//! ```text
//! type #1 = id#2, (from#3 | to#4){2,2}        type #1 = all(id#2, from#3, to#4)
//! ```

use super::interleaves::{all_group, can_stand_together, may_be_all};
use crate::analysis::models::Models;
use crate::ir::intermediate::*;
use crate::support::language::{Letter, Letters};
use crate::support::session::Session;

pub fn run(schema: &mut Schema, session: &mut Session) {
    let (contested, mut models) = (schema.names_with_several_types(), Models::default());
    for (type_id, _) in schema.live().types {
        // A generator binds a mixed content to one list in any case.
        let Content::Elements { particle, mixed: false } = schema[type_id].content else { continue };
        let Some(list) = first_list(schema, particle) else { continue };
        let (written, source) =
            (models.term(schema, particle), models.of_sources(schema, type_id, session.options.target));
        let letters = models.terms.alphabet(written);
        let count = |letter| {
            let count = models.terms.count(source, &Letters::single(letter));
            (count.max == Some(1)).then_some((letter, count))
        };
        let Some(counts) = letters.iter().map(count).collect::<Option<Vec<(Letter, Occurs)>>>() else {
            continue;
        };
        let names = models.alphabet.names(&letters);
        if names.len() < counts.len().max(2)
            || !may_be_all(schema, type_id, session.options.target)
            || !can_stand_together(&names, &contested, true)
        {
            continue;
        }
        let all = all_group(&mut models, schema, particle, &counts);
        let loss = Loss { names, ..Loss::new(LossKind::Flattened, schema[list].span, Vec::new()) };
        let term = models.term(schema, all);
        let Schema { types, losses, .. } = schema;
        types[type_id].set_particle(all);
        types[type_id].losses.retain(|&loss| !losses[loss].kind.is_about_order());
        if !models.terms.is_covered(term, source) {
            types[type_id].add_losses(&[losses.alloc(loss)]);
        }
    }
}

/// The first particle that is repeated.
fn first_list(schema: &Schema, particle: ParticleId) -> Option<ParticleId> {
    match &schema[particle].kind {
        ParticleKind::All(_) => None,
        ParticleKind::Repeat(_, occurs) if occurs.max != Some(1) => Some(particle),
        &ParticleKind::Ref(define) => first_list(schema, schema.group(define)),
        kind => kind.children().iter().find_map(|&part| first_list(schema, part)),
    }
}
