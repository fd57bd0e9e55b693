//! Which strings a simple type of the intermediate form accepts.

use super::values::spelling;
use crate::ir::intermediate::{Schema, SimpleTypeId, SimpleTypeKind, Stage};
use crate::support::datatypes::{Checker, Value, WhiteSpace};

/// Whether the simple type provably accepts `text`.
pub fn fits<S: Stage>(schema: &Schema<S>, checker: &mut Checker, id: SimpleTypeId, text: &str) -> bool {
    schema.simple_branches(id).into_iter().any(|branch| match &schema[branch].kind {
        SimpleTypeKind::Restriction(datatype) => checker.accepts(datatype, text),
        SimpleTypeKind::Enumeration(base, values) => {
            let (normal, wanted) = (base.white_space().normalize(text), Value::parse(*base, text));
            values.iter().map(|value| spelling(&schema.grammar, &value.literal)).any(|other| {
                other == normal
                    || !base.is_textual() && wanted.is_some() && Value::parse(*base, &other) == wanted
            })
        }
        SimpleTypeKind::List { item, length, pattern } => {
            let count = WhiteSpace::tokens(text).count() as u32;
            let mut matches =
                |pattern| checker.regex(pattern)?.matches(&WhiteSpace::Collapse.normalize(text));
            (length.min..=length.max.unwrap_or(u32::MAX)).contains(&count)
                && pattern.as_deref().is_none_or(|pattern| matches(pattern) == Some(true))
                && WhiteSpace::tokens(text).all(|token| fits(schema, checker, *item, token))
        }
        SimpleTypeKind::Union(_) | SimpleTypeKind::Ref(_) => false,
    })
}
