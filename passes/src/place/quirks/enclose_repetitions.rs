//! `enclose-repetitions`: moves the repetition of an abstract element or a wildcard to a choice around it.
//!
//! A validator lets every round of such a particle start in the state in which the first one did. That is right
//! only if nothing else leaves that state, as at the start of a type or after a single element. Needs shaped
//! particles.
//!
//! ```text
//! type t = { (a | head+) }        type t = { (a | (head)+) }
//! type u = { (a*, head*) }   =>   type u = { (a*, (head)*) }
//! type v = { (a, head*) }         type v = { (a, head*) }
//! ```

use rustc_hash::FxHashMap;
use thin_vec::thin_vec;

use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{Component, Compositor, GroupId, Occurs, Particle, ParticleId, ParticleTerm, SchemaSet};
use crate::support::session::Session;

pub fn run(set: &mut SchemaSet, _: &mut Session) {
    if !set.particles.values().any(|particle| restarts(set, particle)) {
        return;
    }
    let mut models = Vec::new();
    set.walk_all(|_, node| {
        if let XsdNode::Component(Component::Type(id)) = node {
            models.push(set.particles_of(id));
        }
    });
    let mut encloser = Encloser { set, groups: FxHashMap::default() };
    for model in models {
        encloser.sequence(&model, State::Own);
    }
}

fn restarts(set: &SchemaSet, particle: &Particle) -> bool {
    particle.occurs.max != Some(1)
        && match particle.term {
            ParticleTerm::Element(element) => set[element].typing.is_abstract(),
            ref term => matches!(term, ParticleTerm::Any(_)),
        }
}

/// A state of the validator's automaton, in which a particle starts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum State {
    Own,
    /// Something else may leave it too.
    Shared,
}

/// Each method takes the state before, and returns the one after.
struct Encloser<'a> {
    set: &'a mut SchemaSet,
    groups: FxHashMap<(GroupId, State), State>,
}

impl Encloser<'_> {
    fn sequence(&mut self, parts: &[ParticleId], before: State) -> State {
        parts.iter().fold(before, |state, &part| self.particle(part, state))
    }

    fn particle(&mut self, id: ParticleId, before: State) -> State {
        let Particle { occurs, span, .. } = self.set[id];
        if restarts(self.set, &self.set[id]) {
            if before == State::Shared {
                let round = self.set.particles.alloc(Particle::once(self.set[id].term.clone(), span));
                self.set[id].term = ParticleTerm::Model(Compositor::Choice, thin_vec![round]);
            }
            return State::Own;
        }
        let first = match occurs {
            Occurs::ONCE => before,
            Occurs { min: 0, .. } => State::Shared,
            _ => State::Own,
        };
        let after = match self.set[id].term.clone() {
            ParticleTerm::Element(_) if occurs.max.is_none() => return State::Shared,
            ParticleTerm::Element(_) | ParticleTerm::Any(_) => State::Own,
            ParticleTerm::Group(group) => self.group(group, first),
            ParticleTerm::Model(Compositor::Sequence, parts) => self.sequence(&parts, first),
            ParticleTerm::Model(_, parts) => {
                for &part in &parts {
                    self.particle(part, if parts.len() > 1 { State::Shared } else { first });
                }
                State::Own
            }
        };
        if occurs == Occurs::ONCE { after } else { State::Own }
    }

    fn group(&mut self, group: GroupId, before: State) -> State {
        if let Some(&known) = self.groups.get(&(group, before)) {
            return known;
        }
        let after = self.particle(self.set[group].particle, before);
        *self.groups.entry((group, before)).or_insert(after)
    }
}
