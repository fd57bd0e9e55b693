//! What an XSD type enforces by itself, so that the rules need not repeat it.

use std::cell::RefCell;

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
    counts: RefCell<FxHashMap<NameClass, Occurs>>,
    allowed_by_wildcard: RefCell<FxHashMap<NameClass, NameClass>>,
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
            counts: RefCell::default(),
            allowed_by_wildcard: RefCell::default(),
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
        Enforced {
            allowed,
            attributes,
            children,
            content: Some(complex.content),
            order_is_exact,
            counts: RefCell::default(),
            allowed_by_wildcard: RefCell::default(),
        }
    }

    pub fn requires(&self, attribute: QName) -> bool {
        self.attributes.get(&attribute).is_some_and(|declared| declared.required)
    }

    /// Those of some names that a child can have.
    pub fn allowed_among(&self, names: &NameClass) -> NameClass {
        if names.wildcard.is_some() {
            let mut known = self.allowed_by_wildcard.borrow_mut();
            let find = || minus(names, &minus(names, &self.allowed.children));
            return known.entry(names.clone()).or_insert_with(find).clone();
        }
        let Children { declared, unchecked, .. } = &self.children;
        let mut allowed = names.clone();
        allowed.names.retain(|name| declared.contains_key(name) || unchecked.contains(*name));
        allowed
    }

    /// Bounds on how many children with these names the type allows.
    pub fn count(&self, schema: &Schema, names: &NameClass) -> Occurs {
        if let Some(&occurs) = self.counts.borrow().get(names) {
            return occurs;
        }
        let occurs = match self.model_of(names) {
            Some(particle) => count_in(schema, particle, names, &mut FxHashMap::default()),
            None => Occurs::ZERO_OR_MORE,
        };
        self.counts.borrow_mut().insert(names.clone(), occurs);
        occurs
    }

    /// Whether the type may let a child of the `earlier` names stand before one of the `later`.
    pub fn may_precede(&self, schema: &Schema, earlier: &NameClass, later: &NameClass) -> bool {
        let model = self.model_of(earlier).and(self.model_of(later));
        model.is_none_or(|model| pair_in(schema, model, (earlier, later), &mut FxHashMap::default()).in_order)
    }

    /// The content model, if its declarations are all that matches these names.
    fn model_of(&self, names: &NameClass) -> Option<ParticleId> {
        self.content.and_then(Content::particle).filter(|_| !self.children.unchecked.overlaps(names))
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

/// Whether the matches of a particle can have a child of the earlier names, one of the later, and both in order.
#[derive(Clone, Copy, Default)]
struct Pair {
    earlier: bool,
    later: bool,
    in_order: bool,
}

fn pair_in(
    schema: &Schema,
    particle: ParticleId,
    names: (&NameClass, &NameClass),
    memo: &mut FxHashMap<ParticleId, Pair>,
) -> Pair {
    if let Some(&pair) = memo.get(&particle) {
        return pair;
    }
    let (kind, mut pair) = (&schema[particle].kind, Pair::default());
    for &part in kind.children() {
        let Pair { earlier, later, in_order } = pair_in(schema, part, names, memo);
        pair.in_order |= in_order || matches!(kind, ParticleKind::Sequence(_)) && pair.earlier && later;
        (pair.earlier, pair.later) = (pair.earlier || earlier, pair.later || later);
    }
    match *kind {
        ParticleKind::Element(element) => {
            (pair.earlier, pair.later) =
                (names.0.contains(schema[element].name), names.1.contains(schema[element].name));
        }
        ParticleKind::Ref(define) => pair = pair_in(schema, schema.group(define), names, memo),
        ParticleKind::Sequence(_) | ParticleKind::Choice(_) | ParticleKind::Repeat(_, Occurs::OPTIONAL) => {}
        _ => pair.in_order |= pair.earlier && pair.later,
    }
    memo.insert(particle, pair);
    pair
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
