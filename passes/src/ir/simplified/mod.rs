//! Simplified RELAX NG: one scope of definitions with resolved names.

mod checked;
mod print;
pub(crate) mod scoped;
mod types;
pub(crate) mod walk;

pub use checked::{CheckedGrammar, Flags};
pub use scoped::Scoped;
pub use types::*;
pub use walk::content_of;
