//! The verifier of the tree.

use super::{Ast, PatternKind};
use crate::ir::verify::{Verdict, require};

pub fn level(ast: &Ast) -> Verdict {
    for link in ast.links.values() {
        require(link.target.is_some(), link.span, "a link has no target, and no error says why")?;
    }
    ast.patterns.iter().try_for_each(|(id, pattern)| {
        let operands = match &pattern.kind {
            PatternKind::Invalid => {
                return require(false, pattern.span, "a pattern is invalid, and no error says why");
            }
            PatternKind::Join(_, parts) => {
                require(parts.len() > 1, pattern.span, "an operator has fewer than two operands")?;
                &parts[..]
            }
            PatternKind::Element(_, inner)
            | PatternKind::Attribute(_, inner)
            | PatternKind::Wrap(_, inner) => std::slice::from_ref(inner),
            _ => &[],
        };
        require(
            operands.iter().all(|&operand| operand < id),
            pattern.span,
            "a pattern comes before one inside it",
        )
    })
}
