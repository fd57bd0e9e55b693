//! Level 1: both syntaxes in one tree per file.

mod builder;
pub mod compact;
mod ir;
pub(crate) mod lexical;
pub(crate) mod notation;
pub(crate) mod parse;
mod print;
pub(crate) mod report;
mod xml;

pub use ir::*;
