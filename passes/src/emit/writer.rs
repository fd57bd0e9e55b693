//! Indented, well-formed XML, whatever the strings that go into it.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::support::annotations::{Binding, XmlAttribute, XmlElement, XmlName, XmlNode};
use crate::support::datatypes::{self, Builtin};
use crate::support::names::XML_NAMESPACE;
use crate::support::numbering::first_free;
use crate::support::options::Layout;
use crate::support::value_prefixes;
use crate::support::xml_text::{escape_xml, legal, qualified};

/// Past this depth indentation helps no reader, and would make the size quadratic.
const MAX_LEVELS: usize = 60;

pub struct XmlWriter<'a> {
    layout: &'a Layout,
    text: String,
    /// The deepest indentation.
    spaces: String,
    open: Vec<Open>,
    /// Whether the last start tag still lacks its `>`.
    in_start_tag: bool,
    /// The namespace of each prefix in scope.
    scope: FxHashMap<Box<str>, Box<str>>,
    /// The prefixes that the open elements have bound, innermost last, each with what it meant before.
    bindings: Vec<(Box<str>, Option<Box<str>>)>,
    ids: FxHashSet<String>,
}

struct Open {
    /// Where its name stands in the text.
    name: Range<usize>,
    outer_bindings: usize,
    /// Whether no white space may be added inside it.
    verbatim: bool,
}

