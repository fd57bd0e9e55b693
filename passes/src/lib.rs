//! The intermediate representations of rng2xsd and the passes between them. Nothing here does I/O.
//!
//! Start at [`pipeline`]. This crate's API and its dumps are unstable: depend on `rng2xsd` instead.

// A module imports only from the groups above its own, and no folder of passes from another.

pub mod support;

pub mod ir;

pub mod analysis;
mod render;

pub mod emit;
mod explain;
pub mod parse;
mod place;
mod simplify;
mod translate;
mod widen;

pub mod pipeline;
