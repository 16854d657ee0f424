//! `mplc elaborate`.

use std::io::Write;
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use mplc_syntax::system_f::{Listing, Notation, print_listing};
use mplc_syntax::{Limits, Name};

use super::console::Console;
use super::failure::{Failure, Status, announce};
use super::input::{display_name, read_core};
use super::options::{EngineOption, FlavourOption, Format, FormatOption, LanguageOption};
use crate::json;
use crate::unit::Core;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  mplc elaborate --flavour eager-deep examples/5-swizzle.mplc
  mplc elaborate examples/2-my-pair.mplc myPair
  mplc elaborate --raw --ascii program.hs > program.sysf")]
pub struct Arguments {
    /// A source file, a .sysf file, or - for standard input
    file: PathBuf,
    /// Print only the definitions of these top-level variables
    #[arg(value_name = "NAME")]
    names: Vec<String>,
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
    limits: &Limits,
) -> Result<Status, Failure> {
    let Arguments {
        file,
        names,
        raw,
        ascii,
        width,
        language,
        flavour,
        engine,
        format: FormatOption { format },
    } = arguments;
    let notation = Notation { raw, ascii, width: width.unwrap_or(console.width()) };
    let colour = format == Format::Text && console.has_colour();
    let mut print = || {
        // The end of the process frees the terms faster than walking them would.
        let core =
            ManuallyDrop::new(read_core(&file, language, engine.engine, flavour.flavour, console)?);
        let names = names.iter().map(|name| defined(name, &core, &file));
        let names = &names.collect::<Result<Vec<Name>, Failure>>()?;
        Ok(print_listing(&core.program, notation, Listing { names, colour }, limits)?)
    };
    let text = announce(print(), format, console)?;
    match format {
        Format::Text => console.write_all(text.as_bytes())?,
        Format::Json => console.json(&json::check::Elaborated { program: &text })?,
    }
    Ok(Status::Done)
}

/// The top-level variable that an argument names. An operator may have its parentheses.
fn defined(written: &str, core: &Core, file: &Path) -> Result<Name, Failure> {
    let bare = written.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let name = Name::new(bare.unwrap_or(written));
    if core.bindings().any(|binding| binding.var.name == Some(name)) {
        return Ok(name);
    }
    let near: Vec<String> =
        core.program.names_near(name).iter().map(|it| format!("`{it}`")).collect();
    let mut message = format!("{} has no top-level binding `{name}`", display_name(file));
    if !near.is_empty() {
        message += &format!("; did you mean {}?", near.join(" or "));
    }
    Err(Failure::Usage(message))
}
