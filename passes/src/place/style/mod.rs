//! The forms that a person would write: types to extend and substitution groups.

pub(crate) mod select_complex_types;
pub(crate) mod select_substitution_groups;
pub(crate) mod share_assertions;
