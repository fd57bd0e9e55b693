//! What an element's declaration needs so that documents can use `xsi:nil` and `xsi:type`.

use thin_vec::ThinVec;

use super::{Attributes, Schema, TypeId};
use crate::support::names::Symbol;

#[derive(Clone, Default)]
pub struct Xsi {
    pub nillable: bool,
    /// Whether the source allows `xsi:type`.
    pub is_typed: bool,
    /// The names that the source lists for it.
    pub types: ThinVec<TypeName>,
    /// What the element is declared as in the place of its type, which then accepts as much.
    pub declared_as: Option<UrType>,
}

/// A name that stands in a value, and so is not interned.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct TypeName {
    pub namespace: Symbol,
    pub local: Box<str>,
}

/// The types above all of XSD's datatypes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum UrType {
    AnySimpleType,
    AnyType,
}

impl UrType {
    pub fn name(self) -> &'static str {
        match self {
            UrType::AnySimpleType => "anySimpleType",
            UrType::AnyType => "anyType",
        }
    }
}

impl TypeName {
    pub fn is_built_in(&self) -> bool {
        self.namespace == Symbol::XSD_NAMESPACE
    }
}

impl Xsi {
    /// Those that the XSD has to define.
    pub fn defined_types(&self) -> impl Iterator<Item = &TypeName> {
        self.types.iter().filter(|name| !name.is_built_in())
    }
}

impl Schema {
    /// Lets a type whose only attributes are the validator's own be a simple type.
    pub fn drop_void_attributes(&mut self, id: TypeId) {
        let Attributes { declared, unchecked } = Attributes::of_type(self, id);
        if let Some(void) = self[id].attributes.filter(|_| declared.is_empty() && unchecked.is_empty()) {
            self.types[id].annotations = self[id].annotations.merged(&self[void].annotations);
            self.types[id].attributes = None;
        }
    }
}
