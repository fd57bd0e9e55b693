//! Levels 4 and 5: files of XSD components with every decision taken, and their text.
//!
//! No pass here changes which documents are valid, apart from which elements may be the root.

pub(crate) mod assign_namespaces;
pub(crate) mod bridge_wildcards;
pub(crate) mod check;
pub(crate) mod choose_globals;
pub(crate) mod choose_principal_files;
pub(crate) mod declare;
mod edit;
pub(crate) mod emit;
mod ir;
pub(crate) mod link_files;
mod markup;
pub(crate) mod move_foreign;
pub(crate) mod name_constraints;
pub(crate) mod name_shared_types;
mod naming;
mod prefixes;
mod print;
mod query;
pub(crate) mod redefine;
pub(crate) mod select_complex_types;
pub(crate) mod select_substitution_groups;
pub(crate) mod shape_particles;
pub(crate) mod untangle_loops;
mod walk;

pub use emit::{Output, OutputFile};
pub use ir::SchemaSet;
