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
use std::num::NonZero;
use std::panic::{self, AssertUnwindSafe};
use std::process::ExitCode;
use std::thread;

use clap::{Parser, Subcommand};
use mplc_syntax::Limits;
use rayon::ThreadPoolBuilder;

use console::Console;
use failure::{Failure, Status};
use options::{LimitOptions, SettingsOption};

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
    settings: SettingsOption,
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
            Command::Run(arguments) => run::execute(arguments, console),
            Command::Compare(arguments) => compare::execute(arguments, console, limits),
            Command::Diff(arguments) => diff::execute(arguments, console, limits),
            Command::Generate(arguments) => generate::execute(arguments, console, limits),
            Command::Derive(arguments) => derive::execute(arguments, console, limits),
            Command::Rules(arguments) => rules::execute(arguments, console),
            Command::Repl(arguments) => repl::execute(arguments, console, limits),
            Command::Explain(arguments) => explain::execute(arguments, console),
            Command::Completions(arguments) => completions::execute(arguments, console),
            Command::Stability(arguments) => {
                start_thread_pool(limits)?;
                stability::execute(arguments, console, limits)
            }
        }
    }
}

/// The body of the `mplc` command, which is no part of the library's interface.
pub fn run_command_line() -> ExitCode {
    let CommandLine { command, settings, limits } = CommandLine::parse();
    // The REPL works on a second thread, beside which an interrupted one may still run.
    let stacks = if let Command::Repl(_) = command { 3 } else { 1 };
    let limits = Limits::from(limits).fit_to_stacks(stacks);
    let mut console = Console::new(settings.into(), limits);
    let execute = || limits.with_stack(|| command.execute(&mut console, &limits));
    // A panic has printed its message, and counts as a broken internal check.
    let status = panic::catch_unwind(AssertUnwindSafe(execute))
        .unwrap_or(Ok(Status::Disagreement))
        .and_then(|status| Ok(console.flush().map(|()| status)?))
        .unwrap_or_else(|failure| failure.report(&mut console, &limits));
    ExitCode::from(status as u8)
}

/// Where memory does not allow a new thread for each core, this one works beside those that fit.
fn start_thread_pool(limits: &Limits) -> Result<(), Failure> {
    let cores = thread::available_parallelism().map_or(1, NonZero::get);
    let fitting = limits.threads_that_fit(cores);
    if fitting == cores {
        // The pool that rayon starts by itself will do.
        return Ok(());
    }
    let pool = ThreadPoolBuilder::new().num_threads(1 + fitting).use_current_thread();
    pool.build_global()
        .map_err(|cause| Failure::Usage(format!("cannot start the threads: {cause}")))
}
