//! The verifier of a legal schema with its rules.

use super::Explained;
use super::test::Test;
use crate::ir::intermediate;
use crate::ir::verify::{Verdict, require};

pub fn level(schema: &Explained) -> Verdict {
    intermediate::verify::level(&schema.schema)?;
    schema.live().types.into_iter().try_for_each(|(type_id, element)| {
        let (rules, span) = (schema.constraints.rules.get(&type_id), schema[element].span);
        require(rules.is_none() || !schema[type_id].losses.is_empty(), span, "an exact type has a rule")?;
        let mut negates_a_gap = false;
        for rule in rules.into_iter().flatten() {
            rule.test.walk(&mut |test| {
                negates_a_gap |= matches!(test, Test::Not(inner) if !inner.gaps().is_empty())
            });
        }
        require(!negates_a_gap, span, "a rule negates a test that was left out")
    })
}
