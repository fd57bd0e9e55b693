//! Comments, documentation and foreign markup in their XSD places.

use rustc_hash::FxHashSet;

use super::writer::XML_NAMESPACE;
use super::{Emitter, VERSIONING_NAMESPACE};
use crate::annotations::{Annotation, Annotations, COMPATIBILITY_NAMESPACE, XmlAttribute, XmlName};
use crate::datatypes::{self, Builtin};
use crate::names::Symbol;
use crate::xsd::ir::FileId;
use crate::xsd::walk::Node;

const ABSTRACT_ELEMENTS_NAMESPACE: &str = "http://www.thaiopensource.com/ns/relaxng/xsd";

impl Emitter<'_> {
    /// Writes the comments, then opens the start tag. `annotate` follows its attributes.
    pub(super) fn start(&mut self, tag: &str, annotations: &Annotations) {
        self.comments(annotations);
        self.out.start(tag);
    }

    /// Writes foreign attributes into the open start tag, then the `xs:annotation`.
    pub(super) fn annotate(&mut self, annotations: &Annotations) {
        self.foreign_attributes(attributes(annotations));
        if annotations.iter().any(is_markup) {
            self.out.start("xs:annotation");
            self.annotation_content(annotations);
            self.out.end();
        }
    }

    /// Writes annotations that belong to no component.
    pub(super) fn free_annotations(&mut self, annotations: &Annotations) {
        self.comments(annotations);
        if annotations.iter().any(is_markup) || attributes(annotations).any(|one| self.is_allowed(one)) {
            self.out.start("xs:annotation");
            self.foreign_attributes(attributes(annotations));
            self.annotation_content(annotations);
            self.out.end();
        }
    }

    fn comments(&mut self, annotations: &Annotations) {
        for annotation in annotations.iter() {
            if let Annotation::Comment(text) = annotation {
                self.out.comment(text);
            }
        }
    }

    fn annotation_content(&mut self, annotations: &Annotations) {
        for annotation in annotations.iter() {
            if let Annotation::Documentation { attributes, content } = annotation {
                self.out.start("xs:documentation");
                let is_source =
                    |one: &&XmlAttribute| one.name.namespace.is_empty() && &*one.name.local == "source";
                if let Some(source) =
                    attributes.iter().find(is_source).filter(|one| fits(one, Builtin::AnyUri))
                {
                    self.out.attribute("source", &source.value);
                }
                self.foreign_attributes(attributes.iter());
                self.out.verbatim(content);
                self.out.end();
            }
        }
        let mut elements = annotations.iter().filter_map(|annotation| match annotation {
            Annotation::Element(element) => Some(element),
            _ => None,
        });
        if let Some(first) = elements.next() {
            self.out.start("xs:appinfo");
            [first].into_iter().chain(elements).for_each(|element| self.out.foreign_element(element));
            self.out.end();
        }
    }

    fn foreign_attributes<'b>(&mut self, attributes: impl Iterator<Item = &'b XmlAttribute>) {
        let mut written = FxHashSet::default();
        for attribute in attributes {
            if self.is_allowed(attribute)
                && written.insert((&attribute.name.namespace, &attribute.name.local))
            {
                self.out.foreign_attribute(attribute);
            }
        }
    }

    /// Whether an attribute may stand on an XSD element, and means there what it meant in the source.
    fn is_allowed(&self, attribute: &XmlAttribute) -> bool {
        let names = &self.set.names;
        match (&*attribute.name.namespace, &*attribute.name.local) {
            (XML_NAMESPACE, "lang") => fits(attribute, Builtin::Language),
            (XML_NAMESPACE, local) => local == "id",
            (COMPATIBILITY_NAMESPACE, "defaultValue") => false,
            ("" | VERSIONING_NAMESPACE | ABSTRACT_ELEMENTS_NAMESPACE, _) => false,
            (other, _) => other != &names[Symbol::XSD_NAMESPACE] && other != &names[Symbol::XSI_NAMESPACE],
        }
    }

    /// Binds the prefixes of foreign markup once, on `xs:schema`, where they are free.
    pub(super) fn bind_annotation_prefixes(&mut self, file: FileId) {
        let set = self.set;
        self.bind_prefixes_of(&set[file].annotations);
        for &section in &set[file].sections {
            self.bind_prefixes_of(&set[section].annotations);
        }
        for root in set.text_of(file) {
            self.bind_prefixes_of(set.annotations(Node::Component(root)));
            set.walk(root, |node| {
                if !matches!(node, Node::Component(other) if set.global(other).is_some()) {
                    self.bind_prefixes_of(set.annotations(node));
                }
                true
            });
        }
    }

    fn bind_prefixes_of(&mut self, annotations: &Annotations) {
        for annotation in annotations.iter() {
            let XmlName { namespace, prefix, .. } = match annotation {
                Annotation::Element(element) => &element.name,
                Annotation::Attribute(attribute) if self.is_allowed(attribute) => &attribute.name,
                _ => continue,
            };
            if !prefix.is_empty() && !namespace.is_empty() && self.out.namespace_of(prefix).is_none() {
                self.out.bind(prefix, namespace);
            }
        }
    }
}

fn attributes(annotations: &Annotations) -> impl Iterator<Item = &XmlAttribute> {
    annotations.iter().filter_map(|annotation| match annotation {
        Annotation::Attribute(attribute) => Some(attribute),
        _ => None,
    })
}

fn is_markup(annotation: &Annotation) -> bool {
    matches!(annotation, Annotation::Documentation { .. } | Annotation::Element(_))
}

fn fits(attribute: &XmlAttribute, builtin: Builtin) -> bool {
    datatypes::check_value(builtin, &attribute.value).is_ok()
}
