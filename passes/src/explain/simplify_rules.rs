//! `simplify-rules`: leaves out of the rules what the XSD checks anyway, and what is always true.
//!
//! Needs the rules of each type, with their coverage recorded. Afterwards they reject the same elements among
//! those that the type accepts, and have no gaps.
//!
//! ```text
//! attribute unit { "cm" | "in" }
//! not(@unit[not(. = ('cm', 'in'))]) and (not(@to) or @to) and @from    =>    @from
//! ```

use crate::analysis::facts::Types;
use crate::ir::rules::Explained;
use crate::support::session::Session;

pub fn run(Explained { schema, constraints, .. }: &mut Explained, _: &mut Session) {
    let types = Types::of(schema);
    constraints.rewrite(|type_id, test| [types.facts(type_id).simplify(test)]);
}
