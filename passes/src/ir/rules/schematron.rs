//! Where in a document the rules apply, and their form in ISO Schematron.
//!
//! Within a pattern only the first rule that matches an element applies. So a first rule takes
//! whatever a wildcard matches, and the last rule for a name needs no test on its ancestors.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::message::Wording;
use super::test::{Nodes, Test};
use super::xpath::Printer;
use super::{Rule, Rules, source_prefix};
use crate::ir::legal::TypeId;
use crate::ir::simplified::Grammar;
use crate::support::annotations::{XmlAttribute, XmlElement, XmlName, XmlNode};
use crate::support::name_classes::{all_but, minus};
use crate::support::names::{NameClass, QName, Symbol};

const NAMESPACE: &str = "http://purl.oclc.org/dsdl/schematron";

#[derive(Default)]
pub struct Placement {
    /// The names that the document element may have. `None` if the grammar has no start.
    pub root: Option<NameClass>,
    /// What an element passes if a wildcard matches it.
    pub unchecked: Option<Test>,
    pub contexts: Vec<Context>,
}

/// The elements of one name that pass a test have the rules of a type.
pub struct Context {
    pub name: QName,
    pub test: Test,
    pub type_id: TypeId,
}

impl Placement {
    pub fn to_xml(&self, grammar: &Grammar, rules: &Rules) -> XmlElement {
        let mut bound: IndexMap<Symbol, String, FxBuildHasher> = IndexMap::default();
        let mut prefixes = |namespace: Symbol| bind(&mut bound, grammar, namespace);
        let mut printer = Printer { names: &grammar.names, prefixes: &mut prefixes };
        let root = self.root_rule(grammar, &mut printer).map(|rule| pattern("document-element", vec![rule]));
        let content =
            (!self.contexts.is_empty()).then(|| pattern("content", self.content_rules(rules, &mut printer)));
        let mut patterns: Vec<XmlNode> = root.into_iter().chain(content).collect();
        if patterns.is_empty() {
            patterns.push(pattern("content", Vec::new()));
        }
        let namespaces = bound.iter().filter(|(namespace, _)| **namespace != Symbol::XML_NAMESPACE);
        let namespaces = namespaces
            .map(|(&uri, prefix)| node("ns", &[("prefix", prefix), ("uri", &grammar.names[uri])], vec![]));
        element("schema", &[("queryBinding", "xslt2")], namespaces.chain(patterns).collect())
    }

    fn root_rule(&self, grammar: &Grammar, printer: &mut Printer) -> Option<XmlNode> {
        let names = self.root.as_ref().filter(|names| !minus(&all_but([]), names).is_empty())?;
        let nodes = Nodes::Itself(names.clone());
        let message = format!("the document element must be {}", Wording(grammar).nodes(&nodes, "or"));
        let test = printer.test(&Test::some(nodes, Test::TRUE));
        Some(node("rule", &[("context", "/*")], vec![assert(&test, message)]))
    }

    fn content_rules(&self, rules: &Rules, printer: &mut Printer) -> Vec<XmlNode> {
        let mut nodes = Vec::new();
        if let Some(test) = &self.unchecked {
            let context = format!("*[ancestor-or-self::*[{}]]", printer.test(test));
            let message = "what a wildcard matches is not checked".into();
            nodes.push(node("rule", &[("context", &context)], vec![assert("true()", message)]));
        }
        for Context { name, test, type_id } in &self.contexts {
            let mut context = printer.name(*name);
            if *test != Test::TRUE {
                context += &format!("[{}]", printer.test(test));
            }
            let local = &printer.names[name.local];
            let asserts = rules[type_id]
                .iter()
                .map(|Rule { test, predicate }| assert(&printer.test(test), format!("{local} {predicate}")));
            nodes.push(node("rule", &[("context", &context)], asserts.collect()));
        }
        nodes
    }
}

/// The source's prefix if it is free, also of those that a Schematron processor needs for itself.
fn bind(bound: &mut IndexMap<Symbol, String, FxBuildHasher>, grammar: &Grammar, namespace: Symbol) -> String {
    const RESERVED: [&str; 6] = ["sch", "xsl", "axsl", "svrl", "iso", "xs"];
    if let Some(prefix) = bound.get(&namespace) {
        return prefix.clone();
    }
    let is_free =
        |prefix: &String| !RESERVED.contains(&prefix.as_str()) && !bound.values().any(|old| old == prefix);
    let wanted = source_prefix(grammar, namespace).map(String::from).into_iter();
    let prefix = match namespace {
        Symbol::XSD_NAMESPACE => "xs".into(),
        _ => wanted.chain((1..).map(|number| format!("ns{number}"))).find(is_free).unwrap_or_default(),
    };
    bound.entry(namespace).or_insert(prefix).clone()
}

fn pattern(id: &str, rules: Vec<XmlNode>) -> XmlNode {
    node("pattern", &[("id", id)], rules)
}

fn assert(test: &str, message: String) -> XmlNode {
    node("assert", &[("test", test)], vec![XmlNode::Text(message)])
}

fn node(local: &str, attributes: &[(&str, &str)], children: Vec<XmlNode>) -> XmlNode {
    XmlNode::Element(element(local, attributes, children))
}

fn element(local: &str, attributes: &[(&str, &str)], children: Vec<XmlNode>) -> XmlElement {
    let name = |namespace: &str, prefix: &str, local: &str| XmlName {
        namespace: namespace.into(),
        prefix: prefix.into(),
        local: local.into(),
    };
    let attribute =
        |&(local, value): &(&str, &str)| XmlAttribute { name: name("", "", local), value: value.into() };
    XmlElement {
        name: name(NAMESPACE, "sch", local),
        attributes: attributes.iter().map(attribute).collect(),
        children,
    }
}
