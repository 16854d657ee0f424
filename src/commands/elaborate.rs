//! `mplc elaborate`.

use std::io::Write;
use std::mem::ManuallyDrop;
use std::path::PathBuf;

use mplc_syntax::Limits;
use mplc_syntax::system_f::Notation;

use super::console::Console;
use super::failure::{Failure, Status, announce};
use super::input::read_core;
use super::options::{EngineOption, FlavourOption, Format, FormatOption, LanguageOption};
use crate::json;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  mplc elaborate --flavour eager-deep examples/5-swizzle.mplc
  mplc elaborate --raw --ascii program.hs > program.sysf")]
pub struct Arguments {
    /// A source file, a .sysf file, or - for standard input
    file: PathBuf,
    /// Print exactly what the rules build
    #[arg(long)]
    raw: bool,
    /// Use no Unicode syntax
    #[arg(long)]
    ascii: bool,
    /// Columns to fit [default: the terminal's, or 100]
    #[arg(long, value_name = "COLUMNS")]
    width: Option<usize>,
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
        raw,
        ascii,
        width,
        language,
        flavour,
        engine,
        format: FormatOption { format },
    } = arguments;
    let notation = Notation { raw, ascii, width: width.unwrap_or(console.width()) };
    let mut print = || {
        // The end of the process frees the terms faster than walking them would.
        let core =
            ManuallyDrop::new(read_core(&file, language, engine.engine, flavour.flavour, console)?);
        Ok(core.print(notation)?)
    };
    let text = announce(print(), format, console)?;
    match format {
        Format::Text => console.write_all(text.as_bytes())?,
        Format::Json => console.json(&json::check::Elaborated { program: &text })?,
    }
    Ok(Status::Done)
}
