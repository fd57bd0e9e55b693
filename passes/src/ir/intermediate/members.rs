//! The children and the attributes that a type allows, seen through its references.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Attribute, AttributeUseKind, ParticleId, ParticleKind, Schema, Stage, TypeId};
use crate::support::names::{NameClass, QName};

/// The children that a content model allows.
#[derive(Default)]
pub struct Children {
    pub declared: IndexMap<QName, TypeId, FxBuildHasher>,
    /// The particles that declare them.
    pub particles: Vec<ParticleId>,
    /// Those that a wildcard may match. They can be declared as well.
    pub unchecked: NameClass,
}

impl Children {
    pub fn of_particle(schema: &Schema<impl Stage>, particle: Option<ParticleId>) -> Children {
        let mut children = Children::default();
        let (mut pending, mut seen) = (Vec::from_iter(particle), FxHashSet::default());
        while let Some(particle) = pending.pop() {
            match &schema[particle].kind {
                _ if !seen.insert(particle) => {}
                ParticleKind::Element(id) => {
                    children.declared.insert(schema[*id].name, schema[*id].type_id);
                    children.particles.push(particle);
                }
                ParticleKind::Any(any) => children.unchecked = children.unchecked.union(&any.clone().into()),
                ParticleKind::Ref(define) => pending.push(schema.group(*define)),
                kind => pending.extend(kind.children().iter().rev()),
            }
        }
        children
    }

    pub fn of_type(schema: &Schema<impl Stage>, type_id: TypeId) -> Children {
        let mut children = Children::of_particle(schema, schema[type_id].content.particle());
        if let Some(open) = &schema[type_id].open_content {
            children.unchecked = children.unchecked.union(&open.clone().into());
        }
        children
    }

    /// The type of every child of this name.
    pub fn type_of(&self, name: QName) -> Option<TypeId> {
        self.declared.get(&name).copied().filter(|_| !self.unchecked.contains(name))
    }
}

#[derive(Default)]
pub struct Attributes {
    pub declared: IndexMap<QName, Attribute, FxBuildHasher>,
    /// Those that a wildcard matches.
    pub unchecked: NameClass,
}

impl Attributes {
    pub fn of_type(schema: &Schema<impl Stage>, type_id: TypeId) -> Attributes {
        let Attributes { mut declared, mut unchecked } = Attributes::default();
        let (mut pending, mut seen) = (Vec::from_iter(schema[type_id].attributes), FxHashSet::default());
        while let Some(id) = pending.pop() {
            match &schema[id].kind {
                _ if !seen.insert(id) => {}
                AttributeUseKind::Attribute(attribute) => {
                    _ = declared.insert(attribute.name, attribute.clone())
                }
                AttributeUseKind::Any(wildcard) => unchecked = unchecked.union(&wildcard.clone().into()),
                AttributeUseKind::Group(parts) => pending.extend(parts.iter().rev()),
                AttributeUseKind::Choice(parts) => pending.extend(parts.as_ref().iter().rev()),
                AttributeUseKind::Ref(define) => pending.push(schema.attribute_group(*define)),
            }
        }
        Attributes { declared, unchecked }
    }
}
