//! The traversals of one simple type.

use rustc_hash::FxHashSet;

use super::{Schema, SimpleTypeId, SimpleTypeKind, Stage};
use crate::support::datatypes::Builtin;

impl<S: Stage> Schema<S> {
    /// The members of a union, the item of a list, or what a reference stands for.
    pub fn simple_parts(&self, id: SimpleTypeId) -> impl Iterator<Item = SimpleTypeId> + '_ {
        let (one, several): (_, &[SimpleTypeId]) = match &self[id].kind {
            SimpleTypeKind::Union(members) => (None, members),
            &SimpleTypeKind::List { item, .. } => (Some(item), &[]),
            &SimpleTypeKind::Ref(define) => (Some(self.named_simple_type(define)), &[]),
            _ => (None, &[]),
        };
        one.into_iter().chain(several.iter().copied())
    }

    /// The restrictions, enumerations and lists of which a type is a choice, through references.
    pub fn simple_branches(&self, id: SimpleTypeId) -> Vec<SimpleTypeId> {
        let (mut branches, mut pending, mut seen) = (Vec::new(), vec![id], FxHashSet::default());
        while let Some(id) = pending.pop() {
            match &self[id].kind {
                SimpleTypeKind::Union(members) => pending.extend(members.iter().rev()),
                &SimpleTypeKind::Ref(define) => {
                    pending.extend(seen.insert(define).then(|| self.named_simple_type(define)))
                }
                _ => branches.push(id),
            }
        }
        branches
    }
}

impl SimpleTypeKind {
    /// The built-in type of a restriction or an enumeration.
    pub fn base(&self) -> Option<Builtin> {
        match self {
            SimpleTypeKind::Restriction(datatype) => Some(datatype.base),
            SimpleTypeKind::Enumeration(base, _) => Some(*base),
            _ => None,
        }
    }

    /// Puts a restriction or an enumeration on another built-in type.
    pub fn rebase(&mut self, new: Builtin) {
        match self {
            SimpleTypeKind::Restriction(datatype) => datatype.base = new,
            SimpleTypeKind::Enumeration(base, values) => {
                *base = new;
                values.iter_mut().for_each(|value| value.literal.base = new);
            }
            _ => {}
        }
    }
}
