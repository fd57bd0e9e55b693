//! RELAX NG's elements, and their attributes.

use std::ops::Range;

use rng2xsd_diagnostics::codes::grammar::{INVALID_ATTRIBUTE, MISSING_ATTRIBUTE, UNEXPECTED_ELEMENT};
use rng2xsd_diagnostics::{Diagnostic, Span};
use roxmltree::{Attribute, NS_XML_URI, Node};

use super::{Reader, Scope};
use crate::ir::ast::{LinkId, Namespace, Note, Operator, RELAX_NG_NAMESPACE, Side, Wrapper};
use crate::support::annotations::Annotation;
use crate::support::lexical;
use crate::support::names::Symbol;
use crate::support::report::{closest, suggest};

macro_rules! tags {
    ($($name:literal => $tag:expr, [$($attribute:literal),*];)*) => {
        const NAMES: &[&str] = &[$($name),*];

        /// An element's tag, and the attributes that it takes besides `ns` and `datatypeLibrary`.
        fn look_up(name: &str) -> (Tag, &'static [&'static str]) {
            match name {
                $($name => ($tag, &[$($attribute),*]),)*
                _ => (Tag::Unknown, &[]),
            }
        }
    };
}

tags! {
    "ref" => Tag::Ref, ["name"];
    "element" => Tag::Element, ["name"];
    "attribute" => Tag::Attribute, ["name"];
    "group" => Tag::Join(Operator::Group), [];
    "interleave" => Tag::Join(Operator::Interleave), [];
    "choice" => Tag::Join(Operator::Choice), [];
    "optional" => Tag::Wrap(Wrapper::Optional), [];
    "zeroOrMore" => Tag::Wrap(Wrapper::ZeroOrMore), [];
    "oneOrMore" => Tag::Wrap(Wrapper::OneOrMore), [];
    "list" => Tag::Wrap(Wrapper::List), [];
    "mixed" => Tag::Wrap(Wrapper::Mixed), [];
    "parentRef" => Tag::ParentRef, ["name"];
    "empty" => Tag::Empty, [];
    "text" => Tag::Text, [];
    "notAllowed" => Tag::NotAllowed, [];
    "value" => Tag::Value, ["type"];
    "data" => Tag::Data, ["type"];
    "param" => Tag::Param, ["name"];
    "except" => Tag::Except, [];
    "externalRef" => Tag::ExternalRef, ["href"];
    "grammar" => Tag::Grammar, [];
    "start" => Tag::Start, ["combine"];
    "define" => Tag::Define, ["name", "combine"];
    "div" => Tag::Div, [];
    "include" => Tag::Include, ["href"];
    "name" => Tag::Name, [];
    "anyName" => Tag::AnyName, [];
    "nsName" => Tag::NsName, [];
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tag {
    Element,
    Attribute,
    Join(Operator),
    Wrap(Wrapper),
    Ref,
    ParentRef,
    Empty,
    Text,
    NotAllowed,
    Value,
    Data,
    Param,
    Except,
    ExternalRef,
    Grammar,
    Start,
    Define,
    Div,
    Include,
    Name,
    AnyName,
    NsName,
    Unknown,
}

impl Tag {
    pub fn named(name: &str) -> Tag {
        look_up(name).0
    }
}

/// An element of RELAX NG whose attributes have been checked.
pub struct Element<'d> {
    pub node: Node<'d, 'd>,
    pub tag: Tag,
    /// The start tag.
    pub span: Span,
    /// With the element's own attributes applied.
    pub scope: Scope,
    /// Those found so far.
    pub notes: Vec<Note>,
    /// Whether an attribute was refused, perhaps a misspelling of one that is missing.
    misspelt: bool,
}

impl<'d> Element<'d> {
    pub fn name(&self) -> &'d str {
        self.node.tag_name().name()
    }

    pub fn attribute(&self, name: &str) -> Option<Attribute<'d, 'd>> {
        self.node.attributes().find(|attribute| attribute.name() == name && attribute.namespace().is_none())
    }
}

pub fn start_tag(node: Node) -> Range<usize> {
    let start = node.range().start;
    let last = node.attributes().next_back().map_or(start, |attribute| attribute.range().end);
    let rest = node.document().input_text()[last..].bytes().position(|byte| byte == b'>');
    start..rest.map_or(last, |length| last + length + 1)
}

