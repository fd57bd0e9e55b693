//! Declarations, complex types and attribute uses.

use super::Emitter;
use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{
    Alternative, Assertion, Attribute, AttributeUse, AttributeUseId, AttributeUseKind, ComplexType,
    Component, Content, Element, Global, IdentityConstraint, Occurs, Type, TypeKind, TypeRef, Typing, XPath,
};
use crate::support::annotations::Annotations;
use crate::support::names::Symbol;

impl Emitter<'_> {
    pub(super) fn component(&mut self, component: Component) {
        self.traced(XsdNode::Component(component), |emitter| emitter.write_component(component));
    }

    fn write_component(&mut self, component: Component) {
        let set = self.set;
        match component {
            Component::Element(id) => self.element(&set[id], Occurs::ONCE, &set[id].annotations),
            Component::Attribute(id) => {
                self.out.start("xs:attribute");
                self.name(set[id].name.local);
                self.type_attribute("type", set[id].type_ref);
                self.anonymous_type(set[id].type_ref);
                self.out.end();
            }
            Component::Type(id) => self.type_definition(&set[id]),
            Component::Group(id) => {
                self.start_named("xs:group", set[id].global, &set[id].annotations);
                self.particle(set[id].particle);
                self.out.end();
            }
            Component::AttributeGroup(id) => {
                self.start_named("xs:attributeGroup", set[id].global, &set[id].annotations);
                set[id].attributes.iter().for_each(|&one| self.attribute_use(one));
                self.out.end();
            }
        }
    }

    fn start_named(&mut self, tag: &'static str, global: Global, annotations: &Annotations) {
        self.start(tag, annotations);
        self.name(global.name);
        self.annotate(annotations);
    }

    pub(super) fn element(&mut self, element: &Element, occurs: Occurs, annotations: &Annotations) {
        self.start("xs:element", annotations);
        self.name(element.name.local);
        match element.typing {
            Typing::Fixed(type_ref) => self.type_attribute("type", type_ref),
            Typing::Ur(ur_type) => self.out.attribute("type", &["xs:", ur_type.name()].concat()),
            Typing::Abstract(base) => {
                if let Some(base) = base {
                    self.type_attribute("type", TypeRef::Builtin(base));
                }
                self.out.attribute("abstract", "true");
            }
            Typing::Alternatives(_) => {}
        }
        if element.nillable {
            self.out.attribute("nillable", "true");
        }
        if element.name.namespace != self.file.namespace {
            self.out.attribute("form", "unqualified");
        }
        if let Some(head) = element.head {
            self.reference("substitutionGroup", Component::Element(head));
        }
        self.occurs(occurs);
        self.annotate(annotations);
        match &element.typing {
            Typing::Fixed(type_ref) => self.anonymous_type(*type_ref),
            Typing::Alternatives(alternatives) => self.alternatives(alternatives),
            Typing::Ur(_) | Typing::Abstract(_) => {}
        }
        element.constraints.iter().for_each(|constraint| self.identity_constraint(constraint));
        self.out.end();
    }

    fn identity_constraint(&mut self, constraint: &IdentityConstraint) {
        self.out.start(if constraint.required { "xs:key" } else { "xs:unique" });
        self.out.attribute("name", &constraint.name);
        self.finish_constraint(&constraint.field);
        if let Some(reference) = &constraint.reference {
            self.out.start("xs:keyref");
            self.out.attribute("name", &reference.name);
            let key = self.qualified(self.file.namespace, &constraint.name);
            self.out.attribute("refer", &key);
            self.finish_constraint(&reference.field);
        }
    }

    fn finish_constraint(&mut self, field: &XPath) {
        self.out.leaf("xs:selector", "xpath", ".");
        self.out.leaf("xs:field", "xpath", &field.text);
        self.out.end();
    }

    fn alternatives(&mut self, alternatives: &[Alternative]) {
        for alternative in alternatives {
            self.out.start("xs:alternative");
            if let Some(test) = &alternative.test {
                self.out.attribute("test", &test.text);
            }
            self.type_attribute("type", alternative.type_ref);
            self.anonymous_type(alternative.type_ref);
            self.out.end();
        }
        if alternatives.iter().all(|alternative| alternative.test.is_some()) {
            self.out.leaf("xs:alternative", "type", "xs:error");
        }
    }

    /// The name of a type, unless it is anonymous.
    pub(super) fn type_name(&self, type_ref: TypeRef) -> Option<String> {
        match type_ref {
            TypeRef::Builtin(builtin) => Some(["xs:", builtin.name()].concat()),
            TypeRef::Defined(id) => {
                self.set[id].global.map(|_| self.qname(self.set.name_of(Component::Type(id))).into())
            }
        }
    }

    pub(super) fn type_attribute(&mut self, attribute: &str, type_ref: TypeRef) {
        if let Some(name) = self.type_name(type_ref) {
            self.out.attribute(attribute, &name);
        }
    }

    pub(super) fn anonymous_type(&mut self, type_ref: TypeRef) {
        if let Some(id) = self.set.anonymous(type_ref) {
            self.component(Component::Type(id));
        }
    }

    fn type_definition(&mut self, definition: &Type) {
        let complex = definition.complex();
        self.start(
            if complex.is_some() { "xs:complexType" } else { "xs:simpleType" },
            &definition.annotations,
        );
        if let Some(global) = definition.global {
            self.name(global.name);
        }
        if let Some(ComplexType { content: Content::Elements { mixed: true, .. }, .. }) = complex {
            self.out.attribute("mixed", "true");
        }
        self.annotate(&definition.annotations);
        match &definition.kind {
            TypeKind::Restriction(restriction) => self.restriction(restriction),
            TypeKind::List(item) => self.list(*item),
            TypeKind::Union(members) => self.union(members),
            TypeKind::Complex(complex) => self.complex_content(complex),
        }
        self.out.end();
    }

    fn complex_content(&mut self, complex: &ComplexType) {
        let base = complex.content.base();
        if let Some(base) = base {
            let is_simple = matches!(complex.content, Content::Simple(_));
            self.out.start(if is_simple { "xs:simpleContent" } else { "xs:complexContent" });
            self.out.start("xs:extension");
            self.type_attribute("base", base);
        }
        if let Some(wildcard) = &complex.open_content {
            self.out.start("xs:openContent");
            self.out.start("xs:any");
            self.wildcard(wildcard, self.spelling.element_wildcards);
            self.out.end();
            self.out.end();
        }
        if let Some(particle) = complex.content.particle() {
            self.particle(particle);
        }
        complex.attributes.iter().for_each(|&one| self.attribute_use(one));
        self.assertions("xs:assert", &complex.assertions);
        if base.is_some() {
            self.out.end();
            self.out.end();
        }
    }

    pub(super) fn assertions(&mut self, tag: &'static str, assertions: &[Assertion]) {
        for Assertion { test, message, .. } in assertions {
            self.out.start(tag);
            self.out.attribute("test", &test.text);
            if !message.is_empty() {
                self.out.start("xs:annotation");
                self.out.start("xs:documentation");
                self.out.text(message);
                self.out.end();
                self.out.end();
            }
            self.out.end();
        }
    }

    fn attribute_use(&mut self, id: AttributeUseId) {
        self.traced(XsdNode::AttributeUse(id), |emitter| emitter.write_attribute_use(id));
    }

    fn write_attribute_use(&mut self, id: AttributeUseId) {
        let AttributeUse { kind, annotations, .. } = &self.set[id];
        match kind {
            AttributeUseKind::Attribute { attribute, required, default } => {
                let Attribute { name, global, type_ref } = self.set[*attribute];
                self.start("xs:attribute", annotations);
                if global.is_some() {
                    self.reference("ref", Component::Attribute(*attribute));
                } else {
                    self.name(name.local);
                    self.type_attribute("type", type_ref);
                    if name.namespace != Symbol::EMPTY {
                        self.out.attribute("form", "qualified");
                    }
                }
                if *required {
                    self.out.attribute("use", "required");
                }
                if let Some(default) = default {
                    self.out.attribute("default", default);
                }
                self.annotate(annotations);
                if global.is_none() {
                    self.anonymous_type(type_ref);
                }
                self.out.end();
            }
            AttributeUseKind::Any(wildcard) => {
                self.start("xs:anyAttribute", annotations);
                self.wildcard(wildcard, self.spelling.attribute_wildcards);
                self.finish(annotations);
            }
            AttributeUseKind::Group(group) => {
                self.start("xs:attributeGroup", annotations);
                self.reference("ref", Component::AttributeGroup(*group));
                self.finish(annotations);
            }
        }
    }
}
