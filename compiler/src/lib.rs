//! A compiler from RELAX NG to W3C XML Schema.

#[doc(hidden)]
pub mod cli;
mod driver;
mod input;
mod loader;
