//! What a validator makes of an attribute's default value.

use crate::analysis::simple_values::fits;
use crate::ir::intermediate::{Schema, SimpleTypeId, SimpleTypeKind, Stage};
use crate::support::datatypes::{Checker, WhiteSpace, canonical_spelling};

/// The canonical spelling of `text` in the first member of the type that accepts it, if that is known.
pub fn canonical_default<S: Stage>(
    schema: &Schema<S>,
    checker: &mut Checker,
    id: SimpleTypeId,
    text: &str,
) -> Option<String> {
    let branch =
        schema.simple_branches(id).into_iter().find(|&branch| fits(schema, checker, branch, text))?;
    match &schema[branch].kind {
        &SimpleTypeKind::List { item, .. } => {
            let items = WhiteSpace::tokens(text).map(|token| canonical_default(schema, checker, item, token));
            Some(items.collect::<Option<Vec<_>>>()?.join(" "))
        }
        kind => canonical_spelling(kind.base()?, text),
    }
}
