//! Where components stand and what they are made of.

use rustc_hash::FxHashSet;

use crate::support::datatypes::Builtin;
use la_arena::ArenaMap;

use super::walk::XsdNode;
use super::{
    AttributeId, AttributeUseId, AttributeUseKind, ComplexType, Component, Compositor, Content, ElementId,
    Enumerated, FileId, Global, GroupId, Occurs, Particle, ParticleId, ParticleTerm, Restriction, SchemaSet,
    SectionId, TypeId, TypeKind, TypeRef, Typing,
};
use crate::support::annotations::Annotations;
use crate::support::names::Namespaces;
use crate::support::names::{QName, Symbol, Wildcard};

impl SchemaSet {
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

    /// Whether any particle or attribute use is one, dead or not.
    pub fn has_wildcards(&self) -> bool {
        self.particles.values().any(|particle| matches!(particle.term, ParticleTerm::Any(_)))
            || self
                .attribute_uses
                .values()
                .any(|attribute| matches!(attribute.kind, AttributeUseKind::Any(_)))
    }

    /// The wildcard that a node is, or the open content of a type.
    pub fn wildcard(&self, node: XsdNode) -> Option<&Wildcard> {
        match node {
            XsdNode::Particle(id) => match &self[id].term {
                ParticleTerm::Any(wildcard) => Some(wildcard),
                _ => None,
            },
            XsdNode::AttributeUse(id) => match &self[id].kind {
                AttributeUseKind::Any(wildcard) => Some(wildcard),
                _ => None,
            },
            XsdNode::Component(Component::Type(id)) => self[id].complex()?.open_content.as_ref(),
            XsdNode::Component(_) => None,
        }
    }

