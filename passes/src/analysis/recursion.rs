//! The types that an element can have again inside itself.
//!
//! The way back need not be in the schema. A validator looks for a global declaration of whatever stands below a
//! wildcard that is not skipped, an `xs:anyType` or an imported element. So with a lax wildcard in `r`, the inner
//! `r` of `<r><other><r/></other></r>` has the type of the outer one.

use la_arena::ArenaMap;
use rustc_hash::FxHashSet;

use crate::ir::intermediate::{DefinitionId, ParticleId, ParticleKind, Schema, TypeId, UrType};
use crate::support::graphs::on_cycles;
use crate::support::id_set::index_of;
use crate::support::options::ProcessContents;

pub fn recursive_types(schema: &Schema, wildcards: ProcessContents) -> FxHashSet<TypeId> {
    let any_global = schema.types.len();
    let (nodes, groups, edges) = (any_global + 1, ArenaMap::default(), Vec::new());
    let mut graph = Containment { schema, wildcards, any_global, nodes, groups, edges };
    for (id, own) in schema.types.iter() {
        if let Some(particle) = own.content.particle() {
            graph.link(index_of(id), particle);
            // `choose-globals` comes later, so every type counts as that of a global element.
            graph.edges.push((any_global as u32, index_of(id) as u32));
        }
    }
    let is_on_cycle = on_cycles(graph.nodes, &graph.edges);
    schema.types.iter().map(|(id, _)| id).filter(|&id| is_on_cycle[index_of(id)]).collect()
}

/// Its nodes are the types, then `any_global`, and then the groups that are more than one element.
struct Containment<'a> {
    schema: &'a Schema,
    wildcards: ProcessContents,
    /// The node that leads to every type with children.
    any_global: usize,
    nodes: usize,
    groups: ArenaMap<DefinitionId, usize>,
    edges: Vec<(u32, u32)>,
}

impl Containment<'_> {
    fn link(&mut self, owner: usize, particle: ParticleId) {
        let schema = self.schema;
        let target = match &schema[particle].kind {
            &ParticleKind::Element(element) => match schema[element].type_id {
                _ if schema.imported.contains(&schema[element].name.namespace) => self.any_global,
                type_id if schema[type_id].xsi.declared_as == Some(UrType::AnyType) => self.any_global,
                type_id if schema[type_id].content.particle().is_some() => index_of(type_id),
                _ => return,
            },
            ParticleKind::Any(_) if self.wildcards != ProcessContents::Skip => self.any_global,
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
