//! Properties of random inputs. The seed is fixed; `PROPTEST_CASES` asks for a longer run.

mod annotations;
mod constraints;
mod content_models;
mod damaged_input;
mod languages;
mod model;
mod round_trip;
mod schemas;
mod xsd_model;

use proptest::test_runner::{Config, RngSeed};

fn config(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |count| count.parse().unwrap());
    Config { cases, rng_seed: RngSeed::Fixed(2002), failure_persistence: None, ..Config::default() }
}
