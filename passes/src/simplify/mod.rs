//! From the RELAX NG tree to a checked grammar.
//!
//! The first passes work on a scoped grammar, whose patterns are final but whose definitions are still in
//! parts. Every pass copes with earlier errors: what was wrong has become `notAllowed`, which can hide a
//! further error but never causes one.

pub(crate) mod apply_overrides;
pub(crate) mod check_references;
pub(crate) mod check_restrictions;
pub(crate) mod combine_definitions;
pub(crate) mod compute_flags;
pub(crate) mod drop_defaults;
pub(crate) mod drop_unknown_exceptions;
mod forms;
pub(crate) mod hoist_grammars;
pub(crate) mod prune_elements;
pub(crate) mod prune_empty_data;
pub(crate) mod prune_endless_elements;
pub(crate) mod prune_not_allowed;
pub(crate) mod read_allowances;
pub(crate) mod repair_restrictions;
pub(crate) mod resolve_names;
mod unreachable;
