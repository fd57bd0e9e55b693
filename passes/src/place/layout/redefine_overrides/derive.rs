//! States a component as an extension or a restriction of its original, where XSD allows that.
//!
//! A restriction is claimed only in the plain cases on which validators agree.

use crate::ir::xsd::print::ComponentPrinter;
use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{
    AttributeUse, AttributeUseId, AttributeUseKind, ComplexType, Component, Compositor, Content, Enumerated,
    Group, Occurs, OrderedMap, Particle, ParticleId, ParticleTerm, Restriction, SchemaSet, Type, TypeKind,
    TypeRef, Typing,
};
use crate::support::datatypes::{Checker, Datatype, Facet, FacetKind};
use crate::support::quirks::datatypes::FORGETS_REDEFINED_FACETS;
use crate::support::quirks::structures::MISREADS_RECURSIVE_REDEFINITION;
use crate::support::target::Target;

/// The two sets that hold the new and the old form of a component.
pub struct Pair<'a> {
    pub new: &'a SchemaSet,
    pub old: &'a SchemaSet,
    pub target: Target,
}

/// What to do to the new form of a component, so that it can stand in `xs:redefine`.
pub enum Change {
    /// A restricted group or attribute group is written in full.
    None,
    /// These parts of this model group are the original group.
    ExtendGroup(ParticleId, Vec<ParticleId>),
    /// These attribute uses are added to the original group.
    ExtendAttributeGroup(Vec<AttributeUseId>),
    /// These particles and attribute uses are added to the original type.
    ExtendType(Vec<ParticleId>, Vec<AttributeUseId>),
    /// These facets are added to the original type.
    RestrictSimpleType(Vec<Facet>),
}

