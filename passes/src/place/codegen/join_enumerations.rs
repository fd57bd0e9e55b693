//! `join-enumerations`: with `--profile=codegen`, writes a union of enumerations as one enumeration.
//!
//! Generators bind a union to a string. The members that have names stay, for their other users.
//!
//! ```text
//! type size = union(small, xs:token("l" "xl"))    =>    type size = xs:token("xs" "s" "l" "xl")
//! ```

use rustc_hash::FxHashSet;
use thin_vec::ThinVec;

use crate::ir::xsd::{Enumerated, Restriction, SchemaSet, Type, TypeId, TypeKind, TypeRef};
use crate::support::session::Session;

pub fn run(set: &mut SchemaSet, _: &mut Session) {
    let is_union = |(id, one): (TypeId, &Type)| matches!(one.kind, TypeKind::Union(_)).then_some(id);
    for union in set.types.iter().filter_map(is_union).collect::<Vec<_>>() {
        if let Some(joined) = joined(set, union) {
            set[union].kind = TypeKind::Restriction(joined);
        }
    }
}

/// Fails unless all the members are enumerations of one textual type.
fn joined(set: &SchemaSet, union: TypeId) -> Option<Restriction> {
    let (mut shared_base, mut all) = (None, ThinVec::new());
    let (mut seen_types, mut seen_values) = (FxHashSet::default(), FxHashSet::default());
    let mut pending = vec![TypeRef::Defined(union)];
    while let Some(type_ref) = pending.pop() {
        let TypeRef::Defined(id) = type_ref else { return None };
        match &set[id].kind {
            _ if !seen_types.insert(id) => {}
            TypeKind::Union(members) => pending.extend(members.iter().rev()),
            TypeKind::Restriction(own) if own.facets.is_empty() && own.assertions.is_empty() => {
                match own.base {
                    base if own.values.is_empty() => pending.push(base),
                    TypeRef::Builtin(base)
                        if base.is_textual() && *shared_base.get_or_insert(base) == base =>
                    {
                        let is_new = |value: &&Enumerated| {
                            seen_values.insert(base.white_space().normalize(&value.literal.text).into_owned())
                        };
                        all.extend(own.values.iter().filter(is_new).cloned());
                    }
                    _ => return None,
                }
            }
            _ => return None,
        }
    }
    Some(Restriction { values: all, ..Restriction::of(TypeRef::Builtin(shared_base?)) })
}