impl Reader<'_, '_, '_> {
    pub(super) fn open<'d>(&mut self, node: Node<'d, 'd>, scope: Scope, comments: Vec<Note>) -> Element<'d> {
        let (tag, allowed) = look_up(node.tag_name().name());
        let span = self.span(start_tag(node));
        let mut element = Element { node, tag, span, scope, notes: comments, misspelt: false };
        if node.namespaces().len() != scope.prefixes {
            self.declare_prefixes(node);
            element.scope.prefixes = node.namespaces().len();
            for (prefix, uri) in node.namespaces().filter_map(|bound| Some((bound.name()?, bound.uri()))) {
                self.builder.bind_prefix(prefix, uri);
            }
        }
        for attribute in node.attributes() {
            match (attribute.namespace(), attribute.name()) {
                (None, name) if allowed.contains(&name) => {}
                (None, "ns") => {
                    element.scope.namespace = Namespace::Known(self.builder.intern(attribute.value()))
                }
                (None, "datatypeLibrary") => {
                    element.scope.library =
                        self.builder.library(attribute.value(), self.value_span(attribute));
                }
                (None | Some(RELAX_NG_NAMESPACE), _) => {
                    self.refuse_attribute(&mut element, attribute, allowed)
                }
                (Some(NS_XML_URI), "base") => {}
                _ => element.notes.push(Note {
                    side: Side::Inside,
                    span: self.span(attribute.range()),
                    annotation: Annotation::Attribute(self.foreign_attribute(node, attribute)),
                }),
            }
        }
        element
    }

    fn refuse_attribute(&mut self, element: &mut Element, attribute: Attribute, allowed: &[&str]) {
        if element.tag == Tag::Unknown {
            return;
        }
        element.misspelt = true;
        let known = allowed.iter().copied().chain(["ns", "datatypeLibrary"]);
        let name = &self.text[attribute.range_qname()];
        self.builder.report(
            Diagnostic::error(&INVALID_ATTRIBUTE, format!("`{}` has no attribute `{name}`", element.name()))
                .with_label(self.span(attribute.range_qname()), "not allowed here")
                .with_help(suggest(
                    attribute.name(),
                    known,
                    "remove it, or make it an annotation by putting it in a namespace of your own",
                )),
        );
    }

    pub(super) fn value_span(&self, attribute: Attribute) -> Span {
        // The parser's own range of the value is wrong after very long names or white space.
        let Range { start, end } = attribute.range();
        let quote = self.text[start..end].bytes().position(|byte| matches!(byte, b'"' | b'\''));
        self.span(quote.map_or(start..end, |quote| start + quote + 1..end - 1))
    }

    fn required<'d>(&mut self, element: &Element<'d>, name: &str) -> Option<Attribute<'d, 'd>> {
        let attribute = element.attribute(name);
        self.builder.ast.incomplete |= attribute.is_none();
        if attribute.is_none() && !element.misspelt {
            self.builder.report(
                Diagnostic::error(
                    &MISSING_ATTRIBUTE,
                    format!("`{}` needs the attribute `{name}`", element.name()),
                )
                .with_label(element.span, format!("no `{name}` here"))
                .with_help(format!("add `{name}=\"...\"`")),
            );
        }
        attribute
    }

    /// A required attribute whose value is a name without a colon, and the place of that value.
    pub(super) fn required_name(&mut self, element: &Element, name: &str) -> Option<(Symbol, Span)> {
        let attribute = self.required(element, name)?;
        let span = self.value_span(attribute);
        Some((self.builder.ncname(lexical::trim(attribute.value()), span), span))
    }

    pub(super) fn link(&mut self, element: &Element) -> Option<LinkId> {
        let href = self.required(element, "href")?;
        let bases = element.node.ancestors().filter_map(|node| node.attribute((NS_XML_URI, "base")));
        let mut bases: Vec<String> = bases.map(str::to_owned).collect();
        bases.reverse();
        Some(self.builder.link(href.value().into(), bases, element.scope.namespace, self.value_span(href)))
    }

    /// Reports an element that cannot stand where it does.
    pub(super) fn unexpected(&mut self, element: &Element, expected: &str, help: &str) {
        let name = element.name();
        let (message, help) = match (element.tag, closest(name, NAMES.iter().copied())) {
            (Tag::Unknown, Some(known)) => {
                (format!("RELAX NG has no element `{name}`"), format!("did you mean `{known}`?"))
            }
            (Tag::Unknown, None) => (
                format!("RELAX NG has no element `{name}`"),
                "remove it, or make it an annotation by putting it in a namespace of your own".into(),
            ),
            _ => (format!("`{name}` is not allowed here"), help.into()),
        };
        self.builder.report_and_skip(
            Diagnostic::error(&UNEXPECTED_ELEMENT, message)
                .with_label(element.span, format!("expected {expected}"))
                .with_help(help),
        );
    }
}
