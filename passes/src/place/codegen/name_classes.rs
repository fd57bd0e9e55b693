//! `name-classes`: with `--profile=codegen`, names the types from which generators make classes.
//!
//! Afterwards only a global element has an anonymous complex type, and no attribute, element, list or
//! union has an anonymous enumeration.
//!
//! A type that is no definition's is named after its element or attribute, with the parent's name in front if
//! that is ambiguous. Such a name differs from that of every other class by more than case and punctuation.
//!
//! ```text
//! element list: { element item: { @kind: xs:token("a" "b") }+ }
//! =>
//! element list: { element item: Item+ }
//! type Item = { @kind: Kind }
//! type Kind = xs:token("a" "b")
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::xsd::type_key::TypeKey;
use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{
    Component, Global, OrderedMap, Restriction, SchemaSet, SectionId, TypeId, TypeKind, TypeRef,
};
use crate::support::datatypes::Builtin;
use crate::support::identifiers::{Claim, Scopes, fold, pascal_case, qualified_by};
use crate::support::names::Symbol;
use crate::support::session::Session;

/// Classes of these names would hide ones that generated code needs.
const RESERVED: [&str; 9] =
    ["Class", "Enum", "List", "Object", "ObjectFactory", "Override", "String", "System", "Type"];

pub fn run(set: &mut SchemaSet, _: &mut Session) {
    let mut unnamed = unnamed_types(set);
    share_enumerations(set, &mut unnamed);
    let mut scopes = Scopes::default();
    RESERVED.iter().for_each(|name| scopes.reserve(0, name));
    for component in set.components() {
        if matches!(component, Component::Element(_))
            || matches!(component, Component::Type(id) if !unnamed.contains_key(&id))
        {
            scopes.reserve(0, &set.names[set.name_of(component).local]);
        }
    }
    let names = scopes.settle(&claims(set, &unnamed));
    for ((id, section), name) in unnamed.into_iter().zip(names) {
        let global = Global { name: set.names.intern(&name), section };
        if set[id].global.replace(global).is_none() {
            set.place(Component::Type(id), global);
        }
    }
}

/// The types that need a name or have an invented one, each with the section in which it is written.
fn unnamed_types(set: &SchemaSet) -> OrderedMap<TypeId, SectionId> {
    let mut unnamed = OrderedMap::default();
    set.walk_all(|root, node| {
        let XsdNode::Component(user) = node else { return };
        let section = set.section_of(root);
        if let Component::Type(id) = user
            && set[id].global.is_some_and(|global| !set.taken.definitions.contains(&global.name))
        {
            unnamed.insert(id, section);
        }
        let is_bound = match user {
            // xsdata would copy an anonymous member into each class that has the attribute.
            Component::Type(id) => matches!(set[id].kind, TypeKind::List(_) | TypeKind::Union(_)),
            // Nothing but its attributes may be needed from the file of the `xml` namespace.
            _ => set.namespace_of(section) != Symbol::XML_NAMESPACE,
        };
        for id in set.types_used_by(user).into_iter().filter_map(|used| set.anonymous(used)) {
            if is_bound && (is_enumeration(set, id) || (set[id].complex().is_some() && user != root)) {
                unnamed.insert(id, section);
            }
        }
    });
    unnamed
}

/// xjc makes constants only of names, and xsdata also of numbers.
fn is_enumeration(set: &SchemaSet, id: TypeId) -> bool {
    let TypeKind::Restriction(Restriction { base, values, .. }) = &set[id].kind else { return false };
    let is_number = set.builtin_base(*base).is_some_and(|base| base.derives_from(Builtin::Decimal));
    set.enumerated_names(id).is_some() || (is_number && !values.is_empty())
}

