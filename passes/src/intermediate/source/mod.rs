//! Views of the source grammar that several passes need, to tell what a rewrite loses.

mod profile;
mod terms;

pub use profile::{Profile, Profiles};
pub use terms::PatternTerms;

use crate::simplified::{Grammar, PatternId, PatternKind};

/// The content of an `element` or `attribute` pattern.
pub fn content_of(grammar: &Grammar, pattern: PatternId) -> PatternId {
    match grammar[pattern].kind {
        PatternKind::Element { content, .. } | PatternKind::Attribute { content, .. } => content,
        _ => pattern,
    }
}
