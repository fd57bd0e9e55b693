//! Seeds a target of `fuzz/` with the test cases, and runs it.

use std::fs;
use std::process::Command;

use crate::{Result, files_under, root};

#[derive(clap::Args)]
pub struct Arguments {
    #[arg(value_parser = ["compact_parser", "pipeline"])]
    target: String,
    #[arg(long, default_value_t = 600)]
    seconds: u32,
}

pub fn run(Arguments { target, seconds }: &Arguments) -> Result<()> {
    let corpus = root().join("fuzz/corpus").join(target);
    fs::create_dir_all(&corpus)?;
    for (number, case) in files_under(&root().join("tests/cases"))?.iter().enumerate() {
        let mut seed = fs::read(case)?;
        if target == "pipeline" {
            // That target reads its options from the first byte.
            seed.insert(0, number as u8);
        } else if case.extension().is_none_or(|extension| extension != "rnc") {
            continue;
        }
        fs::write(corpus.join(format!("case-{number}")), seed)?;
    }
    // The library has no unsafe code for a sanitizer to check. Debug assertions check the output's legality.
    crate::run(
        Command::new("cargo")
            .args([
                "+nightly",
                "fuzz",
                "run",
                "--release",
                "--debug-assertions",
                "--sanitizer=none",
                target,
                "--",
            ])
            .args([
                "-dict=fuzz/relax-ng.dict",
                "-max_len=4096",
                "-timeout=20",
                &format!("-max_total_time={seconds}"),
            ])
            .current_dir(root()),
    )
}
