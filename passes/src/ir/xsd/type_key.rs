//! Comparing simple types by their text.

use crate::ir::xsd::*;
use crate::support::datatypes::{Facet, Literal};

/// Equal for two simple types that would be written alike, but for their annotations.
#[derive(PartialEq, Eq, Hash)]
pub enum TypeKey {
    Named(TypeRef),
    Restriction(Box<TypeKey>, Vec<Facet>, Vec<Literal>, Vec<XPath>),
    List(Box<TypeKey>),
    Union(Vec<TypeKey>),
}

impl TypeKey {
    pub fn of(set: &SchemaSet, type_ref: TypeRef) -> TypeKey {
        let Some(id) = set.anonymous(type_ref) else { return TypeKey::Named(type_ref) };
        match &set[id].kind {
            TypeKind::Restriction(Restriction { base, facets, values, assertions }) => {
                let literals = values.iter().map(|value| value.literal.clone()).collect();
                let tests = assertions.iter().map(|assertion| assertion.test.clone()).collect();
                TypeKey::Restriction(TypeKey::of(set, *base).into(), facets.to_vec(), literals, tests)
            }
            TypeKind::List(item) => TypeKey::List(TypeKey::of(set, *item).into()),
            TypeKind::Union(members) => {
                TypeKey::Union(members.iter().map(|&one| TypeKey::of(set, one)).collect())
            }
            TypeKind::Complex(_) => TypeKey::Named(type_ref),
        }
    }
}
