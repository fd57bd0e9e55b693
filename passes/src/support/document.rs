//! Small XML documents, as the examples of warnings need them.

use std::rc::Rc;

use crate::support::names::{Interner, NameClass, QName, Symbol};

pub struct Node {
    pub name: QName,
    pub content: Part,
    /// Whether its content tells it from another element of its name, so that a shortened example must show it.
    pub is_telling: bool,
    /// How many elements, attributes and texts it is made of.
    size: usize,
}

/// Some attributes and children: all that an element has, or what one pattern matches of that.
#[derive(Clone, Default)]
pub struct Part {
    pub attributes: Vec<(QName, Rc<str>)>,
    pub children: Vec<Child>,
}

#[derive(Clone)]
pub enum Child {
    Element(Rc<Node>),
    Text(Rc<str>),
}

impl Node {
    pub fn new(name: QName, content: Part) -> Rc<Node> {
        Rc::new(Node { name, is_telling: false, size: content.size().saturating_add(1), content })
    }

    pub fn telling(name: QName, content: Part) -> Rc<Node> {
        Rc::new(Node { name, is_telling: true, size: content.size().saturating_add(1), content })
    }
}

impl Part {
    pub fn attribute(name: QName, value: &str) -> Part {
        Part { attributes: vec![(name, value.into())], children: Vec::new() }
    }

    pub fn element(node: Rc<Node>) -> Part {
        Part { attributes: Vec::new(), children: vec![Child::Element(node)] }
    }

    pub fn text(text: &str) -> Part {
        let children = if text.is_empty() { Vec::new() } else { vec![Child::Text(text.into())] };
        Part { attributes: Vec::new(), children }
    }

    /// This part followed by `next`. If both have an attribute of some name, the first one stays.
    pub fn then(mut self, next: &Part) -> Part {
        for attribute in &next.attributes {
            if self.value(attribute.0).is_none() {
                self.attributes.push(attribute.clone());
            }
        }
        self.children.extend(next.children.iter().cloned());
        self
    }

    pub fn value(&self, name: QName) -> Option<&str> {
        self.attributes.iter().find(|attribute| attribute.0 == name).map(|attribute| &*attribute.1)
    }

    pub fn elements(&self) -> impl Iterator<Item = &Rc<Node>> {
        self.children
            .iter()
            .filter_map(|child| if let Child::Element(node) = child { Some(node) } else { None })
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.children
            .iter()
            .filter_map(|child| if let Child::Text(text) = child { Some(&**text) } else { None })
    }

    pub fn size(&self) -> usize {
        let own = self.attributes.len() + self.texts().count();
        self.elements().fold(own, |size, node| size.saturating_add(node.size))
    }
}

pub const OTHER_NAMESPACE: &str = "urn:example:other";

/// A local name and a namespace that the schema does not mention.
#[derive(Clone, Copy)]
pub struct UnusedNames {
    pub local: Symbol,
    pub namespace: Symbol,
}

impl UnusedNames {
    pub fn new(names: &mut Interner) -> UnusedNames {
        UnusedNames { local: names.intern_new("unknown"), namespace: names.intern_new(OTHER_NAMESPACE) }
    }

    pub fn in_namespace(self, namespace: Symbol) -> QName {
        QName { namespace, local: self.local }
    }

    /// A name of each kind that the class treats apart, whether it has that name or not. For `* - (p:* | a)` these
    /// are `unknown` in no namespace, in an unused one and in `p`, and `a`.
    pub fn around(self, class: &NameClass) -> Vec<QName> {
        let mut names = class.names.to_vec();
        if let Some(wildcard) = &class.wildcard {
            let namespaces = [Symbol::EMPTY, self.namespace].into_iter();
            let namespaces = namespaces.chain(wildcard.namespaces.listed().iter().copied());
            // Validators give the names in this namespace a meaning of their own.
            let namespaces = namespaces.filter(|&namespace| namespace != Symbol::XSI_NAMESPACE);
            names.extend(namespaces.map(|namespace| self.in_namespace(namespace)));
            names.extend(&wildcard.excluded);
        }
        names
    }

    pub fn name_in(self, class: &NameClass) -> Option<QName> {
        class.single().or_else(|| self.around(class).into_iter().find(|&name| class.contains(name)))
    }
}
