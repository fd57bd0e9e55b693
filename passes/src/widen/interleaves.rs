//! What the two passes that remove interleaves share.

use la_arena::ArenaMap;

use crate::ir::intermediate::DefinitionId;
use crate::ir::intermediate::{ParticleId, ParticleKind, Schema};
use crate::support::language::{Budget, Node, Term, Terms};

/// What an exact expansion may take: every order of four elements, or of three among repeated ones.
pub const EXACT: Budget = Budget { states: 64, growth: 56 };

pub fn operands(terms: &Terms, term: Term) -> Vec<Term> {
    if let Node::Shuffle(parts) = terms.node(term) { parts.to_vec() } else { vec![term] }
}

/// Finds interleaves through references. A group keeps its first answer.
#[derive(Default)]
pub struct InterleaveFinder {
    by_define: ArenaMap<DefinitionId, Option<ParticleId>>,
}

impl InterleaveFinder {
    pub fn first_interleave(&mut self, schema: &Schema, particle: ParticleId) -> Option<ParticleId> {
        match &schema[particle].kind {
            ParticleKind::Interleave(_) => Some(particle),
            ParticleKind::Ref(define) => self.in_group(schema, *define),
            kind => kind.children().iter().find_map(|&part| self.first_interleave(schema, part)),
        }
    }

    pub fn in_group(&mut self, schema: &Schema, define: DefinitionId) -> Option<ParticleId> {
        let found = self
            .by_define
            .get(define)
            .copied()
            .unwrap_or_else(|| self.first_interleave(schema, schema.group(define)));
        self.by_define.insert(define, found);
        found
    }
}

pub fn has_interleaves(schema: &Schema) -> bool {
    schema.particles.values().any(|particle| matches!(particle.kind, ParticleKind::Interleave(_)))
}
