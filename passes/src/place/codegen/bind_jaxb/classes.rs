//! The classes that xjc makes, and the methods of its `ObjectFactory`.
//!
//! Their names are kept apart across all namespaces, since `xjc -p` puts them into one package.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::properties::{Properties, Wrapped};
use super::{Named, candidates, constants, settle};
use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{Binding, Component, Customization, ElementId, ParticleId, SchemaSet, StandIn, TypeId};
use crate::support::identifiers::{Claim, Scopes, pascal_case};
use crate::support::names::QName;

/// A complex type, or an enumeration with a name.
pub struct Class {
    pub type_id: TypeId,
    /// What takes its binding.
    node: XsdNode,
    name: QName,
    /// The type that it stands in for.
    real: Option<TypeId>,
}

/// Those of global elements come first, since theirs are the names that users look for.
pub fn all(set: &SchemaSet, stand_ins: &[StandIn]) -> Vec<Class> {
    let mut classes: IndexMap<TypeId, Class> = IndexMap::new();
    for &StandIn { real, stand_in, class } in stand_ins {
        let node = XsdNode::Component(Component::Type(stand_in));
        classes.insert(stand_in, Class { type_id: stand_in, node, name: class, real: Some(real) });
    }
    let replaced: FxHashSet<TypeId> = stand_ins.iter().map(|one| one.real).collect();
    let mut add = |type_id, node, name| {
        if !replaced.contains(&type_id) {
            classes.entry(type_id).or_insert(Class { type_id, node, name, real: None });
        }
    };
    let mut roots: Vec<Component> = set.components().filter(|&root| !set.is_external(root)).collect();
    roots.retain(|root| matches!(root, Component::Element(_) | Component::Type(_)));
    roots.sort_by_key(|root| matches!(root, Component::Type(_)));
    for &root in &roots {
        let (node, name) = (XsdNode::Component(root), set.name_of(root));
        match root {
            Component::Element(id) => {
                if let Some(own) = set.inner_complex_type(id) {
                    add(
                        own,
                        if is_class_alone(set, id) { node } else { XsdNode::Component(Component::Type(own)) },
                        name,
                    );
                }
            }
            Component::Type(id) if set[id].complex().is_some() || set.enumerated_names(id).is_some() => {
                add(id, node, name)
            }
            _ => {}
        }
    }
    // The nested classes. xjc sees a group only where it is used.
    let mut seen = FxHashSet::default();
    roots.reverse();
    while let Some(root) = roots.pop() {
        set.walk(root, |node| {
            match node {
                XsdNode::Component(group @ Component::Group(_)) if seen.insert(group) => roots.push(group),
                XsdNode::Component(Component::Element(id)) if set[id].global.is_none() => {
                    if let Some(own) = set.inner_complex_type(id) {
                        add(own, XsdNode::Component(Component::Type(own)), set[id].name);
                    }
                }
                _ => {}
            }
            true
        });
    }
    classes.into_values().collect()
}

/// Whether a global element is its class, where others are a `JAXBElement` with a factory method.
fn is_class_alone(set: &SchemaSet, element: ElementId) -> bool {
    set[element].head.is_none() && set.inner_complex_type(element).is_some()
}

pub fn bindings(set: &SchemaSet, classes: &[Class], properties: &Properties) -> Vec<Binding> {
    let named = |class: &Class| {
        let kind =
            if matches!(class.node, XsdNode::Component(Component::Element(_))) { "Element" } else { "Type" };
        let claim = Claim { scopes: vec![0], candidates: candidates(set, class.name, kind) };
        Named { node: class.node, claim, is_default: class.real.is_none() }
    };
    let mut scopes = Scopes::default();
    scopes.reserve(0, "ObjectFactory");
    let settled = settle(scopes, classes.iter().map(named).collect());
    let class_names: Vec<&str> = settled.iter().map(|(_, name, _)| name.as_str()).collect();
    let mut bindings = factory_methods(set, &class_names, properties);
    for (class, (node, name, is_renamed)) in classes.iter().zip(settled) {
        let real = class.real.map(|real| XsdNode::Component(Component::Type(real)));
        bindings.extend(
            real.map(|node| Binding { node, customization: Customization::OtherClass(name.clone()) }),
        );
        let customization = match set.enumerated_names(class.type_id) {
            Some(values) => constants::customization(values, is_renamed.then_some(name)),
            None => is_renamed.then_some(Customization::Class(name)),
        };
        bindings.extend(customization.map(|customization| Binding { node, customization }));
    }
    bindings
}

/// A local element's method is named after its class too, so one that several classes share keeps its names.
fn factory_methods(set: &SchemaSet, class_names: &[&str], properties: &Properties) -> Vec<Binding> {
    let mut users: FxHashMap<ParticleId, usize> = FxHashMap::default();
    properties.wrapped.iter().for_each(|one| *users.entry(one.particle).or_default() += 1);
    let mut all = Vec::new();
    for root in set.components().filter(|&root| !set.is_external(root)) {
        if let Component::Element(id) = root
            && !is_class_alone(set, id)
        {
            let claim = Claim { scopes: vec![0], candidates: candidates(set, set[id].name, "Element") };
            all.push(Named { node: XsdNode::Component(root), claim, is_default: true });
        }
    }
    let mut scopes = Scopes::default();
    for &Wrapped { class, particle, name, .. } in &properties.wrapped {
        let prefixed = |own: String| format!("{}{own}", class_names[class]);
        if users[&particle] > 1 {
            scopes.reserve(0, &prefixed(pascal_case(&set.names[name.local])));
        } else {
            let candidates = candidates(set, name, "Element").into_iter().map(prefixed).collect();
            all.push(Named {
                node: XsdNode::Particle(particle),
                claim: Claim { scopes: vec![0], candidates },
                is_default: true,
            });
        }
    }
    let renamed = settle(scopes, all).into_iter().filter(|&(_, _, is_renamed)| is_renamed);
    renamed
        .map(|(node, name, _)| Binding { node, customization: Customization::FactoryMethod(name) })
        .collect()
}
