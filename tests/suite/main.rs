//! The test suite.

mod cli;
mod library;
mod manual;
mod properties;
mod snapshots;
mod support;
