//! The rules for facets, lists and unions.

use rustc_hash::FxHashSet;

use super::attributes::builtin_base;
use super::{Verdict, require};
use crate::ir::xsd::{Restriction, SchemaSet, TypeId, TypeKind, TypeRef};
use crate::support::datatypes::{Builtin, FacetKind};

pub fn check(set: &SchemaSet, id: TypeId) -> Verdict {
    match &set[id].kind {
        TypeKind::Restriction(restriction) => check_facets(set, restriction),
        &TypeKind::List(item) => require(!holds_list(set, item), || "its item is a list".into()),
        TypeKind::Union(members) => require(!members.is_empty(), || "it is a union of nothing".into()),
        TypeKind::Complex(_) => Ok(()),
    }
}

fn check_facets(set: &SchemaSet, Restriction { base, facets, values, .. }: &Restriction) -> Verdict {
    use FacetKind::{Length, MaxLength, MinLength, Pattern};
    let builtin = builtin_base(set, *base);
    require(values.is_empty() || builtin != Some(Builtin::Boolean), || "it enumerates booleans".into())?;
    for (index, facet) in facets.iter().enumerate() {
        let kind = facet.kind;
        let applies = match builtin {
            Some(builtin) => builtin.has_facet(kind),
            None => {
                kind == Pattern || matches!(kind, Length | MinLength | MaxLength) && holds_list(set, *base)
            }
        };
        require(applies, || format!("`{}` does not apply to its base", kind.name()))?;
        // Two patterns are legal, but XSD would take them as alternatives.
        let excludes = |other: FacetKind| {
            other == kind
                || matches!((kind, other), (Length, MinLength | MaxLength) | (MinLength | MaxLength, Length))
                || kind.is_lower_bound() && other.is_lower_bound()
                || kind.is_upper_bound() && other.is_upper_bound()
        };
        if let Some(other) = facets[..index].iter().find(|other| excludes(other.kind)) {
            return Err(format!("it has both `{}` and `{}`", other.kind.name(), kind.name()));
        }
    }
    Ok(())
}

/// Whether a type is a list, or a union with a list among its members.
fn holds_list(set: &SchemaSet, type_ref: TypeRef) -> bool {
    let (mut pending, mut seen) = (vec![type_ref], FxHashSet::default());
    while let Some(type_ref) = pending.pop() {
        match type_ref {
            TypeRef::Builtin(builtin) if builtin.item().is_some() => return true,
            TypeRef::Defined(id) if seen.insert(id) => match &set[id].kind {
                TypeKind::List(_) => return true,
                TypeKind::Restriction(restriction) => pending.push(restriction.base),
                TypeKind::Union(members) => pending.extend(members),
                TypeKind::Complex(_) => {}
            },
            _ => {}
        }
    }
    false
}
