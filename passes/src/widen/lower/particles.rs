//! Patterns to particles. Attributes, text and data count as empty.

use smallvec::SmallVec;

use super::Lowering;
use crate::analysis::xsi::is_nil_branch;
use crate::ir::intermediate::{Element, ParticleId, ParticleKind};
use crate::ir::simplified::{Flags, PatternId, PatternKind};
use crate::support::names::NameClass;
use crate::support::occurs::Occurs;

impl Lowering<'_> {
    pub(super) fn particle(&mut self, id: PatternId) -> Option<ParticleId> {
        if !self.flags(id).has(Flags::ELEMENT) {
            return None;
        }
        if let PatternKind::Element { name, content } = &self.schema.grammar[id].kind {
            return Some(self.elements(id, name.clone(), *content));
        }
        let parts = self.parts(id, Self::particle);
        let present = || parts.iter().flatten().copied().collect::<SmallVec<[_; 8]>>();
        let schema = &mut *self.schema;
        let (span, annotations) = (schema.grammar[id].span, schema.grammar[id].annotations.clone());
        let particle = match schema.grammar[id].kind {
            PatternKind::Ref(define) => {
                schema.particle(ParticleKind::Ref(schema.definition_of(define)), span)
            }
            PatternKind::Group(_) => schema.join(ParticleKind::Sequence, &present(), span),
            PatternKind::Interleave(_) => schema.join(ParticleKind::Interleave, &present(), span),
            PatternKind::Optional(_) => schema.repeat(parts[0]?, Occurs::OPTIONAL, span),
            PatternKind::ZeroOrMore(_) => schema.repeat(parts[0]?, Occurs::ZERO_OR_MORE, span),
            PatternKind::OneOrMore(_) => schema.repeat(parts[0]?, Occurs::ONE_OR_MORE, span),
            ref choice => {
                let branches = choice.children().iter().zip(&parts);
                let kept = branches.filter(|(branch, _)| !is_nil_branch(&schema.grammar, **branch));
                let parts: SmallVec<[_; 8]> = kept.map(|(_, &part)| part).collect();
                schema.choice_or_nothing(&parts, span)?
            }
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
