//! Level 2: RELAX NG with one scope of definitions and resolved names.

mod ir;

pub use ir::*;

pub static PASSES: &[crate::pipeline::Pass] = &[];

impl std::fmt::Display for Grammar {
    fn fmt(&self, _: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        Ok(())
    }
}
