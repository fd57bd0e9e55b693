//! Constructors that keep the intermediate form free of needless wrappers.

use std::rc::Rc;

use la_arena::Arena;
use rng2xsd_diagnostics::Span;
use thin_vec::ThinVec;

use super::*;
use crate::ir::simplified::{CheckedGrammar, PatternId};
use crate::support::annotations::Annotations;

impl Schema {
    /// A schema whose definitions have no parts yet.
    pub fn new(grammar: Rc<CheckedGrammar>) -> Schema {
        Schema {
            names: grammar.names.clone(),
            definitions: Definitions::of(&grammar),
            start: None,
            particles: Arena::with_capacity(grammar.patterns.len()),
            elements: Arena::with_capacity(grammar.defines.len()),
            types: Arena::with_capacity(grammar.defines.len()),
            attribute_uses: Arena::with_capacity(grammar.patterns.len()),
            simple_types: Arena::with_capacity(grammar.patterns.len() / 2),
            losses: Arena::new(),
            loose_losses: Vec::new(),
            imported: Vec::new(),
            walks: Default::default(),
            grammar,
        }
    }

    pub fn particle(&mut self, kind: ParticleKind, span: Span) -> ParticleId {
        self.particles.alloc(Particle { kind, span, annotations: Annotations::NONE })
    }

    pub fn repeat(&mut self, inner: ParticleId, occurs: Occurs, span: Span) -> ParticleId {
        match self[inner].kind {
            _ if occurs == Occurs::ONCE => inner,
            ParticleKind::Repeat(_, own) if own.times(occurs) == own => inner,
            ParticleKind::Repeat(innermost, own) => {
                let kind = ParticleKind::Repeat(innermost, own.times(occurs));
                self.particles.alloc(Particle { kind, span, annotations: self[inner].annotations.clone() })
            }
            _ => self.particle(ParticleKind::Repeat(inner, occurs), span),
        }
    }

    /// Joins one or more parts with `Sequence`, `Choice` or `Interleave`.
    pub fn join(&mut self, connector: Connector, parts: &[ParticleId], span: Span) -> ParticleId {
        if let [only] = *parts {
            return only;
        }
        let own_kind = std::mem::discriminant(&connector(ThinVec::new()));
        let mut flat = ThinVec::with_capacity(parts.len());
        for &part in parts {
            if std::mem::discriminant(&self[part].kind) == own_kind {
                self.splice(part, &mut flat);
            } else {
                flat.push(part);
            }
        }
        self.particle(connector(flat), span)
    }

    /// Appends the parts of a group that vanishes. The first takes its annotations.
    pub fn splice(&mut self, group: ParticleId, into: &mut impl Extend<ParticleId>) {
        let (first, annotations) = (self[group].kind.children()[0], self[group].annotations.clone());
        into.extend([self.annotated(first, &annotations)]);
        into.extend(self[group].kind.children()[1..].iter().copied());
    }

    /// A choice in which `None` stands for no children.
    pub fn choice_or_nothing(&mut self, parts: &[Option<ParticleId>], span: Span) -> Option<ParticleId> {
        let present: Vec<ParticleId> = parts.iter().flatten().copied().collect();
        let occurs = if present.len() < parts.len() { Occurs::OPTIONAL } else { Occurs::ONCE };
        let choice = (!present.is_empty()).then(|| self.join(ParticleKind::Choice, &present, span))?;
        Some(self.repeat(choice, occurs, span))
    }

    /// The particle with other children, or itself if they are the same.
    pub fn with_children(&mut self, id: ParticleId, children: &[ParticleId]) -> ParticleId {
        let Particle { kind, span, annotations } = &self[id];
        if kind.children() == children {
            return id;
        }
        let (span, annotations) = (*span, annotations.clone());
        let rebuilt = match kind {
            ParticleKind::Repeat(_, occurs) => self.repeat(children[0], *occurs, span),
            ParticleKind::Sequence(_) => self.join(ParticleKind::Sequence, children, span),
            ParticleKind::Choice(_) => self.join(ParticleKind::Choice, children, span),
            ParticleKind::Interleave(_) => self.join(ParticleKind::Interleave, children, span),
            ParticleKind::All(_) => self.particle(ParticleKind::All(children.into()), span),
            ParticleKind::Element(_) | ParticleKind::Any(_) | ParticleKind::Ref(_) => id,
        };
        self.annotated(rebuilt, &annotations)
    }

