//! The test suite.

mod snapshots;
mod support;
