//! Everything about data at this level: patterns to simple types, what both accept, and the passes
//! that make simple types tidy and legal.

mod check_defaults;
mod legalize_datatypes;
mod legalize_ids;
mod lower;
mod merge_enumerations;
mod simple_types;
mod values;

pub use check_defaults::check_defaults;
pub use legalize_datatypes::legalize_datatypes;
pub use legalize_ids::legalize_ids;
pub use lower::{Lowered, blank, lower_simple_type};
pub use merge_enumerations::merge_enumerations;
pub use values::{ValueClass, Values, prefix_of, spelling};