impl Pair<'_> {
    pub fn change(&self, new: Component, old: Component) -> Option<Change> {
        match (new, old) {
            (Component::Group(_), _)
                if self.target.avoids(MISREADS_RECURSIVE_REDEFINITION) && refers_to_itself(self.new, new) =>
            {
                None
            }
            (Component::Group(new), Component::Group(old)) => {
                let (new, old) = (self.new[new].particle, self.old[old].particle);
                self.extended_group(new, old)
                    .or_else(|| self.restricts_group(new, old).then_some(Change::None))
            }
            (Component::AttributeGroup(new), Component::AttributeGroup(old)) => {
                let (new, old) = (&self.new[new].attributes, &self.old[old].attributes);
                let extension = self.added_attributes(new, old).map(Change::ExtendAttributeGroup);
                extension.or_else(|| self.restricts_attributes(new, old).then_some(Change::None))
            }
            (Component::Type(new), Component::Type(old)) => {
                match (&self.new[new].kind, &self.old[old].kind) {
                    (TypeKind::Complex(new), TypeKind::Complex(old)) => self.extended_type(new, old),
                    (TypeKind::Restriction(new), TypeKind::Restriction(old)) => {
                        self.added_facets(new, old).map(Change::RestrictSimpleType)
                    }
                    _ => None,
                }
            }
            _ => None,
        }
    }

    fn texts(set: &SchemaSet, particles: &[ParticleId]) -> Vec<String> {
        particles.iter().map(|&particle| ComponentPrinter::exact(set).particle(particle)).collect()
    }

    fn same_type(&self, new: TypeRef, old: TypeRef) -> bool {
        ComponentPrinter::exact(self.new).type_ref(new) == ComponentPrinter::exact(self.old).type_ref(old)
    }

    /// Finds the whole of the old model group somewhere in the new one.
    fn extended_group(&self, new: ParticleId, old: ParticleId) -> Option<Change> {
        let (ParticleTerm::Model(compositor, parts), ParticleTerm::Model(old_compositor, old_parts)) =
            (&self.new[new].term, &self.old[old].term)
        else {
            return None;
        };
        let (have, wanted) = (Pair::texts(self.new, parts), Pair::texts(self.old, old_parts));
        let found: Option<Vec<ParticleId>> = match compositor {
            _ if compositor != old_compositor && wanted.len() > 1 => None,
            Compositor::Choice => {
                wanted.iter().map(|text| Some(parts[have.iter().position(|one| one == text)?])).collect()
            }
            _ => have
                .windows(wanted.len())
                .position(|run| run == wanted)
                .map(|at| parts[at..at + wanted.len()].to_vec()),
        };
        let here = found.map(|found| Change::ExtendGroup(new, found));
        here.or_else(|| parts.iter().find_map(|&part| self.extended_group(part, old)))
    }

    /// Whether the new group only drops elements, or lets them occur less freely.
    fn restricts_group(&self, new: ParticleId, old: ParticleId) -> bool {
        let (ParticleTerm::Model(compositor, parts), ParticleTerm::Model(old_compositor, old_parts)) =
            (&self.new[new].term, &self.old[old].term)
        else {
            return false;
        };
        let mut rest = parts.iter().peekable();
        (compositor == old_compositor || parts.len() == 1)
            && old_parts.iter().all(|&old| {
                plain_element(self.old, old).is_some()
                    && (rest.next_if(|&&new| self.restricts_element(new, old)).is_some()
                        || *old_compositor == Compositor::Choice
                        || self.old[old].occurs.min == 0)
            })
            && rest.next().is_none()
    }

    fn restricts_element(&self, new: ParticleId, old: ParticleId) -> bool {
        let occurs = self.old[old].occurs;
        plain_element(self.new, new) == plain_element(self.old, old)
            && occurs.or(self.new[new].occurs) == occurs
    }

    /// What the new list has besides all of the old one.
    fn added_attributes(
        &self,
        new: &[AttributeUseId],
        old: &[AttributeUseId],
    ) -> Option<Vec<AttributeUseId>> {
        let mut added: OrderedMap<String, AttributeUseId> =
            new.iter().map(|&id| (ComponentPrinter::exact(self.new).attribute_use(id), id)).collect();
        for &id in old {
            added.shift_remove(&ComponentPrinter::exact(self.old).attribute_use(id))?;
        }
        Some(added.into_values().collect())
    }

    /// Whether the new list only drops optional attributes, or requires them.
    fn restricts_attributes(&self, new: &[AttributeUseId], old: &[AttributeUseId]) -> bool {
        if new.iter().any(|&id| has_own_type(self.new, id)) {
            return false;
        }
        let (Some(new), Some(old)) = (plain_attributes(self.new, new), plain_attributes(self.old, old))
        else {
            return false;
        };
        new.keys().all(|text| old.contains_key(text))
            && old.iter().all(|(text, &required)| !required || new.get(text) == Some(&true))
    }

    fn extended_type(&self, new: &ComplexType, old: &ComplexType) -> Option<Change> {
        let is_mixed = |content| matches!(content, Content::Elements { mixed: true, .. });
        let same_base = match (new.content.base(), old.content.base()) {
            (Some(new), Some(old)) => self.same_type(new, old),
            (new, old) => new.is_none() && old.is_none(),
        };
        let is_plain = |one: &ComplexType| one.assertions.is_empty() && one.open_content.is_none();
        let (parts, old_parts) = (in_sequence(self.new, new.content), in_sequence(self.old, old.content));
        let fits = same_base
            && is_mixed(new.content) == is_mixed(old.content)
            && is_plain(new)
            && is_plain(old)
            && !parts.iter().any(|&part| self.new.members_of_all(part).is_some())
            && Pair::texts(self.new, &parts).starts_with(&Pair::texts(self.old, &old_parts));
        let attributes = self.added_attributes(&new.attributes, &old.attributes).filter(|_| fits)?;
        Some(Change::ExtendType(parts[old_parts.len()..].to_vec(), attributes))
    }

    /// The facets that the new restriction adds, if it has the same base, keeps or tightens each facet and
    /// adds no value. XSD wants each bound and each value of a restriction to be valid in its base.
    fn added_facets(&self, new: &Restriction, old: &Restriction) -> Option<Vec<Facet>> {
        let is_added =
            |facet: &&Facet| self.target.avoids(FORGETS_REDEFINED_FACETS) || !old.facets.contains(facet);
        let added: Vec<Facet> = new.facets.iter().filter(is_added).cloned().collect();
        let datatype = match old.base {
            TypeRef::Builtin(base) => Some(Datatype { base, facets: old.facets.clone() }),
            _ => None,
        };
        let mut checker = Checker::default();
        let has_valid_bounds = added
            .iter()
            .filter(|facet| facet.kind.is_bound())
            .all(|bound| datatype.as_ref().is_some_and(|datatype| checker.accepts(datatype, &bound.value)));
        let is_old_value = |Enumerated { literal, .. }: &Enumerated| match &datatype {
            _ if literal.namespace.is_some() => old.values.is_empty() && old.facets.is_empty(),
            Some(datatype) if old.values.is_empty() => {
                checker.includes_value(datatype, literal.base, &literal.text)
            }
            _ => old.values.iter().any(|one| one.literal == *literal),
        };
        let is_narrower = if new.values.is_empty() {
            old.values.is_empty()
                && old.facets.iter().all(|old| new.facets.iter().any(|new| tightens(new, old)))
        } else {
            new.values.iter().all(is_old_value)
        };
        let has_same_base = self.new.anonymous(new.base).is_none() && self.same_type(new.base, old.base);
        (has_same_base && old.assertions.is_empty() && has_valid_bounds && is_narrower).then_some(added)
    }
}

fn refers_to_itself(set: &SchemaSet, component: Component) -> bool {
    let mut found = false;
    set.walk(component, |node| {
        found |= node == XsdNode::Component(component);
        !found
    });
    found
}

/// A bound counts as tighter, since it is also checked to lie within the old ones.
fn tightens(new: &Facet, old: &Facet) -> bool {
    new.kind == old.kind
        && match new.kind {
            FacetKind::Pattern => new.value == old.value,
            kind => kind.is_bound() || kind.allows(new.count().cmp(&old.count())),
        }
}

