//! `select-complex-types`: makes one named complex type of a definition's attributes and content.
//!
//! A definition qualifies if it has content, and attributes or text besides, and if every use of it can
//! be an extension: its content comes first, its attributes come with it, and the user agrees on
//! `mixed`. A type that adds nothing to its base is replaced by the base.
//!
//! ```text
//! group d = a+                                  type d = { a+, @n }
//! attributeGroup d = @n                   =>    element e: d
//! element e: { group d, attributeGroup d }      element f: { extends d, b }
//! element f: { group d, b, attributeGroup d }
//! ```

use la_arena::ArenaMap;
use rustc_hash::FxHashMap;
use thin_vec::ThinVec;

use crate::analysis::legal_models::LegalModels;
use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{
    AttributeGroupId, AttributeUseId, AttributeUseKind, ComplexType, Component, Compositor, Content, Global,
    GroupId, Occurs, ParticleId, ParticleTerm, Restriction, SchemaSet, SectionId, Type, TypeId, TypeKind,
    TypeRef,
};
use crate::support::annotations::Annotations;
use crate::support::datatypes::Builtin;
use crate::support::quirks::structures::LOSES_FOREIGN_EXTENSION;
use crate::support::session::Session;
use crate::support::target::Target;

pub fn run(set: &mut SchemaSet, session: &mut Session) {
    let mut candidates: ArenaMap<SectionId, Candidate> = set
        .sections
        .iter()
        .filter_map(|(section, _)| Some((section, Candidate::of(set, section)?)))
        .collect();
    if candidates.iter().next().is_none() {
        return;
    }
    let uses = find_uses(set, &candidates, session.options.target);
    discard_unfit(set, &mut candidates, &uses, session.options.target);

    let types: ArenaMap<SectionId, TypeId> = candidates
        .iter()
        .map(|(section, candidate)| (section, candidate.become_type(set, section)))
        .collect();
    let mut aliases = ArenaMap::default();
    for Use { user, base, .. } in uses {
        let Some(&base_type) = types.get(base) else { continue };
        let id = match user {
            User::Type(id) => id,
            User::Definition(section) => types[section],
        };
        if extend(set, id, base_type, &candidates[base]) && matches!(user, User::Type(_)) {
            aliases.insert(id, base_type);
        }
    }
    replace_aliases(set, &aliases);
}

/// The parts of a definition.
struct Candidate {
    body: Body,
    attributes: Option<AttributeGroupId>,
}

#[derive(Clone, Copy)]
enum Body {
    Group(GroupId),
    Simple(TypeId),
    Text,
}

#[derive(Clone, Copy)]
enum User {
    Type(TypeId),
    Definition(SectionId),
}

/// A use of a candidate that can become an extension.
struct Use {
    user: User,
    base: SectionId,
}

impl Candidate {
    fn of(set: &SchemaSet, section: SectionId) -> Option<Candidate> {
        let name = set[section].name?;
        let (mut body, mut attributes) = (None, None);
        for &component in set[section].components.iter().filter(|&&one| set.name_of(one).local == name) {
            match component {
                Component::Group(id) if body.is_none() => body = Some(Body::Group(id)),
                Component::Type(id) if body.is_none() => body = Some(Body::Simple(id)),
                Component::Group(_) | Component::Type(_) => return None,
                Component::AttributeGroup(id) => attributes = Some(id),
                Component::Element(_) | Component::Attribute(_) => {}
            }
        }
        let body = body.or(attributes.filter(|&id| set[id].mixed).map(|_| Body::Text))?;
        let is_mixed = matches!(body, Body::Group(id) if set[id].mixed);
        (is_mixed || attributes.is_some()).then_some(Candidate { body, attributes })
    }

    fn parts(&self) -> impl Iterator<Item = Component> {
        let body = match self.body {
            Body::Group(id) => Some(Component::Group(id)),
            Body::Simple(id) => Some(Component::Type(id)),
            Body::Text => None,
        };
        body.into_iter().chain(self.attributes.map(Component::AttributeGroup))
    }

    /// What it would hold as a complex type.
    fn content(&self, set: &SchemaSet) -> Content {
        match self.body {
            Body::Group(id) => {
                Content::Elements { base: None, particle: Some(set[id].particle), mixed: set[id].mixed }
            }
            Body::Simple(id) => Content::Simple(renamed(set, id).unwrap_or(TypeRef::Defined(id))),
            Body::Text => Content::Simple(TypeRef::Builtin(Builtin::String)),
        }
    }

