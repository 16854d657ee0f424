//! `mplc completions`.

use std::io::Write;

use clap::CommandFactory;
use clap_complete::Shell;

use super::CommandLine;
use super::console::Console;
use super::failure::{Failure, Status};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  source <(mplc completions bash)
  mplc completions fish > ~/.config/fish/completions/mplc.fish")]
pub struct Arguments {
    /// The shell to write a script for
    shell: Shell,
}

pub fn execute(arguments: Arguments, console: &mut Console) -> Result<Status, Failure> {
    // The generator panics on a failed write, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut CommandLine::command(), "mplc", &mut script);
    console.write_all(&script)?;
    Ok(Status::Done)
}
