//! From a checked grammar to what XSD can say. Only these passes change which documents are valid. They only
//! ever accept more, and record a loss when they do.

pub(crate) mod allow_nil;
pub(crate) mod allow_wildcard_nil;
pub(crate) mod allow_xsi_type;
pub(crate) mod bound_models;
pub(crate) mod certify_legal;
pub(crate) mod check_defaults;
pub(crate) mod choose_all_groups;
pub(crate) mod choose_defaults;
pub(crate) mod collect_losses;
pub(crate) mod combine_wildcards;
pub(crate) mod confirm_exclusions;
pub(crate) mod count_children;
pub(crate) mod determinize;
pub(crate) mod drop_orphans;
mod dropped_defaults;
pub(crate) mod expand_interleaves;
pub(crate) mod flatten_attribute_choices;
pub(crate) mod flatten_models;
mod interleaves;
pub(crate) mod legalize_datatypes;
pub(crate) mod legalize_ids;
pub(crate) mod lower;
pub(crate) mod merge_elements;
pub(crate) mod merge_enumerations;
pub(crate) mod name_merged_types;
pub(crate) mod prefer_all_groups;
mod rebuild;
pub(crate) mod record_dependencies;
pub(crate) mod relax_attribute_groups;
mod simple_types;
pub(crate) mod unite_xml_attributes;
