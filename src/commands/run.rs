//! `mplc run`.

use std::io::Write;
use std::path::PathBuf;

use mplc_syntax::{Limit, Matching};

use super::console::Console;
use super::failure::{Failure, Status, announce};
use super::input::read_core;
use super::options::{EngineOption, FlavourOption, Format, FormatOption, LanguageOption};
use crate::engine::Engine;
use crate::error::Error;
use crate::trace::Trace;
use crate::unit::{Core, Outcome};
use crate::{diagnostics, json};

const MAIN: &str = "main";

#[derive(clap::Args)]
#[command(after_help = "Examples:
  mplc run --flavour lazy-deep examples/5-swizzle.mplc
  echo 'main = not True' | mplc run --trace -")]
pub struct Arguments {
    /// A source file, a .sysf file, or - for standard input
    file: PathBuf,
    /// First show the paper's small steps, with their rules [default: the first 1000]
    #[arg(long, value_name = "STEPS", num_args = 0..=1, require_equals = true, default_missing_value = "1000")]
    trace: Option<usize>,
    #[command(flatten)]
    language: LanguageOption,
    #[command(flatten)]
    flavour: FlavourOption,
    #[command(flatten)]
    engine: EngineOption,
    #[command(flatten)]
    format: FormatOption,
}

pub fn execute(arguments: Arguments, console: &mut Console) -> Result<Status, Failure> {
    let Arguments {
        file,
        trace,
        language,
        flavour: FlavourOption { flavour },
        engine: EngineOption { engine },
        format: FormatOption { format },
    } = arguments;
    let mut core = announce(read_core(&file, language, engine, flavour, console), format, console)?;
    let trace = trace.map(|most| Trace::of(&core, MAIN, most, console.width())).transpose();
    let trace = announce(trace.map_err(Failure::from), format, console)?;
    if let (Some(trace), Format::Text) = (&trace, format) {
        console.styled(&trace.to_text())?;
    }

    let result = match announce(core.force(engine, MAIN).map_err(Failure::from), format, console) {
        Err(failure @ Failure::Program(Error::Limit(Limit::Steps | Limit::Nesting))) => {
            let status = failure.report(console, &core.limits);
            if let Some(note) = other_order(&mut core) {
                console.aside(&format!("  = {note}\n"));
            }
            return Ok(status);
        }
        other => other?,
    };
    let outcome = result.as_ref().map_or_else(Outcome::of_failure, Outcome::clone);
    match format {
        Format::Text => writeln!(console, "{outcome}")?,
        Format::Json => console.json(&json::run::Report::new(&outcome, trace.as_ref()))?,
    }
    let Err(failure) = result else { return Ok(Status::Done) };
    let note = other_order(&mut core);
    console.diagnostics(&diagnostics::of_failure(&core, &failure, note));
    Ok(Status::NoValue)
}

/// For a run without a value, a note if it is only the paper's order of matching that denies it one.
fn other_order(core: &mut Core) -> Option<String> {
    let was_paper =
        std::mem::replace(&mut core.program.matching, Matching::Haskell) == Matching::Paper;
    let has_value = was_paper && matches!(core.run(Engine::Optimized, MAIN), Ok(Outcome::Value(_)));
    has_value.then(|| {
        "the paper's order of matching forces an argument that Haskell's would not; \
         with `--matching haskell`, `main` has a value"
            .to_owned()
    })
}