/// The text of an element particle's term, if a second one with that text would have the same type.
fn plain_element(set: &SchemaSet, particle: ParticleId) -> Option<String> {
    let ParticleTerm::Element(id) = set[particle].term else { return None };
    let is_plain = match set[id].typing {
        Typing::Fixed(type_ref) => set[id].global.is_some() || set.anonymous(type_ref).is_none(),
        Typing::Ur(_) | Typing::Alternatives(_) | Typing::Abstract(_) => false,
    };
    is_plain.then(|| ComponentPrinter::exact(set).element_use(id))
}

/// The attributes of a list by their text, with whether each is required. It fails on other uses.
fn plain_attributes(set: &SchemaSet, uses: &[AttributeUseId]) -> Option<OrderedMap<String, bool>> {
    let entry = |&id: &AttributeUseId| match set[id].kind {
        AttributeUseKind::Attribute { attribute, required, .. } => {
            Some((ComponentPrinter::exact(set).component(Component::Attribute(attribute)), required))
        }
        _ => None,
    };
    uses.iter().map(entry).collect()
}

/// Whether an attribute use has a type that no other use can have.
fn has_own_type(set: &SchemaSet, id: AttributeUseId) -> bool {
    matches!(set[id].kind, AttributeUseKind::Attribute { attribute, .. }
        if set[attribute].global.is_none() && set.anonymous(set[attribute].type_ref).is_some())
}

/// The particles of which the content is a sequence.
fn in_sequence(set: &SchemaSet, content: Content) -> Vec<ParticleId> {
    match content.particle().map(|particle| (particle, &set[particle])) {
        Some((
            _,
            Particle { term: ParticleTerm::Model(Compositor::Sequence, parts), occurs: Occurs::ONCE, .. },
        )) => parts.to_vec(),
        Some((particle, _)) => vec![particle],
        None => Vec::new(),
    }
}

impl Change {
    /// Splits the component in two. What it has in common with its original goes into a component of the same
    /// name, which stands in no file. A reference to that is written as `xs:redefine` wants it, and the whole
    /// still means what it did.
    pub fn apply(self, set: &mut SchemaSet, component: Component) {
        match (self, component) {
            (Change::ExtendGroup(model, mut kept), Component::Group(id)) => {
                let Particle { term: ParticleTerm::Model(compositor, parts), span, .. } = &mut set[model]
                else {
                    return;
                };
                let (compositor, span, first) = (*compositor, *span, kept[0]);
                parts.retain(|part| !kept[1..].contains(part));
                kept[0] = set.particles.alloc(set[first].clone());
                let particle =
                    set.particles.alloc(Particle::once(ParticleTerm::Model(compositor, kept.into()), span));
                let original = set.groups.alloc(Group { particle, ..set[id].clone() });
                set[first] = Particle::once(ParticleTerm::Group(original), span);
            }
            (Change::ExtendAttributeGroup(added), Component::AttributeGroup(id)) => {
                let mut original = set[id].clone();
                original.attributes.retain(|one| !added.contains(one));
                let kind = AttributeUseKind::Group(set.attribute_groups.alloc(original));
                let reference = AttributeUse { kind, span: set[id].span, annotations: Default::default() };
                set[id].attributes = [set.attribute_uses.alloc(reference)].into_iter().chain(added).collect();
            }
            (Change::ExtendType(parts, attributes), Component::Type(id)) => {
                let Some(mut kept) = set[id].complex().cloned() else { return };
                kept.attributes.retain(|one| !attributes.contains(one));
                let mut kept_parts = in_sequence(set, kept.content);
                kept_parts.retain(|one| !parts.contains(one));
                let span = set[id].span;
                let [kept_particle, particle] = [kept_parts, parts].map(|parts| {
                    let sequence = ParticleTerm::Model(Compositor::Sequence, parts.into());
                    (!sequence.parts().is_empty())
                        .then(|| set.particles.alloc(Particle::once(sequence, span)))
                });
                if let Content::Elements { particle, .. } = &mut kept.content {
                    *particle = kept_particle;
                }
                let original = set.types.alloc(Type { kind: TypeKind::Complex(kept), ..set[id].clone() });
                if let TypeKind::Complex(complex) = &mut set[id].kind {
                    complex.attributes = attributes.into();
                    complex.content = match complex.content {
                        Content::Simple(_) => Content::Simple(TypeRef::Defined(original)),
                        Content::Elements { mixed, .. } => {
                            Content::Elements { base: Some(original), particle, mixed }
                        }
                    };
                }
            }
            (Change::RestrictSimpleType(facets), Component::Type(id)) => {
                let original = set.types.alloc(set[id].clone());
                if let TypeKind::Restriction(restriction) = &mut set[id].kind {
                    (restriction.base, restriction.facets) = (TypeRef::Defined(original), facets.into());
                }
            }
            _ => {}
        }
    }
}
