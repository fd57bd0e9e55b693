//! Where each component stands and what it is called: the decisions that XSD itself asks for.

pub(crate) mod allow_white_space;
pub(crate) mod assign_namespaces;
pub(crate) mod bridge_wildcards;
pub(crate) mod bundle_files;
pub(crate) mod choose_globals;
pub(crate) mod choose_principal_files;
pub(crate) mod copy_simple_types;
pub(crate) mod declare_components;
pub(crate) mod define_xsi_types;
pub(crate) mod link_files;
pub(crate) mod move_foreign;
pub(crate) mod name_constraints;
pub(crate) mod name_shared_types;
pub(crate) mod redefine_overrides;
pub(crate) mod shape_particles;
pub(crate) mod share_alternatives;
pub(crate) mod use_imports;
