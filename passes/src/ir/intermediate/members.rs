//! The children and the attributes that a type allows, seen through its references.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Attribute, AttributeUseKind, ParticleId, ParticleKind, Schema, Stage, TypeId};
use crate::support::names::{NameClass, QName, Wildcard};

/// The children that a content model allows.
#[derive(Default)]
pub struct Children {
    pub declared: IndexMap<QName, TypeId, FxBuildHasher>,
    /// The particles that declare them, some more than once.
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
                ParticleKind::Element(id) => {
                    children.declared.insert(schema[*id].name, schema[*id].type_id);
                    children.particles.push(particle);
                }
                ParticleKind::Any(any) => children.unchecked = children.unchecked.union(&any.clone().into()),
                ParticleKind::Ref(define) => pending.push(schema.group(*define)),
                ParticleKind::Repeat(inner, _) => pending.push(*inner),
                kind if seen.insert(particle) => pending.extend(kind.children().iter().rev()),
                _ => {}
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
        let leaves: Vec<_> = schema.attribute_leaves(type_id).collect();
        declared.reserve(leaves.len());
        for leaf in leaves {
            match leaf {
                AttributeLeaf::Named(attribute) => _ = declared.insert(attribute.name, attribute.clone()),
                AttributeLeaf::Any(wildcard) => unchecked = unchecked.union(&wildcard.clone().into()),
            }
        }
        Attributes { declared, unchecked }
    }
}

enum AttributeLeaf<'a> {
    Named(&'a Attribute),
    Any(&'a Wildcard),
}

impl<S: Stage> Schema<S> {
    /// The named attributes of a type, in order. Until its choices are flat, a name may come several times.
    pub fn declared_attributes(&self, type_id: TypeId) -> impl Iterator<Item = &Attribute> {
        self.attribute_leaves(type_id).filter_map(|leaf| match leaf {
            AttributeLeaf::Named(attribute) => Some(attribute),
            AttributeLeaf::Any(_) => None,
        })
    }

    fn attribute_leaves(&self, type_id: TypeId) -> impl Iterator<Item = AttributeLeaf<'_>> {
        let mut pending = Vec::with_capacity(64);
        pending.extend(self[type_id].attributes);
        std::iter::from_fn(move || {
            loop {
                match &self[pending.pop()?].kind {
                    AttributeUseKind::Attribute(attribute) => return Some(AttributeLeaf::Named(attribute)),
                    AttributeUseKind::Any(wildcard) => return Some(AttributeLeaf::Any(wildcard)),
                    AttributeUseKind::Ref(define) => pending.push(self.attribute_group(*define)),
                    kind => pending.extend(kind.children().iter().rev()),
                }
            }
        })
    }
}
