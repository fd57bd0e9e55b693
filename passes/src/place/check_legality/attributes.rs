//! The rules for attribute uses.

use rustc_hash::FxHashSet;

use super::{Verdict, require};
use crate::ir::xsd::*;
use crate::support::datatypes::{self, Builtin};
use crate::support::names::Symbol;
use crate::support::options::XsdVersion;

pub fn check_one(set: &SchemaSet, id: AttributeUseId, version: XsdVersion) -> Verdict {
    let AttributeUseKind::Attribute { attribute, required, default } = &set[id].kind else { return Ok(()) };
    let Attribute { name, type_ref, .. } = set[*attribute];
    let local = &set.names[name.local];
    require(name.namespace != Symbol::XSI_NAMESPACE, || format!("it declares `xsi:{local}`"))?;
    let Some(default) = default else { return Ok(()) };
    require(!required, || format!("the required attribute `{local}` has a default"))?;
    let base = builtin_base(set, type_ref);
    require(version == XsdVersion::V1_1 || base != Some(Builtin::Id), || {
        format!("the ID `{local}` has a default")
    })?;
    let fits = base.is_none_or(|base| datatypes::check_value(base, default).is_ok());
    require(fits, || format!("the default of `{local}` does not fit its type"))
}

/// Checks all that one type or attribute group holds.
pub fn check_together(set: &SchemaSet, mut pending: Vec<AttributeUseId>, version: XsdVersion) -> Verdict {
    let (mut names, mut ids, mut first_wildcard) = (FxHashSet::default(), 0, None);
    while let Some(id) = pending.pop() {
        match &set[id].kind {
            AttributeUseKind::Attribute { attribute, .. } => {
                let Attribute { name, type_ref, .. } = set[*attribute];
                require(names.insert(name), || {
                    format!("it has the attribute `{}` twice", &set.names[name.local])
                })?;
                ids += usize::from(builtin_base(set, type_ref) == Some(Builtin::Id));
            }
            AttributeUseKind::Any(wildcard) => {
                let is_same = *first_wildcard.get_or_insert(wildcard) == wildcard;
                require(is_same, || "XSD would intersect its attribute wildcards".into())?;
            }
            AttributeUseKind::Group(group) => pending.extend(&set[*group].attributes),
        }
    }
    require(ids <= 1 || version == XsdVersion::V1_1, || "it has two ID attributes".into())
}

/// The built-in type that a type restricts, unless it is a list or a union.
fn builtin_base(set: &SchemaSet, mut type_ref: TypeRef) -> Option<Builtin> {
    loop {
        match type_ref {
            TypeRef::Builtin(builtin) => return Some(builtin),
            TypeRef::Defined(id) => match &set[id].kind {
                TypeKind::Restriction(restriction) => type_ref = restriction.base,
                _ => return None,
            },
        }
    }
}
