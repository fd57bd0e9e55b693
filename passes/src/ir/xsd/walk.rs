//! The traversal that the passes of this level share.

use rustc_hash::FxHashSet;

use super::*;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Node {
    Component(Component),
    Particle(ParticleId),
    AttributeUse(AttributeUseId),
}

impl SchemaSet {
    /// Calls `visit` for everything that the text of `root` holds or refers to, parents first. It
    /// enters a node if `visit` returns true, but never a top-level component.
    pub fn walk(&self, root: Component, mut visit: impl FnMut(Node) -> bool) {
        self.walk_below(Node::Component(root), &mut visit);
    }

    fn walk_below(&self, node: Node, visit: &mut impl FnMut(Node) -> bool) {
        self.for_each_child(node, &mut |child| {
            let is_global = matches!(child, Node::Component(component) if self.global(component).is_some());
            if visit(child) && !is_global {
                self.walk_below(child, visit);
            }
        });
    }

    fn for_each_child(&self, node: Node, visit: &mut impl FnMut(Node)) {
        let component = Node::Component;
        match node {
            Node::Component(Component::Element(id)) => {
                self[id].typing.types().for_each(|type_ref| visit_type(type_ref, visit));
                self[id].head.into_iter().for_each(|head| visit(component(Component::Element(head))));
            }
            Node::Component(Component::Attribute(id)) => visit_type(self[id].type_ref, visit),
            Node::Component(Component::Type(id)) => match &self[id].kind {
                TypeKind::Restriction(Restriction { base, .. }) | TypeKind::List(base) => {
                    visit_type(*base, visit);
                }
                TypeKind::Union(members) => members.iter().for_each(|&member| visit_type(member, visit)),
                TypeKind::Complex(complex) => {
                    complex.content.base().into_iter().for_each(|base| visit_type(base, visit));
                    complex.content.particle().into_iter().map(Node::Particle).for_each(&mut *visit);
                    complex.attributes.iter().copied().map(Node::AttributeUse).for_each(visit);
                }
            },
            Node::Component(Component::Group(id)) => visit(Node::Particle(self[id].particle)),
            Node::Component(Component::AttributeGroup(id)) => {
                self[id].attributes.iter().copied().map(Node::AttributeUse).for_each(visit);
            }
            Node::Particle(id) => match &self[id].term {
                ParticleTerm::Element(element) => visit(component(Component::Element(*element))),
                ParticleTerm::Group(group) => visit(component(Component::Group(*group))),
                ParticleTerm::Model(_, parts) => parts.iter().copied().map(Node::Particle).for_each(visit),
                ParticleTerm::Any(_) => {}
            },
            Node::AttributeUse(id) => match self[id].kind {
                AttributeUseKind::Attribute { attribute, .. } => {
                    visit(component(Component::Attribute(attribute)));
                }
                AttributeUseKind::Group(group) => visit(component(Component::AttributeGroup(group))),
                AttributeUseKind::Any(_) => {}
            },
        }
    }

    /// The roots and every component that they lead to.
    pub fn reach(&self, mut pending: Vec<Component>) -> FxHashSet<Component> {
        let mut reached: FxHashSet<Component> = pending.iter().copied().collect();
        while let Some(root) = pending.pop() {
            self.walk(root, |node| {
                let Node::Component(component) = node else { return true };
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
    pub fn walk_all(&self, mut visit: impl FnMut(Component, Node)) {
        for root in self.components() {
            visit(root, Node::Component(root));
            self.walk_text(Node::Component(root), &mut |node| visit(root, node));
        }
    }

    fn walk_text(&self, node: Node, visit: &mut impl FnMut(Node)) {
        self.for_each_child(node, &mut |child| {
            if !matches!(child, Node::Component(component) if self.global(component).is_some()) {
                visit(child);
                self.walk_text(child, visit);
            }
        });
    }
}

fn visit_type(type_ref: TypeRef, visit: &mut impl FnMut(Node)) {
    if let TypeRef::Defined(id) = type_ref {
        visit(Node::Component(Component::Type(id)));
    }
}
