//! The `rng2xsd` command.

fn main() -> std::process::ExitCode {
    rng2xsd::cli::main().into()
}