    pub fn annotations(&self, node: XsdNode) -> &Annotations {
        match node {
            XsdNode::Component(Component::Element(id)) => &self[id].annotations,
            // An attribute's annotations are those of its use.
            XsdNode::Component(Component::Attribute(_)) => const { &Annotations::NONE },
            XsdNode::Component(Component::Type(id)) => &self[id].annotations,
            XsdNode::Component(Component::Group(id)) => &self[id].annotations,
            XsdNode::Component(Component::AttributeGroup(id)) => &self[id].annotations,
            XsdNode::Particle(id) => &self[id].annotations,
            XsdNode::AttributeUse(id) => &self[id].annotations,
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

    /// A complex type after the complex types that it extends.
    pub fn lineage(&self, id: TypeId) -> Vec<&ComplexType> {
        let base = |&own: &TypeId| self[own].complex()?.content.base()?.defined();
        let mut lineage: Vec<&ComplexType> =
            std::iter::successors(Some(id), base).map_while(|own| self[own].complex()).collect();
        lineage.reverse();
        lineage
    }

    /// The sequence of particles that is the content model of a type.
    pub fn particles_of(&self, id: TypeId) -> Vec<ParticleId> {
        self.lineage(id).iter().filter_map(|complex| complex.content.particle()).collect()
    }

    /// The parts of the `xs:all` that a particle is, or that its group is.
    pub fn members_of_all(&self, id: ParticleId) -> Option<&[ParticleId]> {
        match &self[id].term {
            ParticleTerm::Model(Compositor::All, parts) => Some(parts),
            &ParticleTerm::Group(group)
                if matches!(self[self[group].particle].term, ParticleTerm::Model(..)) =>
            {
                self.members_of_all(self[group].particle)
            }
            _ => None,
        }
    }

    /// The elements in a namespace that a particle holds, if it is an `xs:all`.
    pub fn qualified_members(&self, particle: &Particle) -> impl Iterator<Item = ElementId> {
        let parts =
            if let ParticleTerm::Model(Compositor::All, parts) = &particle.term { &parts[..] } else { &[] };
        parts.iter().filter_map(|&part| match self[part].term {
            ParticleTerm::Element(element) if self[element].name.namespace != Symbol::EMPTY => Some(element),
            _ => None,
        })
    }

    /// Whether a top-level component stands for one of an XSD that exists already.
    pub fn is_external(&self, top_level: Component) -> bool {
        self[self[self.section_of(top_level)].file].is_external
    }

    /// The types of a declaration, or the types of the text from which a type is made.
    pub fn types_used_by(&self, user: Component) -> Vec<TypeRef> {
        match user {
            Component::Element(id) => self[id].typing.types().collect(),
            Component::Attribute(id) => vec![self[id].type_ref],
            Component::Type(id) => match &self[id].kind {
                TypeKind::Restriction(Restriction { base, .. })
                | TypeKind::List(base)
                | TypeKind::Complex(ComplexType { content: Content::Simple(base), .. }) => vec![*base],
                TypeKind::Union(members) => members.clone(),
                TypeKind::Complex(_) => Vec::new(),
            },
            Component::Group(_) | Component::AttributeGroup(_) => Vec::new(),
        }
    }

    /// The built-in type that a type is, or restricts.
    pub fn builtin_base(&self, type_ref: TypeRef) -> Option<Builtin> {
        match type_ref {
            TypeRef::Builtin(builtin) => Some(builtin),
            TypeRef::Defined(id) => match &self[id].kind {
                TypeKind::Restriction(restriction) => self.builtin_base(restriction.base),
                _ => None,
            },
        }
    }

    /// The values of an enumeration of strings, from which generators make constants.
    pub fn enumerated_names(&self, id: TypeId) -> Option<&[Enumerated]> {
        use Builtin::*;
        let TypeKind::Restriction(Restriction { base, values, .. }) = &self[id].kind else { return None };
        let base = self.builtin_base(*base)?;
        let is_text = matches!(base, String | NormalizedString | Token | Language | Name | NcName | NmToken);
        (is_text && !values.is_empty()).then_some(values)
    }

    /// The attributes of a list of uses and of the groups in it, in order.
    pub fn attributes_in(&self, uses: &[AttributeUseId]) -> Vec<(AttributeUseId, AttributeId)> {
        let mut pending: Vec<AttributeUseId> = uses.iter().rev().copied().collect();
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some(id) = pending.pop() {
            match self[id].kind {
                AttributeUseKind::Attribute { attribute, .. } => found.push((id, attribute)),
                AttributeUseKind::Group(group) if seen.insert(group) => {
                    pending.extend(self[group].attributes.iter().rev());
                }
                AttributeUseKind::Group(_) | AttributeUseKind::Any(_) => {}
            }
        }
        found
    }

    /// The complex type that is written inside an element's declaration.
    pub fn inner_complex_type(&self, element: ElementId) -> Option<TypeId> {
        let Typing::Fixed(type_ref) = self[element].typing else { return None };
        self.anonymous(type_ref).filter(|&id| self[id].complex().is_some())
    }

    /// The element that is all there is to a group.
    pub fn sole_element(&self, group: GroupId) -> Option<ElementId> {
        match self[self[group].particle] {
            Particle { term: ParticleTerm::Element(element), occurs: Occurs::ONCE, .. } => Some(element),
            _ => None,
        }
    }
}

/// The anonymous types that are used more than once.
pub fn shared_types(set: &SchemaSet) -> Vec<TypeId> {
    let mut is_shared: ArenaMap<TypeId, bool> = ArenaMap::default();
    let local_start =
        set.start.iter().filter(|&&id| set[id].global.is_none()).map(|&id| Component::Element(id));
    let mut pending: Vec<Component> = set.components().chain(local_start).collect();
    while let Some(root) = pending.pop() {
        set.walk(root, |node| {
            let XsdNode::Component(Component::Type(id)) = node else { return true };
            if set[id].global.is_none() && is_shared.insert(id, is_shared.contains_idx(id)).is_none() {
                pending.push(Component::Type(id));
            }
            false
        });
    }
    is_shared.iter().filter(|(_, shared)| **shared).map(|(id, _)| id).collect()
}

/// What `##other` means in a file with this target namespace.
pub fn other_than(namespace: Symbol) -> Namespaces {
    let mut list = vec![Symbol::EMPTY, namespace];
    list.dedup();
    Namespaces::AllBut(list)
}
