//! The test suite.

mod cli;
mod datatypes;
mod imports;
mod library;
mod manual;
mod properties;
mod sabotage;
mod snapshots;
mod support;
mod verifiers;
