//! `flatten-deep-models`: spells out the innermost groups of a content model that nests too deep for a validator.
//!
//! Each reference to a group costs two levels, so a chain of eight definitions is enough. Needs shaped particles,
//! and keeps them so. A model stays too deep if its sequences and choices alone make it so.
//!
//! ```text
//! group g7 = (a | group g8)    =>    group g7 = (a | b | c)
//! group g8 = (b | c)                 group g8 = (b | c)
//! ```

use rustc_hash::FxHashMap;
use thin_vec::ThinVec;

use crate::ir::xsd::query::shared_types;
use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{
    Component, Element, GroupId, Occurs, Particle, ParticleId, ParticleTerm, SchemaSet, Typing,
};
use crate::support::budgets::MAX_FLATTENED_PARTICLES;
use crate::support::names::Symbol;
use crate::support::quirks::structures as quirks;
use crate::support::session::Session;

pub fn run(set: &mut SchemaSet, _: &mut Session) {
    let deepest = quirks::DEEPEST_MODEL;
    let mut models = Vec::new();
    set.walk_all(|_, node| match node {
        XsdNode::Component(Component::Group(id)) => models.push((set[id].particle, deepest)),
        XsdNode::Component(Component::Type(id)) => {
            let particles = set.particles_of(id);
            let room = (deepest + 1).saturating_sub(particles.len());
            models.extend(particles.into_iter().map(|particle| (particle, room)));
        }
        _ => {}
    });
    let mut namespaces = FxHashMap::default();
    set.walk_all(|root, node| {
        if let XsdNode::Particle(id) = node
            && matches!(set[id].term, ParticleTerm::Group(_))
        {
            namespaces.insert(id, set.name_of(root).namespace);
        }
    });
    let size = set.particles.len();
    let mut flattener = Flattener { set, namespaces, groups: FxHashMap::default(), size };
    for (particle, room) in models {
        flattener.lower(particle, room);
    }
    // A local element may now be written several times.
    if set.particles.len() > size {
        shared_types(set).into_iter().for_each(|id| set.name_type(id));
    }
}

struct Flattener<'a> {
    set: &'a mut SchemaSet,
    /// Where each reference to a group stands.
    namespaces: FxHashMap<ParticleId, Symbol>,
    /// For each group, the least room that it has been given, and the depth that it had then.
    groups: FxHashMap<GroupId, (usize, usize)>,
    /// The particles that there were at first.
    size: usize,
}

impl Flattener<'_> {
    /// Tries to make a particle at most `room` deep, and returns its depth.
    fn lower(&mut self, id: ParticleId, room: usize) -> usize {
        match self.set[id].term.clone() {
            ParticleTerm::Element(_) | ParticleTerm::Any(_) => 0,
            ParticleTerm::Group(group) => {
                let inner = self.lower_group(group, room.saturating_sub(1));
                if inner < room || !self.inline(id, group) { inner + 1 } else { inner }
            }
            ParticleTerm::Model(compositor, parts) => {
                let (mut flat, mut deepest) = (ThinVec::new(), 0);
                for part in parts {
                    let depth = self.lower(part, room.saturating_sub(1));
                    match self.set[part].clone() {
                        Particle {
                            term: ParticleTerm::Model(inner, members),
                            occurs: Occurs::ONCE,
                            annotations,
                            ..
                        } if inner == compositor && depth >= room => {
                            self.set[id].annotations.absorb(&annotations);
                            flat.extend(members);
                            deepest = deepest.max(depth - 1);
                        }
                        _ => {
                            flat.push(part);
                            deepest = deepest.max(depth);
                        }
                    }
                }
                self.set[id].term = ParticleTerm::Model(compositor, flat);
                deepest + 1
            }
        }
    }

    fn lower_group(&mut self, group: GroupId, room: usize) -> usize {
        match self.groups.get(&group) {
            Some(&(tried, depth)) if depth <= room || tried <= room => depth,
            _ => {
                let depth = self.lower(self.set[group].particle, room);
                self.groups.insert(group, (room, depth));
                depth
            }
        }
    }

    /// Puts a copy of a group's model in place of a reference, if it may stand there.
    fn inline(&mut self, id: ParticleId, group: GroupId) -> bool {
        let (model, namespace) = (self.set[group].particle, self.namespaces[&id]);
        if self.set.particles.len() > self.size + MAX_FLATTENED_PARTICLES || !self.may_move(model, namespace)
        {
            return false;
        }
        self.set[id].term = self.copy(model, namespace).term;
        true
    }

    /// A local element stays in its namespace, and `share-alternatives` has settled the file of some.
    fn may_move(&self, id: ParticleId, namespace: Symbol) -> bool {
        match &self.set[id].term {
            &ParticleTerm::Element(element) => {
                let Element { name, global, typing, .. } = &self.set[element];
                let is_at_home = [namespace, Symbol::EMPTY].contains(&name.namespace);
                global.is_some() || is_at_home && !matches!(typing, Typing::Alternatives(_))
            }
            term => term.parts().iter().all(|&part| self.may_move(part, namespace)),
        }
    }

    fn copy(&mut self, id: ParticleId, namespace: Symbol) -> Particle {
        let mut particle = self.set[id].clone();
        if let ParticleTerm::Model(_, parts) = &mut particle.term {
            for part in parts {
                let copy = self.copy(*part, namespace);
                *part = self.set.particles.alloc(copy);
                self.namespaces.insert(*part, namespace);
            }
        }
        particle
    }
}
