//! The XSD datatypes: what they are, what they accept and which parameters fit them.
//!
//! Lexical and value spaces are those of XSD 1.0. Where it is unclear, they are Jing's.

mod builtin;
pub(super) mod calendar;
mod canonical;
mod check;
mod checker;
pub(super) mod decimal;
mod facets;
mod ir;
mod literals;
pub mod regex;
mod samples;
mod sets;
pub(super) mod uri;
mod value;
pub mod xml_names;

pub use super::answer::Answer;
pub use builtin::WhiteSpace;
pub use canonical::canonical_spelling;
pub use check::{Problem, check_parameter, check_value};
pub use checker::Checker;
pub use facets::legal_facets;
pub use ir::*;
pub use literals::LiteralSet;
pub use sets::{TextSet, TextSets};
pub use value::{Value, portable_spelling};

#[cfg(test)]
mod tests;
