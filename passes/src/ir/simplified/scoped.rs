//! A grammar on its way to one scope.
//!
//! Each name of each `grammar` already has its [`Define`](super::Define), so references are final. That
//! definition has no body yet: what the source says about it is in [`Part`]s.

use indexmap::IndexSet;
use la_arena::{Arena, ArenaMap, Idx};
use rng2xsd_diagnostics::Span;

use super::{DefineId, Grammar, ModuleId, PatternId};
use crate::ir::ast::Operator;
use crate::support::annotations::Annotations;
use crate::support::names::Symbol;

pub type BodyId = Idx<Body>;
pub type PartId = Idx<Part>;

pub struct Scoped<S: Stage> {
    /// It has no modules' items: those are the members.
    pub(crate) grammar: Grammar,
    pub(crate) bodies: Arena<Body>,
    pub(crate) members: Members<S::Overrides>,
    pub(crate) parts: Arena<Part>,
    pub(crate) root: Scope,
    /// An error may have hidden definitions, so it is no news that one is missing.
    pub(crate) incomplete: bool,
    pub(crate) stage: S,
}

/// What a scoped grammar still holds, and what is known of it.
pub trait Stage {
    /// What stands inside an `include`.
    type Overrides: AsRef<[Member<Self::Overrides>]>;

    /// The scopes whose start the pattern of a part refers to.
    fn inner(&self, _: PartId) -> &[Inner] {
        &[]
    }

    fn standing(&self, _: PartId) -> Option<Standing> {
        None
    }
}

/// With overrides and inner scopes.
pub struct Resolved {
    pub inner: ArenaMap<PartId, Vec<Inner>>,
}

/// Without overrides: the bodies list only the parts that are in force.
pub struct Overridden {
    pub inner: ArenaMap<PartId, Vec<Inner>>,
    pub standings: ArenaMap<PartId, Standing>,
}

/// With one scope.
pub struct Hoisted {
    pub standings: ArenaMap<PartId, Standing>,
}

impl Stage for Resolved {
    type Overrides = Overrides;

    fn inner(&self, part: PartId) -> &[Inner] {
        self.inner.get(part).map_or(&[], Vec::as_slice)
    }
}

impl Stage for Overridden {
    type Overrides = NoOverrides;

    fn inner(&self, part: PartId) -> &[Inner] {
        self.inner.get(part).map_or(&[], Vec::as_slice)
    }

    fn standing(&self, part: PartId) -> Option<Standing> {
        self.standings.get(part).copied()
    }
}

impl Stage for Hoisted {
    type Overrides = NoOverrides;

    fn standing(&self, part: PartId) -> Option<Standing> {
        self.standings.get(part).copied()
    }
}

pub struct Overrides(pub Vec<Member<Overrides>>);

pub struct NoOverrides;

impl AsRef<[Member<Overrides>]> for Overrides {
    fn as_ref(&self) -> &[Member<Overrides>] {
        &self.0
    }
}

impl AsRef<[Member]> for NoOverrides {
    fn as_ref(&self) -> &[Member] {
        &[]
    }
}

/// How a part takes part in its definition.
#[derive(Clone, Copy, Default)]
pub struct Standing {
    /// How often it is included without being overridden.
    pub copies: usize,
    /// Its place among the parts of its definition.
    pub rank: usize,
}

/// A `grammar`, or a file that holds a bare pattern.
#[derive(Clone, Copy)]
pub struct Scope {
    pub start: DefineId,
    pub body: BodyId,
    pub span: Span,
}

/// A file or a nested grammar.
pub struct Body {
    pub module: ModuleId,
}

/// Those of each body, without their `div`s.
pub type Members<O = NoOverrides> = ArenaMap<BodyId, Vec<Member<O>>>;

pub enum Member<O = NoOverrides> {
    Part(PartId),
    Include(Include<O>),
    Annotations(Annotations),
}

pub struct Include<O = NoOverrides> {
    pub body: BodyId,
    pub span: Span,
    pub annotations: Annotations,
    pub overrides: O,
}

/// One `define` or `start`.
pub struct Part {
    pub define: DefineId,
    pub combine: Option<Operator>,
    pub pattern: PatternId,
    pub span: Span,
    pub annotations: Annotations,
    pub abstract_elements: Option<bool>,
}

/// A nested grammar or an `externalRef`.
pub struct Inner {
    pub scope: Scope,
    /// The nearest element or definition around it.
    pub owner: Symbol,
    /// The place of the `externalRef`, if it is one.
    pub reference: Option<Span>,
}

impl<S: Stage> Scoped<S> {
    /// Moves to the next stage.
    pub(crate) fn advance<T: Stage>(
        self,
        members: Members<T::Overrides>,
        stage: impl FnOnce(S) -> T,
    ) -> Scoped<T> {
        let Scoped { grammar, bodies, parts, root, incomplete, .. } = self;
        Scoped { grammar, bodies, members, parts, root, incomplete, stage: stage(self.stage) }
    }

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
                self.members[body].iter().for_each(|member| self.add_targets(member, &mut pending));
                pending[first..].reverse();
            }
        }
        used.into_iter().collect()
    }

    fn add_targets(&self, member: &Member<S::Overrides>, targets: &mut Vec<BodyId>) {
        match member {
            Member::Part(part) => {
                targets.extend(self.stage.inner(*part).iter().map(|inner| inner.scope.body))
            }
            Member::Include(include) => {
                targets.push(include.body);
                include.overrides.as_ref().iter().for_each(|member| self.add_targets(member, targets));
            }
            Member::Annotations(_) => {}
        }
    }
}
