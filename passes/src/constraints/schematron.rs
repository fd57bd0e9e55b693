//! Places the rules in a document, and prints them as ISO Schematron.
//!
//! Within a pattern only the first rule that matches an element applies. So a first rule takes
//! whatever a wildcard matches, and the last rule for a name needs no test on its ancestors.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::classes::{all_but, grouped, minus};
use super::context::Hierarchy;
use super::message::Wording;
use super::test::{Nodes, Test};
use super::xpath::Printer;
use super::{Rule, Rules, source_prefix};
use crate::annotations::{XmlAttribute, XmlElement, XmlName, XmlNode};
use crate::intermediate::{Children, Schema, TypeId};
use crate::names::{NameClass, QName, Symbol};
use crate::simplified::Grammar;

const NAMESPACE: &str = "http://purl.oclc.org/dsdl/schematron";

#[derive(Default)]
pub struct Plan {
    /// The names that the document element may have. `None` if the grammar has no start.
    pub root: Option<NameClass>,
    /// What an element passes if a wildcard matches it.
    unchecked: Option<Test>,
    contexts: Vec<Context>,
}

/// The elements of one name that pass a test have the rules of a type.
struct Context {
    name: QName,
    test: Test,
    type_id: TypeId,
}

impl Plan {
    /// Also returns the types whose rules reach all their elements.
    pub fn new(schema: &Schema, rules: &Rules, root: Option<NameClass>) -> (Plan, FxHashSet<TypeId>) {
        let hierarchy = Hierarchy::of(schema);
        let mut reached: FxHashSet<TypeId> = hierarchy.children.keys().flatten().copied().collect();
        let mut plan = Plan { root, ..Plan::default() };
        let (unchecked, mut pending) = matched_by_wildcard(&hierarchy);
        plan.unchecked = Some(unchecked).filter(|test| *test != Test::FALSE);
        for (&name, types) in &hierarchy.types_by_name {
            let alike = grouped(types.iter().filter_map(|id| Some((rules.get(id)?, *id))));
            let mut taken: FxHashSet<TypeId> = FxHashSet::default();
            for group in alike.into_values() {
                match hierarchy.tell_types(name, |id| (!taken.contains(&id)).then(|| group.contains(&id))) {
                    Some(test) => {
                        plan.contexts.push(Context { name, test, type_id: group[0] });
                        taken.extend(group);
                    }
                    None => group.iter().for_each(|id| _ = reached.remove(id)),
                }
            }
        }
        let mut seen = FxHashSet::default();
        while let Some(type_id) = pending.pop() {
            if seen.insert(type_id) {
                reached.remove(&type_id);
                pending.extend(Children::of_type(schema, type_id).declared.into_values());
            }
        }
        (plan, reached)
    }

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

/// A test that holds for the topmost element that a wildcard matches, whose ancestors all have types. Also
/// the types of the declared elements that pass it, and so get no rules.
fn matched_by_wildcard(hierarchy: &Hierarchy) -> (Test, Vec<TypeId>) {
    let open = hierarchy.children.iter().filter(|(_, children)| !children.unchecked.is_empty());
    let (mut tests, mut skipped) = (Vec::new(), Vec::new());
    for (names, mut parents) in grouped(open.map(|(&parent, children)| (&children.unchecked, parent))) {
        let exact = hierarchy.tell_parents(|type_id| parents.contains(&type_id));
        tests.push(Test::some(
            Nodes::Itself(names.clone()),
            exact.unwrap_or_else(|| hierarchy.tell_namesakes(&mut parents)),
        ));
        let declared = parents.iter().flat_map(|parent| &hierarchy.children[parent].declared);
        skipped.extend(declared.filter(|(name, _)| names.contains(**name)).map(|(_, &type_id)| type_id));
    }
    (Test::any(tests), skipped)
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
