//! What the XSD still loses, with its assertions counted in.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::ir::legal::{Attributes, Children, Element, ElementId, LossId, Tally, TypeId};
use crate::ir::rules::Explained;

/// A loss in a type that lists it, with an element that can have this type.
#[derive(Clone, Copy)]
pub struct LossSite {
    pub loss: LossId,
    pub type_id: TypeId,
    pub element: ElementId,
}

/// The losses of one kind at one place in the source, about which the user is told once.
pub struct Warning {
    /// The first of them.
    pub loss: LossId,
    /// None for a loss of the start, or of a definition in a library.
    pub sites: Vec<LossSite>,
}

/// The losses of a type that are neither asserted nor disproved.
pub fn remaining_losses(schema: &Explained, type_id: TypeId) -> impl Iterator<Item = LossId> + '_ {
    let remains = move |&loss: &LossId| {
        !schema.constraints.asserts(type_id, loss) && !schema.findings.disproved.contains(&(type_id, loss))
    };
    schema[type_id].losses.iter().copied().filter(remains)
}

/// The remaining losses, in the order of the source.
pub fn warnings(schema: &Explained) -> Vec<Warning> {
    let mut warnings = BTreeMap::new();
    let mut add = |loss: LossId, place: Option<(TypeId, ElementId)>| {
        let warning = warnings
            .entry((schema[loss].span, schema[loss].kind))
            .or_insert(Warning { loss, sites: Vec::new() });
        warning.sites.extend(place.map(|(type_id, element)| LossSite { loss, type_id, element }));
    };
    for (type_id, element) in written_types(schema) {
        remaining_losses(schema, type_id).for_each(|loss| add(loss, Some((type_id, element))));
    }
    schema.loose_losses.iter().for_each(|&loss| add(loss, None));
    warnings.into_values().collect()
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
