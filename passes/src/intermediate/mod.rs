//! Level 3: simple types, particles and attribute uses apart from each other.

pub mod data;
mod ir;
mod loss;

pub use ir::*;
pub use loss::*;

pub static PASSES: &[crate::pipeline::Pass] = &[];

impl std::fmt::Display for Schema {
    fn fmt(&self, _: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        Ok(())
    }
}
