//! The levels. Each has its types, its printer, its traversals and its verifier.

pub mod ast;
pub mod intermediate;
pub mod legal;
pub mod notation;
pub mod rules;
pub mod simplified;
pub mod text;
pub mod verify;
pub mod xsd;
