//! Rules: what XSD 1.0 cannot say, in one representation that prints as XSD 1.1 or as Schematron.
//!
//! A rule is a [`test`]. [`xpath`] prints it, [`message`] words it and [`schematron`] places it in a document.

pub mod message;
pub mod regex;
pub mod schematron;
pub mod test;
pub mod verify;
pub mod xpath;

use std::fmt;
use std::ops::Deref;

use rustc_hash::{FxHashMap, FxHashSet};

use self::message::Wording;
use self::test::Test;
use self::xpath::Printer;
use crate::ir::legal::{LossId, Schema, SimpleTypeId, TypeId};
use crate::ir::simplified::Grammar;
use crate::support::annotations::XmlElement;
use crate::support::names::Symbol;

/// A legal schema, with what assertions or Schematron rules win back of its losses.
pub struct Explained {
    pub schema: Schema,
    pub constraints: Constraints,
}

impl Deref for Explained {
    type Target = Schema;

    fn deref(&self) -> &Schema {
        &self.schema
    }
}

impl fmt::Display for Explained {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.schema.print(f, &|type_id| describe(self, type_id))
    }
}

#[derive(Default)]
pub struct Constraints {
    pub rules: Rules,
    pub value_rules: FxHashMap<SimpleTypeId, Test>,
    /// Whether the rules go into the XSD.
    pub as_assertions: bool,
    pub schematron: Option<schematron::Placement>,
    pub covered: FxHashSet<(TypeId, LossId)>,
    pub over_bound: FxHashSet<(TypeId, LossId)>,
    pub behind_default: FxHashSet<TypeId>,
}

pub type Rules = FxHashMap<TypeId, Vec<Rule>>;

#[derive(PartialEq, Eq, Hash)]
pub struct Rule {
    pub test: Test,
    /// The message, less the name of the element that it starts with.
    pub predicate: String,
}

/// An `xs:assert` or `xs:assertion`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Assertion {
    /// XPath 2.0, not yet escaped for XML.
    pub test: String,
    /// What the author of a document is told.
    pub message: String,
}

/// Gives the prefix, never empty, that the output binds to a namespace other than the null namespace.
pub type Prefixes<'a> = &'a mut dyn FnMut(Symbol) -> String;

impl Constraints {
    /// Whether the rules reject everything that the loss lets through in this type.
    pub fn covers(&self, type_id: TypeId, loss: LossId) -> bool {
        self.covered.contains(&(type_id, loss))
    }

    /// Whether the loss is not covered because its rule would be too large.
    pub fn over_bound(&self, type_id: TypeId, loss: LossId) -> bool {
        self.over_bound.contains(&(type_id, loss))
    }

    /// Whether the type's rules are weaker than they would be without defaults.
    pub fn is_behind_default(&self, type_id: TypeId) -> bool {
        self.behind_default.contains(&type_id)
    }

    /// Whether the XSD itself rejects everything that the loss lets through in this type.
    pub fn asserts(&self, type_id: TypeId, loss: LossId) -> bool {
        self.as_assertions && self.covers(type_id, loss)
    }

    /// Whether the type needs `xs:assert`.
    pub fn has_assertions(&self, type_id: TypeId) -> bool {
        self.as_assertions && self.rules.contains_key(&type_id)
    }

    /// Whether the simple type needs `xs:assertion`.
    pub fn has_value_assertions(&self, simple_type: SimpleTypeId) -> bool {
        self.value_rules.contains_key(&simple_type)
    }
}

/// The `xs:assert` tests of a type.
pub fn assertions(schema: &Explained, type_id: TypeId, prefixes: Prefixes) -> Vec<Assertion> {
    let mut printer = Printer { names: &schema.grammar.names, prefixes };
    let rules = schema.constraints.rules.get(&type_id).filter(|_| schema.constraints.as_assertions);
    let assertion = |rule: &Rule| Assertion {
        test: printer.test(&rule.test),
        message: format!("The element {}.", rule.predicate),
    };
    rules.into_iter().flatten().map(assertion).collect()
}

/// The `xs:assertion` tests of a simple type.
pub fn value_assertions(schema: &Explained, simple_type: SimpleTypeId, prefixes: Prefixes) -> Vec<Assertion> {
    let mut printer = Printer { names: &schema.grammar.names, prefixes };
    let assertion = |test: &Test| Assertion {
        test: format!("exists(string($value)[{}])", printer.test(test)),
        message: Wording(&schema.grammar).about_value(test),
    };
    schema.constraints.value_rules.get(&simple_type).map(assertion).into_iter().collect()
}

/// The `sch:schema` element. Its children are the `sch:ns` and `sch:pattern` elements.
pub fn schematron(schema: &Explained) -> Option<XmlElement> {
    Some(schema.constraints.schematron.as_ref()?.to_xml(&schema.grammar, &schema.constraints.rules))
}

/// The rules of a type for the dump, one a line.
pub fn describe(schema: &Explained, type_id: TypeId) -> Vec<String> {
    let grammar = &schema.grammar;
    let mut prefixes = |namespace| source_prefix(grammar, namespace).unwrap_or("ns").to_owned();
    let mut printer = Printer { names: &grammar.names, prefixes: &mut prefixes };
    let rules = schema.constraints.rules.get(&type_id).into_iter().flatten();
    rules.map(|rule| format!("assert {} # {}", printer.test(&rule.test), rule.predicate)).collect()
}

/// The prefix by which the source knows a namespace.
fn source_prefix(grammar: &Grammar, namespace: Symbol) -> Option<&str> {
    match namespace {
        Symbol::XML_NAMESPACE => Some("xml"),
        Symbol::XSD_NAMESPACE => Some("xs"),
        _ => (grammar.prefixes.iter())
            .find(|&&(prefix, bound)| bound == namespace && prefix != Symbol::EMPTY)
            .map(|&(prefix, _)| &grammar.names[prefix]),
    }
}
