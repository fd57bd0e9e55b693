//! Restrictions, lists and unions.

use super::Emitter;
use crate::ir::xsd::{Enumerated, Restriction, TypeRef};

impl Emitter<'_> {
    pub(super) fn restriction(&mut self, Restriction { base, facets, values, assertions }: &Restriction) {
        self.out.start("xs:restriction");
        self.type_attribute("base", *base);
        self.anonymous_type(*base);
        for facet in facets {
            self.out.leaf(&["xs:", facet.kind.name()].concat(), "value", &facet.value);
        }
        for Enumerated { literal, annotations } in values {
            self.start("xs:enumeration", annotations);
            match literal.namespace {
                Some(namespace) => self.out.attribute("value", &self.qualified(namespace, &literal.text)),
                None => self.out.attribute("value", &literal.text),
            }
            self.finish(annotations);
        }
        self.assertions("xs:assertion", assertions);
        self.out.end();
    }

    pub(super) fn list(&mut self, item: TypeRef) {
        self.out.start("xs:list");
        self.type_attribute("itemType", item);
        self.anonymous_type(item);
        self.out.end();
    }

    pub(super) fn union(&mut self, members: &[TypeRef]) {
        self.out.start("xs:union");
        let named: Vec<String> = members.iter().filter_map(|&member| self.type_name(member)).collect();
        if !named.is_empty() {
            self.out.list_attribute("memberTypes", &named);
        }
        members.iter().for_each(|&member| self.anonymous_type(member));
        self.out.end();
    }
}
