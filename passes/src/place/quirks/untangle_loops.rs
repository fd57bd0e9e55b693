//! `untangle-loops`: rewrites a repeated sequence that is all of one round of an outer repetition.
//!
//! A validator wrongly refuses some of these as ambiguous. The inner repetition adds nothing there and is
//! dropped. In a group that other models may use too, it moves to a choice around the sequence.
//!
//! ```text
//! type t = { (a | (b, c)+)* }    =>    type t = { (a | (b, c))* }
//! ```

use rustc_hash::{FxHashMap, FxHashSet};
use thin_vec::thin_vec;

use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{Component, Compositor, GroupId, Particle, ParticleId, ParticleTerm, SchemaSet};
use crate::support::session::Session;

pub fn run(set: &mut SchemaSet, _: &mut Session) {
    let is_loop =
        |(id, particle): (ParticleId, &Particle)| particle.occurs.max.is_none() && is_sequence(set, id);
    if !set.particles.iter().any(is_loop) {
        return;
    }
    let mut roots = Vec::new();
    set.walk_all(|_, node| match node {
        XsdNode::Component(Component::Group(id)) => roots.push(set[id].particle),
        XsdNode::Component(Component::Type(id)) => {
            roots.extend(set[id].complex().and_then(|complex| complex.content.particle()))
        }
        _ => {}
    });
    let mut untangler = Untangler { set, nullable: FxHashMap::default(), repeated: FxHashSet::default() };
    roots.into_iter().for_each(|root| untangler.visit(root, Round::None));
}

/// Whether a particle can be all of one round of an outer repetition.
#[derive(Clone, Copy, PartialEq)]
enum Round {
    None,
    Always,
    /// In some uses of the group that holds it.
    Sometimes,
}

struct Untangler<'a> {
    set: &'a mut SchemaSet,
    nullable: FxHashMap<GroupId, bool>,
    repeated: FxHashSet<GroupId>,
}

impl Untangler<'_> {
    fn visit(&mut self, id: ParticleId, round: Round) {
        let Particle { occurs, span, .. } = self.set[id];
        if occurs.max.is_none() && round != Round::None && is_sequence(self.set, id) {
            if round == Round::Always {
                self.set[id].occurs.max = Some(1);
            } else {
                let sequence = self.set.particles.alloc(Particle::once(self.set[id].term.clone(), span));
                self.set[id].term = ParticleTerm::Model(Compositor::Choice, thin_vec![sequence]);
            }
        }
        let round = if occurs.max.is_none() && occurs.min <= 1 { Round::Always } else { round };
        match self.set[id].term.clone() {
            ParticleTerm::Group(group) if round != Round::None && self.repeated.insert(group) => {
                self.visit(self.set[group].particle, Round::Sometimes);
            }
            ParticleTerm::Model(compositor, parts) => {
                let may_be_alone = round == Round::None || compositor == Compositor::Choice;
                let required: Vec<ParticleId> = parts
                    .iter()
                    .copied()
                    .filter(|&part| !may_be_alone && !self.is_nullable(part))
                    .take(2)
                    .collect();
                for part in parts {
                    self.visit(
                        part,
                        if required.iter().all(|&other| other == part) { round } else { Round::None },
                    );
                }
            }
            _ => {}
        }
    }

    fn is_nullable(&mut self, id: ParticleId) -> bool {
        match self.set[id].term.clone() {
            _ if self.set[id].occurs.min == 0 => true,
            ParticleTerm::Group(group) => {
                let known = self.nullable.get(&group).copied();
                let nullable = known.unwrap_or_else(|| self.is_nullable(self.set[group].particle));
                *self.nullable.entry(group).or_insert(nullable)
            }
            ParticleTerm::Model(Compositor::Choice, parts) => {
                parts.into_iter().any(|part| self.is_nullable(part))
            }
            ParticleTerm::Model(_, parts) => parts.into_iter().all(|part| self.is_nullable(part)),
            ParticleTerm::Element(_) | ParticleTerm::Any(_) => false,
        }
    }
}

fn is_sequence(set: &SchemaSet, id: ParticleId) -> bool {
    match set[id].term {
        ParticleTerm::Group(group) => is_sequence(set, set[group].particle),
        ref term => matches!(term, ParticleTerm::Model(Compositor::Sequence, _)),
    }
}
