//! The two passes that remove interleaves, and what they share.

mod all_groups;
mod expand;

pub use all_groups::choose_all_groups;
pub use expand::expand_interleaves;

use la_arena::ArenaMap;

use super::{ParticleId, ParticleKind, Schema};
use crate::language::{Budget, Node, Term, Terms};
use crate::simplified::DefineId;

/// What an exact expansion may take: every order of four elements, or of three among repeated ones.
const EXACT: Budget = Budget { states: 64, growth: 56 };

fn operands(terms: &Terms, term: Term) -> Vec<Term> {
    if let Node::Shuffle(parts) = terms.node(term) { parts.to_vec() } else { vec![term] }
}

/// Finds interleaves through references. A group keeps its first answer.
#[derive(Default)]
struct Finder {
    by_define: ArenaMap<DefineId, Option<ParticleId>>,
}

impl Finder {
    fn first_interleave(&mut self, schema: &Schema, particle: ParticleId) -> Option<ParticleId> {
        match &schema[particle].kind {
            ParticleKind::Interleave(_) => Some(particle),
            ParticleKind::Ref(define) => self.in_group(schema, *define),
            kind => kind.children().iter().find_map(|&part| self.first_interleave(schema, part)),
        }
    }

    fn in_group(&mut self, schema: &Schema, define: DefineId) -> Option<ParticleId> {
        let found = self
            .by_define
            .get(define)
            .copied()
            .unwrap_or_else(|| self.first_interleave(schema, schema.group(define)));
        self.by_define.insert(define, found);
        found
    }
}

fn has_interleaves(schema: &Schema) -> bool {
    schema.particles.values().any(|particle| matches!(particle.kind, ParticleKind::Interleave(_)))
}