    /// The particle with these annotations before its own.
    pub fn annotated(&mut self, id: ParticleId, annotations: &Annotations) -> ParticleId {
        if annotations.is_empty() {
            return id;
        }
        self.particles
            .alloc(Particle { annotations: annotations.merged(&self[id].annotations), ..self[id].clone() })
    }

    pub fn attribute_use(&mut self, kind: AttributeUseKind, span: Span) -> AttributeUseId {
        self.attribute_uses.alloc(AttributeUse { kind, span, annotations: Annotations::NONE })
    }

    pub fn attributes_together(&mut self, parts: ThinVec<AttributeUseId>, span: Span) -> AttributeUseId {
        if let [only] = parts[..] { only } else { self.attribute_use(AttributeUseKind::Group(parts), span) }
    }

    /// A choice in which `None` stands for no attributes.
    pub fn attribute_choice(
        &mut self,
        parts: &[Option<AttributeUseId>],
        span: Span,
    ) -> Option<AttributeUseId> {
        let mut branches: ThinVec<AttributeUseId> = parts.iter().flatten().copied().collect();
        if let [only] = branches[..] {
            match &self[only].kind {
                AttributeUseKind::Attribute(attribute) if attribute.required && parts.len() > 1 => {
                    let kind =
                        AttributeUseKind::Attribute(Attribute { required: false, ..attribute.clone() });
                    return Some(self.attribute_uses.alloc(AttributeUse { kind, ..self[only].clone() }));
                }
                AttributeUseKind::Attribute(_) | AttributeUseKind::Any(_) => return Some(only),
                _ if parts.len() == 1 => return Some(only),
                _ => {}
            }
        }
        branches.first()?;
        if branches.len() < parts.len() {
            branches.push(self.attributes_together(ThinVec::new(), span));
        }
        Some(self.attribute_use(AttributeUseKind::Choice(branches), span))
    }

    /// The attribute use with these annotations before its own.
    pub fn annotated_attributes(&mut self, id: AttributeUseId, annotations: &Annotations) -> AttributeUseId {
        if annotations.is_empty() {
            return id;
        }
        let annotations = annotations.merged(&self[id].annotations);
        self.attribute_uses.alloc(AttributeUse { annotations, ..self[id].clone() })
    }

    /// The union of one or more simple types. `merge-enumerations` tidies it.
    pub fn union(&mut self, members: &[SimpleTypeId], span: Span) -> SimpleTypeId {
        if members.iter().all(|&member| member == members[0]) {
            return members[0];
        }
        let kind = SimpleTypeKind::Union(members.to_vec());
        self.simple_types.alloc(SimpleType { kind, span, annotations: Annotations::NONE, loss: None })
    }

    /// A reference to a new definition that follows `beside` in its file. A number sets a taken name apart.
    pub fn invent_group(&mut self, name: &str, group: ParticleId, beside: DefinitionId) -> ParticleId {
        let definition = Definition::new(self.names.intern_new(name), self.definitions[beside].source);
        let invention = Some(Invention { stem: self.names.intern(name), after: beside });
        let define = self.definitions.alloc(Definition { group: Some(group), invention, ..definition });
        self.particle(ParticleKind::Ref(define), self[group].span)
    }
}

pub type Connector = fn(ThinVec<ParticleId>) -> ParticleKind;

impl ComplexType {
    pub fn new(
        sources: ThinVec<PatternId>,
        attributes: Option<AttributeUseId>,
        content: Content,
    ) -> ComplexType {
        ComplexType {
            attributes,
            content,
            sources,
            open_content: None,
            alternatives: ThinVec::new(),
            losses: ThinVec::new(),
            exclusions: ThinVec::new(),
            keys: ThinVec::new(),
            stem: None,
            xsi: Xsi::default(),
            annotations: Annotations::NONE,
        }
    }

    pub fn set_particle(&mut self, new: ParticleId) {
        if let Content::Elements { particle, .. } = &mut self.content {
            *particle = new;
        }
    }

    pub fn add_losses(&mut self, losses: &[LossId]) {
        self.losses.extend_from_slice(losses);
        self.losses.sort_unstable();
        self.losses.dedup();
    }
}
