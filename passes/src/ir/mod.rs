//! The levels. Each has its types, its printer, its traversals and its verifier.

pub mod ast;
pub mod focus;
pub mod intermediate;
pub mod legal;
pub mod notation;
pub mod rules;
pub mod simplified;
mod spelling;
pub mod text;
pub mod verify;
pub mod xsd;
