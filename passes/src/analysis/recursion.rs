//! The types that an element can have again inside itself.

use la_arena::ArenaMap;
use rustc_hash::FxHashSet;

use crate::ir::intermediate::{DefinitionId, ParticleId, ParticleKind, Schema, TypeId};
use crate::support::graphs::on_cycles;
use crate::support::id_set::index_of;

pub fn recursive_types(schema: &Schema) -> FxHashSet<TypeId> {
    let mut graph =
        Containment { schema, nodes: schema.types.len(), groups: ArenaMap::default(), edges: Vec::new() };
    for (id, own) in schema.types.iter() {
        own.content.particle().into_iter().for_each(|particle| graph.link(index_of(id), particle));
    }
    let is_on_cycle = on_cycles(graph.nodes, &graph.edges);
    schema.types.iter().map(|(id, _)| id).filter(|&id| is_on_cycle[index_of(id)]).collect()
}

/// Its nodes are the types, and after them the groups that are more than one element.
struct Containment<'a> {
    schema: &'a Schema,
    nodes: usize,
    groups: ArenaMap<DefinitionId, usize>,
    edges: Vec<(u32, u32)>,
}

impl Containment<'_> {
    fn link(&mut self, owner: usize, particle: ParticleId) {
        let schema = self.schema;
        let target = match &schema[particle].kind {
            &ParticleKind::Element(element) => match schema[element].type_id {
                type_id if schema[type_id].content.particle().is_some() => index_of(type_id),
                _ => return,
            },
            &ParticleKind::Ref(define) => match schema.definitions[define].group {
                Some(group) if schema[group].kind.children().is_empty() => return self.link(owner, group),
                Some(group) => self.node_of(define, group),
                None => return,
            },
            kind => return kind.children().iter().for_each(|&part| self.link(owner, part)),
        };
        self.edges.push((owner as u32, target as u32));
    }

    fn node_of(&mut self, define: DefinitionId, group: ParticleId) -> usize {
        if !self.groups.contains_idx(define) {
            self.groups.insert(define, self.nodes);
            self.nodes += 1;
            self.link(self.nodes - 1, group);
        }
        self.groups[define]
    }
}
