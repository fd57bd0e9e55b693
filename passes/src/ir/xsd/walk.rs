//! The traversal that the passes of this level share.

use rustc_hash::FxHashSet;

use super::{
    AttributeUseId, AttributeUseKind, Component, FileId, ParticleId, ParticleTerm, Restriction, SchemaSet,
    TypeKind, TypeRef,
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum XsdNode {
    Component(Component),
    Particle(ParticleId),
    AttributeUse(AttributeUseId),
}

impl SchemaSet {
    /// Calls `visit` for everything that the text of `root` holds or refers to, parents first. It
    /// enters a node if `visit` returns true, but never a top-level component.
    pub fn walk(&self, root: Component, visit: impl FnMut(XsdNode) -> bool) {
        Walk::<_, true> { set: self, visit }.inside(root);
    }

    /// The roots and every component that they lead to.
    pub fn reach(&self, mut pending: Vec<Component>) -> FxHashSet<Component> {
        let mut reached: FxHashSet<Component> = pending.iter().copied().collect();
        while let Some(root) = pending.pop() {
            self.walk(root, |node| {
                let XsdNode::Component(component) = node else { return true };
                pending.extend(reached.insert(component).then_some(component));
                false
            });
        }
        reached
    }

    /// The top-level components of a file, in order.
    pub fn components_of(&self, file: FileId) -> impl Iterator<Item = Component> + '_ {
        self[file].sections.iter().flat_map(|&section| self[section].components.iter().copied())
    }

    /// The components that a file redefines, then its own.
    pub fn text_of(&self, file: FileId) -> impl Iterator<Item = Component> + '_ {
        self[file]
            .links
            .iter()
            .flat_map(|link| link.redefinitions.iter().copied())
            .chain(self.components_of(file))
    }

    /// All top-level components, in order.
    pub fn components(&self) -> impl Iterator<Item = Component> + '_ {
        self.files.iter().flat_map(|(file, _)| self.components_of(file))
    }

    /// Calls `visit` with each top-level component, as its own root, and with all that its text holds.
    /// Every type that is used twice must have a name.
    pub fn walk_all(&self, mut visit: impl FnMut(Component, XsdNode)) {
        for root in self.components() {
            visit(root, XsdNode::Component(root));
            let visit = |node| {
                visit(root, node);
                true
            };
            Walk::<_, false> { set: self, visit }.inside(root);
        }
    }
}

/// It has a function for each kind of node, so that each call of `visit` is compiled for that kind.
struct Walk<'a, F, const SHOWS_REFERENCES: bool> {
    set: &'a SchemaSet,
    visit: F,
}

impl<F: FnMut(XsdNode) -> bool, const SHOWS_REFERENCES: bool> Walk<'_, F, SHOWS_REFERENCES> {
    fn inside(&mut self, component: Component) {
        let set = self.set;
        match component {
            Component::Element(id) => {
                set[id].typing.types().for_each(|type_ref| self.type_ref(type_ref));
                set[id].head.into_iter().for_each(|head| self.component(Component::Element(head)));
            }
            Component::Attribute(id) => self.type_ref(set[id].type_ref),
            Component::Type(id) => match &set[id].kind {
                TypeKind::Restriction(Restriction { base, .. }) | TypeKind::List(base) => {
                    self.type_ref(*base)
                }
                TypeKind::Union(members) => members.iter().for_each(|&member| self.type_ref(member)),
                TypeKind::Complex(complex) => {
                    complex.content.base().into_iter().for_each(|base| self.type_ref(base));
                    complex.content.particle().into_iter().for_each(|particle| self.particle(particle));
                    self.attribute_uses(&complex.attributes);
                }
            },
            Component::Group(id) => self.particle(set[id].particle),
            Component::AttributeGroup(id) => self.attribute_uses(&set[id].attributes),
        }
    }

    #[inline(always)]
    fn component(&mut self, component: Component) {
        let is_local = self.set.global(component).is_none();
        let enters = (is_local || SHOWS_REFERENCES) && (self.visit)(XsdNode::Component(component));
        if enters && is_local {
            self.inside(component);
        }
    }

    fn type_ref(&mut self, type_ref: TypeRef) {
        if let TypeRef::Defined(id) = type_ref {
            self.component(Component::Type(id));
        }
    }

    fn particle(&mut self, id: ParticleId) {
        if (self.visit)(XsdNode::Particle(id)) {
            match &self.set[id].term {
                ParticleTerm::Element(element) => self.component(Component::Element(*element)),
                ParticleTerm::Group(group) => self.component(Component::Group(*group)),
                ParticleTerm::Model(_, parts) => parts.iter().for_each(|&part| self.particle(part)),
                ParticleTerm::Any(_) => {}
            }
        }
    }

    fn attribute_uses(&mut self, uses: &[AttributeUseId]) {
        for &id in uses {
            if (self.visit)(XsdNode::AttributeUse(id)) {
                match self.set[id].kind {
                    AttributeUseKind::Attribute { attribute, .. } => {
                        self.component(Component::Attribute(attribute))
                    }
                    AttributeUseKind::Group(group) => self.component(Component::AttributeGroup(group)),
                    AttributeUseKind::Any(_) => {}
                }
            }
        }
    }
}
