//! `drop-orphans`: removes the groups that rewrites have left unused, unless they still say something.
//!
//! A group of the source stays, for other schemas to use, if the start never led to it or if all its elements
//! are still in use. One that holds an element from before a merge goes. The groups that rewrites have invented
//! are numbered anew, without gaps.
//!
//! ```text
//! group book = item#2
//! type #1 = item#4*           type #1 = item#4*
//! ```

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::reachable_groups::groups_in_documents;
use crate::ir::intermediate::DefinitionId;
use crate::ir::intermediate::{Definition, Invention, ParticleId, ParticleKind, Schema, TypeId};
use crate::support::names::Symbol;
use crate::support::session::Session;

pub fn run(schema: &mut Schema, _: &mut Session) {
    let (reached, at_first) = (schema.reachable().groups, groups_in_documents(&schema.grammar));
    let is_spare =
        |definition: &Definition| definition.invention.is_none() && !at_first.contains_idx(definition.source);
    if schema.definitions.iter().all(|(define, definition)| is_spare(definition) || reached.contains(define))
    {
        return;
    }
    let spare = schema.definitions.iter().filter(|(_, definition)| is_spare(definition));
    let live = schema.live_from(spare.map(|(define, _)| define));
    let types: FxHashSet<TypeId> = live.types.iter().map(|&(type_id, _)| type_id).collect();
    let mut known: FxHashMap<DefinitionId, bool> = live.groups.iter().map(|define| (define, true)).collect();
    let written = schema.definitions.iter().filter(|(_, definition)| definition.invention.is_none());
    let kept = written.filter(|(define, definition)| {
        definition.group.is_some() && is_in_use(schema, &ParticleKind::Ref(*define), &types, &mut known)
    });
    let used = schema.live_from(kept.map(|(define, _)| define)).groups;
    let mut free_names: FxHashMap<Symbol, VecDeque<Symbol>> = FxHashMap::default();
    for (define, definition) in schema.definitions.iter_mut() {
        definition.group = definition.group.filter(|_| used.contains(define));
        if let Some(Invention { stem, .. }) = definition.invention {
            let (free, name) = (free_names.entry(stem).or_default(), &mut definition.name);
            free.push_back(*name);
            *name = definition.group.and_then(|_| free.pop_front()).unwrap_or(*name);
        }
    }
}

/// Whether every element in a particle has one of these types.
fn is_in_use(
    schema: &Schema,
    kind: &ParticleKind,
    types: &FxHashSet<TypeId>,
    known: &mut FxHashMap<DefinitionId, bool>,
) -> bool {
    let check = |part: ParticleId, known: &mut _| is_in_use(schema, &schema[part].kind, types, known);
    match *kind {
        ParticleKind::Element(element) => types.contains(&schema[element].type_id),
        ParticleKind::Ref(define) => {
            let verdict = known.get(&define).copied().unwrap_or_else(|| check(schema.group(define), known));
            *known.entry(define).or_insert(verdict)
        }
        _ => kind.children().iter().all(|&part| check(part, known)),
    }
}
