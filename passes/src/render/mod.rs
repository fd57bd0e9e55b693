//! The three forms in which a rule is written: an XPath test, a message in English, and Schematron.

pub mod dump;
mod ids;
mod message;
mod schematron;
mod xpath;

use self::message::Wording;
use self::xpath::XPathPrinter;
use crate::ir::legal::{SimpleTypeId, TypeId};
use crate::ir::rules::test::Test;
use crate::ir::rules::{Explained, Rule};
use crate::ir::simplified::Grammar;
use crate::support::annotations::XmlElement;
use crate::support::names::Symbol;

/// An `xs:assert` or `xs:assertion`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Assertion {
    /// XPath 2.0, not yet escaped for XML.
    pub test: String,
    /// What the author of a document is told.
    pub message: String,
    /// The name of the definition that an `xs:assert` comes from.
    pub source: Option<Symbol>,
}

/// Gives the prefix, never empty, that the output binds to a namespace other than the null namespace.
pub type Prefixes<'a> = &'a mut dyn FnMut(Symbol) -> String;

/// The `xs:assert` tests of a type.
pub fn assertions(schema: &Explained, type_id: TypeId, prefixes: Prefixes) -> Vec<Assertion> {
    let grammar = &schema.grammar;
    let mut printer = XPathPrinter::for_assertions(&grammar.names, prefixes);
    let rules = schema.constraints.rules.get(&type_id).filter(|_| schema.constraints.as_assertions);
    let assertion = |rule: &Rule| Assertion {
        test: printer.test(&rule.test),
        message: Wording::for_assertions(grammar).rule(rule).plain_text(),
        source: Some(grammar.defines[rule.source].name),
    };
    rules.into_iter().flatten().map(assertion).collect()
}

/// The `xs:assertion` tests of a simple type.
pub fn value_assertions(schema: &Explained, simple_type: SimpleTypeId, prefixes: Prefixes) -> Vec<Assertion> {
    let mut printer = XPathPrinter::for_assertions(&schema.grammar.names, prefixes);
    let assertion = |test: &Test| Assertion {
        // For the item of a list, Xerces may put the whole list into `$value`.
        test: format!("every $v in $value satisfies exists(string($v)[{}])", printer.test(test)),
        message: Wording::for_assertions(&schema.grammar).about_value(test),
        source: None,
    };
    schema.constraints.value_rules.get(&simple_type).map(assertion).into_iter().collect()
}

/// The `sch:schema` element. Its children are the `sch:ns` and `sch:pattern` elements.
pub fn schematron(schema: &Explained) -> Option<XmlElement> {
    Some(schematron::document(schema.constraints.schematron.as_ref()?, &schema.grammar))
}

/// The prefix by which the source knows a namespace.
fn source_prefix(grammar: &Grammar, namespace: Symbol) -> Option<&str> {
    match namespace {
        Symbol::XSD_NAMESPACE => Some("xs"),
        _ => grammar.shown_prefixes().declared(namespace),
    }
}