    fn attribute_uses<'a>(&self, set: &'a SchemaSet) -> &'a [AttributeUseId] {
        self.attributes.map_or(&[], |id| &set[id].attributes)
    }

    fn is_base_of(&self, set: &SchemaSet, content: Content, attributes: &[AttributeUseId]) -> bool {
        let content_fits = match (self.body, content) {
            (Body::Group(id), Content::Elements { particle: Some(particle), mixed, .. }) => {
                mixed == set[id].mixed && leading_group(set, particle) == Some(id)
            }
            (Body::Simple(id), Content::Simple(base)) => base == TypeRef::Defined(id),
            (Body::Text, Content::Simple(base)) => base == TypeRef::Builtin(Builtin::String),
            _ => false,
        };
        content_fits && (self.attributes.is_none() || attributes.iter().any(|&id| self.is_used_by(set, id)))
    }

    fn is_used_by(&self, set: &SchemaSet, id: AttributeUseId) -> bool {
        matches!(set[id].kind, AttributeUseKind::Group(group) if Some(group) == self.attributes)
    }

    fn become_type(&self, set: &mut SchemaSet, section: SectionId) -> TypeId {
        let (content, attributes) = (self.content(set), self.attribute_uses(set).into());
        let first = self.parts().next().expect("a candidate has parts");
        let global = Global { name: set.name_of(first).local, section };
        let mut annotations = Annotations::NONE;
        for part in self.parts() {
            annotations.absorb(set.annotations(XsdNode::Component(part)));
            set.remove(part);
        }
        let span = match self.body {
            Body::Group(id) => set[set[id].particle].span,
            _ => set[self.attributes.expect("only a group qualifies without attributes")].span,
        };
        // The base of an extension needs a name, and the complex type has taken the definition's.
        if let (Body::Simple(id), Content::Simple(base)) = (self.body, content)
            && base == TypeRef::Defined(id)
        {
            set[id].annotations = Annotations::NONE;
            set.name_type(id);
        }
        let kind = TypeKind::Complex(ComplexType { content, attributes, ..ComplexType::default() });
        let id = set.types.alloc(Type { annotations, ..Type::new(kind, section, span) });
        set.place(Component::Type(id), global);
        set.move_to_front(Component::Type(id));
        id
    }
}

/// The type to which a simple type only gives another name.
fn renamed(set: &SchemaSet, id: TypeId) -> Option<TypeRef> {
    match &set[id].kind {
        TypeKind::Restriction(Restriction { base, facets, values, assertions })
            if facets.is_empty() && values.is_empty() && assertions.is_empty() =>
        {
            Some(*base)
        }
        _ => None,
    }
}

/// The group with which a particle always begins.
fn leading_group(set: &SchemaSet, id: ParticleId) -> Option<GroupId> {
    match &set[id].term {
        _ if set[id].occurs != Occurs::ONCE => None,
        ParticleTerm::Group(group) => Some(*group),
        ParticleTerm::Model(Compositor::Sequence, parts) => leading_group(set, *parts.first()?),
        _ => None,
    }
}

fn find_uses(set: &SchemaSet, candidates: &ArenaMap<SectionId, Candidate>, target: Target) -> Vec<Use> {
    let base_of = |user: SectionId, content: Content, attributes: &[AttributeUseId]| {
        let by_content = content.particle().and_then(|particle| leading_group(set, particle));
        let by_attributes = attributes.iter().filter_map(|&id| match set[id].kind {
            AttributeUseKind::Group(group) => Some(set[group].global.section),
            _ => None,
        });
        by_content.map(|group| set[group].global.section).into_iter().chain(by_attributes).find(|&section| {
            let is_foreign = set.namespace_of(section) != set.namespace_of(user);
            candidates.get(section).is_some_and(|candidate| {
                let may_be_lost = is_foreign
                    && matches!(candidate.body, Body::Group(_))
                    && target.avoids(LOSES_FOREIGN_EXTENSION);
                !may_be_lost && candidate.is_base_of(set, content, attributes)
            })
        })
    };
    let mut uses = Vec::new();
    set.walk_all(|root, node| {
        if let XsdNode::Component(Component::Type(id)) = node
            && let Some(ComplexType { content, attributes, open_content: None, .. }) = set[id].complex()
        {
            uses.extend(
                base_of(set.section_of(root), *content, attributes)
                    .map(|base| Use { user: User::Type(id), base }),
            );
        }
    });
    for (section, candidate) in candidates.iter() {
        let base = base_of(section, candidate.content(set), candidate.attribute_uses(set));
        uses.extend(base.map(|base| Use { user: User::Definition(section), base }));
    }
    uses
}

