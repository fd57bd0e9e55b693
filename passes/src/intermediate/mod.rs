//! Level 3: simple types, particles and attribute uses apart from each other.

mod build;
pub(crate) mod collect_losses;
pub(crate) mod combine_wildcards;
pub mod data;
pub(crate) mod dependencies;
pub(crate) mod determinize;
pub(crate) mod drop_orphans;
pub(crate) mod flatten_attribute_choices;
pub(crate) mod interleaves;
mod ir;
mod links;
mod live;
mod loss;
mod loss_messages;
pub(crate) mod lower;
mod members;
pub(crate) mod merge_elements;
mod models;
mod print;
pub(crate) mod relax_attribute_groups;
pub(crate) mod report_losses;
mod rewrite;
mod source;

pub use ir::*;
pub use loss::*;
pub use members::{Attributes, Children};
pub use models::order_witness;
pub use source::content_of;
