//! The `rng2xsd` command.

mod allocator;

#[global_allocator]
static ALLOCATOR: allocator::Allocator = allocator::Allocator;

fn main() -> std::process::ExitCode {
    allocator::keep_large_blocks();
    rng2xsd::cli::main().into()
}
