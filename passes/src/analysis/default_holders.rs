//! Which attribute uses hold a default value. Few do, so a search for defaults can skip most groups.

use la_arena::ArenaMap;

use crate::ir::intermediate::{AttributeUseId, AttributeUseKind, Schema};

/// It is valid until a default is dropped.
#[derive(Default)]
pub struct DefaultHolders(ArenaMap<AttributeUseId, bool>);

impl DefaultHolders {
    /// Whether the use is an attribute with a default, or a group that leads to one.
    pub fn contains(&mut self, schema: &Schema, id: AttributeUseId) -> bool {
        if let Some(&known) = self.0.get(id) {
            return known;
        }
        let holds = match &schema[id].kind {
            &AttributeUseKind::Ref(define) => self.contains(schema, schema.attribute_group(define)),
            kind => {
                kind.with_default().is_some()
                    || kind.children().iter().any(|&part| self.contains(schema, part))
            }
        };
        self.0.insert(id, holds);
        holds
    }
}
