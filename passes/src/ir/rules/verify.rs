//! The verifier of a legal schema with its rules.

use super::Explained;
use super::test::Test;
use crate::ir::intermediate;
use crate::ir::verify::{Verdict, require};
use crate::support::options::SchematronBinding;

pub fn level(schema: &Explained) -> Verdict {
    intermediate::verify::level(&schema.schema)?;
    schema.live().types.into_iter().try_for_each(|(type_id, element)| {
        let is_exact = schema[type_id].losses.is_empty();
        let span = schema[element].span;
        require(
            !(is_exact && schema.constraints.has_assertions(type_id)),
            span,
            "an exact type has an assertion",
        )
    })?;
    for_each_test(schema, "a rule negates a test that was left out", |test| match test {
        Test::Not(inner) | Test::When(inner, _) => inner.gaps().is_empty(),
        _ => true,
    })
}

/// What holds from `keep-to-xpath1` on.
pub fn fits_binding(schema: &Explained) -> Verdict {
    let needs_xpath1 = schema.constraints.binding() == Some(SchematronBinding::Xslt1);
    for_each_test(schema, "a rule needs XPath 2.0", |test| !needs_xpath1 || test.is_in_xpath1())
}

fn for_each_test(schema: &Explained, fault: &str, holds: impl Fn(&Test) -> bool) -> Verdict {
    let placed = schema.constraints.schematron.iter().flat_map(|schematron| schematron.rules());
    schema.constraints.rules.values().flatten().chain(placed).try_for_each(|rule| {
        let mut all_hold = true;
        rule.test.walk(&mut |test| all_hold &= holds(test));
        require(all_hold, schema.grammar.defines[rule.source].span, fault)
    })
}