impl<'a> XmlWriter<'a> {
    pub fn new(layout: &'a Layout) -> XmlWriter<'a> {
        let mut text = String::from(r#"<?xml version="1.0" encoding=""#);
        escape_xml(&mut text, &layout.encoding, true);
        text.push_str(r#""?>"#);
        let scope = FxHashMap::from_iter([("xml".into(), XML_NAMESPACE.into()), ("".into(), "".into())]);
        let spaces = " ".repeat(MAX_LEVELS * layout.indent);
        XmlWriter {
            layout,
            text,
            spaces,
            open: Vec::new(),
            in_start_tag: false,
            scope,
            bindings: Vec::new(),
            ids: FxHashSet::default(),
        }
    }

    /// Room that is not used costs nothing, and growing would copy it all.
    pub fn reserve(&mut self, bytes: usize) {
        self.text.reserve(bytes);
    }

    pub fn text_so_far(&self) -> &str {
        &self.text
    }

    pub fn finish(mut self) -> String {
        self.text.push('\n');
        self.text
    }

    pub fn start(&mut self, name: &str) {
        self.begin_child();
        self.text.push('<');
        let name_start = self.text.len();
        self.text.push_str(name);
        let (outer_bindings, verbatim) = (self.bindings.len(), self.is_verbatim());
        self.open.push(Open { name: name_start..self.text.len(), outer_bindings, verbatim });
        self.in_start_tag = true;
    }

    pub fn end(&mut self) {
        let element = self.open.pop().expect("an element is open");
        for (prefix, outer) in self.bindings.drain(element.outer_bindings..).rev() {
            match outer {
                Some(namespace) => self.scope.insert(prefix, namespace),
                None => self.scope.remove(&prefix),
            };
        }
        if std::mem::take(&mut self.in_start_tag) {
            return self.text.push_str("/>");
        }
        if !element.verbatim {
            self.new_line(self.open.len());
        }
        self.text.push_str("</");
        self.text.extend_from_within(element.name);
        self.text.push('>');
    }

    /// An element with one attribute and no content.
    pub fn leaf(&mut self, name: &str, attribute: &str, value: &str) {
        self.start(name);
        self.attribute(attribute, value);
        self.end();
    }

    pub fn attribute(&mut self, name: &str, value: &str) {
        self.list_attribute(name, &[value]);
    }

    /// An attribute whose value may be wrapped between its items.
    pub fn list_attribute(&mut self, name: &str, items: &[impl AsRef<str>]) {
        // With the room for `="`, `"` and `/>`.
        self.space_or_break(name.len() + items.first().map_or(0, |item| item.as_ref().len()) + 5);
        self.text.push_str(name);
        self.text.push_str("=\"");
        for (index, item) in items.iter().map(AsRef::as_ref).enumerate() {
            if index > 0 {
                self.space_or_break(item.len() + 3);
            }
            escape_xml(&mut self.text, item, true);
        }
        self.text.push('"');
    }

    fn space_or_break(&mut self, width: usize) {
        let Some(limit) = self.layout.line_length else { return self.text.push(' ') };
        let column = || self.text.chars().rev().take_while(|&c| c != '\n').count();
        let (levels, indent) = (self.open.len() + 1, self.layout.indent);
        let is_first = self.open.last().is_some_and(|element| element.name.end == self.text.len());
        if !is_first && !self.is_verbatim() && column() + 1 + width > limit.max(levels * indent) {
            self.new_line(levels);
        } else {
            self.text.push(' ');
        }
    }

    /// Declares a prefix, or with an empty one the default namespace, in the open start tag.
    pub fn bind(&mut self, prefix: &str, namespace: &str) {
        self.attribute(
            &if prefix.is_empty() { "xmlns".into() } else { qualified("xmlns", prefix) },
            namespace,
        );
        self.bindings.push((prefix.into(), self.scope.insert(prefix.into(), namespace.into())));
    }

    pub fn namespace_of(&self, prefix: &str) -> Option<&str> {
        self.scope.get(prefix).map(|namespace| &**namespace)
    }

    /// An attribute in a namespace.
    pub fn qualified_attribute(&mut self, namespace: &str, wanted_prefix: &str, local: &str, value: &str) {
        let prefix = self.prefix_for(namespace, wanted_prefix);
        self.attribute(&qualified(&prefix, local), value);
    }

    /// A prefix for the open start tag. None is bound anew, since values further in may depend on it.
    fn prefix_for(&mut self, namespace: &str, wanted_prefix: &str) -> String {
        let stem = if wanted_prefix.is_empty() { "ns" } else { wanted_prefix };
        let mut prefix = first_free(stem, "", &mut 1, |prefix| {
            self.namespace_of(prefix).is_none_or(|bound| bound == namespace).then(|| prefix.to_owned())
        });
        if namespace == XML_NAMESPACE {
            prefix = "xml".into();
        } else if self.namespace_of(&prefix).is_none() {
            self.bind(&prefix, namespace);
        }
        prefix
    }

    pub fn foreign_attribute(&mut self, XmlAttribute { name, value, bindings }: &XmlAttribute) {
        let renamed =
            value_prefixes::renamed(value, bindings, |one| self.prefix_for(&one.namespace, &one.prefix));
        let value = renamed.as_ref().unwrap_or(value);
        match (&*name.namespace, &*name.local) {
            ("", local) => self.attribute(local, value),
            // An annotation may be written twice, but parsers reject an ID that is.
            (XML_NAMESPACE, "id")
                if datatypes::check_value(Builtin::NcName, value).is_err()
                    || !self.ids.insert(value.trim().into()) => {}
            (namespace, local) => self.qualified_attribute(namespace, &name.prefix, local, value),
        }
    }

    /// Indents the children if they are only elements and comments, and else writes them as they are.
    pub fn foreign_element(&mut self, element: &XmlElement) {
        let XmlElement { name, attributes, children, .. } = element;
        let XmlName { namespace, prefix, local } = name;
        let prefix = match &**namespace {
            "" => "",
            XML_NAMESPACE => "xml",
            _ => prefix,
        };
        self.start(&qualified(prefix, local));
        if self.namespace_of(prefix) != Some(namespace) {
            self.bind(prefix, namespace);
        }
        // Nothing of the XSD stands inside, so any prefix can have the meaning that it has in the source.
        for Binding { prefix, namespace } in element.value_bindings() {
            if self.namespace_of(prefix) != Some(namespace) {
                self.bind(prefix, namespace);
            }
        }
        attributes.iter().for_each(|attribute| self.foreign_attribute(attribute));
        // White space that holds a line break is the source's own indentation.
        let is_layout = |text: &str| text.contains('\n') && text.trim_ascii().is_empty();
        if self.is_verbatim()
            || children.iter().any(|child| matches!(child, XmlNode::Text(text) if !is_layout(text)))
        {
            self.verbatim(children);
        } else {
            children
                .iter()
                .filter(|child| !matches!(child, XmlNode::Text(_)))
                .for_each(|child| self.node(child));
        }
        self.end();
    }

    /// Writes the content of the open element with no white space added.
    pub fn verbatim(&mut self, nodes: &[XmlNode]) {
        self.keep_on_one_line();
        nodes.iter().for_each(|node| self.node(node));
    }

    fn node(&mut self, node: &XmlNode) {
        match node {
            XmlNode::Element(element) => self.foreign_element(element),
            XmlNode::Text(text) => self.text(text),
            XmlNode::Comment(text) => self.comment(text),
        }
    }

    pub fn text(&mut self, text: &str) {
        self.keep_on_one_line();
        self.close_start_tag();
        escape_xml(&mut self.text, text, false);
    }

    /// Adds no white space inside the open element.
    pub fn keep_on_one_line(&mut self) {
        self.open.last_mut().expect("an element is open").verbatim = true;
    }

    pub fn comment(&mut self, comment: &str) {
        self.begin_child();
        self.text.push_str("<!--");
        let lines = comment_lines(comment);
        for line in &lines {
            if lines.len() == 1 {
                self.text.push(' ');
            } else {
                self.new_line(if line.is_empty() { 0 } else { self.open.len() + 1 });
            }
            for c in line.chars() {
                if c == '-' && self.text.ends_with('-') && !self.text.ends_with("<!--") {
                    self.text.push(' ');
                }
                self.text.push(legal(c));
            }
        }
        if lines.len() > 1 {
            self.new_line(self.open.len());
        } else {
            self.text.push(' ');
        }
        self.text.push_str("-->");
    }

    pub fn blank_line(&mut self) {
        if !self.in_start_tag {
            self.text.push('\n');
        }
    }

    fn is_verbatim(&self) -> bool {
        self.open.last().is_some_and(|element| element.verbatim)
    }

    fn close_start_tag(&mut self) {
        if std::mem::take(&mut self.in_start_tag) {
            self.text.push('>');
        }
    }

    fn begin_child(&mut self) {
        self.close_start_tag();
        if !self.is_verbatim() {
            self.new_line(self.open.len());
        }
    }

    fn new_line(&mut self, levels: usize) {
        self.text.push('\n');
        self.text.push_str(&self.spaces[..levels.min(MAX_LEVELS) * self.layout.indent]);
    }
}

/// The lines of a comment without the blank ones around them and the indentation that they share.
fn comment_lines(comment: &str) -> Vec<&str> {
    let margin = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let mut lines: Vec<&str> = comment.trim_end().split('\n').map(str::trim_end).collect();
    // In XML the first line follows `<!--`, so its indentation says nothing about the others'.
    let shared =
        lines[1..].iter().filter(|line| !line.is_empty()).map(|line| margin(line)).min().unwrap_or(0);
    let shared = if margin(lines[0]) == 0 && !lines[0].is_empty() { 0 } else { shared };
    lines[0] = lines[0].trim_start();
    lines[1..].iter_mut().for_each(|line| *line = line.get(shared..).unwrap_or_default());
    lines.into_iter().skip_while(|line| line.is_empty()).collect()
}
