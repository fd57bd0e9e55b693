//! Runs the real command line inside the test process.

use std::path::{Path, PathBuf};

use rng2xsd::cli::{self, Environment};

pub struct Run {
    pub status: u8,
    pub stdout: String,
    pub stderr: String,
}

/// What a process gets besides its folder and its arguments.
#[derive(Default)]
pub struct Surroundings<'a> {
    pub variables: &'a [(&'a str, &'a str)],
    pub stdin: &'a [u8],
    pub is_terminal: bool,
}

/// The root of the repository.
pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().to_owned()
}

/// Runs `rng2xsd --verify ARGUMENTS` with `folder` as its working folder.
pub fn run(folder: &Path, arguments: &[&str]) -> Run {
    run_in(Surroundings::default(), folder, arguments)
}

pub fn run_in(surroundings: Surroundings, folder: &Path, arguments: &[&str]) -> Run {
    let Surroundings { variables, mut stdin, is_terminal } = surroundings;
    let (mut stdout, mut stderr) = (Vec::new(), Vec::new());
    let environment = Environment {
        folder: folder.to_owned(),
        variable: &|name| variables.iter().find(|(key, _)| *key == name).map(|(_, value)| value.into()),
        stdin: &mut stdin,
        stdout: &mut stdout,
        stderr: &mut stderr,
        stdout_is_terminal: is_terminal,
        stderr_is_terminal: is_terminal,
    };
    let status = cli::run(
        ["rng2xsd"].iter().chain(arguments.first().map(|_| &"--verify")).chain(arguments),
        environment,
    );
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Run { status, stdout: text(&stdout), stderr: text(&stderr) }
}

/// The entries of a folder in order, or none if it does not exist.
pub fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).into_iter().flatten();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}
