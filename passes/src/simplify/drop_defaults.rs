//! `drop-defaults`: with `--defaults=drop`, removes `a:defaultValue` from every attribute.
//!
//! It runs before lowering, so that no later pass gives up a key, a merge or a rule for a default's sake.
//!
//! ```text
//! [ a:defaultValue = "1" ] attribute n { text }?        attribute n { text }?
//! ```

use crate::ir::simplified::{Grammar, PatternKind};
use crate::support::session::Session;

pub fn run(grammar: &mut Grammar, _: &mut Session) {
    for pattern in grammar.patterns.values_mut() {
        if matches!(pattern.kind, PatternKind::Attribute { .. }) {
            pattern.annotations = pattern.annotations.split_default().1;
        }
    }
}
