//! `share-alternatives`: declares an element with `xs:alternative` once, if several files would declare it or
//! its copies would be long.
//!
//! Same-named elements of one content model need the same alternatives, and for a validator those of two files
//! always differ. The tests also spell out each value, so a hundred styles of `para` take 4 KB in every copy.
//! Needs every declaration in its namespace. A member of an `xs:all` meets no other, and stays.
//!
//! ```text
//! file out.xsd                                  file out.xsd
//!   type t = { element a: [...], group g }        type t = { group t.a.element, group g }
//! file lib.xsd                             =>     group t.a.element = element a: [...]
//!   group g = b, element a: [...]               file lib.xsd
//!                                                 group g = b, group t.a.element
//! ```

use rustc_hash::FxHashSet;

use crate::ir::xsd::naming::Space;
use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{
    Compositor, Element, ElementId, Particle, ParticleId, ParticleTerm, SchemaSet, SectionId, Typing,
};
use crate::support::annotations::Annotations;
use crate::support::collections::grouped;
use crate::support::quirks::structures as quirks;
use crate::support::session::Session;

/// The characters of tests that a group must save, since it also makes the reader look elsewhere.
const LEAST_SAVING: usize = 500;

struct Declaration {
    particle: ParticleId,
    element: ElementId,
    section: SectionId,
}

pub fn run(set: &mut SchemaSet, session: &mut Session) {
    let target = session.options.target;
    for equal in equal_declarations(set) {
        let spans_files = equal.iter().any(|one| set[one.section].file != set[equal[0].section].file);
        let saving = (equal.len() - 1) * length_of_tests(&set[equal[0].element].typing);
        if spans_files && target.avoids(quirks::TELLS_TYPE_TABLES_BY_FILE) || saving >= LEAST_SAVING {
            share(set, &equal);
        }
    }
}

fn length_of_tests(typing: &Typing) -> usize {
    let Typing::Alternatives(alternatives) = typing else { return 0 };
    alternatives.iter().flat_map(|one| &one.test).map(|test| test.text.len()).sum()
}

fn equal_declarations(set: &SchemaSet) -> Vec<Vec<Declaration>> {
    let (mut found, mut in_all) = (Vec::new(), FxHashSet::default());
    set.walk_all(|root, node| {
        let XsdNode::Particle(particle) = node else { return };
        match set[particle].term {
            ParticleTerm::Model(Compositor::All, ref members) => in_all.extend(members.iter().copied()),
            ParticleTerm::Element(element)
                if set[element].global.is_none() && !in_all.contains(&particle) =>
            {
                let Element { name, typing, nillable, .. } = &set[element];
                if matches!(typing, Typing::Alternatives(_)) {
                    let declaration = Declaration { particle, element, section: set.section_of(root) };
                    found.push(((name, typing, nillable), declaration));
                }
            }
            _ => {}
        }
    });
    grouped(found).into_values().collect()
}

fn share(set: &mut SchemaSet, equal: &[Declaration]) {
    let Declaration { element, section, .. } = equal[0];
    let shared = Element { annotations: Annotations::NONE, ..set[element].clone() };
    let global =
        set.invent(Space::Group, section, &set.describe(section, Some(shared.name.local), "element"));
    let (span, term) = (shared.span, ParticleTerm::Element(set.elements.alloc(shared)));
    let group = set.add_group(global, Particle::once(term, span));
    for &Declaration { particle, element, .. } in equal {
        set.particles[particle].annotations.absorb(&set.elements[element].annotations);
        set[particle].term = ParticleTerm::Group(group);
    }
}
