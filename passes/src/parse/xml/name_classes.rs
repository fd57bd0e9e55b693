//! The names of elements and attributes.

use rng2xsd_diagnostics::Span;
use roxmltree::{NS_XML_URI, Node};

use super::Reader;
use super::tags::{Element, Tag};
use crate::ir::ast::{NameClass, NameClassKind, Namespace, Notes, Operator};
use crate::support::lexical;
use crate::support::names::Symbol;
use crate::support::report::{suggest, undeclared_prefix};

pub fn prefix_namespace<'d>(node: Node<'d, 'd>, prefix: &str) -> Option<&'d str> {
    if prefix == "xml" { Some(NS_XML_URI) } else { node.lookup_namespace_uri(Some(prefix)) }
}

impl Reader<'_, '_, '_> {
    /// From the attribute `name`, in `namespace` unless it has a prefix, or else from the first child.
    pub(super) fn name_of<'d>(
        &mut self,
        element: &mut Element,
        children: &mut impl Iterator<Item = Element<'d>>,
        namespace: Namespace,
    ) -> Option<NameClass> {
        if let Some(name) = element.attribute("name") {
            let span = self.value_span(name);
            let (kind, prefix) = self.qname(name.value(), element.node, namespace, span)?;
            return Some(NameClass { kind, span, prefix, notes: Notes::default() });
        }
        let Some(first) = children.next() else {
            self.missing(element, "name");
            return None;
        };
        self.name_class(first)
    }

    fn name_class(&mut self, mut element: Element) -> Option<NameClass> {
        let (kind, prefix) = match element.tag {
            Tag::Name => {
                let name = self.string(&mut element);
                self.qname(&name, element.node, element.scope.namespace, self.span(element.node.range()))?
            }
            Tag::AnyName | Tag::NsName => (self.wildcard(&mut element), Symbol::EMPTY),
            Tag::Join(Operator::Choice) => (self.name_choice(&mut element)?, Symbol::EMPTY),
            _ => {
                let help = "name an `element` or `attribute` with the attribute `name`, or with a first child \
                            that is `name`, `anyName`, `nsName` or a `choice` of those";
                self.unexpected(&element, "a name class", help);
                return None;
            }
        };
        Some(NameClass { kind, span: element.span, prefix, notes: element.notes.into() })
    }

    fn name_choice(&mut self, parent: &mut Element) -> Option<NameClassKind> {
        let children = self.some_children(parent, "name class");
        let classes: Vec<NameClass> =
            children.into_iter().filter_map(|child| self.name_class(child)).collect();
        (!classes.is_empty()).then_some(NameClassKind::Choice(classes))
    }

    fn wildcard(&mut self, element: &mut Element) -> NameClassKind {
        let (mut except, mut except_notes) = (None, Notes::default());
        for (index, mut child) in self.children(element).into_iter().enumerate() {
            if index == 0 && child.tag == Tag::Except {
                let (span, prefix, notes) = (child.span, Symbol::EMPTY, Notes::default());
                except = self
                    .name_choice(&mut child)
                    .map(|kind| Box::new(NameClass { kind, span, prefix, notes }));
                except_notes = child.notes.into();
            } else {
                self.unexpected(
                    &child,
                    "at most one `except`",
                    "list all the names to leave out in one `except`",
                );
            }
        }
        let namespace = (element.tag == Tag::NsName).then(|| self.builder.depend_on(element.scope.namespace));
        NameClassKind::Wildcard { namespace, except, except_notes }
    }

    /// The name, and its prefix.
    fn qname(
        &mut self,
        name: &str,
        node: Node,
        default: Namespace,
        span: Span,
    ) -> Option<(NameClassKind, Symbol)> {
        let name = lexical::trim(name);
        let (namespace, prefix, local) = match lexical::split_qname(name) {
            (Some(prefix), local) if !prefix.is_empty() => {
                let Some(uri) = prefix_namespace(node, prefix) else {
                    let declared = node.namespaces().filter_map(|bound| bound.name());
                    let help = suggest(prefix, declared, format!("declare it with `xmlns:{prefix}=\"...\"`"));
                    self.builder.report(undeclared_prefix(prefix, span, help));
                    return None;
                };
                self.builder.bind_prefix(prefix, uri);
                (Namespace::Known(self.builder.intern(uri)), self.builder.intern(prefix), local)
            }
            _ => (self.builder.depend_on(default), Symbol::EMPTY, name),
        };
        Some((NameClassKind::Name(namespace, self.builder.ncname(local, span)), prefix))
    }
}
