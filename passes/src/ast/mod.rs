//! Level 1: both syntaxes in one tree per file.

mod builder;
pub mod compact;
mod ir;
pub(crate) mod lexical;

pub(crate) mod notation;
mod parse;
mod print;
pub(crate) mod report;
mod xml;

pub use ir::*;

use crate::pipeline::{Pass, Step};

pub static PASSES: &[Pass] =
    &[Pass::new("parse", Step::Parse(parse::run), "Read the schema and every file that it refers to")];
