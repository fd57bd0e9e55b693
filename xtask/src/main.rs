//! What a contributor runs besides `cargo build` and `cargo test`. See docs/testing.md.

#![expect(clippy::disallowed_methods, reason = "tasks run programs on files")]

mod bench;
mod fuzz;
mod generate;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use clap::Parser;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Contributor tasks for rng2xsd.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Check the release binary with independent validators; `judge --help` lists the arguments
    #[command(disable_help_flag = true)]
    Judge {
        #[arg(allow_hyphen_values = true, trailing_var_arg = true)]
        arguments: Vec<OsString>,
    },
    /// Measure time and peak memory, beside Trang and xmllint
    Bench(bench::Arguments),
    /// Write the benchmark's generated schemas to a folder
    Generate { folder: PathBuf },
    /// Run a fuzz target, seeded from the test cases
    Fuzz(fuzz::Arguments),
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Judge { arguments } => judge(&arguments),
        Task::Bench(arguments) => bench::run(&arguments),
        Task::Generate { folder } => generate::write_all(&folder).map(drop),
        Task::Fuzz(arguments) => fuzz::run(&arguments),
    };
    result.inspect_err(|error| eprintln!("error: {error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn judge(arguments: &[OsString]) -> Result<()> {
    // The judge splits this like a shell. A `--tool` among the arguments comes later and wins.
    let tool = format!("'{}'", build_release()?.to_string_lossy().replace('\'', r"'\''"));
    // tests/judge/setup makes this environment. Without it, the judge's packages must be installed already.
    let python = root().join(".venv/bin/python");
    run(Command::new(if python.exists() { &python } else { Path::new("python3") })
        .arg("-B")
        .arg(root().join("tests/judge"))
        .args(["--tool", &tool])
        .args(arguments))
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies in the workspace")
}

/// Returns the path of the binary, wherever cargo is set up to put it.
fn build_release() -> Result<PathBuf> {
    let build = Command::new(env!("CARGO"))
        .args(["build", "--release", "--package", "rng2xsd", "--message-format=json-render-diagnostics"])
        .current_dir(root())
        .stderr(std::process::Stdio::inherit())
        .output()?;
    let messages = serde_json::Deserializer::from_slice(&build.stdout).into_iter::<serde_json::Value>();
    let binary = messages.flatten().find_map(|message| message["executable"].as_str().map(PathBuf::from));
    Ok(binary.ok_or("the release build failed")?)
}

fn run(command: &mut Command) -> Result<()> {
    let program = command.get_program().display().to_string();
    let status = command.status().map_err(|error| format!("cannot run {program}: {error}"))?;
    if status.success() { Ok(()) } else { Err(format!("{program} failed with {status}").into()) }
}

/// The files in `folder` and below it, in order.
fn files_under(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in folder.read_dir()? {
        let path = entry?.path();
        files.extend(if path.is_dir() { files_under(&path)? } else { vec![path] });
    }
    files.sort();
    Ok(files)
}
