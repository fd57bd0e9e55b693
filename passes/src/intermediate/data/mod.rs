//! Everything about data at this level: patterns to simple types, what they accept, and the passes
//! that make them tidy and legal.

mod lower;
mod values;

pub use lower::{Lowered, blank, lower_simple_type};
pub use values::{ValueClass, Values};
