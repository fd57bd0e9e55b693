//! What XSD 1.0 cannot say, in one representation that prints as XSD 1.1 or as Schematron.

use rustc_hash::FxHashSet;

use crate::annotations::XmlElement;
use crate::intermediate::{LossId, Schema, SimpleTypeId, TypeId};
use crate::names::Symbol;
use crate::session::Session;

#[derive(Default)]
pub struct Constraints {
    covered: FxHashSet<(TypeId, LossId)>,
    over_bound: FxHashSet<(TypeId, LossId)>,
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

    /// Whether the type needs `xs:assert`.
    pub fn has_assertions(&self, _: TypeId) -> bool {
        false
    }

    /// Whether the simple type needs `xs:assertion`.
    pub fn has_value_assertions(&self, _: SimpleTypeId) -> bool {
        false
    }
}

pub fn state_constraints(_: &mut Schema, _: &mut Session) {}

/// The `xs:assert` tests of a type.
pub fn assertions(_: &Schema, _: TypeId, _: Prefixes) -> Vec<Assertion> {
    Vec::new()
}

/// The `xs:assertion` tests of a simple type.
pub fn value_assertions(_: &Schema, _: SimpleTypeId, _: Prefixes) -> Vec<Assertion> {
    Vec::new()
}

/// The `sch:schema` element. Its children are the `sch:ns` and `sch:pattern` elements.
pub fn schematron(_: &Schema) -> Option<XmlElement> {
    None
}

/// The rules of a type for the dump, one a line.
pub fn describe(_: &Schema, _: TypeId) -> Vec<String> {
    Vec::new()
}
