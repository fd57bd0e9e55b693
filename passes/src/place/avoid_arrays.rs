//! `avoid-arrays`: with `--profile=codegen`, keeps xsd.exe from making an array of arrays.
//!
//! It makes an array, and no class, of a type that has no attributes and is one list. If an element of
//! such a type is in a list itself, the code fails when it runs, and xsd.exe fails at once if the type
//! is recursive. One more sequence around the list gives it a class. Needs shaped particles.
//!
//! ```text
//! element tree: { (leaf | tree)* }    =>    element tree: { ((leaf | tree)*) }
//! ```

use rustc_hash::FxHashSet;

use crate::ir::xsd::walk::Node;
use crate::ir::xsd::*;
use crate::support::options::Profile;
use crate::support::session::Session;

pub fn run(set: &mut SchemaSet, session: &mut Session) {
    if session.options.profile != Profile::Codegen {
        return;
    }
    for id in types_in_lists(set) {
        if let Some(ComplexType {
            content: Content::Elements { base: None, particle: Some(particle), mixed: false },
            attributes,
            ..
        }) = set[id].complex()
            && attributes.is_empty()
            && is_one_list(set, *particle)
        {
            let particle = *particle;
            set[particle] = set.wrapped(set[particle].clone());
        }
    }
}

/// The types of the elements that are repeated, or that xsd.exe keeps in one property with others.
fn types_in_lists(set: &SchemaSet) -> Vec<TypeId> {
    let mut pending = Vec::new();
    set.walk_all(|_, node| match node {
        Node::Particle(id)
            if set[id].occurs.max != Some(1)
                || matches!(set[id].term, ParticleTerm::Model(Compositor::Choice, _)) =>
        {
            pending.push(id);
        }
        _ => {}
    });
    let (mut seen, mut types) = (FxHashSet::default(), Vec::new());
    while let Some(id) = pending.pop() {
        match &set[id].term {
            _ if !seen.insert(id) => {}
            ParticleTerm::Element(element) => {
                types.extend(set[*element].typing.types().filter_map(TypeRef::defined))
            }
            ParticleTerm::Group(group) => pending.push(set[*group].particle),
            term => pending.extend(term.parts()),
        }
    }
    types.sort_unstable();
    types.dedup();
    types
}

fn is_one_list(set: &SchemaSet, particle: ParticleId) -> bool {
    let is_repeated = |id: ParticleId| set[id].occurs.max != Some(1);
    match &set[particle].term {
        ParticleTerm::Model(Compositor::All, _) => false,
        ParticleTerm::Group(group) => {
            set.members_of_all(particle).is_none()
                && (is_repeated(particle) || is_one_list(set, set[*group].particle))
        }
        ParticleTerm::Model(Compositor::Choice, _) => is_repeated(particle),
        term => {
            matches!(*term.parts(), [only] if is_repeated(only) && matches!(set[only].term, ParticleTerm::Element(_)))
        }
    }
}
