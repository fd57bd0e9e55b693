//! Comments, documentation and foreign markup in their XSD places.

use rustc_hash::FxHashSet;

use super::Emitter;
use crate::ir::xsd::markup::{fits, is_allowed};
use crate::support::annotations::{Annotation, Annotations, XmlAttribute};
use crate::support::datatypes::Builtin;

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
        if annotations.iter().any(is_markup) || attributes(annotations).any(is_allowed) {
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
            if is_allowed(attribute) && written.insert((&attribute.name.namespace, &attribute.name.local)) {
                self.out.foreign_attribute(attribute);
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
