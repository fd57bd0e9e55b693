//! What an XSD type enforces by itself, so that the rules need not repeat it.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::ir::legal::{
    Attribute, Attributes, Children, Content, LossKind, ParticleId, ParticleKind, Schema, SimpleTypeId,
    SimpleTypeKind, TypeId,
};
use crate::support::name_classes::{all_but, listing, minus, union};
use crate::support::names::{NameClass, QName};
use crate::support::occurs::Occurs;

/// The names and the text that an element may have.
#[derive(Clone)]
pub struct Allowed {
    pub attributes: NameClass,
    pub children: NameClass,
    pub text: bool,
}

pub struct Enforced {
    pub allowed: Allowed,
    pub attributes: IndexMap<QName, Attribute, FxBuildHasher>,
    pub children: Children,
    pub content: Option<Content>,
    /// Whether the sequences of names that the type allows are just those of its sources.
    pub order_is_exact: bool,
}

impl Enforced {
    /// For an element that no one type checks.
    pub fn nothing() -> Enforced {
        Enforced {
            allowed: Allowed { attributes: all_but([]), children: all_but([]), text: true },
            attributes: IndexMap::default(),
            children: Children::default(),
            content: None,
            order_is_exact: false,
        }
    }

    pub fn of(schema: &Schema, type_id: TypeId) -> Enforced {
        let complex = &schema[type_id];
        if !complex.alternatives.is_empty() {
            return Enforced::nothing();
        }
        let Attributes { declared: attributes, unchecked: open } = Attributes::of_type(schema, type_id);
        let children = Children::of_type(schema, type_id);
        let allowed = Allowed {
            attributes: union([&listing(attributes.keys().copied()), &open]),
            children: union([&listing(children.declared.keys().copied()), &children.unchecked]),
            text: !matches!(complex.content, Content::Empty | Content::Elements { mixed: false, .. }),
        };
        let order_is_exact = !complex.losses.iter().any(|&loss| {
            use LossKind::*;
            matches!(
                schema[loss].kind,
                Interleave | Nondeterministic | Flattened | WildcardNames | WildcardOverlap
            )
        });
        Enforced { allowed, attributes, children, content: Some(complex.content), order_is_exact }
    }

    pub fn requires(&self, attribute: QName) -> bool {
        self.attributes.get(&attribute).is_some_and(|declared| declared.required)
    }

    /// A class that selects the same children as `names`, with as few names written as can be.
    pub fn shortest(&self, names: NameClass) -> NameClass {
        const FEW: usize = 4;
        if names.wildcard.is_some() || names.names.len() > FEW {
            let others = minus(&self.allowed.children, &names);
            if others.wildcard.is_none() && (others.is_empty() || others.names.len() < names.names.len()) {
                return all_but(others.names);
            }
        }
        names
    }

    /// Bounds on how many children with these names the type allows.
    pub fn count(&self, schema: &Schema, names: &NameClass) -> Occurs {
        match self.content.and_then(Content::particle) {
            Some(particle) if !self.children.unchecked.overlaps(names) => {
                count_in(schema, particle, names, &mut FxHashMap::default())
            }
            _ => Occurs::ZERO_OR_MORE,
        }
    }
}

fn count_in(
    schema: &Schema,
    particle: ParticleId,
    names: &NameClass,
    memo: &mut FxHashMap<ParticleId, Occurs>,
) -> Occurs {
    if let Some(&occurs) = memo.get(&particle) {
        return occurs;
    }
    let kind = &schema[particle].kind;
    let parts = kind.children().iter().map(|&part| count_in(schema, part, names, memo));
    let occurs = match kind {
        ParticleKind::Element(element) if names.contains(schema[*element].name) => Occurs::ONCE,
        ParticleKind::Ref(define) => count_in(schema, schema.group(*define), names, memo),
        ParticleKind::Repeat(_, times) => parts.fold(*times, Occurs::times),
        ParticleKind::Choice(_) => parts.reduce(Occurs::or).unwrap_or(Occurs::NEVER),
        _ => parts.fold(Occurs::NEVER, Occurs::plus),
    };
    memo.insert(particle, occurs);
    occurs
}

/// The nodes of a simple type that accept more than their pattern.
pub fn lossy_parts(schema: &Schema, simple_type: SimpleTypeId) -> Vec<SimpleTypeId> {
    let (mut pending, mut seen, mut lossy) = (vec![simple_type], FxHashSet::default(), Vec::new());
    while let Some(id) = pending.pop() {
        if !seen.insert(id) {
            continue;
        }
        lossy.extend(schema[id].loss.map(|_| id));
        match &schema[id].kind {
            SimpleTypeKind::List { item, .. } => pending.push(*item),
            SimpleTypeKind::Union(members) => pending.extend(members),
            SimpleTypeKind::Ref(define) => pending.push(schema.named_simple_type(*define)),
            SimpleTypeKind::Restriction(_) | SimpleTypeKind::Enumeration(..) => {}
        }
    }
    lossy
}
