//! Which part of the text each node has become, for the report and for narrowed dumps.

use std::ops::Range;

use rng2xsd_diagnostics::Span;

use super::Emitter;
use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{Component, ParticleTerm};

pub struct Origin {
    pub node: XsdNode,
    /// The pattern that it was made from.
    pub span: Option<Span>,
    /// Whether it declares an element, or stands at the top level.
    pub is_declaration: bool,
    /// Bytes of its file, from the start of its first line. Comments ahead of it belong to it.
    pub range: Range<usize>,
}

impl Emitter<'_> {
    pub(super) fn traced(&mut self, node: XsdNode, write: impl FnOnce(&mut Self)) {
        let before = self.out.text_so_far().len();
        write(self);
        if !self.spelling.traces_origins {
            return;
        }
        let (set, text) = (self.set, self.out.text_so_far());
        let is_global = matches!(node, XsdNode::Component(component) if set.global(component).is_some());
        let (span, is_local_element) = match node {
            XsdNode::Component(Component::Element(id)) => (Some(set[id].span), false),
            XsdNode::Component(Component::Type(id)) => (Some(set[id].span), false),
            XsdNode::Component(_) => (None, false),
            XsdNode::Particle(id) => match set[id].term {
                ParticleTerm::Element(local) if set[local].global.is_none() => (Some(set[local].span), true),
                _ => (Some(set[id].span), false),
            },
            XsdNode::AttributeUse(id) => (Some(set[id].span), false),
        };
        let start = text[before..].find('\n').map_or(before, |offset| before + offset + 1);
        let is_declaration = is_global || is_local_element;
        self.origins.push(Origin { node, span, is_declaration, range: start..text.len() });
    }
}
