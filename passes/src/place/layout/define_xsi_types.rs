//! `define-xsi-types`: defines each type that a document may name in `xsi:type`.
//!
//! Needs the final type of each element, with a name. Afterwards each listed name is that type, or is
//! derived from it without a change. Documents choose these names, so another type that has one yields it.
//!
//! ```text
//! element e as Circle: e.type     =>    element e as Circle: e.type
//!                                       type Circle = e.type + {}
//! ```

use rustc_hash::FxHashMap;
use thin_vec::thin_vec;

use crate::ir::xsd::naming::Space;
use crate::ir::xsd::{
    AttributeUse, AttributeUseKind, ComplexType, Component, Content, Element, ElementId, Global, OrderedMap,
    Restriction, SchemaSet, Type, TypeId, TypeKind, TypeRef, Typing,
};
use crate::support::annotations::Annotations;
use crate::support::datatypes::Builtin;
use crate::support::names::{QName, Wildcard};
use crate::support::session::Session;

pub fn run(set: &mut SchemaSet, session: &mut Session) {
    let mut elements: Vec<ElementId> =
        set.elements.iter().filter(|(_, element)| !element.xsi_types.is_empty()).map(|(id, _)| id).collect();
    if elements.is_empty() {
        return;
    }
    // Any type is derived from `xs:anyType`, so the others choose first.
    elements.sort_by_key(|&id| matches!(set[id].typing, Typing::Ur(_)));
    let existing: FxHashMap<QName, TypeId> = (set.components())
        .filter_map(|one| if let Component::Type(id) = one { Some((set.name_of(one), id)) } else { None })
        .collect();
    let mut wanted: OrderedMap<QName, ElementId> = OrderedMap::default();
    for element in elements {
        for name in &set.elements[element].xsi_types {
            let local = set.names.intern(&name.local);
            set.taken.definitions.insert(local);
            wanted.entry(QName { namespace: name.namespace, local }).or_insert(element);
        }
    }
    // The types of an imported namespace are for its own XSD to define.
    let imports = &session.options.imports;
    wanted.retain(|name, _| imports.iter().all(|import| import.namespace != set.names[name.namespace]));
    for (name, element) in wanted {
        match existing.get(&name) {
            Some(&id) if set[element].typing == Typing::Fixed(TypeRef::Defined(id)) => continue,
            Some(&id) => rename(set, id),
            None => {}
        }
        define(set, element, name);
    }
}

fn rename(set: &mut SchemaSet, id: TypeId) {
    let Some(Global { name, section }) = set[id].global else { return };
    set[id].global = Some(set.invent(Space::Type, section, &format!("{}.type", &set.names[name])));
}

fn define(set: &mut SchemaSet, element: ElementId, name: QName) {
    let Element { home, span, .. } = set[element];
    let kind = match set[element].typing {
        Typing::Fixed(base) => derived(set, base),
        _ => {
            let (kind, annotations) = (AttributeUseKind::Any(Wildcard::any()), Annotations::NONE);
            let attributes = thin_vec![set.attribute_uses.alloc(AttributeUse { kind, span, annotations })];
            let content = Content::Simple(TypeRef::Builtin(Builtin::String));
            TypeKind::Complex(ComplexType { content, attributes, ..ComplexType::default() })
        }
    };
    let section = if set.namespace_of(home) == name.namespace { home } else { set.principal(name.namespace) };
    let id = set.types.alloc(Type::new(kind, section, span));
    set.place(Component::Type(id), Global { name: name.local, section });
}

fn derived(set: &SchemaSet, base: TypeRef) -> TypeKind {
    let complex =
        if let TypeRef::Defined(id) = base { set[id].complex().map(|own| (id, own.content)) } else { None };
    let content = match complex {
        None => return TypeKind::Restriction(Restriction::of(base)),
        Some((_, Content::Simple(_))) => Content::Simple(base),
        Some((id, Content::Elements { mixed, .. })) => {
            Content::Elements { base: Some(id), particle: None, mixed }
        }
    };
    TypeKind::Complex(ComplexType { content, ..ComplexType::default() })
}
