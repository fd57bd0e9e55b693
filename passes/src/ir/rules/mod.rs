//! Rules: what XSD 1.0 cannot say, in one representation that prints as XSD 1.1 or as Schematron.
//!
//! A rule is a [`test`](mod@test) on some [`nodes`], and [`schematron`] says where in a document it applies. The folder
//! `render` turns rules into XPath, messages and Schematron.

pub mod findings;
pub mod nodes;
pub mod regex;
pub mod schematron;
pub mod test;
pub mod verify;

use std::collections::BTreeMap;
use std::ops::Deref;

use rustc_hash::{FxHashMap, FxHashSet};

use self::test::Test;
use crate::ir::legal::{LossId, Schema, SimpleTypeId, TypeId};
use crate::ir::simplified::DefineId;
use crate::support::options::SchematronBinding;

/// A legal schema, with what assertions or Schematron rules win back of its losses.
pub struct Explained {
    pub schema: Schema,
    pub constraints: Constraints,
    pub findings: findings::Findings,
}

impl Deref for Explained {
    type Target = Schema;

    fn deref(&self) -> &Schema {
        &self.schema
    }
}

#[derive(Default)]
pub struct Constraints {
    /// `place-rules` moves those for Schematron into the `schematron`.
    pub rules: Rules,
    pub value_rules: FxHashMap<SimpleTypeId, Test>,
    /// Whether the rules go into the XSD.
    pub as_assertions: bool,
    pub schematron: Option<schematron::Schematron>,
    pub covered: FxHashSet<(TypeId, LossId)>,
    pub over_bound: FxHashSet<(TypeId, LossId)>,
    pub behind_default: FxHashSet<TypeId>,
}

/// No type has an empty list.
pub type Rules = BTreeMap<TypeId, Vec<Rule>>;

/// Every valid element of its type passes it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rule {
    pub test: Test,
    /// The definition that makes the demand.
    pub source: DefineId,
}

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

    /// The query binding, if the rules go to Schematron.
    pub fn binding(&self) -> Option<SchematronBinding> {
        self.schematron.as_ref().filter(|_| !self.as_assertions).map(|schematron| schematron.binding)
    }

    /// Replaces each test by any number of others. Those that always hold are dropped.
    pub fn rewrite<T: IntoIterator<Item = Test>>(&mut self, mut rewrite: impl FnMut(TypeId, &Test) -> T) {
        self.rules.retain(|&type_id, rules| {
            for Rule { test, source } in std::mem::take(rules) {
                let tests = rewrite(type_id, &test).into_iter().filter(|test| !test.always_holds());
                rules.extend(tests.map(|test| Rule { test, source }));
            }
            !rules.is_empty()
        });
    }
}
