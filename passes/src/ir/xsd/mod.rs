//! Files of XSD components with every decision taken.

mod edit;
mod excerpt;
pub(crate) mod markup;
pub(crate) mod naming;
pub(crate) mod prefixes;
pub(crate) mod print;
pub(crate) mod query;
pub(crate) mod type_key;
mod types;
pub mod verify;
pub(crate) mod walk;

pub use types::*;
