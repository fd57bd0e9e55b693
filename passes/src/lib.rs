//! The intermediate representations of rng2xsd and the passes between them. Nothing here does I/O.
//!
//! Start at [`pipeline`]. This crate's API and its dumps are unstable: depend on `rng2xsd` instead.

pub mod annotations;
pub mod ast;
pub mod constraints;
pub mod datatypes;
pub mod examples;
pub mod intermediate;
pub mod language;
pub mod limits;
pub mod names;
pub mod occurs;
pub mod options;
pub mod pipeline;
pub mod session;
pub mod simplified;
mod xml_text;
pub mod xsd;
