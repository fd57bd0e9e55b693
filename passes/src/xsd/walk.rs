//! The traversal that the passes of this level share, and where components stand.

use super::ir::*;
use crate::annotations::Annotations;
use crate::names::{QName, Symbol, Wildcard};

#[derive(Clone, Copy, PartialEq, Eq)]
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

    fn for_each_child(&self, node: Node, visit: &mut dyn FnMut(Node)) {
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
                Term::Element(element) => visit(component(Component::Element(*element))),
                Term::Group(group) => visit(component(Component::Group(*group))),
                Term::Model(_, parts) => parts.iter().copied().map(Node::Particle).for_each(visit),
                Term::Any(_) => {}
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
            self.walk(root, |node| {
                if !matches!(node, Node::Component(inner) if self.global(inner).is_some()) {
                    visit(root, node);
                }
                true
            });
        }
    }

    pub fn global(&self, component: Component) -> Option<Global> {
        match component {
            Component::Element(id) => self[id].global,
            Component::Attribute(id) => self[id].global,
            Component::Type(id) => self[id].global,
            Component::Group(id) => Some(self[id].global),
            Component::AttributeGroup(id) => Some(self[id].global),
        }
    }

    /// The type, if it is written where it is used.
    pub fn anonymous(&self, type_ref: TypeRef) -> Option<TypeId> {
        match type_ref {
            TypeRef::Defined(id) if self[id].global.is_none() => Some(id),
            _ => None,
        }
    }

    /// The wildcard that a node is, or the open content of a type.
    pub fn wildcard(&self, node: Node) -> Option<&Wildcard> {
        match node {
            Node::Particle(id) => match &self[id].term {
                Term::Any(wildcard) => Some(wildcard),
                _ => None,
            },
            Node::AttributeUse(id) => match &self[id].kind {
                AttributeUseKind::Any(wildcard) => Some(wildcard),
                _ => None,
            },
            Node::Component(Component::Type(id)) => self[id].complex()?.open_content.as_ref(),
            Node::Component(_) => None,
        }
    }

    pub fn annotations(&self, node: Node) -> &Annotations {
        match node {
            Node::Component(Component::Element(id)) => &self[id].annotations,
            // An attribute's annotations are those of its use.
            Node::Component(Component::Attribute(_)) => const { &Annotations::NONE },
            Node::Component(Component::Type(id)) => &self[id].annotations,
            Node::Component(Component::Group(id)) => &self[id].annotations,
            Node::Component(Component::AttributeGroup(id)) => &self[id].annotations,
            Node::Particle(id) => &self[id].annotations,
            Node::AttributeUse(id) => &self[id].annotations,
        }
    }

    pub fn section_of(&self, top_level: Component) -> SectionId {
        self.global(top_level).expect("the component stands at the top level").section
    }

    /// The name by which a top-level component is referred to.
    pub fn name_of(&self, top_level: Component) -> QName {
        let global = self.global(top_level).expect("the component stands at the top level");
        QName { namespace: self.namespace_of(global.section), local: global.name }
    }

    pub fn namespace_of(&self, section: SectionId) -> Symbol {
        self[self[section].file].namespace
    }

    pub fn entry(&self) -> FileId {
        self.files.iter().next().expect("there is an entry file").0
    }

    pub fn file_ids(&self) -> Vec<FileId> {
        self.files.iter().map(|(id, _)| id).collect()
    }

    pub fn add_section(&mut self, file: FileId, name: Option<Symbol>) -> SectionId {
        let (annotations, components) = (Annotations::NONE, Vec::new());
        let section = self.sections.alloc(Section {
            file,
            name,
            annotations,
            components,
            abstract_elements: None,
            parts: Vec::new(),
        });
        self[file].sections.push(section);
        section
    }

    /// Puts a component at the top level, at the end of a section.
    pub fn place(&mut self, component: Component, global: Global) {
        match component {
            Component::Element(id) => self[id].global = Some(global),
            Component::Attribute(id) => self[id].global = Some(global),
            Component::Type(id) => self[id].global = Some(global),
            Component::Group(id) => self[id].global = global,
            Component::AttributeGroup(id) => self[id].global = global,
        }
        self[global.section].components.push(component);
    }

    /// Takes a top-level component out of its section.
    pub fn remove(&mut self, component: Component) {
        let section = self.section_of(component);
        self[section].components.retain(|&other| other != component);
    }

    /// Makes a top-level component the first of its section, as befits one that stands for the definition.
    pub fn move_to_front(&mut self, component: Component) {
        let section = self.section_of(component);
        self.remove(component);
        self[section].components.insert(0, component);
    }

    pub fn add_group(&mut self, global: Global, particle: Particle) -> GroupId {
        let particle = self.particles.alloc(particle);
        let id = self.groups.alloc(Group { global, particle, mixed: false, annotations: Annotations::NONE });
        self.place(Component::Group(id), global);
        id
    }

    pub fn add_attribute_group(&mut self, global: Global, only: AttributeUse) -> AttributeGroupId {
        let (span, annotations) = (only.span, Annotations::NONE);
        let attributes = vec![self.attribute_uses.alloc(only)];
        let group = AttributeGroup { global, attributes, mixed: false, span, annotations };
        let id = self.attribute_groups.alloc(group);
        self.place(Component::AttributeGroup(id), global);
        id
    }

    /// A complex type after the complex types that it extends.
    pub fn lineage(&self, id: TypeId) -> Vec<&ComplexType> {
        let base = |complex: &&ComplexType| match complex.content.base()? {
            TypeRef::Defined(base) => self[base].complex(),
            TypeRef::Builtin(_) => None,
        };
        let mut lineage: Vec<&ComplexType> = std::iter::successors(self[id].complex(), base).collect();
        lineage.reverse();
        lineage
    }

    /// The sequence of particles that is the content model of a type.
    pub fn particles_of(&self, id: TypeId) -> Vec<ParticleId> {
        self.lineage(id).iter().filter_map(|complex| complex.content.particle()).collect()
    }

    /// A sequence that holds only this particle.
    pub fn wrapped(&mut self, particle: Particle) -> Particle {
        let span = particle.span;
        Particle::once(Term::Model(Compositor::Sequence, vec![self.particles.alloc(particle)]), span)
    }

    /// The element that is all there is to a group.
    pub fn sole_element(&self, group: GroupId) -> Option<ElementId> {
        match self[self[group].particle] {
            Particle { term: Term::Element(element), occurs: Occurs::ONCE, .. } => Some(element),
            _ => None,
        }
    }

    /// Makes every reference to a group for which `element_for` gives an element a reference to that.
    pub fn replace_group_references(&mut self, element_for: impl Fn(GroupId) -> Option<ElementId>) {
        for particle in self.particles.values_mut() {
            if let Term::Group(group) = particle.term
                && let Some(element) = element_for(group)
            {
                particle.term = Term::Element(element);
            }
        }
    }
}

fn visit_type(type_ref: TypeRef, visit: &mut dyn FnMut(Node)) {
    if let TypeRef::Defined(id) = type_ref {
        visit(Node::Component(Component::Type(id)));
    }
}
