//! The traversals of simple types that the passes share.

use rustc_hash::FxHashMap;

use crate::ir::intermediate::{
    AttributeUse, AttributeUseId, AttributeUseKind, Content, Schema, SimpleType, SimpleTypeId, SimpleTypeKind,
};
use crate::support::id_set::IdSet;

/// The attributes and simple types that the output holds.
#[derive(Default)]
pub struct Used {
    /// The whole attributes of each definition and type.
    pub owners: Vec<AttributeUseId>,
    /// The uses that are one attribute.
    pub attributes: Vec<AttributeUseId>,
    /// Each after those that it is made of or refers to.
    pub simple_types: Vec<SimpleTypeId>,
    seen_uses: IdSet<AttributeUse>,
    seen_types: IdSet<SimpleType>,
}

impl Used {
    pub fn of(schema: &Schema) -> Used {
        let mut used = Used::default();
        let defined =
            schema.definitions.values().map(|definition| (definition.attributes, definition.simple_type));
        let typed = schema.live().types.into_iter().map(|(type_id, _)| match schema[type_id].content {
            Content::Simple(content) => (schema[type_id].attributes, Some(content)),
            _ => (schema[type_id].attributes, None),
        });
        for (attributes, simple_type) in defined.chain(typed) {
            used.owners.extend(attributes);
            attributes.into_iter().for_each(|id| used.add_use(schema, id));
            simple_type.into_iter().for_each(|id| used.add_type(schema, id));
        }
        used
    }

    fn add_use(&mut self, schema: &Schema, id: AttributeUseId) {
        match &schema[id].kind {
            _ if !self.seen_uses.insert(id) => {}
            AttributeUseKind::Attribute(attribute) => {
                self.attributes.push(id);
                attribute.simple_type.into_iter().for_each(|id| self.add_type(schema, id));
            }
            AttributeUseKind::Group(parts) => parts.iter().for_each(|&part| self.add_use(schema, part)),
            _ => {}
        }
    }

    fn add_type(&mut self, schema: &Schema, id: SimpleTypeId) {
        if self.seen_types.insert(id) {
            schema.simple_parts(id).for_each(|part| self.add_type(schema, part));
            self.simple_types.push(id);
        }
    }
}

/// Makes variants of types for one context, such as the items of a list. A named type is inlined only
/// if its variant differs.
pub struct Variants<F> {
    /// The other kind for a node whose parts are variants already, if it needs one.
    replace: F,
    done: FxHashMap<SimpleTypeId, SimpleTypeId>,
}

impl<F: FnMut(&mut Schema, SimpleTypeId) -> Option<SimpleTypeKind>> Variants<F> {
    pub fn new(replace: F) -> Variants<F> {
        Variants { replace, done: FxHashMap::default() }
    }

    pub fn of(&mut self, schema: &mut Schema, id: SimpleTypeId) -> SimpleTypeId {
        if let Some(&known) = self.done.get(&id) {
            return known;
        }
        let parts: Vec<SimpleTypeId> = schema.simple_parts(id).collect();
        let variants: Vec<SimpleTypeId> = parts.iter().map(|&part| self.of(schema, part)).collect();
        let mut variant = match schema[id].kind {
            _ if variants == parts => id,
            SimpleTypeKind::Union(_) => with_kind(schema, id, SimpleTypeKind::Union(variants)),
            SimpleTypeKind::List { length, ref pattern, .. } => with_kind(
                schema,
                id,
                SimpleTypeKind::List { item: variants[0], length, pattern: pattern.clone() },
            ),
            _ => variants[0],
        };
        if let Some(kind) = (self.replace)(schema, variant) {
            variant = with_kind(schema, variant, kind);
        }
        self.done.insert(id, variant);
        variant
    }

    /// Gives a union or a list the variants of its parts.
    pub fn apply_inside(&mut self, schema: &mut Schema, id: SimpleTypeId) {
        let parts: Vec<SimpleTypeId> = schema.simple_parts(id).collect();
        let variants: Vec<SimpleTypeId> = parts.into_iter().map(|part| self.of(schema, part)).collect();
        match &mut schema.simple_types[id].kind {
            SimpleTypeKind::Union(members) => *members = variants,
            SimpleTypeKind::List { item, .. } => *item = variants[0],
            _ => {}
        }
    }
}

fn with_kind(schema: &mut Schema, id: SimpleTypeId, kind: SimpleTypeKind) -> SimpleTypeId {
    let SimpleType { span, ref annotations, loss, .. } = schema[id];
    schema.simple_types.alloc(SimpleType { kind, span, annotations: annotations.clone(), loss })
}
