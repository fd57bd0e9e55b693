//! Tests on the presence and the values of attributes.

use super::compile::{Compiler, Scope};
use super::graph::{Node, NodeId};
use crate::ir::rules::nodes::Nodes;
use crate::ir::rules::test::{Gap, Test};
use crate::support::name_classes::{listing, minus, partition};
use crate::support::names::{NameClass, Namespaces, QName, Symbol, Wildcard};
use crate::support::occurs::Occurs;

impl Compiler<'_> {
    /// The test of a term that matches `occurs` of its attribute leaves.
    pub fn attributes(&mut self, term: NodeId, occurs: Occurs, scope: Scope) -> Test {
        let mut tests =
            vec![self.count_attributes(self.terms.contents(term).attributes.clone(), occurs, scope)];
        let (classes, values): (Vec<NameClass>, Vec<NodeId>) = self
            .attribute_leaves(&self.terms.leaves(term))
            .map(|(names, value)| (names.clone(), value))
            .unzip();
        for (names, holders) in partition(&classes.iter().collect::<Vec<_>>()) {
            let values: Vec<NodeId> = holders.iter().map(|&index| values[index]).collect();
            if !names.single().is_some_and(|name| self.enforces_values(name, &values, scope)) {
                let value = self.terms.choice(&values);
                let test = self.value(value);
                tests.push(self.every_attribute(names, test, scope));
            }
        }
        Test::all(tests)
    }

    pub fn count_attributes(&self, names: NameClass, occurs: Occurs, scope: Scope) -> Test {
        if occurs == Occurs::NEVER {
            return self.every_attribute(names, Test::FALSE, scope);
        }
        let required = names.names.iter().any(|&name| scope.lossy_type.enforced.requires(name));
        let occurs = Occurs { min: if required { 0 } else { occurs.min }, ..occurs };
        let defaulted = listing(self.defaults(&names, scope).map(|(name, _)| name));
        let written = Nodes::Attributes(minus(&names, &defaulted));
        match Test::count(Nodes::Attributes(names), occurs) {
            test if defaulted.is_empty() || test == Test::TRUE => test,
            _ => {
                Test::all([Test::count(written, Occurs { min: 0, ..occurs }), Test::Unchecked(Gap::Default)])
            }
        }
    }

    /// An attribute that has its default value may have been added by the validator, so it passes.
    pub fn every_attribute(&self, names: NameClass, test: Test, scope: Scope) -> Test {
        if test == Test::TRUE {
            return test;
        }
        let mut tests = Vec::new();
        let mut plain = without_instance_attributes(&names);
        for (name, is_default) in self.defaults(&names, scope) {
            plain = minus(&plain, &name.into());
            tests.push(Test::every(
                Nodes::Attributes(name.into()),
                Test::any([test.clone(), is_default.clone()]),
            ));
            tests.push(Test::Unchecked(Gap::Default));
        }
        let is_present = plain.single().is_some_and(|name| scope.lossy_type.enforced.requires(name));
        let plain = Nodes::Attributes(plain);
        tests.push(match test {
            _ if test == Test::FALSE => Test::none(plain),
            _ if is_present && !test.always_holds() => Test::some(plain, test),
            _ => Test::every(plain, test),
        });
        Test::all(tests)
    }

    fn defaults<'s>(&self, names: &NameClass, scope: Scope<'s>) -> impl Iterator<Item = (QName, &'s Test)> {
        let defaults = scope.lossy_type.defaults.iter().map(|(name, default)| (*name, default));
        defaults.filter(|&(name, _)| names.contains(name))
    }

    /// Whether the declaration of an attribute allows no more than these values.
    fn enforces_values(&mut self, name: QName, values: &[NodeId], scope: Scope) -> bool {
        let Some(declared) = scope.lossy_type.enforced.attributes.get(&name) else {
            return name.namespace == Symbol::XSI_NAMESPACE;
        };
        self.attribute_leaves(&scope.lossy_type.attribute_leaves)
            .all(|(names, value)| !names.contains(name) || values.contains(&value))
            && declared.simple_type.is_some_and(|simple_type| self.is_exact(simple_type))
    }

    /// The names and the value of each attribute among some leaves.
    pub fn attribute_leaves(&self, leaves: &[NodeId]) -> impl Iterator<Item = (&NameClass, NodeId)> {
        leaves.iter().filter_map(|&leaf| match &self.terms[leaf] {
            Node::Attribute(names, value) => Some((names, *value)),
            _ => None,
        })
    }
}

/// `xsi:schemaLocation` and its kin are the validator's, so no wildcard of a rule takes them in.
fn without_instance_attributes(names: &NameClass) -> NameClass {
    let instance = Wildcard::of(Namespaces::Only(vec![Symbol::XSI_NAMESPACE]));
    minus(names, &instance.without(names.names.iter().copied()).into())
}
