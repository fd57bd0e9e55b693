//! The `rng2xsd` command.

// The passes make many small, short-lived allocations, on which the system's allocator is slow.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    rng2xsd::cli::main().into()
}
