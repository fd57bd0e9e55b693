//! Particles and wildcards.

use super::Emitter;
use crate::ir::xsd::query::other_than;
use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{Component, Compositor, Occurs, Particle, ParticleId, ParticleTerm};
use crate::support::names::{Namespaces, Symbol, Wildcard};
use crate::support::options::ProcessContents;

impl Emitter<'_> {
    pub(super) fn particle(&mut self, id: ParticleId) {
        self.traced(XsdNode::Particle(id), |emitter| emitter.write_particle(id));
    }

    fn write_particle(&mut self, id: ParticleId) {
        let set = self.set;
        let Particle { term, occurs, annotations, .. } = &set[id];
        match term {
            ParticleTerm::Element(element) if set[*element].global.is_none() => {
                return self.element(
                    &set[*element],
                    *occurs,
                    &annotations.merged(&set[*element].annotations),
                );
            }
            ParticleTerm::Element(element) => {
                self.start("xs:element", annotations);
                self.reference("ref", Component::Element(*element));
            }
            ParticleTerm::Group(group) => {
                self.start("xs:group", annotations);
                self.reference("ref", Component::Group(*group));
            }
            ParticleTerm::Any(wildcard) => {
                self.start("xs:any", annotations);
                self.wildcard(wildcard, self.spelling.element_wildcards);
            }
            ParticleTerm::Model(Compositor::Sequence, _) => self.start("xs:sequence", annotations),
            ParticleTerm::Model(Compositor::Choice, _) => self.start("xs:choice", annotations),
            ParticleTerm::Model(Compositor::All, _) => self.start("xs:all", annotations),
        }
        self.occurs(*occurs);
        self.annotate(annotations);
        term.parts().iter().for_each(|&part| self.particle(part));
        self.out.end();
    }

    pub(super) fn occurs(&mut self, Occurs { min, max }: Occurs) {
        match min {
            0 => self.out.attribute("minOccurs", "0"),
            1 => {}
            _ => self.out.attribute("minOccurs", &min.to_string()),
        }
        match max {
            Some(1) => {}
            Some(max) => self.out.attribute("maxOccurs", &max.to_string()),
            None => self.out.attribute("maxOccurs", "unbounded"),
        }
    }

    pub(super) fn wildcard(&mut self, wildcard: &Wildcard, process_contents: ProcessContents) {
        let (names, own) = (&self.set.names, self.file.namespace);
        let listed = wildcard.namespaces.listed().iter().map(|&namespace| match namespace {
            Symbol::EMPTY => "##local",
            _ if namespace == own => "##targetNamespace",
            _ => &names[namespace],
        });
        let mut listed: Vec<&str> = listed.collect();
        listed.sort_unstable();
        match &wildcard.namespaces {
            Namespaces::Only(_) => self.out.list_attribute("namespace", &listed),
            Namespaces::AllBut(none) if none.is_empty() => {}
            other if *other == other_than(own) => self.out.attribute("namespace", "##other"),
            Namespaces::AllBut(_) => self.out.list_attribute("notNamespace", &listed),
        }
        if !wildcard.excluded.is_empty() {
            let mut excluded: Vec<_> = wildcard.excluded.iter().map(|&name| self.qname(name)).collect();
            excluded.sort_unstable();
            self.out.list_attribute("notQName", &excluded);
        }
        match process_contents {
            ProcessContents::Skip => self.out.attribute("processContents", "skip"),
            ProcessContents::Lax => self.out.attribute("processContents", "lax"),
            ProcessContents::Strict => self.out.attribute("processContents", "strict"),
        }
    }
}
