//! `put-qnames-last`: in a union, moves the QNames behind the members that also take `prefix:name`.
//!
//! Needs the types named. XSD tries the named members before the anonymous ones, so a named QName that must
//! follow an anonymous member is wrapped.
//!
//! ```text
//! union(xs:QName, xs:anyURI)            =>    union(xs:anyURI, xs:QName)
//! union(xs:QName, xs:token("a:b"))      =>    union(xs:token("a:b"), xs:QName())
//! ```

use rustc_hash::FxHashSet;

use crate::ir::xsd::{Restriction, SchemaSet, Type, TypeId, TypeKind, TypeRef};
use crate::support::datatypes::Builtin;
use crate::support::session::Session;

pub fn run(set: &mut SchemaSet, _: &mut Session) {
    let is_direct_user = |one: &Type| match &one.kind {
        TypeKind::Restriction(Restriction { base, .. }) | TypeKind::List(base) => is_qname(*base),
        TypeKind::Union(members) => members.iter().copied().any(is_qname),
        TypeKind::Complex(_) => false,
    };
    if !set.types.values().any(is_direct_user) {
        return;
    }
    let unions = set.types.iter().filter_map(|(id, one)| match &one.kind {
        TypeKind::Union(members) => Some((id, members.clone())),
        _ => None,
    });
    for (union, mut members) in unions.collect::<Vec<_>>() {
        members.sort_by_key(|&member| set.anonymous(member).is_some());
        let Some(first) = members.iter().position(|&member| holds_qname(set, member)) else { continue };
        if !members[first + 1..].iter().any(|&member| takes_prefixed_name(set, member)) {
            continue;
        }
        let (qnames, mut members): (Vec<_>, Vec<_>) = members.iter().partition(|&&one| holds_qname(set, one));
        let must_wrap =
            members.iter().any(|&one| set.anonymous(one).is_some() && takes_prefixed_name(set, one));
        for member in qnames {
            let is_named = set.anonymous(member).is_none();
            members.push(if must_wrap && is_named { wrapped(set, union, member) } else { member });
        }
        set[union].kind = TypeKind::Union(members);
    }
}

fn is_qname(type_ref: TypeRef) -> bool {
    type_ref == TypeRef::Builtin(Builtin::QName)
}

fn holds_qname(set: &SchemaSet, member: TypeRef) -> bool {
    any_base(set, member, |_| true, |base| base == Builtin::QName)
}

/// In doubt, it does.
fn takes_prefixed_name(set: &SchemaSet, member: TypeRef) -> bool {
    let has_colon = |own: &Restriction| {
        own.values.is_empty() || own.values.iter().any(|one| one.literal.text.contains(':'))
    };
    any_base(set, member, has_colon, |base| {
        let is_string = matches!(base.item().unwrap_or(base).primitive(), Builtin::String | Builtin::AnyUri);
        is_string && !base.derives_from(Builtin::NcName) && base != Builtin::Language
    })
}

/// Whether a type is made from a built-in one that passes `test`, by way of restrictions that pass `enters`.
fn any_base(
    set: &SchemaSet,
    root: TypeRef,
    enters: impl Fn(&Restriction) -> bool,
    test: impl Fn(Builtin) -> bool,
) -> bool {
    let (mut pending, mut seen) = (vec![root], FxHashSet::default());
    while let Some(type_ref) = pending.pop() {
        match type_ref {
            TypeRef::Builtin(base) if test(base) => return true,
            TypeRef::Defined(id) if seen.insert(id) => match &set[id].kind {
                TypeKind::Restriction(own) => pending.extend(enters(own).then_some(own.base)),
                TypeKind::List(item) => pending.push(*item),
                TypeKind::Union(members) => pending.extend(members),
                TypeKind::Complex(_) => {}
            },
            _ => {}
        }
    }
    false
}

fn wrapped(set: &mut SchemaSet, union: TypeId, member: TypeRef) -> TypeRef {
    set.add_type_like(union, TypeKind::Restriction(Restriction::of(member)))
}
