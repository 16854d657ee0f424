//! The `mplc` command.

use std::process::ExitCode;

/// Checking a file is mostly the allocation of small tree nodes.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    mplc::run_command_line()
}
