//! `shape-particles`: leaves the model groups that a person would write, and those that XSD requires.
//!
//! Afterwards no model group has one part or is nested in one of its kind without need; a group
//! definition is a model group that occurs once; and a type's particle is a model group or a reference
//! to one.
//!
//! ```text
//! group g = a+                     group g = (a+)
//! type t = { (a, (b, c)) }    =>   type t = { (a, b, c) }
//! ```

use rustc_hash::FxHashSet;
use thin_vec::ThinVec;

use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{
    Component, Compositor, Content, GroupId, Occurs, Particle, ParticleId, ParticleTerm, SchemaSet, TypeId,
};
use crate::support::quirks::structures as quirks;
use crate::support::session::Session;
use crate::support::target::Target;

pub fn run(set: &mut SchemaSet, session: &mut Session) {
    let mut owners = Vec::new();
    set.walk_all(|_, node| owners.extend(matches!(node, XsdNode::Component(_)).then_some(node)));
    for owner in owners {
        match owner {
            XsdNode::Component(Component::Group(id)) => shape_group(set, id),
            XsdNode::Component(Component::Type(id)) => shape_type(set, id, session.options.target),
            _ => {}
        }
    }
}

fn shape_group(set: &mut SchemaSet, id: GroupId) {
    let particle = set[id].particle;
    flatten(set, particle);
    if !matches!(set[particle], Particle { term: ParticleTerm::Model(..), occurs: Occurs::ONCE, .. }) {
        set[particle] = set.wrapped(set[particle].clone());
    }
}

fn shape_type(set: &mut SchemaSet, id: TypeId, target: Target) {
    let content = set[id].complex().map(|complex| complex.content);
    let Some(Content::Elements { particle: Some(particle), mixed, .. }) = content else { return };
    flatten(set, particle);
    count_neighbours(set, particle);
    if matches!(set[particle].term, ParticleTerm::Element(_) | ParticleTerm::Any(_)) {
        set[particle] = set.wrapped(set[particle].clone());
    }
    let is_one_wildcard =
        matches!(set[particle].term.parts(), [only] if matches!(set[*only].term, ParticleTerm::Any(_)));
    if !mixed && is_one_wildcard && target.avoids(quirks::ALLOWS_TEXT_BESIDE_LONE_WILDCARD) {
        set[particle] = set.wrapped(set[particle].clone());
    }
}

fn flatten(set: &mut SchemaSet, id: ParticleId) {
    let ParticleTerm::Model(compositor, parts) = &mut set[id].term else { return };
    let (compositor, parts) = (*compositor, std::mem::take(parts));
    let mut flat = ThinVec::with_capacity(parts.len());
    for part in parts {
        flatten(set, part);
        match &set[part] {
            Particle {
                term: ParticleTerm::Model(inner, parts), occurs: Occurs::ONCE, annotations, ..
            } if *inner == compositor => {
                flat.extend_from_slice(parts);
                let (heir, annotations) = (parts.first().copied().unwrap_or(id), annotations.clone());
                set[heir].annotations = annotations.merged(&set[heir].annotations);
            }
            _ => flat.push(part),
        }
    }
    if let [only] = flat[..]
        && let Some(occurs) = set[only].occurs.nested_in(set[id].occurs)
    {
        let annotations = set[id].annotations.merged(&set[only].annotations);
        set[id] = Particle { occurs, annotations, ..set[only].clone() };
    } else {
        set[id].term = ParticleTerm::Model(compositor, flat);
    }
}

/// Turns `a, a+` into one particle. Validators count reliably only outside repetitions and substitution
/// groups, so it is done only for plain elements in the outermost sequence of a type.
fn count_neighbours(set: &mut SchemaSet, id: ParticleId) {
    let Particle { term: ParticleTerm::Model(Compositor::Sequence, parts), occurs: Occurs::ONCE, .. } =
        &set[id]
    else {
        return;
    };
    let mut parts = parts.clone();
    let uncountable = runs_before_their_element(set, &parts);
    parts.dedup_by(|&mut next, &mut kept| {
        let is_same = match (&set[kept].term, &set[next].term) {
            (&ParticleTerm::Element(a), &ParticleTerm::Element(b)) => a == b && !set[a].typing.is_abstract(),
            _ => false,
        };
        let is_same = is_same && !uncountable.contains(&next);
        if is_same {
            let Particle { occurs, annotations, .. } = set[next].clone();
            set[kept].occurs = set[kept].occurs.plus(occurs);
            set[kept].annotations.absorb(&annotations);
        }
        is_same
    });
    set[id].term = ParticleTerm::Model(Compositor::Sequence, parts);
}

/// The members of each run of one element after which that element may come again. The JDK and
/// libxml2 2.14 take `a{2}, (b | a)` for ambiguous.
fn runs_before_their_element(set: &SchemaSet, parts: &[ParticleId]) -> FxHashSet<ParticleId> {
    let element_of = |id: ParticleId| match set[id].term {
        ParticleTerm::Element(element) => Some(element),
        _ => None,
    };
    let (mut found, mut rest) = (FxHashSet::default(), parts);
    for run in parts.chunk_by(|&a, &b| element_of(a) == element_of(b)) {
        rest = &rest[run.len()..];
        let Some(element) = element_of(run[0]).filter(|_| run.len() > 1) else { continue };
        let is_barrier =
            |&id: &ParticleId| set[id].occurs.min > 0 && element_of(id).is_some_and(|other| other != element);
        let mut pending: Vec<ParticleId> = rest.iter().copied().take_while(|id| !is_barrier(id)).collect();
        let mut seen = FxHashSet::default();
        while let Some(id) = pending.pop() {
            match &set[id].term {
                &ParticleTerm::Element(other) if set[other].name == set[element].name => {
                    found.extend(run);
                    break;
                }
                &ParticleTerm::Group(group) => {
                    pending.extend(seen.insert(group).then_some(set[group].particle))
                }
                term => pending.extend(term.parts()),
            }
        }
    }
    found
}
