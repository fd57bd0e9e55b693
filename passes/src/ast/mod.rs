//! Level 1: both syntaxes in one tree per file.

pub static PASSES: &[crate::pipeline::Pass] = &[];

pub struct Ast;

impl std::fmt::Display for Ast {
    fn fmt(&self, _: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        Ok(())
    }
}
