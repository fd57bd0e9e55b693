//! An example as XML: on one line for a message, or as a document with its declarations.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};

use super::document::Document;
use crate::analysis::values::prefix_of;
use crate::ir::simplified::{CheckedGrammar, PatternKind};
use crate::support::datatypes::xml_names::is_ncname;
use crate::support::document::{Child, Node, OTHER_NAMESPACE};
use crate::support::names::{Interner, QName, Symbol};
use crate::support::xml_text::escape_xml;

/// A longer fragment leaves out the content of the descendants that have no part in the fault.
const LONGEST_FRAGMENT: usize = 120;

pub struct ExamplePrinter<'a> {
    grammar: &'a CheckedGrammar,
    /// The grammar's, and the unused ones that examples need.
    names: Interner,
    /// The namespaces that a QName in a value may have, by their prefix. The null namespace has the empty one.
    value_namespaces: OnceCell<BTreeMap<String, Symbol>>,
}

/// How an element and its descendants are printed.
#[derive(Clone, Copy)]
struct Style {
    /// The namespace of the elements without a prefix.
    default: Symbol,
    /// The depth of indentation, or none for one line.
    level: Option<usize>,
    is_shortened: bool,
}

impl<'a> ExamplePrinter<'a> {
    pub fn new(grammar: &'a CheckedGrammar, names: Interner) -> ExamplePrinter<'a> {
        ExamplePrinter { grammar, names, value_namespaces: OnceCell::new() }
    }

    pub fn fragment(&self, node: &Node) -> String {
        let print = |is_shortened| {
            let mut out = String::new();
            self.element(
                &mut out,
                node,
                "",
                Style { default: node.name.namespace, level: None, is_shortened },
            );
            out
        };
        Some(print(false)).filter(|whole| whole.len() <= LONGEST_FRAGMENT).unwrap_or_else(|| print(true))
    }

    pub fn document(&self, Document { root, entities, .. }: &Document) -> String {
        let mut used = Used::default();
        used.add(root);
        let in_values = self.value_namespaces.get_or_init(|| self.namespaces_of_values());
        let needs_null = used.of_elements.contains(&Symbol::EMPTY) || in_values.contains_key("");
        let default = if needs_null { Symbol::EMPTY } else { root.name.namespace };
        let of_elements = used.of_elements.iter().filter(|&&namespace| namespace != default);
        let mut bindings = BTreeMap::new();
        for &namespace in used.of_attributes.iter().chain(of_elements) {
            bindings.insert(prefix_of(self.grammar, namespace).into_owned(), namespace);
        }
        let mut declarations = String::new();
        if default != Symbol::EMPTY {
            push_attribute(&mut declarations, "xmlns", &self.names[default]);
        }
        // A QName that only has to match a pattern has a prefix that the schema does not know.
        let mut bindings: BTreeMap<&str, &str> =
            bindings.iter().map(|(prefix, &bound)| (&**prefix, &self.names[bound])).collect();
        for prefix in used.prefixes {
            bindings
                .entry(prefix)
                .or_insert(in_values.get(prefix).map_or(OTHER_NAMESPACE, |&bound| &self.names[bound]));
        }
        for (prefix, namespace) in
            bindings.into_iter().filter(|(prefix, namespace)| *prefix != "xml" && !namespace.is_empty())
        {
            push_attribute(&mut declarations, &format!("xmlns:{prefix}"), namespace);
        }
        let mut out = String::new();
        if !entities.is_empty() {
            let entities: String = entities
                .iter()
                .map(|name| format!("  <!ENTITY {name} SYSTEM \"{name}.bin\" NDATA binary>\n"))
                .collect();
            let name = self.name_in_fragment(root.name, default);
            out = format!("<!DOCTYPE {name} [\n  <!NOTATION binary SYSTEM \"binary\">\n{entities}]>\n");
        }
        self.element(&mut out, root, &declarations, Style { default, level: Some(0), is_shortened: false });
        out + "\n"
    }

    fn namespaces_of_values(&self) -> BTreeMap<String, Symbol> {
        let of_literals = self.grammar.patterns.values().filter_map(|pattern| match &pattern.kind {
            PatternKind::Value(literal) => literal.namespace,
            _ => None,
        });
        let namespaces: BTreeSet<Symbol> = of_literals.chain([Symbol::XSD_NAMESPACE]).collect();
        let prefix = |namespace| {
            if namespace == Symbol::EMPTY { String::new() } else { prefix_of(self.grammar, namespace).into() }
        };
        namespaces.into_iter().map(|namespace| (prefix(namespace), namespace)).collect()
    }

    /// The name of an element where `default` is the default namespace.
    pub fn name_in_fragment(&self, name: QName, default: Symbol) -> String {
        let local = &self.names[name.local];
        match name.namespace {
            namespace if namespace == default || namespace == Symbol::EMPTY => local.into(),
            namespace => format!("{}:{local}", prefix_of(self.grammar, namespace)),
        }
    }

    pub fn attribute_name(&self, name: QName) -> String {
        self.name_in_fragment(name, Symbol::EMPTY)
    }

    fn element(&self, out: &mut String, node: &Node, declarations: &str, mut style: Style) {
        let name = self.start_tag(out, node, declarations, &mut style);
        if node.content.children.is_empty() {
            return *out += "/>";
        }
        out.push('>');
        // White space would become part of a text.
        let level = style.level.filter(|_| node.content.texts().next().is_none());
        let line =
            |level: Option<usize>| level.map(|level| format!("\n{}", "  ".repeat(level))).unwrap_or_default();
        let mut inner = Style { level: level.map(|level| level + 1), ..style };
        for child in &node.content.children {
            *out += &line(inner.level);
            match child {
                Child::Element(child)
                    if style.is_shortened
                        && !child.is_telling
                        && child.content.elements().next().is_some() =>
                {
                    let name = self.start_tag(out, child, "", &mut inner);
                    inner.default = style.default;
                    *out += &format!(">…</{name}>");
                }
                Child::Element(child) => self.element(out, child, "", inner),
                Child::Text(text) => escape_xml(out, text, true),
            }
        }
        *out += &format!("{}</{name}>", line(level));
    }

    /// Prints a start tag without its closing bracket, and gives the element's name.
    fn start_tag(&self, out: &mut String, node: &Node, declarations: &str, style: &mut Style) -> String {
        let name = self.name_in_fragment(node.name, style.default);
        *out += &format!("<{name}{declarations}");
        if node.name.namespace == Symbol::EMPTY && style.default != Symbol::EMPTY {
            *out += " xmlns=\"\"";
            style.default = Symbol::EMPTY;
        }
        for (attribute, value) in &node.content.attributes {
            push_attribute(out, &self.attribute_name(*attribute), value);
        }
        name
    }
}

/// What a document needs declared.
#[derive(Default)]
struct Used<'n> {
    of_elements: BTreeSet<Symbol>,
    of_attributes: BTreeSet<Symbol>,
    /// The prefixes of the words that could be QNames.
    prefixes: BTreeSet<&'n str>,
}

impl<'n> Used<'n> {
    fn add(&mut self, node: &'n Node) {
        self.of_elements.insert(node.name.namespace);
        let namespaces = node.content.attributes.iter().map(|(name, _)| name.namespace);
        self.of_attributes.extend(namespaces.filter(|&namespace| namespace != Symbol::EMPTY));
        let texts = node.content.attributes.iter().map(|(_, value)| &**value).chain(node.content.texts());
        let names = texts.flat_map(str::split_ascii_whitespace).filter_map(|word| word.split_once(':'));
        let is_qname = |&(prefix, local): &(&str, &str)| {
            is_ncname(prefix) && is_ncname(local) && !prefix.starts_with("xml")
        };
        self.prefixes.extend(names.filter(is_qname).map(|(prefix, _)| prefix));
        node.content.elements().for_each(|child| self.add(child));
    }
}

fn push_attribute(out: &mut String, name: &str, value: &str) {
    out.push_str(&format!(" {name}=\""));
    escape_xml(out, value, true);
    out.push('"');
}
