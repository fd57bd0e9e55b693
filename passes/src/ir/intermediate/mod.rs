//! The intermediate form: simple types, particles and attribute uses apart from each other.

mod build;
mod links;
mod live;
mod loss;
mod members;
mod print;
pub(crate) mod rewrite;
mod types;

pub use loss::*;
pub use members::{Attributes, Children};
pub use types::*;
