//! Simplified RELAX NG: one scope of definitions with resolved names.

mod checked;
mod prefixes;
mod print;
pub mod scoped;
mod types;
pub mod verify;
pub(crate) mod walk;

pub use checked::{CheckedGrammar, Flags};
pub use types::*;
pub use walk::content_of;
