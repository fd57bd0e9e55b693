//! The RELAX NG tree: both syntaxes in one tree per file.

mod notes;
mod print;
mod types;
pub mod verify;
pub mod walk;

pub use notes::{Note, Notes, Side};
pub use types::*;
