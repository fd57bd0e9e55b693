//! `collect-losses`: lists on each type the losses of the simple types that it uses.
//!
//! Runs once the simple types are final, so a loss that a union has swallowed is not reported.
//!
//! ```text
//! type #1 = @n: xs:int <loses data-except>       type #1 = @n: xs:int <loses data-except>
//!                                                    loses data-except
//! ```

use la_arena::ArenaMap;
use thin_vec::ThinVec;

use crate::ir::intermediate::*;
use crate::support::session::Session;

pub fn run(schema: &mut Schema, _: &mut Session) {
    if schema.simple_types.values().all(|simple_type| simple_type.loss.is_none()) {
        return;
    }
    let mut collector = Collector::default();
    for (type_id, _) in schema.reachable().types {
        let mut losses = Vec::new();
        if let Some(attributes) = schema[type_id].attributes {
            collector.attributes(schema, attributes, &mut losses);
        }
        if let Content::Simple(simple_type) = schema[type_id].content {
            collector.simple_type(schema, simple_type, &mut losses);
        }
        schema.types[type_id].add_losses(&losses);
    }
    if schema.is_library() {
        let mut losses = Vec::new();
        for (define, definition) in schema.definitions.iter() {
            if let Some(attributes) =
                definition.attributes.filter(|_| !collector.of_attributes.contains_idx(define))
            {
                collector.attributes(schema, attributes, &mut losses);
            }
            if let Some(simple_type) =
                definition.simple_type.filter(|_| !collector.of_simple_type.contains_idx(define))
            {
                collector.simple_type(schema, simple_type, &mut losses);
            }
        }
        schema.loose_losses.extend(losses);
    }
}

#[derive(Default)]
struct Collector {
    of_attributes: ArenaMap<DefinitionId, ThinVec<LossId>>,
    of_simple_type: ArenaMap<DefinitionId, ThinVec<LossId>>,
}

impl Collector {
    fn attributes(&mut self, schema: &Schema, id: AttributeUseId, out: &mut Vec<LossId>) {
        match &schema[id].kind {
            AttributeUseKind::Attribute(Attribute { simple_type: Some(id), .. }) => {
                self.simple_type(schema, *id, out)
            }
            AttributeUseKind::Group(parts) => {
                parts.iter().for_each(|&part| self.attributes(schema, part, out))
            }
            &AttributeUseKind::Ref(define) => {
                if !self.of_attributes.contains_idx(define) {
                    let losses =
                        distinct_losses(|out| self.attributes(schema, schema.attribute_group(define), out));
                    self.of_attributes.insert(define, losses);
                }
                out.extend(self.of_attributes[define].iter());
            }
            _ => {}
        }
    }

    fn simple_type(&mut self, schema: &Schema, id: SimpleTypeId, out: &mut Vec<LossId>) {
        out.extend(schema[id].loss);
        match &schema[id].kind {
            SimpleTypeKind::List { item, .. } => self.simple_type(schema, *item, out),
            SimpleTypeKind::Union(members) => {
                members.iter().for_each(|&member| self.simple_type(schema, member, out))
            }
            &SimpleTypeKind::Ref(define) => {
                if !self.of_simple_type.contains_idx(define) {
                    let losses = distinct_losses(|out| {
                        self.simple_type(schema, schema.named_simple_type(define), out)
                    });
                    self.of_simple_type.insert(define, losses);
                }
                out.extend(self.of_simple_type[define].iter());
            }
            SimpleTypeKind::Restriction(_) | SimpleTypeKind::Enumeration(..) => {}
        }
    }
}
