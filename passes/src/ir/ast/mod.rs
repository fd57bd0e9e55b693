//! The RELAX NG tree: both syntaxes in one tree per file.

mod print;
mod types;

pub use types::*;
