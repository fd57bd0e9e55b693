//! `move-foreign`: moves each declaration to a file of its own namespace.
//!
//! A file can declare only names in its target namespace or in none. A foreign local element moves
//! into a bridging group, with the whole `xs:all` if it is in one. A foreign attribute becomes global;
//! if its name has further types, each of those moves into a bridging attribute group together with its
//! `use`. So does its first type if a validator would apply a global one below a wildcard. Needs shared
//! types named.
//!
//! ```text
//! type t = { element p:a, @p:x?: xs:int }    =>    type t = { group p:t.a.element, @p:x? }
//!                                                  group p:t.a.element = element p:a
//!                                                  attribute p:x: xs:int
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::xsd::naming::Space;
use crate::ir::xsd::type_key::TypeKey;
use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{
    Attribute, AttributeId, AttributeUse, AttributeUseId, AttributeUseKind, Component, Element, ElementId,
    Global, GroupId, OrderedMap, Particle, ParticleTerm, SchemaSet, SectionId, TypeKind, TypeRef,
};
use crate::support::annotations::Annotations;
use crate::support::datatypes::Builtin;
use crate::support::names::{QName, Symbol};
use crate::support::options::ProcessContents;
use crate::support::quirks::structures::CHECKS_SKIPPED_ATTRIBUTES;
use crate::support::session::Session;

pub fn run(set: &mut SchemaSet, session: &mut Session) {
    // With one namespace nothing is foreign.
    let names = set
        .elements
        .values()
        .map(|element| element.name)
        .chain(set.attributes.values().map(|attribute| attribute.name));
    let mut namespaces = names.map(|name| name.namespace).filter(|&namespace| namespace != Symbol::EMPTY);
    if namespaces.next().is_none_or(|first| {
        namespaces.chain(set.files.values().map(|file| file.namespace)).all(|other| other == first)
    }) {
        return;
    }
    move_elements(set);
    let skips = session.options.any_process_contents == ProcessContents::Skip;
    let is_checked = skips && session.options.target.avoids(CHECKS_SKIPPED_ATTRIBUTES);
    move_attributes(set, is_checked && has_element_wildcard(set));
}

fn has_element_wildcard(set: &SchemaSet) -> bool {
    let mut found = false;
    set.walk_all(|_, node| found |= matches!(node, XsdNode::Particle(_)) && set.wildcard(node).is_some());
    found
}

fn is_foreign(set: &SchemaSet, name: QName, root: Component) -> bool {
    name.namespace != Symbol::EMPTY && name.namespace != set.name_of(root).namespace
}

fn move_elements(set: &mut SchemaSet) {
    let mut bridges: FxHashMap<ElementId, GroupId> = FxHashMap::default();
    let mut pending: Vec<Component> = set.components().collect();
    // A definition that is one foreign element is its own bridge.
    for &root in &pending {
        if let Component::Group(group) = root
            && let Some(element) = set.sole_element(group)
            && set[element].global.is_none()
            && is_foreign(set, set[element].name, root)
        {
            let section = set.principal(set[element].name.namespace);
            set.remove(root);
            set.place(root, Global { section, ..set[group].global });
            bridges.entry(element).or_insert(group);
        }
    }
    let mut next = 0;
    while let Some(&root) = pending.get(next) {
        next += 1;
        let mut foreign = Vec::new();
        set.walk(root, |node| {
            let XsdNode::Particle(particle) = node else { return true };
            let must_move = |&element: &ElementId| {
                set[element].global.is_none() && is_foreign(set, set[element].name, root)
            };
            let found = match set[particle].term {
                ParticleTerm::Element(element) => Some(element).filter(must_move),
                _ => set.qualified_members(&set[particle]).find(must_move),
            };
            foreign.extend(found.map(|element| (particle, element)));
            found.is_none()
        });
        for (particle, element) in foreign {
            let (Element { name, home, .. }, Particle { term, span, .. }) =
                (set[element].clone(), set[particle].clone());
            let is_all = matches!(term, ParticleTerm::Model(..));
            let bridge = bridges.get(&element).copied().filter(|_| !is_all).unwrap_or_else(|| {
                let section = set.principal(name.namespace);
                let wanted = set.describe(home, Some(name.local), if is_all { "all" } else { "element" });
                let global = set.invent(Space::Group, section, &wanted);
                let group = set.add_group(global, Particle::once(term, span));
                // Its content is now in another file, where other names are foreign.
                pending.push(Component::Group(group));
                group
            });
            bridges.extend((!is_all).then_some((element, bridge)));
            set[particle].term = ParticleTerm::Group(bridge);
        }
    }
}

/// A foreign attribute where it is used.
struct Use {
    id: AttributeUseId,
    attribute: AttributeId,
    root: Component,
}

