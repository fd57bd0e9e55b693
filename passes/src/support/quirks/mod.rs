//! What validators get wrong. A pass asks here before it writes a legal construct that one of them misreads.

pub mod alternatives;
pub mod datatypes;
pub mod structures;
pub mod texts;
