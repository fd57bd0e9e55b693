//! The rules for `xs:redefine`.

use std::mem::{Discriminant, discriminant};

use rustc_hash::FxHashSet;

use super::{Verdict, require};
use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{
    Component, FileId, Occurs, Original, ParticleTerm, Placed, SchemaSet, TypeKind, TypeRef,
};

/// The kind, the namespace and the name of a top-level component. Two sets do not share their symbols.
type Key<'a> = (Discriminant<Component>, &'a str, &'a str);

fn key(set: &SchemaSet, component: Component) -> Key<'_> {
    let name = set.name_of(component);
    (discriminant(&component), &set.names[name.namespace], &set.names[name.local])
}

/// What the files declare that are written as converted alone.
pub struct Originals<'a> {
    declared: FxHashSet<Key<'a>>,
    redefinitions: FxHashSet<Component>,
}

impl<'a> Originals<'a> {
    pub fn of(set: &'a Placed) -> Originals<'a> {
        let keys = |Original { set, file }: &'a Original| set.components_of(*file).map(|one| key(set, one));
        let links = set.files.values().flat_map(|file| &file.links);
        Originals {
            declared: set.originals.values().flat_map(keys).collect(),
            redefinitions: links.flat_map(|link| link.redefinitions.iter().copied()).collect(),
        }
    }

    pub fn declare(&self, set: &SchemaSet, component: Component) -> bool {
        !self.declared.is_empty() && self.declared.contains(&key(set, component))
    }

    /// `file` is the file that holds the text of `root`, unless an original does.
    pub fn check(&self, set: &SchemaSet, root: Component, file: Option<FileId>) -> Verdict {
        let is_redefinition = self.redefinitions.contains(&root);
        if file.is_some() && !is_redefinition {
            return require(!self.declare(set, root), || "a redefined file declares its name too".into());
        }
        require(self.declare(set, root), || "no redefined file declares it".into())?;
        if is_redefinition { check_redefinition(set, root) } else { Ok(()) }
    }
}

/// A type must derive from its original. A group may refer to its original once, and without a count.
fn check_redefinition(set: &SchemaSet, root: Component) -> Verdict {
    let is_original = |other| set.global(other).is_some() && key(set, other) == key(set, root);
    if let Component::Type(id) = root {
        let base = match &set[id].kind {
            TypeKind::Restriction(restriction) => Some(restriction.base),
            TypeKind::Complex(complex) => complex.content.base(),
            TypeKind::List(_) | TypeKind::Union(_) => None,
        };
        let derives = base.and_then(TypeRef::defined).is_some_and(|base| is_original(Component::Type(base)));
        return require(derives, || "it does not derive from the type that it redefines".into());
    }
    let mut counts = Vec::new();
    set.walk(root, |node| {
        match node {
            XsdNode::Particle(id) => match set[id].term {
                ParticleTerm::Group(group) if is_original(Component::Group(group)) => {
                    counts.push(set[id].occurs)
                }
                _ => {}
            },
            XsdNode::Component(other @ Component::AttributeGroup(_)) if is_original(other) => {
                counts.push(Occurs::ONCE)
            }
            _ => {}
        }
        // What a local element refers to is the redefinition, not the original.
        !matches!(node, XsdNode::Component(_))
    });
    require(matches!(counts[..], [] | [Occurs::ONCE]), || "it repeats the group that it redefines".into())
}
