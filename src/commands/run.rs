//! `mplc run`.

use std::io::Write;
use std::path::PathBuf;

use mplc_syntax::Limits;

use super::console::Console;
use super::failure::{Failure, Status, announce};
use super::input::read_core;
use super::options::{EngineOption, FlavourOption, Format, FormatOption, LanguageOption};
use crate::json;
use crate::unit::Outcome;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  mplc run --flavour lazy-deep examples/5-swizzle.mplc")]
pub struct Arguments {
    /// A source file, a .sysf file, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    language: LanguageOption,
    #[command(flatten)]
    flavour: FlavourOption,
    #[command(flatten)]
    engine: EngineOption,
    #[command(flatten)]
    format: FormatOption,
}

pub fn execute(
    arguments: Arguments,
    console: &mut Console,
    _limits: &Limits,
) -> Result<Status, Failure> {
    let Arguments {
        file,
        language,
        flavour: FlavourOption { flavour },
        engine: EngineOption { engine },
        format: FormatOption { format },
    } = arguments;
    let core = read_core(&file, language, engine, flavour, console);
    let outcome = announce(core.and_then(|core| Ok(core.run(engine, "main")?)), format, console)?;
    match format {
        Format::Text => writeln!(console, "{outcome}")?,
        Format::Json => console.json(&json::run::Outcome::from(&outcome))?,
    }
    Ok(if matches!(outcome, Outcome::Value(_)) { Status::Done } else { Status::NoValue })
}