/// Makes one type of the anonymous enumerations that have the same owner's name and the same values.
fn share_enumerations(set: &mut SchemaSet, unnamed: &mut OrderedMap<TypeId, SectionId>) {
    let (mut firsts, mut replacements) = (FxHashMap::default(), FxHashMap::default());
    unnamed.retain(|&id, &mut section| {
        let key = (set.namespace_of(section), set[id].owner, TypeKey::of(set, TypeRef::Defined(id)));
        let first = *firsts.entry(key).or_insert(id);
        replacements.extend((first != id).then_some((TypeRef::Defined(id), TypeRef::Defined(first))));
        first == id
    });
    let mut users = Vec::new();
    set.walk_all(|_, node| users.extend(if let XsdNode::Component(user) = node { Some(user) } else { None }));
    for user in users {
        for used in set.types_used_by_mut(user) {
            *used = replacements.get(used).copied().unwrap_or(*used);
        }
    }
}

fn claims(set: &SchemaSet, unnamed: &OrderedMap<TypeId, SectionId>) -> Vec<Claim> {
    let parents = parents(set);
    let mut counts: FxHashMap<String, usize> = FxHashMap::default();
    for &id in unnamed.keys() {
        *counts.entry(fold(&own_name(set, id))).or_default() += 1;
    }
    let claim = |&id: &TypeId| {
        let own = own_name(set, id);
        let definition = set[set[id].home].name.map(|name| pascal_case(&set.names[name]));
        let parent = parents.get(&id).map(|(first, _)| first.clone());
        let has_one_parent = parents.get(&id).is_some_and(|&(_, is_only)| is_only);
        let contexts = if has_one_parent { [parent, definition] } else { [definition, parent] };
        let within =
            |context: String| if fold(&context).contains(&fold(&own)) { context } else { context + &own };
        let mut candidates: Vec<String> = contexts.into_iter().flatten().map(within).collect();
        candidates.retain(|name| *name != own);
        let suffixed = qualified_by(&own, if set[id].complex().is_some() { "Type" } else { "Value" });
        if counts[&fold(&own)] == 1 {
            let place = if has_one_parent { candidates.len().min(1) } else { 0 };
            candidates.insert(place, suffixed.clone());
            candidates.insert(0, own);
        }
        let numbered = candidates.iter().rev().find(|name| name.starts_with(char::is_alphabetic)).cloned();
        candidates.push(numbered.unwrap_or(suffixed));
        Claim { scopes: vec![0], candidates }
    };
    unnamed.keys().map(claim).collect()
}

/// The name of the element or attribute that a type was made for, or else of its definition.
fn own_name(set: &SchemaSet, id: TypeId) -> String {
    let is_definition = |name: &Symbol| set.taken.definitions.contains(name);
    let definition = set[id].global.map(|global| global.name).filter(is_definition);
    let name = definition.or(set[id].owner).or(set[set[id].home].name);
    name.map(|name| pascal_case(&set.names[name])).unwrap_or_default()
}

/// For each type, the name of the first complex type that has a child or an attribute of it, and whether
/// all such types have that name.
fn parents(set: &SchemaSet) -> FxHashMap<TypeId, (String, bool)> {
    let mut parents: FxHashMap<TypeId, (String, bool)> = FxHashMap::default();
    set.walk_all(|_, node| {
        let XsdNode::Component(Component::Type(parent)) = node else { return };
        let name = own_name(set, parent);
        let (mut pending, mut seen) = (vec![Component::Type(parent)], FxHashSet::default());
        while let Some(root) = pending.pop().filter(|_| set[parent].complex().is_some()) {
            set.walk(root, |node| match node {
                XsdNode::Component(group @ (Component::Group(_) | Component::AttributeGroup(_))) => {
                    pending.extend(seen.insert(group).then_some(group));
                    false
                }
                XsdNode::Component(Component::Type(id)) => {
                    let (first, is_only) = parents.entry(id).or_insert_with(|| (name.clone(), true));
                    *is_only &= *first == name;
                    set[id].complex().is_none()
                }
                _ => true,
            });
        }
    });
    parents
}
