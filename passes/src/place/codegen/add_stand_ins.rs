//! `add-stand-ins`: with the profile and JAXB bindings, gives an interleave a property for each child.
//!
//! Children that repeat in any order can only be a repeated choice, of which xjc makes one untyped list.
//! JAXB reads children in any order, though. So such a type gets a second one that lists them in a
//! sequence. No element has that type: the bindings tell xjc to use its class for the first. Needs named
//! classes.
//!
//! ```text
//! element boot: { (opt | env)* }    =>    element boot: BootType
//!                                         type BootType = { (opt | env)* }
//!                                         type BootProperties = { (opt*, env?) }
//! ```

use rustc_hash::{FxHashMap, FxHashSet};
use thin_vec::ThinVec;

use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{
    AttributeUseId, AttributeUseKind, Companions, ComplexType, Component, Compositor, Content, Element,
    Global, Occurs, Particle, ParticleTerm, SchemaSet, StandIn, Type, TypeId, TypeKind, TypeRef,
};
use crate::support::annotations::Annotations;
use crate::support::identifiers::{Claim, Scopes, pascal_case, qualified_by};
use crate::support::names::{QName, Symbol};
use crate::support::session::Session;

pub fn run(set: &mut SchemaSet, companions: &mut Companions, _: &mut Session) {
    if companions.unordered.is_empty() {
        return;
    }
    let bound = tied_to_their_classes(set);
    let mut scopes = Scopes::default();
    let mut wanted = Vec::new();
    for root in set.components() {
        scopes.reserve(0, &set.names[set.name_of(root).local]);
        let id = match root {
            Component::Element(element) => set.inner_complex_type(element),
            Component::Type(id) => Some(id),
            _ => None,
        };
        let id = id.filter(|id| !bound.contains(&Component::Type(*id)) && !bound.contains(&root));
        wanted.extend(id.and_then(|id| {
            Some((root, id, children_in_sequence(set, root, id, companions.unordered.get(&id)?)?))
        }));
    }
    for (root, real, children) in wanted {
        let (section, class) = (set.section_of(root), set.name_of(root));
        let stem = pascal_case(&set.names[class.local]);
        let mut name_type = |set: &mut SchemaSet, id, word| {
            let claim = Claim { scopes: vec![0], candidates: vec![qualified_by(&stem, word)] };
            let name = set.names.intern(&scopes.settle(&[claim])[0]);
            set.place(Component::Type(id), Global { name, section });
        };
        // xjc forgets an element whose own anonymous type is bound to another class.
        if set[real].global.is_none() {
            name_type(set, real, "Type");
        }
        let stand_in = with_children(set, real, children);
        name_type(set, stand_in, "Properties");
        companions.stand_ins.push(StandIn { real, stand_in, class });
    }
}

/// The types that others extend, and what another namespace uses. A binding cannot name the package of a
/// class, since `xjc -p` may change that.
fn tied_to_their_classes(set: &SchemaSet) -> FxHashSet<Component> {
    let mut tied = FxHashSet::default();
    for root in set.components() {
        let here = set.name_of(root).namespace;
        let is_foreign = |other| set.global(other).is_some() && set.name_of(other).namespace != here;
        let (mut pending, mut seen) = (vec![root], FxHashSet::default());
        while let Some(user) = pending.pop() {
            set.walk(user, |node| {
                let XsdNode::Component(other) = node else { return true };
                match other {
                    // The users of a group get its members as their own properties.
                    Component::Group(_) => pending.extend(seen.insert(other).then_some(other)),
                    Component::Element(id) if is_foreign(other) => {
                        tied.extend(set[id].typing.types().filter_map(TypeRef::defined).map(Component::Type));
                    }
                    Component::Type(_) if is_foreign(other) => _ = tied.insert(other),
                    _ => {}
                }
                true
            });
        }
    }
    let bases = set.types.values().filter_map(|one| one.complex()?.content.base()?.defined());
    tied.extend(bases.map(Component::Type));
    tied
}

/// The particles for a stand-in, if the type has a list of children that are unordered in the source.
fn children_in_sequence(
    set: &SchemaSet,
    root: Component,
    id: TypeId,
    counts: &[(QName, Occurs)],
) -> Option<Vec<Particle>> {
    let Content::Elements { base: None, particle: Some(particle), mixed: false } = set[id].complex()?.content
    else {
        return None;
    };
    let here = set.name_of(root).namespace;
    let (mut members, mut has_list) = (FxHashMap::<QName, &Particle>::default(), false);
    let mut pending = vec![(particle, false)];
    while let Some((id, is_in_list)) = pending.pop() {
        let is_list = is_in_list || set[id].occurs.max != Some(1);
        match &set[id].term {
            &ParticleTerm::Element(element) => {
                let Element { name, global, .. } = set[element];
                has_list |= is_in_list;
                (global.is_some() || [here, Symbol::EMPTY].contains(&name.namespace)).then_some(())?;
                members.insert(name, &set[id]);
            }
            ParticleTerm::Any(_) => return None,
            ParticleTerm::Group(group) => pending.push((set[*group].particle, is_list)),
            ParticleTerm::Model(_, parts) => pending.extend(parts.iter().map(|&part| (part, is_list))),
        }
    }
    let child = |&(name, occurs)| {
        Some(Particle { occurs, annotations: Annotations::NONE, ..(*members.get(&name)?).clone() })
    };
    counts
        .iter()
        .map(child)
        .collect::<Option<Vec<_>>>()
        .filter(|all| has_list && all.len() == members.len() && all.len() > 1)
}

/// A type with the attributes and the documentation of `real`.
fn with_children(set: &mut SchemaSet, real: TypeId, children: Vec<Particle>) -> TypeId {
    let mut parts = ThinVec::new();
    for mut child in children {
        if let ParticleTerm::Element(element) = &mut child.term
            && set[*element].global.is_none()
        {
            *element = set.elements.alloc(Element { constraints: ThinVec::new(), ..set[*element].clone() });
            copy_anonymous_types(set, Component::Element(*element));
        }
        parts.push(set.particles.alloc(child));
    }
    let sequence = Particle::once(ParticleTerm::Model(Compositor::Sequence, parts), set[real].span);
    let content =
        Content::Elements { base: None, particle: Some(set.particles.alloc(sequence)), mixed: false };
    let mut attributes: ThinVec<AttributeUseId> =
        set[real].complex().map(|own| own.attributes.clone()).unwrap_or_default();
    for id in &mut attributes {
        let mut copy = set[*id].clone();
        if let AttributeUseKind::Attribute { attribute, .. } = &mut copy.kind
            && set[*attribute].global.is_none()
        {
            *attribute = set.attributes.alloc(set[*attribute].clone());
            copy_anonymous_types(set, Component::Attribute(*attribute));
        }
        *id = set.attribute_uses.alloc(copy);
    }
    let kind = TypeKind::Complex(ComplexType { content, attributes, ..ComplexType::default() });
    set.types.alloc(Type { global: None, kind, ..set[real].clone() })
}

/// A type without a name has one user.
fn copy_anonymous_types(set: &mut SchemaSet, user: Component) {
    for (index, used) in set.types_used_by(user).into_iter().enumerate() {
        if let Some(id) = set.anonymous(used) {
            let copy = set.types.alloc(set[id].clone());
            *set.types_used_by_mut(user)[index] = TypeRef::Defined(copy);
            copy_anonymous_types(set, Component::Type(copy));
        }
    }
}
