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

use std::rc::Rc;

use rng2xsd_diagnostics::{Diagnostic, codes};
use smallvec::SmallVec;
use thin_vec::thin_vec;

use self::data::{DataCache, lower_simple_type};
use crate::ir::intermediate::*;
use crate::ir::simplified::{CheckedGrammar, Flags, PatternId, PatternKind};
use crate::support::annotations::Annotations;
use crate::support::session::Session;

pub fn run(grammar: Rc<CheckedGrammar>, session: &mut Session) -> Schema {
    let mut schema = Schema::new(grammar.clone());
    schema.imported = session.options.imported_namespaces(&schema.names);
    let (mut xsi_attributes, mut data) = (Vec::new(), DataCache::new(session.options.target));
    for source in grammar.live_defines() {
        let define = schema.definition_of(source);
        Lowering { schema: &mut schema, define, data: &mut data, xsi_attributes: &mut xsi_attributes }
            .definition();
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
    define: DefinitionId,
    data: &'a mut DataCache,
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
        let body = self.schema.source_of(self.define).body;
        if self.schema.is_start(self.define) {
            self.schema.start = self.particle(body);
            return;
        }
        let (attributes, content) = (self.attributes(body), self.content(body));
        let definition = &mut self.schema.definitions[self.define];
        definition.attributes = attributes;
        match content {
            Content::Empty => {}
            Content::Text => definition.mixed = true,
            Content::Simple(simple_type) => definition.simple_type = Some(simple_type),
            Content::Elements { particle, mixed } => {
                (definition.group, definition.mixed) = (Some(particle), mixed)
            }
        }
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
            None if flags.has(Flags::DATA) => {
                Content::Simple(lower_simple_type(self.schema, self.data, pattern))
            }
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
