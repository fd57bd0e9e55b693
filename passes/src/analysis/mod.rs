//! What is computed from a level and kept beside it. Nothing here changes a schema.

pub mod child_counts;
pub mod comparison;
pub mod default_holders;
pub mod defaults;
pub mod enforced;
pub mod equal_contents;
pub mod exactness;
pub mod facts;
pub mod hierarchy;
pub mod id_references;
pub mod inventory;
pub mod legal_models;
pub mod loosened_elements;
pub mod models;
pub mod pattern_terms;
pub mod profile;
pub mod reachable_groups;
pub mod recursion;
pub(crate) mod safe_defaults;
pub mod simple_values;
pub mod text_sets;
pub mod unordered_children;
pub mod values;
pub mod wildcard_nil;
pub mod writable_wildcards;
pub mod xsi;
