//! An example as XML: on one line for a message, or as a document with its namespaces declared.

use std::collections::BTreeSet;

use super::node::{Child, Node, OTHER_NAMESPACE};
use crate::analysis::values::prefix_of;
use crate::ir::simplified::{CheckedGrammar, PatternKind};
use crate::support::datatypes::xml_names::is_ncname;
use crate::support::names::{Interner, QName, Symbol};
use crate::support::xml_text::escape_xml;

/// A longer fragment shows less of its descendants.
const LONGEST_FRAGMENT: usize = 120;

/// Its names are spelled as in the other parts of a message.
pub fn fragment(grammar: &CheckedGrammar, names: &Interner, node: &Node) -> String {
    let mut attempts = [usize::MAX, 3, 2, 1].into_iter().map(|levels| {
        let mut printer =
            Printer { grammar, names, default: node.name.namespace, levels, out: String::new() };
        printer.element(node, "", 0, false);
        printer.out
    });
    let shortest = attempts.next_back().unwrap_or_default();
    attempts.find(|text| text.len() <= LONGEST_FRAGMENT).unwrap_or(shortest)
}

pub fn document(grammar: &CheckedGrammar, names: &Interner, root: &Node) -> String {
    let in_values = grammar.patterns.values().filter_map(|pattern| match &pattern.kind {
        PatternKind::Value(literal) => literal.namespace,
        _ => None,
    });
    let (mut of_elements, mut prefixed) = (BTreeSet::new(), BTreeSet::from_iter(in_values));
    add_namespaces(root, &mut of_elements, &mut prefixed);
    let needs_null = of_elements.contains(&Symbol::EMPTY) || prefixed.contains(&Symbol::EMPTY);
    let default = if needs_null { Symbol::EMPTY } else { root.name.namespace };
    prefixed.extend(of_elements.into_iter().filter(|&namespace| namespace != default));
    let bindings =
        prefixed.into_iter().map(|namespace| (format!("xmlns:{}", prefix_of(grammar, namespace)), namespace));
    let mut declarations = String::new();
    for (name, namespace) in [("xmlns".into(), default)].into_iter().chain(bindings) {
        if namespace != Symbol::EMPTY && namespace != Symbol::XML_NAMESPACE {
            push_attribute(&mut declarations, &name, &names[namespace]);
        }
    }
    // The sample of a QName with a pattern has a prefix of its own choosing.
    let mut in_texts = BTreeSet::new();
    add_prefixes(root, &mut in_texts);
    for name in in_texts.into_iter().map(|prefix| format!("xmlns:{prefix}")) {
        if !declarations.contains(&format!(" {name}=")) {
            push_attribute(&mut declarations, &name, OTHER_NAMESPACE);
        }
    }
    let mut printer = Printer { grammar, names, default, levels: usize::MAX, out: String::new() };
    printer.element(root, &declarations, 0, true);
    printer.out + "\n"
}

fn add_namespaces(node: &Node, of_elements: &mut BTreeSet<Symbol>, of_attributes: &mut BTreeSet<Symbol>) {
    of_elements.insert(node.name.namespace);
    let namespaces = node.content.attributes.iter().map(|(name, _)| name.namespace);
    of_attributes.extend(namespaces.filter(|&namespace| namespace != Symbol::EMPTY));
    node.content.elements().for_each(|child| add_namespaces(child, of_elements, of_attributes));
}

/// The prefixes of the words that could be QNames.
fn add_prefixes<'a>(node: &'a Node, prefixes: &mut BTreeSet<&'a str>) {
    let texts = node.content.attributes.iter().map(|(_, value)| &**value).chain(node.content.texts());
    let names = texts.flat_map(str::split_ascii_whitespace).filter_map(|word| word.split_once(':'));
    let names =
        names.filter(|&(prefix, local)| is_ncname(prefix) && is_ncname(local) && !prefix.starts_with("xml"));
    prefixes.extend(names.map(|(prefix, _)| prefix));
    node.content.elements().for_each(|child| add_prefixes(child, prefixes));
}

fn push_attribute(out: &mut String, name: &str, value: &str) {
    out.push_str(&format!(" {name}=\""));
    escape_xml(out, value, true);
    out.push('"');
}

struct Printer<'a> {
    grammar: &'a CheckedGrammar,
    names: &'a Interner,
    /// The namespace of the elements without a prefix.
    default: Symbol,
    /// How many levels of elements show their content.
    levels: usize,
    out: String,
}

impl Printer<'_> {
    fn name(&self, name: QName, unprefixed: Symbol) -> String {
        let local = &self.names[name.local];
        match name.namespace {
            namespace if namespace == unprefixed || namespace == Symbol::EMPTY => local.into(),
            namespace => format!("{}:{local}", prefix_of(self.grammar, namespace)),
        }
    }

    fn element(&mut self, node: &Node, declarations: &str, level: usize, indents: bool) {
        let name = self.name(node.name, self.default);
        self.out += &format!("<{name}{declarations}");
        let outer_default = self.default;
        if node.name.namespace == Symbol::EMPTY && self.default != Symbol::EMPTY {
            self.out += " xmlns=\"\"";
            self.default = Symbol::EMPTY;
        }
        for (attribute, value) in &node.content.attributes {
            let attribute = self.name(*attribute, Symbol::EMPTY);
            push_attribute(&mut self.out, &attribute, value);
        }
        if node.content.children.is_empty() {
            self.out += "/>";
        } else if level < self.levels {
            self.out.push('>');
            self.children(node, level, indents && node.content.texts().next().is_none());
            self.out += &format!("</{name}>");
        } else {
            self.out += &format!(">…</{name}>");
        }
        self.default = outer_default;
    }

    fn children(&mut self, node: &Node, level: usize, indents: bool) {
        let line = |level| if indents { format!("\n{}", "  ".repeat(level)) } else { String::new() };
        for child in &node.content.children {
            self.out += &line(level + 1);
            match child {
                Child::Element(child) => self.element(child, "", level + 1, indents),
                Child::Text(text) => escape_xml(&mut self.out, text, true),
            }
        }
        self.out += &line(level);
    }
}
