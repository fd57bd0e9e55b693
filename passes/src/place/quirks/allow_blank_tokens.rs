//! `allow-blank-tokens`: in XSD 1.0, lets an element of `xs:token` hold only white space in .NET too.
//!
//! .NET collapses such a text to one space, and then finds that this is no token. A plain `xs:token` becomes
//! `xs:string`, which has the same texts. One with facets gets the empty token beside it if it allows that, and
//! `allow-white-space` then spells the empty token in a way that .NET reads. Attributes are not affected, unless
//! they share a named type with an element.
//!
//! ```text
//! element name: xs:token                   =>    element name: xs:string
//! element code: xs:token(maxLength 3)            element code: xs:token(maxLength 3) | xs:token("")
//! ```

use rustc_hash::FxHashSet;
use thin_vec::thin_vec;

use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{Component, Enumerated, Restriction, SchemaSet, TypeId, TypeKind, TypeRef};
use crate::support::annotations::Annotations;
use crate::support::datatypes::{Builtin, Checker, Datatype, Literal};
use crate::support::session::Session;

const TOKEN: TypeRef = TypeRef::Builtin(Builtin::Token);

pub fn run(set: &mut SchemaSet, _: &mut Session) {
    // The elements, and then the types that their text is checked against as a whole.
    let mut pending = Vec::new();
    set.walk_all(|root, node| {
        if let XsdNode::Component(element @ Component::Element(_)) = node
            && !set.is_external(root)
        {
            pending.push(element);
        }
    });
    let (mut seen, mut checker) = (FxHashSet::default(), Checker::default());
    while let Some(user) = pending.pop() {
        if let Component::Type(id) = user {
            match &set[id].kind {
                TypeKind::List(_) => continue,
                // `allow-white-space` sees to the empty token among other values.
                TypeKind::Restriction(own) if !own.values.is_empty() => continue,
                TypeKind::Restriction(own) if !own.facets.is_empty() => {
                    if restricted_token(set, id).is_some_and(|datatype| checker.accepts(&datatype, "")) {
                        add_empty_token(set, id);
                    }
                    continue;
                }
                _ => {}
            }
        }
        for used in set.types_used_by_mut(user) {
            if *used == TOKEN {
                *used = TypeRef::Builtin(Builtin::String);
            }
            pending.extend(used.defined().filter(|&id| seen.insert(id)).map(Component::Type));
        }
    }
}

/// A restriction of `xs:token` with the facets of all its steps, since each pattern takes a step of its own.
fn restricted_token(set: &SchemaSet, id: TypeId) -> Option<Datatype> {
    let TypeKind::Restriction(own) = &set[id].kind else { return None };
    let mut datatype = match own.base {
        TOKEN => Builtin::Token.into(),
        base => restricted_token(set, base.defined()?)?,
    };
    datatype.facets.extend(own.facets.iter().cloned());
    Some(datatype)
}

fn add_empty_token(set: &mut SchemaSet, id: TypeId) {
    let literal = Literal { base: Builtin::Token, text: "".into(), namespace: None };
    let values = thin_vec![Enumerated { literal, annotations: Annotations::NONE }];
    let empty = TypeKind::Restriction(Restriction { values, ..Restriction::of(TOKEN) });
    let members = [set[id].kind.clone(), empty].map(|kind| set.add_type_like(id, kind));
    set[id].kind = TypeKind::Union(members.into());
}
