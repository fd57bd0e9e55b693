//! `lower`: splits every pattern into a particle, an attribute use and a simple type.
//!
//! Needs the flags. Afterwards a definition has a part for each kind of thing that it can match, and an
//! element has a complex type. How the parts depended on each other is gone from them;
//! `record-dependencies` reads it from the source.
//!
//! ```text
//! x = attribute id { text } | element id { xsd:int }
//!
//! attributes x = @id?
//! group x = id#1?
//! type #1 = xs:int
//! ```

mod attributes;
pub(crate) mod data;
mod particles;

use la_arena::Arena;
use rng2xsd_diagnostics::{Diagnostic, codes};
use smallvec::SmallVec;
use thin_vec::thin_vec;

use super::lower::data::lower_simple_type;
use crate::ir::intermediate::*;
use crate::ir::simplified::{DefineId, Flags, Grammar, PatternId, PatternKind};
use crate::support::annotations::Annotations;
use crate::support::session::Session;

pub fn run(grammar: Grammar, session: &mut Session) -> Schema {
    let particles = Arena::with_capacity(grammar.patterns.len());
    let count = grammar.defines.len();
    let (elements, types) = (Arena::with_capacity(count), Arena::with_capacity(count));
    let mut schema = Schema { grammar, particles, elements, types, ..Schema::default() };
    schema.lowered_data.version = session.options.xsd_version;
    let mut xsi_attributes = Vec::new();
    for define in schema.grammar.live_defines().collect::<Vec<_>>() {
        Lowering { schema: &mut schema, define, xsi_attributes: &mut xsi_attributes }.definition();
    }
    let reached = (!schema.is_library()).then(|| schema.reachable().groups);
    for (define, ()) in reached.unwrap_or_default() {
        schema.definitions[define].was_reachable = true;
    }
    if let Some(&span) = xsi_attributes.first() {
        session.report(
            Diagnostic::note(
                &codes::approximation::XSI_ATTRIBUTE,
                "attributes in the `xsi` namespace are left out",
            )
            .with_label(span, "an XSD must not declare this")
            .with_note(
                "XSD validators allow these attributes on every element and give them a meaning of their own",
            ),
        );
    }
    schema
}

struct Lowering<'a> {
    schema: &'a mut Schema,
    define: DefineId,
    xsi_attributes: &'a mut Vec<rng2xsd_diagnostics::Span>,
}

impl Lowering<'_> {
    fn flags(&self, pattern: PatternId) -> Flags {
        self.schema.grammar.flags[pattern]
    }

    /// Lowers each child of a pattern.
    fn parts<T>(&mut self, id: PatternId, lower: impl Fn(&mut Self, PatternId) -> T) -> SmallVec<[T; 4]> {
        let count = self.schema.grammar[id].kind.children().len();
        (0..count).map(|index| lower(self, self.schema.grammar[id].kind.children()[index])).collect()
    }

    fn definition(&mut self) {
        let body = self.schema.grammar.defines[self.define].body;
        if Some(self.define) == self.schema.grammar.start {
            self.schema.start = self.particle(body);
            return;
        }
        let mut definition = Definition { attributes: self.attributes(body), ..Definition::default() };
        match self.content(body) {
            Content::Empty => {}
            Content::Text => definition.mixed = true,
            Content::Simple(simple_type) => definition.simple_type = Some(simple_type),
            Content::Elements { particle, mixed } => {
                (definition.group, definition.mixed) = (Some(particle), mixed)
            }
        }
        self.schema.definitions.insert(self.define, definition);
    }

    fn complex_type(&mut self, element: PatternId, content: PatternId) -> TypeId {
        let mut complex_type =
            ComplexType::new(thin_vec![element], self.attributes(content), self.content(content));
        if !matches!(complex_type.content, Content::Simple(_)) {
            complex_type.annotations = self.leftover_annotations(content);
        }
        self.schema.types.alloc(complex_type)
    }

    fn content(&mut self, pattern: PatternId) -> Content {
        let flags = self.flags(pattern);
        match self.particle(pattern) {
            Some(particle) => Content::Elements { particle, mixed: flags.has(Flags::TEXT | Flags::DATA) },
            None if flags.has(Flags::TEXT) => Content::Text,
            None if flags.has(Flags::DATA) => Content::Simple(lower_simple_type(self.schema, pattern)),
            None => Content::Empty,
        }
    }

    /// The annotations in a content on patterns that become neither a particle nor an attribute use.
    fn leftover_annotations(&self, id: PatternId) -> Annotations {
        let pattern = &self.schema.grammar[id];
        if matches!(pattern.kind, PatternKind::Element { .. } | PatternKind::Attribute { .. }) {
            return Annotations::NONE;
        }
        let is_taken = self.flags(id).has(Flags::ELEMENT | Flags::ATTRIBUTE);
        let own = if is_taken { Annotations::NONE } else { pattern.annotations.clone() };
        pattern.kind.children().iter().fold(own, |all, &child| all.merged(&self.leftover_annotations(child)))
    }
}
