//! The schema at any level.

use std::fmt;
use std::rc::Rc;

use crate::emit::Output;
use crate::ir::{ast, intermediate, legal, rules, simplified, xsd};

pub enum Ir {
    /// Before the first pass: only the session's entry file.
    Source,
    Ast(Box<ast::Ast>),
    Scoped(Box<simplified::Scoped>),
    Simplified(Box<simplified::Grammar>),
    Checked(Rc<simplified::CheckedGrammar>),
    Draft(Box<intermediate::Schema>),
    Legal(Box<legal::Schema>),
    Explained(Box<rules::Explained>),
    Xsd(Box<xsd::SchemaSet>),
    Text(Box<Output>),
}

/// The compact form for people that `--dump-after` and the snapshots show.
impl fmt::Display for Ir {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Ir::Source => Ok(()),
            Ir::Ast(ast) => ast.fmt(f),
            Ir::Scoped(scoped) => scoped.fmt(f),
            Ir::Simplified(grammar) => grammar.fmt(f),
            Ir::Checked(grammar) => grammar.fmt(f),
            Ir::Draft(schema) => schema.fmt(f),
            Ir::Legal(schema) => schema.fmt(f),
            Ir::Explained(schema) => schema.fmt(f),
            Ir::Xsd(set) => set.fmt(f),
            Ir::Text(output) => output.fmt(f),
        }
    }
}
