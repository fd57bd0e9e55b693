//! Particles. A shared one is copied, since each use is written out.

use super::Declarer;
use crate::ir::legal::{self as source, ParticleKind};
use crate::ir::xsd::{Compositor, Particle, ParticleTerm};

impl Declarer<'_> {
    pub(super) fn particle(&mut self, id: source::ParticleId) -> Particle {
        self.particle_in(id, false)
    }

    fn particle_in(&mut self, id: source::ParticleId, in_all: bool) -> Particle {
        let source::Particle { kind, span, annotations } = &self.schema[id];
        let mut model = |compositor, parts: &[source::ParticleId]| {
            let parts = parts.iter().map(|&part| {
                let part = self.particle_in(part, compositor == Compositor::All);
                self.set.particles.alloc(part)
            });
            Particle::once(ParticleTerm::Model(compositor, parts.collect()), *span)
        };
        let mut particle = match kind {
            ParticleKind::Sequence(parts) if parts.len() == 1 => self.particle_in(parts[0], in_all),
            ParticleKind::Sequence(parts) => model(Compositor::Sequence, parts),
            ParticleKind::Choice(parts) => model(Compositor::Choice, parts),
            ParticleKind::All(parts) => model(Compositor::All, parts),
            &ParticleKind::Interleave(impossible) => match impossible {},
            ParticleKind::Element(element) => {
                Particle::once(ParticleTerm::Element(self.element(*element)), *span)
            }
            ParticleKind::Any(wildcard) => Particle::once(ParticleTerm::Any(wildcard.clone()), *span),
            // `xs:all` cannot hold a reference to a group.
            ParticleKind::Ref(define) if in_all => self.particle_in(self.schema.group(*define), true),
            ParticleKind::Ref(define) => {
                let group = self.parts[*define].group.expect("the definition has a group");
                Particle::once(ParticleTerm::Group(group), *span)
            }
            ParticleKind::Repeat(inner, occurs) => {
                let inner = self.particle_in(*inner, in_all);
                self.set.repeated(inner, *occurs)
            }
        };
        particle.annotations = annotations.merged(&particle.annotations);
        particle
    }
}
