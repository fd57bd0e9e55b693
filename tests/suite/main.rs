//! The test suite.

mod cli;
mod library;
mod manual;
mod properties;
mod sabotage;
mod snapshots;
mod support;
