//! Source files, spans, diagnostic codes and the rendering of messages.
//!
//! This crate is a part of rng2xsd and its API is unstable. Depend on `rng2xsd` instead.

pub mod codes;
mod diagnostic;
pub mod render;
mod source;

pub use codes::Code;
pub use diagnostic::{Diagnostic, Example, Label, Severity};
pub use source::{FileId, Position, SourceFile, SourceMap, Span};
