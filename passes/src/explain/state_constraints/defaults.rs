//! The defaults that an `xs:assert` sees, although the document does not have them.
//!
//! That also goes for descendants. In `element a { [a:defaultValue="1"] attribute n { text }? }, element * { empty }`,
//! a test that no child has attributes would fire on `<a/>`.

use rustc_hash::FxHashSet;

use crate::analysis::defaults::canonical_default;
use crate::ir::legal::{Attribute, Schema, TypeId};
use crate::ir::rules::test::{Test, ValueTest};
use crate::support::collections::{distinct, grouped};
use crate::support::datatypes::{Checker, WhiteSpace};
use crate::support::names::QName;

/// A type, and those that its alternatives choose.
pub fn with_alternatives(schema: &Schema, id: TypeId) -> impl Iterator<Item = TypeId> {
    [id].into_iter().chain(schema[id].alternatives.iter().map(|alternative| alternative.type_id))
}

/// The types that have a default, with the name of each element that can have them.
pub fn defaulting_types(schema: &Schema) -> Vec<(QName, TypeId)> {
    let has_default = |&id: &TypeId| schema.declared_attributes(id).any(|one| one.default.is_some());
    let types: FxHashSet<TypeId> =
        schema.live().types.iter().map(|&(id, _)| id).filter(has_default).collect();
    let uses = schema
        .elements
        .values()
        .flat_map(|element| with_alternatives(schema, element.type_id).map(|id| (element.name, id)));
    distinct(uses.filter(|(_, id)| types.contains(id)))
}

/// For each attribute with a default in some of the types, whether it has such a value.
pub fn default_tests(schema: &Schema, types: &[TypeId]) -> Vec<(QName, Test)> {
    let attributes = types.iter().flat_map(|&id| schema.declared_attributes(id));
    let tests = distinct(attributes.filter_map(|one| Some((one.name, is_default(schema, one)?))));
    grouped(tests).into_iter().map(|(name, tests)| (name, Test::any(tests))).collect()
}

/// Xerces adds a default in its canonical spelling, and other validators as it is written.
fn is_default(schema: &Schema, attribute: &Attribute) -> Option<Test> {
    let default = attribute.default.as_deref()?;
    let canonical = match attribute.simple_type {
        Some(id) => canonical_default(schema, &mut Checker::default(), id, default),
        None => Some(default.into()),
    };
    let Some(canonical) = canonical else { return Some(Test::TRUE) };
    let mut spellings =
        [default, &canonical].map(|text| WhiteSpace::Collapse.normalize(text).into()).to_vec();
    spellings.dedup();
    Some(Test::Value(ValueTest::OneOf(WhiteSpace::Collapse, spellings)))
}
