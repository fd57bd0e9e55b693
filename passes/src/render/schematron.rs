//! The rules in ISO Schematron.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use thin_vec::ThinVec;

use super::ids::Ids;
use super::source_prefix;
use crate::ir::rules::Rule;
use crate::ir::rules::nodes::Nodes;
use crate::ir::rules::schematron::{Block, Schematron};
use crate::ir::rules::test::Test;
use crate::ir::simplified::Grammar;
use crate::render::message::{Message, Piece, Wording};
use crate::render::xpath::XPathPrinter;
use crate::render::xpath::variables::{Declarations, Variables};
use crate::support::annotations::{XmlAttribute, XmlElement, XmlName, XmlNode};
use crate::support::name_classes::{all_but, minus};
use crate::support::names::{NameClass, Symbol};
use crate::support::numbering::next_free;
use crate::support::options::SchematronBinding;

const NAMESPACE: &str = "http://purl.oclc.org/dsdl/schematron";

pub fn document(schematron: &Schematron, grammar: &Grammar) -> XmlElement {
    let mut bound = Bound::default();
    let mut prefixes = |namespace: Symbol| bound.prefix(grammar, namespace);
    let printer = XPathPrinter::for_schematron(&grammar.names, &mut prefixes, schematron.binding);
    let mut builder = SchematronBuilder { grammar, printer, ids: Ids::default() };
    let restricts = |names: &&NameClass| !minus(&all_but([]), names).is_empty();
    let mut patterns =
        Vec::from_iter(schematron.root.as_ref().filter(restricts).map(|names| builder.root(names)));
    if patterns.is_empty() || !schematron.blocks.is_empty() {
        patterns.push(builder.content(schematron));
    }
    let namespaces = bound.prefixes.iter().filter(|(namespace, _)| **namespace != Symbol::XML_NAMESPACE);
    let namespaces = namespaces
        .map(|(&uri, prefix)| node("ns", &[("prefix", prefix), ("uri", &grammar.names[uri])], vec![]));
    // The standard's name for the binding to XSLT 1.0 has no number.
    let binding = if schematron.binding == SchematronBinding::Xslt1 { "xslt" } else { "xslt2" };
    element("schema", &[("queryBinding", binding)], namespaces.chain(patterns).collect())
}

struct SchematronBuilder<'a> {
    grammar: &'a Grammar,
    printer: XPathPrinter<'a>,
    ids: Ids,
}

