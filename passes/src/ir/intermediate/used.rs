//! The traversal that finds the nodes in use. References lead nowhere new, since every definition is a root.

use super::*;
use crate::support::id_set::IdSet;

#[derive(Default)]
pub struct UsedNodes {
    pub types: Vec<(TypeId, ElementId)>,
    pub particles: IdSet<Particle>,
    pub attribute_uses: IdSet<AttributeUse>,
    pub simple_types: IdSet<SimpleType>,
}

impl<S: Stage> Schema<S> {
    pub fn used_nodes(&self) -> UsedNodes {
        let (mut used, types) = (UsedNodes::default(), self.live().types);
        let defined = self.definitions.values().map(|one| (one.group, one.attributes, one.simple_type));
        let typed = types.iter().map(|&(id, _)| match self[id].content {
            Content::Simple(simple_type) => (None, self[id].attributes, Some(simple_type)),
            content => (content.particle(), self[id].attributes, None),
        });
        for (particle, attributes, simple_type) in defined.chain(typed).chain([(self.start, None, None)]) {
            particle.into_iter().for_each(|id| used.add_particle(self, id));
            attributes.into_iter().for_each(|id| used.add_attribute_use(self, id));
            simple_type.into_iter().for_each(|id| used.add_simple_type(self, id));
        }
        UsedNodes { types, ..used }
    }
}

impl UsedNodes {
    fn add_particle(&mut self, schema: &Schema<impl Stage>, id: ParticleId) {
        if self.particles.insert(id) {
            schema[id].kind.children().iter().for_each(|&part| self.add_particle(schema, part));
        }
    }

    fn add_attribute_use(&mut self, schema: &Schema<impl Stage>, id: AttributeUseId) {
        match &schema[id].kind {
            _ if !self.attribute_uses.insert(id) => {}
            AttributeUseKind::Attribute(Attribute { simple_type: Some(id), .. }) => {
                self.add_simple_type(schema, *id)
            }
            kind => kind.children().iter().for_each(|&part| self.add_attribute_use(schema, part)),
        }
    }

    fn add_simple_type(&mut self, schema: &Schema<impl Stage>, id: SimpleTypeId) {
        if self.simple_types.insert(id) && !matches!(schema[id].kind, SimpleTypeKind::Ref(_)) {
            schema.simple_parts(id).for_each(|part| self.add_simple_type(schema, part));
        }
    }
}
