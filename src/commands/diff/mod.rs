//! `mplc diff`.

mod against;
mod aspects;
mod files;
mod random;

use std::io;
use std::path::PathBuf;

use clap::ArgGroup;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use mplc_harness::campaign::{Workers, serve_if_worker};
use mplc_harness::differential::{Part, Parts};
use mplc_optimized::Optimized;
use mplc_syntax::Limits;

use super::console::Console;
use super::failure::{Failure, Status};
use super::options::FormatOption;
use crate::json;
use crate::json::diff::{File, Verdict};

#[derive(clap::Args)]
#[command(group(ArgGroup::new("programs").required(true).args(["files", "random"])))]
#[command(after_help = "Examples:
  mplc diff examples/*.mplc
  mplc diff --only typing Main.hs
  mplc diff --random 10000 --seed 1
  mplc diff --against ghc Main.hs")]
pub struct Arguments {
    /// Source files, or - for standard input
    files: Vec<PathBuf>,
    /// Compare on this many generated programs
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    random: Option<u64>,
    /// Compare these aspects, and skip the rest
    #[arg(long, value_name = "ASPECT", value_delimiter = ',', value_parser = part_parser())]
    #[arg(conflicts_with_all = ["against", "against_command"])]
    only: Vec<Part>,
    #[command(flatten)]
    campaign: random::Options,
    #[command(flatten)]
    against: against::Options,
    #[command(flatten)]
    format: FormatOption,
}

fn part_parser() -> impl TypedValueParser<Value = Part> {
    let help = |part: Part| match part {
        Part::Typing => "acceptance, errors and types",
        Part::Terms => "the System F that each engine builds",
        Part::Checking => "the verdicts of the System F checkers",
        Part::Derivations => "the reference engine's derivations, against the spec",
        Part::Outcomes => "what the bindings evaluate to",
    };
    let named = |name: String| Part::ALL.into_iter().find(|part| part.name() == name);
    PossibleValuesParser::new(
        Part::ALL.map(|part| PossibleValue::new(part.name()).help(help(part))),
    )
    .map(move |name| named(name).expect("it is one of the possible values"))
}

pub fn execute(
    arguments: Arguments,
    console: &mut Console,
    limits: &Limits,
) -> Result<Status, Failure> {
    serve_if_worker(&Optimized);
    let Arguments { files, random, only, campaign, against, format: FormatOption { format } } =
        arguments;
    let only = (!only.is_empty()).then(|| Parts::of(&only));
    match (against.judge()?, random) {
        (None, Some(programs)) => {
            random::execute(programs, &campaign, only, format, console, limits)
        }
        (None, None) => files::execute(&files, only, format, console, limits),
        (Some(judge), Some(programs)) => {
            against::on_random(&judge, programs, &campaign, format, console, limits)
        }
        (Some(judge), None) => against::on_files(&judge, &files, format, console, limits),
    }
}

/// Each is this command again, which finds from its environment that it is a worker.
fn workers(limits: Limits) -> Workers {
    Workers::new(&["diff", "-"], limits)
}

fn no_worker(cause: io::Error) -> Failure {
    Failure::Usage(format!("cannot run a worker process: {cause}"))
}

/// The last line of a report on several files.
fn tally<'a, A: 'a, F: 'a>(files: impl IntoIterator<Item = &'a File<A, F>>) -> String {
    let (mut agree, mut differ, mut inconclusive) = (0, 0, 0);
    for file in files {
        match file.verdict {
            Verdict::Agree { .. } => agree += 1,
            Verdict::Differ { .. } => differ += 1,
            Verdict::Failed(json::Failure::Limit { .. }) => inconclusive += 1,
            Verdict::Failed(_) => {}
        }
    }
    format!("{agree} agree, {differ} differ, {inconclusive} inconclusive")
}