impl SchematronBuilder<'_> {
    fn root(&mut self, names: &NameClass) -> XmlNode {
        let [pattern, rule, assert] = ["document-element", "root", "root.name"].map(|id| self.ids.fresh(id));
        let nodes = Nodes::Itself(names.clone());
        let message = Wording::for_schematron(self.grammar).about_root(&nodes);
        let assert = self.assert(&assert, &Test::present(nodes), message);
        self.pattern(&pattern, vec![node("rule", &[("id", &rule), ("context", "/*")], vec![assert])])
    }

    fn content(&mut self, Schematron { unchecked, shared, blocks, .. }: &Schematron) -> XmlNode {
        let (grammar, pattern, mut rules) = (self.grammar, self.ids.fresh("content"), Vec::new());
        if let Some(test) = unchecked.as_ref().filter(|_| !blocks.is_empty()) {
            let context = format!("*[ancestor-or-self::*[{}]]", self.printer.in_pattern(test));
            let [rule, assert] = ["wildcard", "wildcard.unchecked"].map(|id| self.ids.fresh(id));
            let assert = self.assert(&assert, &Test::TRUE, "what a wildcard matches is not checked".into());
            rules.push(node("rule", &[("id", &rule), ("context", &context)], vec![assert]));
        }
        let source = |rules: &[Rule]| &grammar.names[grammar.defines[rules[0].source].name];
        let abstract_ids: Vec<String> = shared.iter().map(|rules| self.ids.fresh(source(rules))).collect();
        for (id, own) in abstract_ids.iter().zip(shared) {
            rules.push(self.rule(&[("id", id), ("abstract", "true")], Vec::new(), own));
        }
        for Block { contexts, extends, rules: own } in blocks {
            let id = self.ids.fresh(&format!("{}.element", &grammar.names[contexts[0].name.local]));
            let context = self.printer.contexts(contexts);
            let extends =
                extends.iter().map(|&index| node("extends", &[("rule", &abstract_ids[index])], vec![]));
            rules.push(self.rule(&[("id", &id), ("context", &context)], extends.collect(), own));
        }
        self.pattern(&pattern, rules)
    }

    fn pattern(&mut self, id: &str, rules: Vec<XmlNode>) -> XmlNode {
        node("pattern", &[("id", id)], [self.lets(|variables| &mut variables.global), rules].concat())
    }

    fn rule(&mut self, attributes: &[(&str, &str)], mut parts: Vec<XmlNode>, rules: &[Rule]) -> XmlNode {
        for rule in rules {
            let id = self.ids.of_rule(self.grammar, rule);
            parts.push(self.assert(&id, &rule.test, Wording::for_schematron(self.grammar).rule(rule)));
        }
        node(
            "rule",
            attributes,
            self.lets(|variables| &mut variables.local).into_iter().chain(parts).collect(),
        )
    }

    /// Declares the variables of one kind that tests have used since the last call.
    fn lets(&mut self, kind: fn(&mut Variables) -> &mut Declarations) -> Vec<XmlNode> {
        let used = self.printer.variables.as_mut().map(kind).map(std::mem::take).unwrap_or_default();
        used.iter().map(|(value, name)| node("let", &[("name", name), ("value", value)], vec![])).collect()
    }

    fn assert(&mut self, id: &str, test: &Test, message: Message) -> XmlNode {
        let test = self.printer.test(test);
        let pieces = message.0.into_iter().map(|piece| match piece {
            Piece::Text(text) => XmlNode::Text(text),
            Piece::Name(path) if path.is_empty() => node("name", &[], vec![]),
            Piece::Name(path) => node("name", &[("path", &self.printer.first_at(&path))], vec![]),
            Piece::Value(path) => node("value-of", &[("select", &self.printer.first_at(&path))], vec![]),
        });
        node("assert", &[("id", id), ("test", &test)], pieces.collect())
    }
}

/// The namespaces that the rules use.
#[derive(Default)]
struct Bound {
    prefixes: IndexMap<Symbol, String, FxBuildHasher>,
    taken: FxHashSet<String>,
    /// The last number in an invented prefix.
    number: u32,
}

impl Bound {
    /// The source's prefix if it is free, also of those that a Schematron processor needs for itself.
    fn prefix(&mut self, grammar: &Grammar, namespace: Symbol) -> String {
        const RESERVED: [&str; 6] = ["sch", "xsl", "axsl", "svrl", "iso", "xs"];
        let choose = || {
            let mut claim = |prefix: &str| {
                let is_free =
                    !prefix.is_empty() && !RESERVED.contains(&prefix) && self.taken.insert(prefix.into());
                (is_free || namespace == Symbol::XSD_NAMESPACE).then(|| prefix.to_owned())
            };
            let own = source_prefix(grammar, namespace).and_then(&mut claim);
            own.unwrap_or_else(|| next_free("ns", "", &mut self.number, claim))
        };
        self.prefixes.entry(namespace).or_insert_with(choose).clone()
    }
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
    let attribute = |&(local, value): &(&str, &str)| XmlAttribute {
        name: name("", "", local),
        value: value.into(),
        bindings: ThinVec::new(),
    };
    XmlElement {
        name: name(NAMESPACE, "sch", local),
        attributes: attributes.iter().map(attribute).collect(),
        children,
        bindings: ThinVec::new(),
    }
}
