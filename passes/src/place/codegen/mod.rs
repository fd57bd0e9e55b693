//! Forms and names from which code generators make good classes.

pub(crate) mod add_stand_ins;
pub(crate) mod bind_jaxb;
pub(crate) mod inline_groups;
pub(crate) mod join_enumerations;
pub(crate) mod name_classes;
pub(crate) mod nest_models;
