//! The command line: one file a command, over `options`, `input`, `console` and `failure`.

mod check;
mod compare;
mod completions;
mod console;
mod derive;
mod diff;
mod elaborate;
mod explain;
mod failure;
mod generate;
mod input;
mod options;
mod repl;
mod rules;
mod run;
mod stability;

use std::io::Write;
use std::panic::{self, AssertUnwindSafe};
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use mplc_syntax::Limits;

use console::Console;
use failure::{Failure, Status};
use options::LimitOptions;

const AFTER_HELP: &str = "\
Examples:
  mplc compare examples/2-my-pair.mplc
  mplc elaborate --flavour eager-deep examples/5-swizzle.mplc
  echo 'myId = id' | mplc check --flavour eager-shallow -
  mplc diff --random 10000 --seed 1

Exit status:
  0  done                            3  `main` has no value
  1  the program is rejected         4  a disagreement, or a broken internal check
  2  wrong usage or unreadable file  5  a limit was reached";

/// The Mixed Polymorphic λ-Calculus in four flavours of instantiation
#[derive(Parser)]
#[command(name = "mplc", version, after_help = AFTER_HELP)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    limits: LimitOptions,
}

#[derive(Subcommand)]
enum Command {
    /// Print the type of each top-level binding
    Check(check::Arguments),
    /// Print the System F program, after checking it
    Elaborate(elaborate::Arguments),
    /// Print the value of `main`
    Run(run::Arguments),
    /// Show each binding under the four flavours
    Compare(compare::Arguments),
    /// Hold the reference engine against the optimized one
    Diff(diff::Arguments),
    /// Print a generated program
    Generate(generate::Arguments),
    /// Print a binding's typing derivation
    Derive(derive::Arguments),
    /// Print the rules of the spec
    Rules(rules::Arguments),
    /// Try declarations and expressions, one at a time
    Repl(repl::Arguments),
    /// Print the lesson for an error code
    Explain(explain::Arguments),
    /// Print a completion script for a shell
    Completions(completions::Arguments),
    /// Search for the paper's Table 2, or for the unstable edits of a file
    Stability(stability::Arguments),
}

impl Command {
    fn execute(self, console: &mut Console, limits: &Limits) -> Result<Status, Failure> {
        match self {
            Command::Check(arguments) => check::execute(arguments, console, limits),
            Command::Elaborate(arguments) => elaborate::execute(arguments, console, limits),
            Command::Run(arguments) => run::execute(arguments, console, limits),
            Command::Compare(arguments) => compare::execute(arguments, console, limits),
            Command::Diff(arguments) => diff::execute(arguments, console, limits),
            Command::Generate(arguments) => generate::execute(arguments, console),
            Command::Derive(arguments) => derive::execute(arguments, console, limits),
            Command::Rules(arguments) => rules::execute(arguments, console),
            Command::Repl(arguments) => repl::execute(arguments, console, limits),
            Command::Explain(arguments) => explain::execute(arguments, console),
            Command::Completions(arguments) => completions::execute(arguments, console),
            Command::Stability(arguments) => stability::execute(arguments, console, limits),
        }
    }
}

/// The body of the `mplc` command, which is no part of the library's interface.
pub fn run_command_line() -> ExitCode {
    let CommandLine { command, limits } = CommandLine::parse();
    let limits: Limits = limits.into();
    let mut console = Console::new();
    let status = with_stack(&limits, || command.execute(&mut console, &limits))
        .and_then(|status| Ok(console.flush().map(|()| status)?))
        .unwrap_or_else(|failure| failure.report(&mut console, &limits));
    ExitCode::from(status as u8)
}

/// [`Limits::with_stack`] panics if the memory is refused, and here that is the user's to mend. A
/// thread would give an error instead, but takes time to start and a heap of its own.
fn with_stack(
    limits: &Limits,
    work: impl FnOnce() -> Result<Status, Failure>,
) -> Result<Status, Failure> {
    let mut usual_hook = Some(panic::take_hook());
    panic::set_hook(Box::new(|_| {}));
    let result = panic::catch_unwind(AssertUnwindSafe(|| {
        limits.with_stack(|| {
            if let Some(hook) = usual_hook.take() {
                panic::set_hook(hook);
            }
            work()
        })
    }));
    result.unwrap_or_else(|_| match usual_hook {
        Some(_) => Err(Failure::Usage(format!(
            "no room for a stack of {} levels: lower --max-nesting",
            limits.nesting
        ))),
        None => Ok(Status::Disagreement),
    })
}
