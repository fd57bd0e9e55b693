//! A grammar on its way to one scope.
//!
//! Each name of each `grammar` already has its [`Define`](super::Define), so references are final. That
//! definition has no body yet: what the source says about it is in [`Part`]s.

use indexmap::IndexSet;
use la_arena::{Arena, Idx};
use rng2xsd_diagnostics::Span;

use super::{DefineId, Grammar, ModuleId, PatternId};
use crate::ir::ast::Operator;
use crate::support::annotations::Annotations;
use crate::support::names::Symbol;

pub type BodyId = Idx<Body>;
pub type PartId = Idx<Part>;

pub struct Scoped {
    /// Its modules list nothing yet.
    pub(crate) grammar: Grammar,
    pub(crate) bodies: Arena<Body>,
    pub(crate) parts: Arena<Part>,
    pub(crate) root: Scope,
    /// An error may have hidden definitions, so it is no news that one is missing.
    pub(crate) incomplete: bool,
}

/// A `grammar`, or a file that holds a bare pattern.
#[derive(Clone, Copy)]
pub struct Scope {
    pub start: DefineId,
    pub body: BodyId,
    pub span: Span,
}

/// The members of a file or of a nested grammar, without their `div`s.
pub struct Body {
    pub module: ModuleId,
    pub members: Vec<Member>,
}

#[derive(Clone)]
pub enum Member {
    Part(PartId),
    Include(Include),
    Annotations(Annotations),
}

#[derive(Clone)]
pub struct Include {
    pub body: BodyId,
    pub span: Span,
    pub annotations: Annotations,
    /// Empty after `apply-overrides`.
    pub overrides: Vec<Member>,
}

/// One `define` or `start`.
pub struct Part {
    pub define: DefineId,
    pub combine: Option<Operator>,
    pub pattern: PatternId,
    pub span: Span,
    pub annotations: Annotations,
    pub abstract_elements: Option<bool>,
    /// The scopes whose start its pattern refers to. Empty after `hoist-grammars`.
    pub inner: Vec<Inner>,
    /// From `apply-overrides`: how often it is included without being overridden.
    pub copies: usize,
    /// From `apply-overrides`: its place among the parts of its definition.
    pub rank: usize,
}

/// A nested grammar or an `externalRef`.
pub struct Inner {
    pub scope: Scope,
    /// The nearest element or definition around it.
    pub owner: Symbol,
    /// The place of the `externalRef`, if it is one.
    pub reference: Option<Span>,
}

impl Scoped {
    /// The definition's name as a message quotes it.
    pub(crate) fn name(&self, part: PartId) -> &str {
        self.grammar.name(self.parts[part].define)
    }

    /// The root's body, then those that includes and inner scopes lead to, each before what it leads to.
    pub(crate) fn used_bodies(&self) -> Vec<BodyId> {
        let mut used = IndexSet::new();
        let mut pending = vec![self.root.body];
        while let Some(body) = pending.pop() {
            if used.insert(body) {
                let first = pending.len();
                self.bodies[body].members.iter().for_each(|member| self.add_targets(member, &mut pending));
                pending[first..].reverse();
            }
        }
        used.into_iter().collect()
    }

    fn add_targets(&self, member: &Member, targets: &mut Vec<BodyId>) {
        match member {
            Member::Part(part) => {
                targets.extend(self.parts[*part].inner.iter().map(|inner| inner.scope.body))
            }
            Member::Include(include) => {
                targets.push(include.body);
                include.overrides.iter().for_each(|member| self.add_targets(member, targets));
            }
            Member::Annotations(_) => {}
        }
    }
}
