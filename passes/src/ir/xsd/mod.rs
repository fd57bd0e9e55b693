//! Files of XSD components, in three stages: a [`SchemaSet`] is being placed, then it is [`Placed`], then [`Linked`].

mod companions;
mod edit;
mod excerpt;
pub(crate) mod markup;
pub(crate) mod naming;
pub(crate) mod prefixes;
pub(crate) mod print;
pub(crate) mod query;
mod stages;
pub(crate) mod type_key;
mod types;
pub mod verify;
pub(crate) mod walk;

pub use companions::{Binding, Companions, Customization, StandIn};
pub use stages::{Header, Linked, Original, Placed, Spelling};
pub use types::*;
