//! Comments, documentation and foreign markup, carried unchanged from the source to the XSD.

use std::rc::Rc;

use thin_vec::ThinVec;

pub use super::value_prefixes::Binding;

pub const COMPATIBILITY_NAMESPACE: &str = "http://relaxng.org/ns/compatibility/annotations/1.0";
/// Of the annotations that steer Trang.
pub const HINTS_NAMESPACE: &str = "http://www.thaiopensource.com/ns/relaxng/xsd";

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct XmlName {
    pub namespace: Rc<str>,
    /// The prefix that the source used, empty for none.
    pub prefix: Rc<str>,
    pub local: Rc<str>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct XmlAttribute {
    pub name: XmlName,
    pub value: String,
    /// Of the prefixes in the value.
    pub bindings: ThinVec<Binding>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct XmlElement {
    pub name: XmlName,
    pub attributes: Vec<XmlAttribute>,
    pub children: Vec<XmlNode>,
    /// Of the prefixes in its own text.
    pub bindings: ThinVec<Binding>,
}

impl XmlElement {
    /// Those that its text and the values of its attributes rely on. A prefix may come several times.
    pub fn value_bindings(&self) -> impl Iterator<Item = &Binding> {
        self.attributes.iter().flat_map(|attribute| &attribute.bindings).chain(&self.bindings)
    }
}

/// The text among some nodes, without that of the elements.
pub fn own_texts(nodes: &[XmlNode]) -> impl Iterator<Item = &str> {
    nodes.iter().filter_map(|node| if let XmlNode::Text(text) = node { Some(text.as_str()) } else { None })
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum XmlNode {
    Element(XmlElement),
    Text(String),
    Comment(String),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Annotation {
    /// An XML comment, or a run of `#` lines without their marks.
    Comment(String),
    /// `a:documentation`, or a run of `##` lines.
    Documentation {
        attributes: Vec<XmlAttribute>,
        content: Vec<XmlNode>,
    },
    Element(XmlElement),
    Attribute(XmlAttribute),
}

/// The annotations of one node, in source order. One word wide, and cheap to clone.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Annotations(Option<Rc<Vec<Annotation>>>);

impl Annotations {
    pub const NONE: Annotations = Annotations(None);

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub fn iter(&self) -> std::slice::Iter<'_, Annotation> {
        self.0.as_ref().map_or(&[][..], |list| list).iter()
    }

    pub fn attribute(&self, namespace: &str, local: &str) -> Option<&str> {
        self.iter().find_map(|annotation| match annotation {
            Annotation::Attribute(XmlAttribute { name, value, .. })
                if *name.namespace == *namespace && *name.local == *local =>
            {
                Some(value.as_str())
            }
            _ => None,
        })
    }

    pub fn push(&mut self, annotation: Annotation) {
        Rc::make_mut(self.0.get_or_insert_default()).push(annotation);
    }

    pub fn append(&mut self, other: &Annotations) {
        if !other.is_empty() {
            Rc::make_mut(self.0.get_or_insert_default()).extend(other.iter().cloned());
        }
    }

    /// Takes over the annotations of a node that vanishes.
    pub(crate) fn absorb(&mut self, other: &Annotations) {
        *self = self.merged(other);
    }

    /// These annotations, then those of `other` that are not among them.
    pub fn merged(&self, other: &Annotations) -> Annotations {
        if self.is_empty() {
            return other.clone();
        }
        let mut added = other.iter().filter(|&new| self.iter().all(|old| old != new)).peekable();
        if added.peek().is_none() {
            return self.clone();
        }
        self.iter().chain(added).cloned().collect()
    }
}

impl FromIterator<Annotation> for Annotations {
    fn from_iter<I: IntoIterator<Item = Annotation>>(annotations: I) -> Annotations {
        let mut list: Vec<Annotation> = annotations.into_iter().collect();
        list.shrink_to_fit();
        Annotations((!list.is_empty()).then(|| list.into()))
    }
}

impl Annotations {
    pub fn default_value(&self) -> Option<&str> {
        self.attribute(COMPATIBILITY_NAMESPACE, "defaultValue")
    }

    /// The value of `a:defaultValue`, and the other annotations.
    pub fn split_default(&self) -> (Option<Box<str>>, Annotations) {
        let Some(default) = self.default_value() else {
            return (None, self.clone());
        };
        let is_default = |annotation: &Annotation| {
            matches!(annotation, Annotation::Attribute(attribute)
                if &*attribute.name.namespace == COMPATIBILITY_NAMESPACE && &*attribute.name.local == "defaultValue")
        };
        (Some(default.into()), self.iter().filter(|annotation| !is_default(annotation)).cloned().collect())
    }
}
