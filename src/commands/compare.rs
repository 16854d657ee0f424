//! `mplc compare`.

use std::path::PathBuf;

use mplc_harness::differential::line_diff;
use mplc_spec::Flavour;
use mplc_syntax::Limits;
use mplc_syntax::system_f::Notation;

use super::console::Console;
use super::failure::{Failure, Status, announce};
use super::input::read_unit;
use super::options::{EngineOption, Format, FormatOption, flavour_parser};
use crate::comparison::Comparison;
use crate::diagnostics;
use crate::engine::Engine;
use crate::json;
use crate::unit::Unit;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  mplc compare examples/2-my-pair.mplc
  mplc compare --core eager-deep lazy-shallow examples/2-my-pair.mplc")]
pub struct Arguments {
    /// A source file, or - for standard input
    file: PathBuf,
    /// Show how the System F of two flavours differs
    #[arg(long, num_args = 2, value_names = ["FROM", "TO"], value_parser = flavour_parser(), action = clap::ArgAction::Set)]
    core: Option<Vec<Flavour>>,
    #[command(flatten)]
    engine: EngineOption,
    #[command(flatten)]
    format: FormatOption,
}

pub fn execute(
    arguments: Arguments,
    console: &mut Console,
    limits: &Limits,
) -> Result<Status, Failure> {
    let Arguments { file, core, engine: EngineOption { engine }, format: FormatOption { format } } =
        arguments;
    let unit = announce(read_unit(&file, console.settings, limits), format, console)?;
    if let Some(&[from, to]) = core.as_deref() {
        return compare_core(&unit, [from, to], engine, format, console);
    }
    let comparison =
        announce(Comparison::of(&unit, engine, "main").map_err(Failure::from), format, console)?;
    let errors = diagnostics::before_typing(&unit);
    match format {
        Format::Text => {
            console.styled(&comparison.table(console.terminal_width().unwrap_or(usize::MAX)))?
        }
        Format::Json => console.json(&json::compare::Report::new(&comparison, &errors))?,
    }
    console.diagnostics(&errors);
    match comparison.limit {
        Some(limit) => Err(limit.into()),
        None if errors.has_syntax_error() => Ok(Status::Rejected),
        None => Ok(Status::Done),
    }
}

fn compare_core(
    unit: &Unit,
    [from, to]: [Flavour; 2],
    engine: Engine,
    format: Format,
    console: &mut Console,
) -> Result<Status, Failure> {
    let notation = Notation { raw: false, ascii: false, width: console.width().saturating_sub(1) };
    let print = |flavour: Flavour| -> Result<String, Failure> {
        Ok(unit.elaborate(engine, flavour)?.print(notation)?)
    };
    let (before, after) =
        announce(print(from).and_then(|before| Ok((before, print(to)?))), format, console)?;
    let diff = line_diff([from.name(), to.name()], [&before, &after]);
    match format {
        Format::Text if before == after => {
            console.styled(&format!("{from} and {to} give the same System F\n"))?
        }
        Format::Text => console.diff(&diff)?,
        Format::Json => {
            console.json(&json::compare::CoreReport { from: &before, to: &after, diff: &diff })?
        }
    }
    Ok(Status::Done)
}
