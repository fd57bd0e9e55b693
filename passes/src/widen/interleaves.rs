//! What the passes that remove interleaves or write `xs:all` share.

use la_arena::ArenaMap;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::models::Models;
use crate::ir::intermediate::{DefinitionId, Occurs, Particle, ParticleId, ParticleKind, Schema};
use crate::support::budgets::{MAX_EXACT_INTERLEAVE_GROWTH, MAX_EXACT_INTERLEAVE_STATES};
use crate::support::language::{Budget, Letter, Node, Term, Terms};
use crate::support::names::{QName, Symbol};

/// What an exact expansion may take.
pub const EXACT: Budget = Budget { states: MAX_EXACT_INTERLEAVE_STATES, growth: MAX_EXACT_INTERLEAVE_GROWTH };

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

/// An `xs:all` of the children of `original`, in its order and with these counts.
pub fn all_group(
    models: &mut Models,
    schema: &mut Schema,
    original: ParticleId,
    counts: &[(Letter, Occurs)],
) -> ParticleId {
    let mut counts: FxHashMap<Letter, Occurs> = counts.iter().copied().collect();
    let (mut parts, mut stack) = (Vec::new(), vec![original]);
    while let Some(particle) = stack.pop() {
        match schema[particle].kind {
            ParticleKind::Ref(define)
                if !matches!(schema[schema.group(define)].kind, ParticleKind::Element(_)) =>
            {
                stack.push(schema.group(define));
            }
            ParticleKind::Ref(_) | ParticleKind::Element(_) | ParticleKind::Any(_) => {
                let term = models.term(schema, particle);
                let count = models.terms.alphabet(term).iter().find_map(|letter| counts.remove(&letter));
                parts.extend(count.map(|count| schema.repeat(particle, count, schema[particle].span)));
            }
            ref kind => stack.extend(kind.children().iter().rev()),
        }
    }
    schema.particles.alloc(Particle { kind: ParticleKind::All(parts.into()), ..schema[original].clone() })
}

/// Whether these can be the members of one `xs:all`. One that is `contested` cannot be global, so it is
/// declared in place. A file can do that for one namespace only, and the whole may have to move there.
pub fn can_stand_together(members: &[QName], contested: &FxHashSet<QName>, may_move: bool) -> bool {
    let local = members.iter().filter(|name| contested.contains(name) && name.namespace != Symbol::EMPTY);
    local.map(|name| name.namespace).collect::<FxHashSet<Symbol>>().len() <= usize::from(may_move)
}
