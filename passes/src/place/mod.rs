//! From the legal form to files of XSD components with every decision taken.
//!
//! No pass here but `use-imports` changes which documents are valid, apart from which elements may be the root.

pub(crate) mod add_stand_ins;
pub(crate) mod allow_blank_tokens;
pub(crate) mod allow_white_space;
pub(crate) mod assign_namespaces;
pub(crate) mod bind_jaxb;
pub(crate) mod bridge_wildcards;
pub(crate) mod bundle_files;
pub(crate) mod check_legality;
pub(crate) mod choose_globals;
pub(crate) mod choose_principal_files;
pub(crate) mod copy_simple_types;
pub(crate) mod declare_components;
pub(crate) mod define_xsi_types;
pub(crate) mod enclose_empty_lists;
pub(crate) mod enclose_repetitions;
pub(crate) mod flatten_deep_models;
pub(crate) mod hoist_optional_branches;
pub(crate) mod inline_groups;
pub(crate) mod join_assertions;
pub(crate) mod join_enumerations;
pub(crate) mod link_files;
pub(crate) mod move_foreign;
pub(crate) mod name_classes;
pub(crate) mod name_constraints;
pub(crate) mod name_shared_types;
pub(crate) mod nest_models;
pub(crate) mod preload_groups;
pub(crate) mod put_qnames_last;
pub(crate) mod qualify_simple_types;
pub(crate) mod redefine_overrides;
pub(crate) mod select_complex_types;
pub(crate) mod select_substitution_groups;
pub(crate) mod shape_particles;
pub(crate) mod share_alternatives;
pub(crate) mod share_assertions;
pub(crate) mod untangle_loops;
pub(crate) mod use_imports;
