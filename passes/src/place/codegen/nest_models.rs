//! `nest-models`: with `--profile=codegen`, puts one more sequence around the models that xsd.exe misreads.
//!
//! It makes an array, and no class, of a type that has no attributes and is one list. If an element of
//! such a type is in a list itself, the code fails when it runs, and xsd.exe fails at once if the type
//! is recursive. And where a model is one group of another namespace, it takes the local elements for the
//! type's own. Needs shaped particles.
//!
//! ```text
//! element tree: { (leaf | tree)* }    =>    element tree: { ((leaf | tree)*) }
//! ```

use rustc_hash::FxHashSet;

use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{
    ComplexType, Component, Compositor, Content, ParticleId, ParticleTerm, SchemaSet, TypeId, TypeRef,
};
use crate::support::session::Session;

pub fn run(set: &mut SchemaSet, _: &mut Session) {
    let (in_lists, mut misread) = (types_in_lists(set), Vec::new());
    set.walk_all(|root, node| {
        if let XsdNode::Component(Component::Type(id)) = node
            && let Some(ComplexType { content, attributes, .. }) = set[id].complex()
            && let Content::Elements { base, particle: Some(particle), mixed } = *content
            && set.members_of_all(particle).is_none()
        {
            let is_array = base.is_none() && !mixed && attributes.is_empty() && is_one_list(set, particle);
            let is_foreign = matches!(set[particle].term, ParticleTerm::Group(group)
                if set.name_of(Component::Group(group)).namespace != set.name_of(root).namespace);
            misread.extend((is_foreign || is_array && in_lists.contains(&id)).then_some(particle));
        }
    });
    for particle in misread {
        set[particle] = set.wrapped(set[particle].clone());
    }
}

/// The types of the elements that are repeated, or that xsd.exe keeps in one property with others.
fn types_in_lists(set: &SchemaSet) -> FxHashSet<TypeId> {
    let mut pending = Vec::new();
    set.walk_all(|_, node| match node {
        XsdNode::Particle(id)
            if set[id].occurs.max != Some(1)
                || matches!(set[id].term, ParticleTerm::Model(Compositor::Choice, _)) =>
        {
            pending.push(id);
        }
        _ => {}
    });
    let (mut seen, mut types) = (FxHashSet::default(), FxHashSet::default());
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
    types
}

fn is_one_list(set: &SchemaSet, particle: ParticleId) -> bool {
    let is_repeated = |id: ParticleId| set[id].occurs.max != Some(1);
    match &set[particle].term {
        ParticleTerm::Group(group) => is_repeated(particle) || is_one_list(set, set[*group].particle),
        ParticleTerm::Model(Compositor::Choice, _) => is_repeated(particle),
        term => {
            matches!(*term.parts(), [only] if is_repeated(only) && matches!(set[only].term, ParticleTerm::Element(_)))
        }
    }
}
