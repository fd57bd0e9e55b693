//! Documentation and the annotations in brackets.

use rng2xsd_diagnostics::codes::grammar::INVALID_ANNOTATION;
use rng2xsd_diagnostics::{Diagnostic, Span};
use rustc_hash::FxHashMap;
use thin_vec::ThinVec;

use super::Reader;
use super::comments::Run;
use crate::ir::ast::{Namespace, Note, RELAX_NG_NAMESPACE, Side, XMLNS_NAMESPACE};
use crate::parse::builder::{element_annotation, on_side};
use crate::parse::compact::lexer::Kind;
use crate::parse::compact::tree::Node;
use crate::support::annotations::{
    Annotation, Binding, XmlAttribute, XmlElement, XmlName, XmlNode, own_texts,
};
use crate::support::lexical;
use crate::support::names::Symbol;
use crate::support::options::Format;
use crate::support::value_prefixes;

const OWN_NAMESPACE: &str = "declare a namespace of your own, and give the annotation its prefix";

impl Reader<'_, '_, '_> {
    /// What `node` annotates, or `node` itself. The comments and annotations before that are added to `found`.
    pub(super) fn strip_lead<'t>(&mut self, node: Node<'t>, found: &mut Vec<Note>) -> Node<'t> {
        found.append(&mut self.comments.before(node.start));
        if node.kind != Kind::Annotated {
            return node;
        }
        let mut parts = node.nodes();
        let (Some(lead), Some(subject)) = (parts.next(), parts.next()) else { return node };
        let mut runs = Vec::new();
        for line in lead.children().take_while(|child| child.kind == Kind::Documentation) {
            Run::add(&mut runs, line.kind, line.range(), self.text);
        }
        for Run { start, end, content } in runs {
            found.extend(on_side(Side::Inside, self.comments.before(start)));
            let annotation =
                Annotation::Documentation { attributes: Vec::new(), content: vec![XmlNode::Text(content)] };
            found.push(Note { side: Side::Inside, span: self.builder.span(start..end), annotation });
        }
        for (attribute, span) in self.attributes(lead) {
            found.push(Note { side: Side::Inside, span, annotation: Annotation::Attribute(attribute) });
        }
        self.annotation_elements(lead, Side::Inside, found);
        found.extend(on_side(Side::Inside, self.comments.before(subject.start)));
        subject
    }

    /// Adds the annotation elements directly in `parent`, and the comments before each.
    pub(super) fn annotation_elements(&mut self, parent: Node, side: Side, found: &mut Vec<Note>) {
        for element in parent.nodes().filter(|child| child.kind == Kind::AnnotationElement) {
            found.extend(on_side(side, self.comments.before(element.start)));
            found.extend(self.annotation(element).map(|note| note.on(side)));
            if side == Side::After {
                let comments = self.comments.through_line_of(element.end);
                found.extend(comments.into_iter().map(|note| note.on(Side::SameLine)));
            }
        }
    }

    pub(super) fn annotation(&mut self, node: Node) -> Option<Note> {
        let element = self.foreign_element(node)?;
        if &*element.name.namespace == RELAX_NG_NAMESPACE {
            self.refuse(
                node.children().next()?,
                "an annotation cannot be in RELAX NG's namespace",
                OWN_NAMESPACE,
            );
        }
        Some(Note { side: Side::Inside, span: self.span(node), annotation: element_annotation(element) })
    }

    fn foreign_element(&mut self, node: Node) -> Option<XmlElement> {
        let name = self.annotation_name(node.children().next()?);
        let attributes = self.attributes(node).into_iter().map(|(attribute, _)| attribute).collect();
        let mut children = Vec::new();
        for child in node.nodes() {
            self.inner_comments(child.start, &mut children);
            match (child.kind, children.last_mut()) {
                (Kind::Literal, Some(XmlNode::Text(text))) => text.push_str(&child.string()),
                (Kind::Literal, _) => children.push(XmlNode::Text(child.string())),
                (Kind::AnnotationElement, _) => {
                    children.extend(self.foreign_element(child).map(XmlNode::Element))
                }
                _ => {}
            }
        }
        self.inner_comments(node.end, &mut children);
        let bindings = self.bindings_in(own_texts(&children));
        Some(XmlElement { name: name?, attributes, children, bindings })
    }

    fn bindings_in<'t>(&self, texts: impl IntoIterator<Item = &'t str>) -> ThinVec<Binding> {
        value_prefixes::bindings_in(texts, |prefix| match self.declarations.namespace(prefix)? {
            Namespace::Known(namespace) => Some(&self.builder.ast.names[namespace])
                .filter(|uri| uri.trim_end_matches('/') != XMLNS_NAMESPACE),
            Namespace::Inherited => None,
        })
    }

    /// In an XSD, a comment in an annotation stands before the component with the other comments.
    fn inner_comments(&mut self, offset: usize, children: &mut Vec<XmlNode>) {
        if self.builder.session.options.format != Format::Xsd {
            for note in self.comments.before(offset) {
                if let Annotation::Comment(text) = note.annotation {
                    children.push(XmlNode::Comment(text));
                }
            }
        }
    }

    fn attributes(&mut self, parent: Node) -> Vec<(XmlAttribute, Span)> {
        let mut attributes = Vec::new();
        let mut places = FxHashMap::default();
        for node in parent.nodes().take_while(|child| child.kind == Kind::AnnotationAttribute) {
            let Some(token) = node.children().next() else { continue };
            let Some(name) = self.annotation_name(token) else { continue };
            match (&*name.namespace, &*name.local) {
                ("", "xmlns") | (XMLNS_NAMESPACE, _) => {
                    self.refuse(
                        token,
                        "an annotation cannot declare a namespace",
                        "use a `namespace` declaration",
                    );
                }
                ("" | RELAX_NG_NAMESPACE, _) if parent.kind == Kind::Lead => {
                    self.refuse(
                        token,
                        "this attribute needs a namespace other than RELAX NG's",
                        OWN_NAMESPACE,
                    );
                }
                _ => {}
            }
            if let Some(first) = places.insert((name.namespace.clone(), name.local.clone()), self.span(token))
            {
                self.builder.report(
                    Diagnostic::error(
                        &INVALID_ANNOTATION,
                        format!("the attribute `{}` is given twice", token.name()),
                    )
                    .with_label(self.span(token), "given again here")
                    .with_label(first, "first given here")
                    .with_help("remove one of them"),
                );
            }
            let value = node.literal().unwrap_or_default();
            let bindings = self.bindings_in([value.as_str()]);
            attributes.push((XmlAttribute { name, value, bindings }, self.span(node)));
        }
        attributes
    }

    fn annotation_name(&mut self, token: Node) -> Option<XmlName> {
        let name = token.name();
        let (prefix, local) = lexical::split_qname(&name);
        self.builder.ncname(local, self.span(token));
        let namespace = match prefix {
            Some(prefix) => self.namespace(prefix, token)?,
            None => Namespace::Known(Symbol::EMPTY),
        };
        let Namespace::Known(namespace) = namespace else {
            self.refuse(
                token,
                "an annotation cannot be in the inherited namespace",
                "bind its prefix to a URI",
            );
            return None;
        };
        let uri = self.builder.ast.names[namespace].to_owned();
        Some(self.builder.xml_name(&uri, prefix.filter(|_| !uri.is_empty()).unwrap_or_default(), local))
    }

    /// A file's pattern must be one element in the XML syntax, so no annotation may end up beside it.
    pub(super) fn check_single_element(&mut self, node: Node) {
        let beside = match (node.kind, node.nodes().next()) {
            (Kind::Parenthesized, Some(inner)) => return self.check_single_element(inner),
            (Kind::Followed, _) => node.child(Kind::AnnotationElement),
            (Kind::Annotated, Some(lead)) if node.child(Kind::Value).is_some() => lead
                .children()
                .find(|child| matches!(child.kind, Kind::Documentation | Kind::AnnotationElement)),
            _ => None,
        };
        if let Some(annotation) = beside {
            let help = "put `start =` before the pattern";
            self.refuse(annotation, "an annotation cannot stand beside the pattern of a whole file", help);
        }
    }

    fn refuse(&mut self, node: Node, message: &str, help: &str) {
        let error =
            Diagnostic::error(&INVALID_ANNOTATION, message).with_label(self.span(node), "not allowed");
        self.builder.report(error.with_help(help));
    }
}
