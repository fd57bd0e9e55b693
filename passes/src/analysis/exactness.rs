//! What the XSD still loses, with its assertions counted in.

use crate::ir::legal::{LossId, Tally, TypeId};
use crate::ir::rules::Explained;

pub fn remaining_losses(schema: &Explained, type_id: TypeId) -> impl Iterator<Item = LossId> + '_ {
    schema[type_id].losses.iter().copied().filter(move |&loss| !schema.constraints.asserts(type_id, loss))
}

pub fn tally(schema: &Explained) -> Tally {
    let types = schema.reachable().types;
    let exact = types.iter().filter(|&&(type_id, _)| remaining_losses(schema, type_id).next().is_none());
    Tally { exact: exact.count(), types: types.len() }
}
