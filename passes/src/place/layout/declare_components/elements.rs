//! Element declarations and their types.

use rng2xsd_diagnostics::Span;

use super::{Declarer, Origin};
use crate::analysis::unordered_children::unordered_children;
use crate::ir::legal::{self as source, AttributeTest};
use crate::ir::xsd::{
    Alternative, ComplexType, Content, Element, ElementId, Occurs, OrderedMap, TypeId, TypeKind, TypeRef,
    Typing, XPath,
};
use crate::render::{self, Prefixes};
use crate::support::annotations::Annotations;
use crate::support::datatypes::Builtin;
use crate::support::names::{Interner, QName, Symbol};
use crate::support::quirks::alternatives as quirks;

impl Declarer<'_> {
    pub(super) fn element(&mut self, id: source::ElementId) -> ElementId {
        if let Some(&known) = self.elements.get(id) {
            return known;
        }
        let source::Element { name, type_id, define, span, mut annotations } = self.schema[id].clone();
        let home = self.parts[define].section;
        let origin = Origin { home, owner: Some(name.local) };
        let source_type = &self.schema[type_id];
        let typing = if let Some(ur_type) = source_type.xsi.declared_as {
            annotations.absorb(&source_type.annotations);
            Typing::Ur(ur_type)
        } else if source_type.alternatives.is_empty() {
            Typing::Fixed(self.element_type(type_id, span, origin, &mut annotations))
        } else {
            annotations.absorb(&source_type.annotations);
            let alternatives = source_type.alternatives.iter().map(|alternative| Alternative {
                test: (!alternative.tests.is_empty())
                    .then(|| self.xpath(|names, prefixes| test(&alternative.tests, names, prefixes))),
                type_ref: self.element_type(alternative.type_id, span, origin, &mut annotations),
            });
            Typing::Alternatives(alternatives.collect())
        };
        let constraints = self.identity_constraints(source_type);
        let (nillable, xsi_types) =
            (source_type.xsi.nillable, source_type.xsi.defined_types().cloned().collect());
        let element = Element {
            name,
            global: None,
            home,
            typing,
            nillable,
            xsi_types,
            head: None,
            constraints,
            span,
            annotations,
        };
        let element = self.set.elements.alloc(element);
        self.elements.insert(id, element);
        element
    }

    /// A type without attributes whose content is text or data is a simple type.
    fn element_type(
        &mut self,
        id: source::TypeId,
        span: Span,
        origin: Origin,
        stray: &mut Annotations,
    ) -> TypeRef {
        let source_type = &self.schema[id];
        let is_plain = source_type.attributes.is_none()
            && source_type.open_content.is_none()
            && !self.schema.constraints.has_assertions(id);
        let simple = match source_type.content {
            source::Content::Text if is_plain => Some(TypeRef::Builtin(Builtin::String)),
            source::Content::Simple(simple) if is_plain => Some(self.simple_type(simple, origin, stray)),
            _ => None,
        };
        if let Some(simple) = simple {
            stray.absorb(&source_type.annotations);
            return simple;
        }
        if let Some(&known) = self.types.get(id) {
            return known;
        }
        let new = self.add_type(TypeKind::Complex(ComplexType::default()), span, origin);
        self.set[new].stem = source_type.stem;
        self.types.insert(id, TypeRef::Defined(new));
        self.unfilled.push((id, new));
        TypeRef::Defined(new)
    }

    pub(super) fn fill_types(&mut self) {
        let mut next = 0;
        while let Some(&(source, target)) = self.unfilled.get(next) {
            self.fill_type(source, target);
            next += 1;
        }
    }

    pub(super) fn unordered_types(&self) -> OrderedMap<TypeId, Vec<(QName, Occurs)>> {
        let children = |&(source, target): &(source::TypeId, TypeId)| {
            let [only] = self.schema[source].sources[..] else { return None };
            Some((target, unordered_children(&self.schema.grammar, only)?))
        };
        self.unfilled.iter().filter_map(children).collect()
    }

    fn fill_type(&mut self, id: source::TypeId, target: TypeId) {
        let (schema, source_type) = (self.schema, &self.schema[id]);
        let origin = Origin { home: self.set[target].home, owner: self.set[target].owner };
        let open_content = source_type.open_content.clone();
        let (attributes, stray) = self.attribute_uses(source_type.attributes, origin.home);
        let mut annotations = source_type.annotations.merged(&stray);
        let content = match source_type.content {
            source::Content::Empty => Content::default(),
            source::Content::Text if open_content.is_some() => {
                Content::Elements { base: None, particle: None, mixed: true }
            }
            source::Content::Text => Content::Simple(TypeRef::Builtin(Builtin::String)),
            source::Content::Simple(simple) => {
                Content::Simple(self.simple_type(simple, origin, &mut annotations))
            }
            source::Content::Elements { particle, mixed } => {
                let particle = self.particle(particle);
                Content::Elements { base: None, particle: Some(self.set.particles.alloc(particle)), mixed }
            }
        };
        let assertions = self.assertions(|prefixes| render::assertions(schema, id, prefixes));
        self.set[target].kind =
            TypeKind::Complex(ComplexType { content, attributes, open_content, assertions });
        self.set[target].annotations = annotations;
    }

    pub(super) fn xpath(&mut self, write: impl FnOnce(&Interner, Prefixes) -> String) -> XPath {
        let names = &self.schema.grammar.names;
        let (text, namespaces) = self.with_prefixes(|prefixes| write(names, prefixes));
        XPath { text, namespaces }
    }
}

fn attribute_step(name: QName, names: &Interner, prefixes: Prefixes) -> String {
    match name.namespace {
        Symbol::EMPTY => format!("@{}", &names[name.local]),
        namespace => format!("@{}:{}", prefixes(namespace), &names[name.local]),
    }
}

/// The XPath of an `xs:alternative`.
fn test(tests: &[AttributeTest], names: &Interner, prefixes: Prefixes) -> String {
    let condition = |AttributeTest { name, values }: &AttributeTest| {
        let step = attribute_step(*name, names, prefixes);
        let Some(values) = values else { return quirks::is_present(&step) };
        let each: Vec<String> = values.iter().map(|value| quirks::has_value(&step, value)).collect();
        quirks::joined(&each, "or", tests.len() > 1)
    };
    quirks::joined(&tests.iter().map(condition).collect::<Vec<_>>(), "and", false)
}
