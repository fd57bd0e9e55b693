//! For a loss, the smallest XML that the XSD accepts and the source schema does not.

use rng2xsd_diagnostics::Example;

use crate::intermediate::{LossId, Schema, TypeId};

pub struct Finder<'a> {
    pub schema: &'a Schema,
}

impl<'a> Finder<'a> {
    pub fn new(schema: &'a Schema) -> Finder<'a> {
        Finder { schema }
    }

    pub fn example(&mut self, _loss: LossId, _type_id: TypeId, _whole_document: bool) -> Option<Example> {
        None
    }
}
