//! The intermediate form: simple types, particles and attribute uses apart from each other.

mod build;
mod definitions;
mod live;
mod loss;
mod members;
mod print;
pub(crate) mod rewrite;
mod simple_types;
mod stage;
mod types;
mod used;
pub mod verify;
mod xsi;

pub use build::Connector;
pub use definitions::{Definition, DefinitionId, Definitions, Invention};
pub use loss::*;
pub use members::{Attributes, Children};
pub use stage::{Draft, Stage};
pub use types::*;
pub use used::UsedNodes;
pub use xsi::*;
