//! The changes that several passes make: adding, placing and removing components.

use rustc_hash::FxHashMap;
use thin_vec::{ThinVec, thin_vec};

use super::{
    AttributeGroup, AttributeGroupId, AttributeUse, ComplexType, Component, Compositor, Content, ElementId,
    File, FileId, Global, Group, GroupId, Link, Occurs, Particle, ParticleTerm, Restriction, SchemaSet,
    Section, SectionId, Type, TypeId, TypeKind, TypeRef,
};
use crate::support::annotations::Annotations;
use crate::support::names::Symbol;

impl SchemaSet {
    pub fn add_section(&mut self, file: FileId, name: Option<Symbol>) -> SectionId {
        let (annotations, components) = (Annotations::NONE, Vec::new());
        let section = self.sections.alloc(Section {
            file,
            name,
            annotations,
            components,
            abstract_elements: None,
            parts: ThinVec::new(),
        });
        self[file].sections.push(section);
        section
    }

    /// The section that takes what is moved to a namespace. Its file is made if there is none yet.
    pub fn principal(&mut self, namespace: Symbol) -> SectionId {
        if let Some(&section) = self.principals.get(&namespace) {
            return section;
        }
        let stem = self.word_for(namespace);
        let file = self.files.alloc(File::new(self.taken.files.invent(&stem, "xsd"), namespace));
        let section = self.add_section(file, None);
        self.principals.insert(namespace, section);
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
        let attributes = thin_vec![self.attribute_uses.alloc(only)];
        let group = AttributeGroup { global, attributes, mixed: false, span, annotations };
        let id = self.attribute_groups.alloc(group);
        self.place(Component::AttributeGroup(id), global);
        id
    }

    /// Adds an anonymous type that comes from the same place as `model`, such as a new member of a union.
    pub fn add_type_like(&mut self, model: TypeId, kind: TypeKind) -> TypeRef {
        let Type { home, owner, stem, span, .. } = self[model];
        TypeRef::Defined(self.types.alloc(Type { owner, stem, ..Type::new(kind, home, span) }))
    }

    /// A sequence that holds only this particle.
    pub fn wrapped(&mut self, particle: Particle) -> Particle {
        let span = particle.span;
        Particle::once(
            ParticleTerm::Model(Compositor::Sequence, thin_vec![self.particles.alloc(particle)]),
            span,
        )
    }

    pub fn repeated(&mut self, particle: Particle, occurs: Occurs) -> Particle {
        match particle.occurs.nested_in(occurs) {
            Some(occurs) => Particle { occurs, ..particle },
            None => Particle { occurs, ..self.wrapped(particle) },
        }
    }

    /// What `types_used_by` lists, in the same order.
    pub fn types_used_by_mut(&mut self, user: Component) -> Vec<&mut TypeRef> {
        match user {
            Component::Element(id) => self[id].typing.types_mut(),
            Component::Attribute(id) => vec![&mut self[id].type_ref],
            Component::Type(id) => match &mut self[id].kind {
                TypeKind::Restriction(Restriction { base, .. })
                | TypeKind::List(base)
                | TypeKind::Complex(ComplexType { content: Content::Simple(base), .. }) => vec![base],
                TypeKind::Union(members) => members.iter_mut().collect(),
                TypeKind::Complex(_) => Vec::new(),
            },
            Component::Group(_) | Component::AttributeGroup(_) => Vec::new(),
        }
    }

    /// Makes every reference to a group for which `element_for` gives an element a reference to that.
    pub fn replace_group_references(&mut self, element_for: impl Fn(GroupId) -> Option<ElementId>) {
        for particle in self.particles.values_mut() {
            if let ParticleTerm::Group(group) = particle.term
                && let Some(element) = element_for(group)
            {
                particle.term = ParticleTerm::Element(element);
            }
        }
    }
}

impl File {
    /// Includes or imports files. Where it does so already, the old link takes the annotations of the new one.
    pub fn link(&mut self, links: impl IntoIterator<Item = Link>) {
        let mut positions: FxHashMap<FileId, usize> =
            self.links.iter().map(|link| link.file).zip(0..).collect();
        for link in links {
            let position = *positions.entry(link.file).or_insert(self.links.len());
            match self.links.get_mut(position) {
                Some(old) => old.annotations.absorb(&link.annotations),
                None => self.links.push(link),
            }
        }
    }

    /// The same without annotations.
    pub fn link_plainly(&mut self, files: impl IntoIterator<Item = FileId>) {
        self.link(files.into_iter().map(|file| Link::to(file, Annotations::NONE)));
    }
}
