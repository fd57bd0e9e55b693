//! What a test looks at, seen from its context.

use crate::support::names::{NameClass, QName};

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Nodes {
    Attributes(NameClass),
    Children(NameClass),
    Descendants(NameClass),
    /// The text nodes that are more than white space.
    Text,
    /// The tokens of the string value.
    Items,
    /// The context element, if it has one of the names.
    Itself(NameClass),
    /// The parent element, whatever its name.
    Parent,
    /// The nearest ancestor that is not `skipped`, if it has one of the `names`.
    Ancestor {
        skipped: Vec<QName>,
        names: NameClass,
    },
    /// The nearest sibling on one side that is `among` some names, if it has one of the `names`.
    Sibling {
        side: Side,
        among: Box<NameClass>,
        names: NameClass,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Side {
    Before,
    After,
}

impl Nodes {
    pub fn names(&self) -> Option<&NameClass> {
        use Nodes::*;
        match self {
            Attributes(names)
            | Children(names)
            | Descendants(names)
            | Itself(names)
            | Ancestor { names, .. }
            | Sibling { names, .. } => Some(names),
            Text | Items | Parent => None,
        }
    }

    /// The names, if these are attributes or children and `other` are the same kind.
    pub fn names_beside<'a>(&'a self, other: &'a Nodes) -> Option<(&'a NameClass, &'a NameClass)> {
        match (self, other) {
            (Nodes::Attributes(own), Nodes::Attributes(others))
            | (Nodes::Children(own), Nodes::Children(others)) => Some((own, others)),
            _ => None,
        }
    }

    /// Attributes if these are, and else children.
    pub fn with_names(&self, names: NameClass) -> Nodes {
        if matches!(self, Nodes::Attributes(_)) { Nodes::Attributes(names) } else { Nodes::Children(names) }
    }

    pub fn single_attribute(&self) -> Option<QName> {
        if let Nodes::Attributes(names) = self { names.single() } else { None }
    }

    /// How many there can be, if that is bounded.
    pub fn most(&self) -> Option<usize> {
        match self {
            _ if self.names().is_some_and(NameClass::is_empty) => Some(0),
            Nodes::Attributes(NameClass { names, wildcard: None }) => Some(names.len()),
            _ => None,
        }
    }

    pub(super) fn size(&self) -> usize {
        let excluded = |class: &NameClass| class.wildcard.as_ref().map_or(0, |any| any.excluded.len());
        1 + list_size(self.names().map_or(0, |class| class.names.len() + excluded(class)))
    }
}

/// A long list of names or values is written as one string, so its further items count little.
pub(super) fn list_size(length: usize) -> usize {
    length.min(12) + length / 12
}