/// Keeps the candidates to which nothing refers but types that can extend them.
fn discard_unfit(
    set: &SchemaSet,
    candidates: &mut ArenaMap<SectionId, Candidate>,
    uses: &[Use],
    target: Target,
) {
    let mut references: FxHashMap<Component, usize> = FxHashMap::default();
    for root in set.components() {
        set.walk(root, |node| {
            if let XsdNode::Component(component) = node
                && set.global(component).is_some_and(|global| candidates.contains_idx(global.section))
            {
                *references.entry(component).or_default() += 1;
            }
            true
        });
    }
    let mut extensions: ArenaMap<SectionId, usize> = ArenaMap::default();
    let mut bases = ArenaMap::default();
    for &Use { user, base } in uses {
        *extensions.entry(base).or_default() += 1;
        if let User::Definition(section) = user {
            bases.insert(section, base);
        }
    }
    let mut models = LegalModels::new(set, target);
    let mut is_fit = |section, candidate: &Candidate| {
        let count = extensions.get(section);
        // Only types have been made deterministic, and no type vouches for a definition that none uses.
        let mut is_legal = || models.is_legal(candidate.content(set).particle().as_slice());
        candidate.parts().all(|part| references.get(&part) == count) && (count.is_some() || is_legal())
    };
    let mut unfit: Vec<SectionId> = candidates
        .iter()
        .filter(|(section, one)| !is_fit(*section, one))
        .map(|(section, _)| section)
        .collect();
    while let Some(section) = unfit.pop() {
        if candidates.remove(section).is_some() {
            unfit.extend(bases.get(section));
        }
    }
}

/// Takes out of a type what its base now gives it. Returns whether nothing is left.
fn extend(set: &mut SchemaSet, id: TypeId, base: TypeId, parts: &Candidate) -> bool {
    let TypeKind::Complex(complex) = &mut set[id].kind else { return false };
    let mut complex = std::mem::take(complex);
    let mut stray = Annotations::NONE;
    if let Some(index) = complex.attributes.iter().position(|&one| parts.is_used_by(set, one)) {
        stray.absorb(&set[complex.attributes.remove(index)].annotations);
    }
    complex.content = match complex.content {
        Content::Simple(_) => Content::Simple(TypeRef::Defined(base)),
        Content::Elements { particle, mixed, .. } => {
            let particle = particle.and_then(|particle| without_first(set, particle, &mut stray));
            Content::Elements { base: Some(base), particle, mixed }
        }
    };
    let adds_nothing = complex.attributes.is_empty()
        && complex.content.particle().is_none()
        && complex.assertions.is_empty();
    set[id].kind = TypeKind::Complex(complex);
    set[id].annotations.absorb(&stray);
    adds_nothing
}

fn without_first(set: &mut SchemaSet, id: ParticleId, stray: &mut Annotations) -> Option<ParticleId> {
    let mut parts = ThinVec::from(set[id].term.parts());
    if parts.first().is_some_and(|&first| without_first(set, first, stray).is_none()) {
        parts.remove(0);
    }
    if parts.is_empty() {
        stray.absorb(&set[id].annotations);
        return None;
    }
    set[id].term = ParticleTerm::Model(Compositor::Sequence, parts);
    Some(id)
}

fn replace_aliases(set: &mut SchemaSet, aliases: &ArenaMap<TypeId, TypeId>) {
    for element in set.elements.values_mut() {
        for type_ref in element.typing.types_mut() {
            if let TypeRef::Defined(id) = *type_ref
                && let Some(&base) = aliases.get(id)
            {
                *type_ref = TypeRef::Defined(base);
                element.annotations.absorb(&set.types[id].annotations);
            }
        }
    }
    for (id, _) in aliases.iter() {
        if set[id].global.is_some() {
            set.remove(Component::Type(id));
        }
    }
}
