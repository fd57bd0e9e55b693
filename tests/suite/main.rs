//! The test suite.

mod cli;
mod library;
mod snapshots;
mod support;
