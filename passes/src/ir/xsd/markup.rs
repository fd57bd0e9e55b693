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

/// The (prefix, namespace) pairs of the outermost names that are written, and of the values beside them.
pub fn bindings(annotations: &Annotations) -> impl Iterator<Item = (&Rc<str>, &Rc<str>)> {
    let outermost = annotations.iter().filter_map(|annotation| match annotation {
        Annotation::Element(element) => Some((&element.name, Vec::from_iter(element.value_bindings()))),
        Annotation::Attribute(one) if is_allowed(one) => Some((&one.name, Vec::from_iter(&one.bindings))),
        _ => None,
    });
    outermost
        .flat_map(|(name, in_values)| {
            let in_values = in_values.into_iter().map(|one| (&one.prefix, &one.namespace));
            [(&name.prefix, &name.namespace)].into_iter().chain(in_values)
        })
        .filter(|(prefix, namespace)| !prefix.is_empty() && !namespace.is_empty())
}
