//! `enclose-empty-lists`: in XSD 1.0, hides from Xerces-C that an attribute's named type is a list of names.
//!
//! Xerces-C takes a named list of `xs:NMTOKEN`, `xs:IDREF` or `xs:ENTITY` for the type of a DTD, which cannot be
//! empty. It does not look into an anonymous type. Needs every type to have its final name.
//!
//! ```text
//! type names = list(xs:NMTOKEN)         type names = list(xs:NMTOKEN)
//! @class: names                   =>    @class: names()
//! ```

use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{Component, Restriction, SchemaSet, TypeId, TypeKind, TypeRef};
use crate::support::datatypes::FacetKind;
use crate::support::quirks::datatypes::is_item_of_rejected_list;
use crate::support::session::Session;

pub fn run(set: &mut SchemaSet, _: &mut Session) {
    let is_misread = |id: TypeId| {
        let item = item_if_emptiable(set, id).and_then(|item| set.builtin_base(item));
        set[id].global.is_some() && item.is_some_and(is_item_of_rejected_list)
    };
    let mut misread = Vec::new();
    set.walk_all(|root, node| {
        if let XsdNode::Component(Component::Attribute(attribute)) = node
            && let Some(list) = set[attribute].type_ref.defined().filter(|&id| is_misread(id))
            && !set.is_external(root)
        {
            misread.push((attribute, list));
        }
    });
    for (attribute, list) in misread {
        let kind = TypeKind::Restriction(Restriction::of(TypeRef::Defined(list)));
        set[attribute].type_ref = set.add_type_like(list, kind);
    }
}

/// The type of the items, if this is a list whose length may be zero.
fn item_if_emptiable(set: &SchemaSet, id: TypeId) -> Option<TypeRef> {
    match &set[id].kind {
        TypeKind::List(item) => Some(*item),
        TypeKind::Restriction(own) => {
            let mut least = own
                .facets
                .iter()
                .filter(|facet| matches!(facet.kind, FacetKind::Length | FacetKind::MinLength));
            least
                .all(|facet| facet.count() == Some(0))
                .then(|| item_if_emptiable(set, own.base.defined()?))?
        }
        _ => None,
    }
}
