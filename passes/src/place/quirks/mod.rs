//! Equivalent forms for what some validator misreads or loads slowly. `support::quirks` describes the faults.

pub(crate) mod allow_blank_tokens;
pub(crate) mod enclose_empty_lists;
pub(crate) mod enclose_repetitions;
pub(crate) mod flatten_deep_models;
pub(crate) mod hoist_optional_branches;
pub(crate) mod join_assertions;
pub(crate) mod preload_groups;
pub(crate) mod put_qnames_last;
pub(crate) mod qualify_simple_types;
pub(crate) mod untangle_loops;
