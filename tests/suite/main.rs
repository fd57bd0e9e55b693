//! The tests that are written in Rust. Those that are made from the files in `tests/cases/` start at `cases.rs`.

#![expect(clippy::disallowed_methods, reason = "tests work with real files")]

mod cli;
mod datatypes;
mod imports;
mod library;
mod manual;
mod properties;
mod sabotage;
mod support;
mod verifiers;
