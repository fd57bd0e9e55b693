//! `name-constraints`: gives each `xs:key` and `xs:unique` a name that is unique in its namespace.
//!
//! A local element that several particles use is written several times, so each gets a copy first.
//!
//! ```text
//! element link, key (@href|@id)    =>    element link, key link.href-or-id (@href|@id)
//! ```

use crate::ir::xsd::naming::Space;
use crate::ir::xsd::walk::Node;
use crate::ir::xsd::*;
use crate::support::session::Session;

pub fn run(set: &mut SchemaSet, _: &mut Session) {
    if set.elements.values().all(|element| element.constraints.is_empty()) {
        return;
    }
    let mut declarations = Vec::new();
    set.walk_all(|root, node| {
        let (element, particle) = match node {
            Node::Component(Component::Element(id)) if set[id].global.is_some() => (id, None),
            Node::Particle(particle) => match set[particle].term {
                ParticleTerm::Element(id) if set[id].global.is_none() => (id, Some(particle)),
                _ => return,
            },
            _ => return,
        };
        if !set[element].constraints.is_empty() {
            declarations.push((set.section_of(root), element, particle));
        }
    });
    for (section, mut element, particle) in declarations {
        if let Some(particle) = particle {
            element = set.elements.alloc(set[element].clone());
            set[particle].term = ParticleTerm::Element(element);
        }
        for index in 0..set[element].constraints.len() {
            let Element { name, home, ref constraints, .. } = set[element];
            let wanted = set.describe(home, Some(name.local), &constraints[index].purpose);
            set[element].constraints[index].name = Some(set.invent(Space::Constraint, section, &wanted).name);
        }
    }
}
