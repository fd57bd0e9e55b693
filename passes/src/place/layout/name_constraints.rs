//! `name-constraints`: gives each `xs:key` and `xs:unique` a name that is unique in its namespace.
//!
//! A local element that several particles use is written several times, so each gets a copy first. These
//! are the last names to be settled, so afterwards the components are [`Placed`].
//!
//! ```text
//! element link, key href-or-id (@href|@id)    =>    element link, key link.href-or-id (@href|@id)
//! ```

use crate::ir::xsd::naming::Space;
use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{
    Component, Element, IdentityConstraint, ParticleTerm, Placed, SchemaSet, SectionId, TypeRef,
};
use crate::support::session::Session;

pub fn run(mut set: SchemaSet, _: &mut Session) -> Placed {
    if set.elements.values().any(|element| !element.constraints.is_empty()) {
        name_all(&mut set);
    }
    Placed::new(set)
}

fn name_all(set: &mut SchemaSet) {
    let mut declarations = Vec::new();
    set.walk_all(|root, node| {
        let (element, particle) = match node {
            XsdNode::Component(Component::Element(id)) if set[id].global.is_some() => (id, None),
            XsdNode::Particle(particle) => match set[particle].term {
                ParticleTerm::Element(id) if set[id].global.is_none() => (id, Some(particle)),
                _ => return,
            },
            _ => return,
        };
        if !set[element].constraints.is_empty() {
            declarations.push((root, element, particle));
        }
    });
    for (root, mut element, particle) in declarations {
        let section = set.section_of(root);
        if let Some(particle) = particle {
            element = set.elements.alloc(set[element].clone());
            set[particle].term = ParticleTerm::Element(element);
        }
        let mut constraints = std::mem::take(&mut set[element].constraints);
        for IdentityConstraint { name, reference, .. } in &mut constraints {
            let wanted = describe(set, root, &set[element], name);
            *name = unique(set, section, &wanted);
            if let Some(reference) = reference {
                reference.name = unique(set, section, &format!("{name}.{}", reference.name));
            }
        }
        set[element].constraints = constraints;
    }
}

fn unique(set: &mut SchemaSet, section: SectionId, wanted: &str) -> String {
    let name = set.invent(Space::Constraint, section, wanted).name;
    set.names[name].into()
}

/// A merged element belongs to none of its definitions, so it goes by the component that declares it.
fn describe(set: &SchemaSet, root: Component, element: &Element, purpose: &str) -> String {
    let is_merged = element.typing.types().filter_map(TypeRef::defined).any(|id| set[id].stem.is_some());
    if !is_merged {
        return set.describe(element.home, Some(element.name.local), purpose);
    }
    let (outer, local) = (&set.names[set.name_of(root).local], &set.names[element.name.local]);
    match outer.strip_suffix(".element") {
        Some(own) => format!("{own}.{purpose}"),
        None if element.global.is_some() => format!("{local}.{purpose}"),
        None => format!("{}.{local}.{purpose}", outer.strip_suffix(".type").unwrap_or(outer)),
    }
}
