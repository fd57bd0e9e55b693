//! Patterns to particles. Attributes, text and data count as empty.

use super::Lowering;
use crate::intermediate::build::Connector;
use crate::intermediate::{Element, Occurs, ParticleId, ParticleKind};
use crate::names::NameClass;
use crate::simplified::{Flags, Pattern, PatternId, PatternKind};

impl Lowering<'_> {
    pub(super) fn particle(&mut self, id: PatternId) -> Option<ParticleId> {
        if !self.flags(id).has(Flags::ELEMENT) {
            return None;
        }
        let Pattern { kind, span, annotations } = self.schema.grammar[id].clone();
        if let PatternKind::Element { name, content } = kind {
            return Some(self.elements(id, name, content));
        }
        let parts: Vec<Option<ParticleId>> =
            kind.children().iter().map(|&part| self.particle(part)).collect();
        let schema = &mut *self.schema;
        let mut join = |connector: Connector| {
            schema.join(connector, &parts.iter().flatten().copied().collect::<Vec<_>>(), span)
        };
        let particle = match kind {
            PatternKind::Ref(define) => schema.particle(ParticleKind::Ref(define), span),
            PatternKind::Group(_) => join(ParticleKind::Sequence),
            PatternKind::Interleave(_) => join(ParticleKind::Interleave),
            PatternKind::Optional(_) => schema.repeat(parts[0]?, Occurs::OPTIONAL, span),
            PatternKind::ZeroOrMore(_) => schema.repeat(parts[0]?, Occurs::ZERO_OR_MORE, span),
            PatternKind::OneOrMore(_) => schema.repeat(parts[0]?, Occurs::ONE_OR_MORE, span),
            _ => schema.choice_or_nothing(&parts, span)?,
        };
        Some(schema.annotated(particle, &annotations))
    }

    /// A choice of an element for each name, all of one type, and of the wildcard.
    fn elements(&mut self, id: PatternId, names: NameClass, content: PatternId) -> ParticleId {
        let (span, annotations) = (self.schema.grammar[id].span, self.schema.grammar[id].annotations.clone());
        let mut parts = Vec::new();
        if !names.names.is_empty() {
            let type_id = self.complex_type(id, content);
            for name in names.names {
                let element =
                    Element { name, type_id, define: self.define, span, annotations: annotations.clone() };
                let element = self.schema.elements.alloc(element);
                parts.push(self.schema.particle(ParticleKind::Element(element), span));
            }
        }
        if let Some(wildcard) = names.wildcard {
            let any = self.schema.particle(ParticleKind::Any(wildcard), span);
            parts.push(self.schema.annotated(any, &annotations));
        }
        self.schema.join(ParticleKind::Choice, &parts, span)
    }
}