/// With `globals_reach_wildcards`, a global attribute would also restrict the elements that a wildcard skips.
fn move_attributes(set: &mut SchemaSet, globals_reach_wildcards: bool) {
    let mut by_name: OrderedMap<QName, OrderedMap<TypeKey, Vec<Use>>> = OrderedMap::default();
    set.walk_all(|root, node| {
        if let XsdNode::AttributeUse(id) = node
            && let AttributeUseKind::Attribute { attribute, .. } = set[id].kind
            && set[attribute].global.is_none()
            && is_foreign(set, set[attribute].name, root)
        {
            let variants = by_name.entry(set[attribute].name).or_default();
            variants.entry(TypeKey::of(set, set[attribute].type_ref)).or_default().push(Use {
                id,
                attribute,
                root,
            });
        }
    });
    for (name, variants) in by_name {
        let section = set.principal(name.namespace);
        let mut variants: Vec<Vec<Use>> = variants.into_values().collect();
        variants.sort_by_key(|uses| std::cmp::Reverse(uses.len()));
        for uses in &variants {
            for other in &uses[1..] {
                absorb_annotations(set, set[uses[0].attribute].type_ref, set[other.attribute].type_ref);
            }
        }
        // After `unite-xml-attributes` these differ only in their spelling.
        if name.namespace == Symbol::XML_NAMESPACE {
            variants = vec![variants.into_iter().flatten().collect()];
        }
        let global = variants[0][0].attribute;
        if globals_reach_wildcards && !may_apply_everywhere(set, global) {
            variants.iter().for_each(|uses| bridge_attributes(set, uses, section));
            continue;
        }
        set.place(Component::Attribute(global), Global { name: name.local, section });
        for one in &variants[0] {
            if let AttributeUseKind::Attribute { attribute, .. } = &mut set[one.id].kind {
                *attribute = global;
            }
        }
        for uses in &variants[1..] {
            bridge_attributes(set, uses, section);
        }
    }
}

/// Whether an attribute allows any text, or is one of the `xml` namespace with its usual type. Editors put the
/// W3C's `xml.xsd` in the place of ours, and a reference to a group would not load with that.
fn may_apply_everywhere(set: &SchemaSet, id: AttributeId) -> bool {
    use Builtin::*;
    let Attribute { name, type_ref, .. } = set[id];
    let usual: &[Builtin] = match &set.names[name.local] {
        _ if name.namespace != Symbol::XML_NAMESPACE => &[],
        "lang" => &[Language, NmToken],
        "base" => &[AnyUri],
        "id" => &[Id, NcName],
        _ => return true,
    };
    let (mut pending, mut seen) = (vec![type_ref], FxHashSet::default());
    while let Some(type_ref) = pending.pop() {
        match type_ref {
            TypeRef::Builtin(base) if base.is_any_string() || usual.contains(&base) => return true,
            TypeRef::Defined(id) if seen.insert(id) => match &set[id].kind {
                TypeKind::Restriction(own) if own.facets.is_empty() && own.values.is_empty() => {
                    pending.push(own.base)
                }
                TypeKind::Union(members) => pending.extend(members),
                _ => {}
            },
            _ => {}
        }
    }
    false
}

/// Moves attributes with one name and type. A reference to a group has no `use`, so the group holds it.
fn bridge_attributes(set: &mut SchemaSet, uses: &[Use], section: SectionId) {
    let mut bridges = FxHashMap::default();
    for one in uses {
        let AttributeUse { kind, span, .. } = set[one.id].clone();
        let AttributeUseKind::Attribute { required, default, .. } = kind.clone() else { continue };
        let bridge = *bridges.entry((required, default)).or_insert_with(|| {
            let name =
                set.describe(set.section_of(one.root), Some(set[one.attribute].name.local), "attribute");
            let global = set.invent(Space::AttributeGroup, section, &name);
            set.add_attribute_group(global, AttributeUse { kind, span, annotations: Annotations::NONE })
        });
        set[one.id].kind = AttributeUseKind::Group(bridge);
    }
}

/// Gives each part of `kept` the annotations of that part of `gone`, which has the same shape.
fn absorb_annotations(set: &mut SchemaSet, kept: TypeRef, gone: TypeRef) {
    let (Some(kept), Some(gone)) = (set.anonymous(kept), set.anonymous(gone)) else { return };
    set[kept].annotations = set[kept].annotations.merged(&set[gone].annotations);
    let (mut values, mut parts) = (Vec::new(), Vec::new());
    match (&set[kept].kind, &set[gone].kind) {
        (TypeKind::Restriction(own), TypeKind::Restriction(other)) => {
            values.extend(other.values.iter().map(|value| value.annotations.clone()));
            parts.push((own.base, other.base));
        }
        (&TypeKind::List(own), &TypeKind::List(other)) => parts.push((own, other)),
        (TypeKind::Union(own), TypeKind::Union(other)) => {
            parts.extend(own.iter().copied().zip(other.iter().copied()))
        }
        _ => {}
    }
    if let TypeKind::Restriction(own) = &mut set[kept].kind {
        own.values.iter_mut().zip(&values).for_each(|(value, more)| value.annotations.absorb(more));
    }
    parts.into_iter().for_each(|(own, other)| absorb_annotations(set, own, other));
}
