//! Which foreign markup can go into an XSD.

use std::rc::Rc;

use crate::support::annotations::{
    Annotation, Annotations, COMPATIBILITY_NAMESPACE, HINTS_NAMESPACE, XmlAttribute,
};
use crate::support::datatypes::{self, Builtin};
use crate::support::names::{XML_NAMESPACE, XSD_NAMESPACE, XSI_NAMESPACE};

pub const VERSIONING_NAMESPACE: &str = "http://www.w3.org/2007/XMLSchema-versioning";

/// Whether an attribute may stand on an XSD element, and means there what it meant in the source.
pub fn is_allowed(attribute: &XmlAttribute) -> bool {
    match (&*attribute.name.namespace, &*attribute.name.local) {
        (XML_NAMESPACE, "lang") => fits(attribute, Builtin::Language),
        (XML_NAMESPACE, local) => local == "id",
        (COMPATIBILITY_NAMESPACE, "defaultValue") => false,
        (other, _) => {
            !matches!(other, "" | VERSIONING_NAMESPACE | HINTS_NAMESPACE | XSD_NAMESPACE | XSI_NAMESPACE)
        }
    }
}

pub fn fits(attribute: &XmlAttribute, builtin: Builtin) -> bool {
    datatypes::check_value(builtin, &attribute.value).is_ok()
}

/// The (prefix, namespace) pairs of the outermost names that are written.
pub fn bindings(annotations: &Annotations) -> impl Iterator<Item = (&Rc<str>, &Rc<str>)> {
    let names = annotations.iter().filter_map(|annotation| match annotation {
        Annotation::Element(element) => Some(&element.name),
        Annotation::Attribute(attribute) if is_allowed(attribute) => Some(&attribute.name),
        _ => None,
    });
    names
        .map(|name| (&name.prefix, &name.namespace))
        .filter(|(prefix, namespace)| !prefix.is_empty() && !namespace.is_empty())
}
