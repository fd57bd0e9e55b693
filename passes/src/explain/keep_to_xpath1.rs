//! `keep-to-xpath1`: with `--schematron-binding=xslt1`, leaves out of the rules what needs XPath 2.0.
//!
//! That is regular expressions, datatypes and lists. Needs the rules as they were stated, whose only negations
//! are those of `except`. Afterwards they accept at least what they did, and the losses of a type that had
//! such a test no longer count as covered.
//!
//! ```text
//! @unit = 'px' and @size[. castable as xs:int] or not(@unit | @size)
//! =>
//! @unit = 'px' and @size or not(@unit | @size)
//! ```

use rustc_hash::FxHashSet;

use crate::ir::rules::Explained;
use crate::ir::rules::test::{Gap, Test};
use crate::support::session::Session;

pub fn run(Explained { constraints, .. }: &mut Explained, _: &mut Session) {
    let mut weakened = FxHashSet::default();
    constraints.rewrite(|type_id, test| {
        test.walk(&mut |part| weakened.extend((!part.is_in_xpath1()).then_some(type_id)));
        [weaken(test)]
    });
    constraints.covered.retain(|(type_id, _)| !weakened.contains(type_id));
}

/// The negation of a test with a gap is a gap.
fn weaken(test: &Test) -> Test {
    match test {
        Test::Not(inner) => match &**inner {
            Test::Any(excluded) => Test::all(excluded.iter().map(|one| weaken(one).negated())),
            _ => weaken(inner).negated(),
        },
        _ if test.is_in_xpath1() => test.map_parts(weaken),
        _ => Test::Unchecked(Gap::Inexpressible),
    }
}
