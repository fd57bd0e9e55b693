//! Sorts the content of an element into RELAX NG's own elements and the annotations around them.

use rng2xsd_diagnostics::Diagnostic;
use rng2xsd_diagnostics::codes::grammar::{MISSING_CHILD, UNEXPECTED_ELEMENT, UNEXPECTED_TEXT};
use roxmltree::{Attribute, Node, NodeType};

use super::Reader;
use super::tags::{Element, Tag, start_tag};
use crate::ir::ast::{Declared, Namespace, Note, RELAX_NG_NAMESPACE, Side};
use crate::parse::builder::{element_annotation, on_side};
use crate::support::annotations::{Annotation, XmlAttribute, XmlElement, XmlNode, own_texts};
use crate::support::lexical;
use crate::support::value_prefixes::bindings_in;

pub fn is_relax_ng(node: Node) -> bool {
    node.tag_name().namespace() == Some(RELAX_NG_NAMESPACE)
}

/// The white space before a node.
pub fn gap_before<'d>(node: Node<'d, 'd>) -> &'d str {
    node.prev_sibling().filter(Node::is_text).and_then(|gap| gap.text()).unwrap_or_default()
}

impl Reader<'_, '_, '_> {
    /// The RELAX NG elements in `parent`, which gets the annotations that belong to none of them.
    ///
    /// A comment belongs to the element that ends on its line, or else to the next. Documentation after a
    /// `value` belongs to it, since it cannot stand inside.
    pub(super) fn children<'d>(&mut self, parent: &mut Element<'d>) -> Vec<Element<'d>> {
        let mut children: Vec<Element> = Vec::new();
        let mut comments = Vec::new();
        for node in parent.node.children() {
            match (node.node_type(), children.last_mut()) {
                (NodeType::Text, _) if node.text().is_some_and(lexical::is_blank) => {}
                (NodeType::Element, _) if is_relax_ng(node) => {
                    children.push(self.open(node, parent.scope, std::mem::take(&mut comments)));
                }
                (NodeType::Element, previous) => {
                    let note = self.annotation(node);
                    let is_documentation = matches!(note.annotation, Annotation::Documentation { .. });
                    let (notes, side) = match previous {
                        Some(value) if is_documentation && value.tag == Tag::Value => {
                            (&mut value.notes, Side::After)
                        }
                        Some(previous) => (&mut previous.notes, Side::Sibling),
                        None => (&mut parent.notes, Side::Inside),
                    };
                    notes.extend(comments.drain(..).chain([note]).map(|note| note.on(side)));
                }
                (NodeType::Comment, Some(previous))
                    if comments.is_empty() && !gap_before(node).contains('\n') =>
                {
                    previous.notes.push(self.comment(node).on(Side::SameLine));
                }
                (NodeType::Comment, _) => comments.push(self.comment(node)),
                _ => self.refuse_text(node, parent),
            }
        }
        if !comments.is_empty() {
            parent.notes.extend(on_side(Side::End, comments));
        }
        children
    }

    /// Like `children`, where there must be at least one.
    pub(super) fn some_children<'d>(&mut self, parent: &mut Element<'d>, what: &str) -> Vec<Element<'d>> {
        let children = self.children(parent);
        if children.is_empty() {
            self.missing(parent, what);
        }
        children
    }

    pub(super) fn no_children(&mut self, parent: &mut Element) {
        if parent.node.has_children()
            && let Some(child) = self.children(parent).first()
        {
            self.unexpected(child, "nothing", &format!("`{}` holds only annotations", parent.name()));
        }
    }

    pub(super) fn missing(&mut self, parent: &Element, what: &str) {
        let help = match what {
            "pattern" => "add one, such as `<empty/>` or `<text/>`",
            _ => {
                "add `<name>`, `<anyName/>` or `<nsName/>`, or on `element` and `attribute` the attribute `name`"
            }
        };
        self.builder.report(
            Diagnostic::error(&MISSING_CHILD, format!("`{}` needs a {what}", parent.name()))
                .with_label(parent.span, format!("no {what} in here"))
                .with_help(help),
        );
    }

    pub(super) fn refuse_text(&mut self, node: Node, parent: &Element) {
        if node.is_text() && !node.text().is_some_and(lexical::is_blank) {
            let source = &self.text[node.range()];
            let start = node.range().end - source.trim_start_matches(lexical::is_space).len();
            self.builder.report(
                Diagnostic::error(&UNEXPECTED_TEXT, format!("`{}` cannot hold text", parent.name()))
                    .with_label(self.span(start..start + lexical::trim(source).len()), "not allowed here")
                    .with_help("put a fixed string in `<value>`, and a remark in a comment"),
            );
        }
    }

    /// The content of `name`, `value` or `param`.
    pub(super) fn string(&mut self, parent: &mut Element) -> String {
        let mut string = String::new();
        for node in parent.node.children() {
            match node.node_type() {
                NodeType::Text => string.push_str(node.text().unwrap_or_default()),
                NodeType::Comment => parent.notes.push(self.comment(node)),
                NodeType::Element => self.builder.report(
                    Diagnostic::error(&UNEXPECTED_ELEMENT, format!("`{}` holds only text", parent.name()))
                        .with_label(self.span(start_tag(node)), "not allowed here")
                        .with_help(format!("put an annotation after the `{}`, not inside it", parent.name())),
                ),
                NodeType::Root | NodeType::PI => {}
            }
        }
        string
    }

    pub(super) fn comment(&self, node: Node) -> Note {
        let annotation = Annotation::Comment(node.text().unwrap_or_default().into());
        Note { side: Side::Before, span: self.span(node.range()), annotation }
    }

    pub(super) fn annotation(&mut self, node: Node) -> Note {
        let annotation = element_annotation(self.foreign_element(node));
        Note { side: Side::Inside, span: self.span(node.range()), annotation }
    }

    /// Records the prefixes that `node` binds and its parent does not.
    pub(super) fn declare_prefixes(&mut self, node: Node) {
        let outer = || node.parent_element().into_iter().flat_map(|parent| parent.namespaces());
        let added =
            node.namespaces().len() - node.parent_element().map_or(0, |parent| parent.namespaces().len());
        for bound in
            node.namespaces().filter(|bound| outer().all(|old| old.name() != bound.name())).take(added)
        {
            let Some(prefix) = bound.name() else { continue };
            let namespace = Namespace::Known(self.builder.intern(bound.uri()));
            self.builder.declare(prefix, Declared::Namespace(namespace));
        }
    }

    fn foreign_element(&mut self, node: Node) -> XmlElement {
        if node.parent().is_some_and(|parent| parent.namespaces().len() != node.namespaces().len()) {
            self.declare_prefixes(node);
        }
        let (tag, written) = (node.tag_name(), &self.text[node.range().start + 1..]);
        let prefix = match written.bytes().position(|byte| matches!(byte, b':' | b'>' | b'/' | ..=b' ')) {
            Some(end) if written[end..].starts_with(':') => &written[..end],
            _ => "",
        };
        let name = self.builder.xml_name(tag.namespace().unwrap_or_default(), prefix, tag.name());
        let attributes = node.attributes().map(|attribute| self.foreign_attribute(node, attribute)).collect();
        let children = node.children().filter_map(|child| match child.node_type() {
            NodeType::Element => Some(XmlNode::Element(self.foreign_element(child))),
            NodeType::Text => Some(XmlNode::Text(child.text()?.into())),
            NodeType::Comment => Some(XmlNode::Comment(child.text()?.into())),
            NodeType::Root | NodeType::PI => None,
        });
        let children: Vec<XmlNode> = children.collect();
        let bindings = bindings_in(own_texts(&children), |prefix| node.lookup_namespace_uri(Some(prefix)));
        XmlElement { name, attributes, children, bindings }
    }

    pub(super) fn foreign_attribute(&mut self, owner: Node, attribute: Attribute) -> XmlAttribute {
        let namespace = attribute.namespace();
        let prefix = namespace.and_then(|_| lexical::split_qname(&self.text[attribute.range()]).0);
        let name = self.builder.xml_name(
            namespace.unwrap_or_default(),
            prefix.unwrap_or_default(),
            attribute.name(),
        );
        let bindings = bindings_in([attribute.value()], |prefix| owner.lookup_namespace_uri(Some(prefix)));
        XmlAttribute { name, value: attribute.value().into(), bindings }
    }
}
