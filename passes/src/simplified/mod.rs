//! Level 2: RELAX NG with one scope of definitions and resolved names.
//!
//! The first three passes work on a [`Scoped`] grammar, whose patterns are final but whose definitions are
//! still in parts. Every pass copes with earlier errors: what was wrong has become `notAllowed`, which can
//! hide a further error but never causes one.

pub(crate) mod apply_overrides;
pub(crate) mod check_references;
pub(crate) mod check_restrictions;
pub(crate) mod combine_definitions;
pub(crate) mod compute_flags;
pub(crate) mod hoist_grammars;
mod ir;
mod print;
pub(crate) mod prune;
pub(crate) mod resolve_names;
mod scoped;
mod unreachable;
mod walk;

pub use ir::*;
pub use scoped::Scoped;
