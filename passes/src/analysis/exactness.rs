//! What the XSD still loses, with its assertions counted in.

use rustc_hash::FxHashSet;

use crate::ir::legal::{Attributes, Children, Element, ElementId, LossId, Tally, TypeId};
use crate::ir::rules::Explained;

pub fn remaining_losses(schema: &Explained, type_id: TypeId) -> impl Iterator<Item = LossId> + '_ {
    schema[type_id].losses.iter().copied().filter(move |&loss| !schema.constraints.asserts(type_id, loss))
}

/// The types that documents can use, but for those that only an imported XSD would have.
pub fn written_types(schema: &Explained) -> Vec<(TypeId, ElementId)> {
    let mut types = schema.reachable().types;
    if !schema.imported.is_empty() {
        let is_ours = |element: &&Element| !schema.imported.contains(&element.name.namespace);
        let ours: FxHashSet<TypeId> =
            schema.elements.values().filter(is_ours).map(|one| one.type_id).collect();
        types.retain(|(type_id, element)| ours.contains(type_id) || is_ours(&&schema[*element]));
    }
    types
}

pub fn tally(schema: &Explained) -> Tally {
    let types = written_types(schema);
    let is_exact =
        |type_id| remaining_losses(schema, type_id).next().is_none() && !uses_imports(schema, type_id);
    Tally { exact: types.iter().filter(|&&(type_id, _)| is_exact(type_id)).count(), types: types.len() }
}

fn uses_imports(schema: &Explained, type_id: TypeId) -> bool {
    let names = || {
        let children = Children::of_type(schema, type_id).declared.into_keys();
        children.chain(Attributes::of_type(schema, type_id).declared.into_keys())
    };
    !schema.imported.is_empty() && names().any(|name| schema.imported.contains(&name.namespace))
}
