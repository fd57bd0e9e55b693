//! What the passes that remove interleaves or write `xs:all` share.

use std::rc::Rc;

use la_arena::ArenaMap;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::models::Models;
use crate::analysis::xsi::{listed_types, mentions};
use crate::ir::intermediate::{
    Content, DefinitionId, Occurs, Particle, ParticleId, ParticleKind, Schema, TypeId,
};
use crate::ir::simplified::content_of;
use crate::support::budgets::{
    MAX_ADDED_ELEMENTS, MAX_EXACT_INTERLEAVE_GROWTH, MAX_EXACT_INTERLEAVE_STATES, MAX_SHORT_INTERLEAVE_SIZE,
};
use crate::support::language::{Budget, Count, Failure, Letter, Node, Term, Terms, Written};
use crate::support::names::{QName, Symbol};
use crate::support::quirks::structures::MISREADS_EXTENDED_ALL;
use crate::support::target::Target;

/// What an exact expansion may take.
pub const EXACT: Budget = Budget { states: MAX_EXACT_INTERLEAVE_STATES, growth: MAX_EXACT_INTERLEAVE_GROWTH };

pub fn exact_expansion(models: &mut Models, term: Term) -> Result<Written, Failure> {
    expansion_within(models, term, EXACT, MAX_ADDED_ELEMENTS)
}

/// An exact expansion that a person would write too, such as a repeated element around each of a sequence.
pub fn short_expansion(models: &mut Models, term: Term) -> Option<Written> {
    let most = MAX_SHORT_INTERLEAVE_SIZE.max(models.terms.size(term).saturating_mul(2));
    exact_expansion(models, term).ok().filter(|written| written.expression.size <= most)
}

pub fn expansion_within(
    Models { terms, writer, .. }: &mut Models,
    term: Term,
    budget: Budget,
    added_elements: usize,
) -> Result<Written, Failure> {
    let written = writer.exact(terms, term, budget)?;
    let fits = written.letter_count() <= terms.letter_count(term).saturating_add(added_elements);
    if fits { Ok(written) } else { Err(Failure::OverBudget) }
}

/// The term with those operands floating freely of which the counts say all, in each of the types that use it.
pub fn without_counted(terms: &mut Terms, term: Term, users: &[Rc<[Count]>]) -> Term {
    terms.rewrite(term, &mut |terms, part| {
        let Node::Shuffle(operands) = terms.node(part).clone() else { return None };
        let mut operands = operands.to_vec();
        for operand in &mut operands {
            let (letters, own) = (terms.alphabet(*operand), *operand);
            let floating = terms.any_of((*letters).clone());
            let is_counted = users.iter().all(|counts| terms.uncounted(own, counts) == floating);
            *operand =
                if is_counted && !users.is_empty() { floating } else { without_counted(terms, own, users) };
        }
        Some(terms.shuffle(&operands))
    })
}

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

/// The types that documents name in `xsi:type` extend the element's, which an `xs:all` with text forbids.
pub fn may_be_all(schema: &Schema, type_id: TypeId, target: Target) -> bool {
    let (grammar, own) = (&schema.grammar, &schema[type_id]);
    if !target.avoids(MISREADS_EXTENDED_ALL) && !matches!(own.content, Content::Elements { mixed: true, .. })
    {
        return true;
    }
    let contents: Vec<_> = own.sources.iter().map(|&source| content_of(grammar, source)).collect();
    mentions(grammar, &contents, "type").iter().all(|mention| {
        let (names, _) = listed_types(grammar, content_of(grammar, mention.attribute), Symbol::EMPTY);
        names.iter().all(|name| name.is_built_in())
    })
}
