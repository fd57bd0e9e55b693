//! Patterns to attribute uses. Elements, text and data count as empty.

use thin_vec::ThinVec;

use super::Lowering;
use super::data::{blank, lower_simple_type};
use crate::ir::intermediate::{Attribute, AttributeUse, AttributeUseId, AttributeUseKind};
use crate::ir::simplified::{Flags, Pattern, PatternId, PatternKind};
use crate::support::names::{NameClass, Namespaces, Symbol, Wildcard};

/// The attributes in the `xsi` namespace that every XSD validator knows.
const XSI_ATTRIBUTES: [&str; 4] = ["type", "nil", "schemaLocation", "noNamespaceSchemaLocation"];

impl Lowering<'_> {
    pub(super) fn attributes(&mut self, id: PatternId) -> Option<AttributeUseId> {
        if !self.flags(id).has(Flags::ATTRIBUTE) {
            return None;
        }
        if let PatternKind::Attribute { name, content } = &self.schema.grammar[id].kind {
            return self.attribute(id, name.clone(), *content);
        }
        let mut parts = self.parts(id, Self::attributes);
        let Pattern { ref kind, span, ref annotations } = self.schema.grammar[id];
        let annotations = annotations.clone();
        let attributes = match *kind {
            PatternKind::Ref(define) => {
                let kind = AttributeUseKind::Ref(self.schema.definition_of(define));
                self.schema.attribute_use(kind, span)
            }
            PatternKind::Choice(_) => self.schema.attribute_choice(&parts, span)?,
            PatternKind::Optional(_) | PatternKind::ZeroOrMore(_) => {
                parts.push(None);
                self.schema.attribute_choice(&parts, span)?
            }
            _ => self.schema.attributes_together(parts.into_iter().flatten().collect(), span),
        };
        let particle_took_them = self.flags(id).has(Flags::ELEMENT);
        Some(if particle_took_them {
            attributes
        } else {
            self.schema.annotated_attributes(attributes, &annotations)
        })
    }

    /// A choice of an attribute for each name, and of the wildcard.
    fn attribute(&mut self, id: PatternId, names: NameClass, content: PatternId) -> Option<AttributeUseId> {
        let Pattern { span, annotations, .. } = &self.schema.grammar[id];
        let (span, (default, mut annotations)) = (*span, annotations.split_default());
        let flags = self.flags(content);
        let simple_type = if flags.has(Flags::DATA) && !flags.has(Flags::TEXT) {
            Some(lower_simple_type(self.schema, self.data, content))
        } else {
            annotations = annotations.merged(&self.leftover_annotations(content));
            (!flags.has(Flags::TEXT)).then(|| blank(self.schema, span))
        };
        let mut kinds = Vec::new();
        for name in names.names {
            kinds.push(if name.namespace == Symbol::XSI_NAMESPACE {
                let local = &self.schema.grammar.names[name.local];
                // `allow-nil` and `allow-xsi-type` say what becomes of those two.
                self.xsi_attributes.extend((!matches!(local, "nil" | "type")).then_some(span));
                if XSI_ATTRIBUTES.contains(&local) {
                    AttributeUseKind::Group(ThinVec::new())
                } else {
                    AttributeUseKind::Any(Wildcard::of(Namespaces::Only(vec![name.namespace])))
                }
            } else {
                AttributeUseKind::Attribute(Attribute {
                    name,
                    simple_type,
                    required: true,
                    default: default.clone(),
                })
            });
        }
        kinds.extend(names.wildcard.map(AttributeUseKind::Any));
        let uses = &mut self.schema.attribute_uses;
        let parts: Vec<_> = kinds
            .into_iter()
            .map(|kind| Some(uses.alloc(AttributeUse { kind, span, annotations: annotations.clone() })))
            .collect();
        self.schema.attribute_choice(&parts, span)
    }
}
