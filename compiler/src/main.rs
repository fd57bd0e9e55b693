use std::io;
use std::process::ExitCode;

use rng2xsd::cli::{self, Environment};

fn main() -> ExitCode {
    let folder = std::env::current_dir().unwrap_or_default();
    let (mut stdout, mut stderr) = (io::stdout(), io::stderr());
    cli::run(std::env::args_os(), Environment::new(folder, &mut stdout, &mut stderr)).into()
}
