//! What is made beside the XSD: the Schematron schema, the JAXB bindings and the count of exact elements.

use super::walk::XsdNode;
use super::{Occurs, OrderedMap, TypeId};
use crate::ir::intermediate::Tally;
use crate::support::annotations::XmlElement;
use crate::support::names::QName;
use crate::support::options::Jaxb;

#[derive(Default)]
pub struct Companions {
    /// The `sch:schema` element, if it goes into a file of its own.
    pub schematron: Option<XmlElement>,
    /// For `add-stand-ins`: the children of types in whose source their order means nothing.
    pub unordered: OrderedMap<TypeId, Vec<(QName, Occurs)>>,
    pub stand_ins: Vec<StandIn>,
    /// The version and the place of the bindings file, and what it says.
    pub bindings: Option<(Jaxb, Vec<Binding>)>,
    pub tally: Tally,
}

/// A type that no element has, and whose Java class stands for that of another.
#[derive(Clone, Copy)]
pub struct StandIn {
    pub real: TypeId,
    pub stand_in: TypeId,
    /// The element or type after which the class is named.
    pub class: QName,
}

/// What the JAXB bindings say about one node.
#[derive(Clone)]
pub struct Binding {
    pub node: XsdNode,
    pub customization: Customization,
}

#[derive(Clone)]
pub enum Customization {
    Class(String),
    /// A class of the same package that is generated for another type.
    OtherClass(String),
    /// With `as_elements`, it holds a `JAXBElement` for each child, whatever xjc would choose.
    Property {
        name: String,
        as_elements: bool,
    },
    FactoryMethod(String),
    /// With the constant for each value.
    Enum {
        class: Option<String>,
        constants: Vec<(Box<str>, String)>,
    },
}
