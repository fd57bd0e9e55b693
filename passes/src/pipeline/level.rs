//! The schema at any level.

use std::fmt;
use std::rc::Rc;

use crate::emit::Output;
use crate::ir::focus::Focus;
use crate::ir::simplified::scoped::{Hoisted, Overridden, Resolved, Scoped};
use crate::ir::verify::Verdict;
use crate::ir::{ast, intermediate, legal, rules, simplified, xsd};
use crate::render::dump::RulesDump;

pub enum Ir {
    /// Before the first pass: only the session's entry file.
    Source,
    Ast(Box<ast::Ast>),
    Resolved(Box<Scoped<Resolved>>),
    Overridden(Box<Scoped<Overridden>>),
    Hoisted(Box<Scoped<Hoisted>>),
    Simplified(Box<simplified::Grammar>),
    Checked(Rc<simplified::CheckedGrammar>),
    Draft(Box<intermediate::Schema>),
    Legal(Box<legal::Schema>),
    Explained(Box<rules::Explained>),
    Xsd(Box<xsd::SchemaSet>, Box<xsd::Companions>),
    Placed(Box<xsd::Placed>, Box<xsd::Companions>),
    Linked(Rc<xsd::Linked>, Box<xsd::Companions>),
    Text(Box<Output>),
}

impl Ir {
    /// Checks what the level promises and its types cannot hold.
    pub fn verify(&self) -> Verdict {
        match self {
            Ir::Source | Ir::Text(_) => Ok(()),
            Ir::Ast(ast) => ast::verify::level(ast),
            Ir::Resolved(scoped) => simplified::verify::scoped(scoped),
            Ir::Overridden(scoped) => simplified::verify::scoped(scoped),
            Ir::Hoisted(scoped) => simplified::verify::scoped(scoped),
            Ir::Simplified(grammar) => simplified::verify::level(grammar),
            Ir::Checked(grammar) => simplified::verify::checked(grammar),
            Ir::Draft(schema) => intermediate::verify::level(schema),
            Ir::Legal(schema) => intermediate::verify::level(schema),
            Ir::Explained(schema) => rules::verify::level(schema),
            Ir::Xsd(set, _) => xsd::verify::level(set),
            Ir::Placed(set, _) => xsd::verify::level(set),
            Ir::Linked(set, _) => xsd::verify::level(set),
        }
    }

    /// The part of the dump that one definition or element has become.
    pub fn excerpt(&self, focus: &mut Focus) -> String {
        match self {
            Ir::Source => String::new(),
            Ir::Ast(ast) => ast.excerpt(focus),
            Ir::Resolved(scoped) => scoped.excerpt(focus),
            Ir::Overridden(scoped) => scoped.excerpt(focus),
            Ir::Hoisted(scoped) => scoped.excerpt(focus),
            Ir::Simplified(grammar) => grammar.excerpt(focus, &Default::default()),
            Ir::Checked(grammar) => grammar.excerpt(focus, &grammar.flags),
            Ir::Draft(schema) => schema.excerpt(focus, &|_| Vec::new()),
            Ir::Legal(schema) => schema.excerpt(focus, &|_| Vec::new()),
            Ir::Explained(schema) => RulesDump(schema).excerpt(focus),
            Ir::Xsd(set, _) => set.excerpt(focus),
            Ir::Placed(set, _) => set.excerpt(focus),
            Ir::Linked(set, _) => set.excerpt(focus),
            Ir::Text(output) => output.excerpt(focus),
        }
    }
}

/// The compact form for people that `--dump-after` and the snapshots show.
impl fmt::Display for Ir {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Ir::Source => Ok(()),
            Ir::Ast(ast) => ast.fmt(f),
            Ir::Resolved(scoped) => scoped.fmt(f),
            Ir::Overridden(scoped) => scoped.fmt(f),
            Ir::Hoisted(scoped) => scoped.fmt(f),
            Ir::Simplified(grammar) => grammar.fmt(f),
            Ir::Checked(grammar) => grammar.fmt(f),
            Ir::Draft(schema) => schema.fmt(f),
            Ir::Legal(schema) => schema.fmt(f),
            Ir::Explained(schema) => RulesDump(schema).fmt(f),
            Ir::Xsd(set, _) => set.fmt(f),
            Ir::Placed(set, _) => set.fmt(f),
            Ir::Linked(set, companions) => set.fmt(f).and_then(|()| companions.print(f, set)),
            Ir::Text(output) => output.fmt(f),
        }
    }
}
