//! `prune-elements`: removes the elements that can have no content.
//!
//! Needs the restrictions of section 7 checked. Afterwards `notAllowed` is only ever the whole body of a
//! definition that nothing refers to.
//!
//! ```text
//! a, element b { notAllowed }*   =>   a
//! ```

use super::prune_not_allowed::prune;
use crate::ir::simplified::Grammar;
use crate::support::session::Session;

pub fn run(grammar: &mut Grammar, _: &mut Session) {
    prune(grammar, true);
}
