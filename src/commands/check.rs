//! `mplc check`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use mplc_syntax::data::DataTypes;
use mplc_syntax::print::{Printed, TypePrinter};
use mplc_syntax::{Limits, Name, Type};
use unicode_width::UnicodeWidthStr;

use super::console::Console;
use super::failure::{Failure, Status};
use super::input::{display_name, hint_at_system_f, read_core, read_unit};
use super::options::{EngineOption, FlavourOption, Format, FormatOption, LanguageOption};
use crate::diagnostics;
use crate::error::Error;
use crate::json::check as json;
use crate::listing::Listing;
use crate::unit::prefix_form;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  mplc check examples/1-my-id.mplc
  mplc check --flavour eager-shallow --format json Main.hs")]
pub struct Arguments {
    /// Source files, .sysf files, or - for standard input
    #[arg(required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    language: LanguageOption,
    #[command(flatten)]
    flavour: FlavourOption,
    #[command(flatten)]
    engine: EngineOption,
    #[command(flatten)]
    format: FormatOption,
}

/// The types that were found in a file, even beside errors.
#[derive(Default)]
struct Checked {
    /// In source order.
    bindings: Vec<(Name, Type)>,
    data: Arc<DataTypes>,
    failure: Option<Failure>,
}

pub fn execute(
    arguments: Arguments,
    console: &mut Console,
    limits: &Limits,
) -> Result<Status, Failure> {
    let mut status = Status::Done;
    let mut reports = Vec::new();
    let width = console.terminal_width();
    for (position, path) in arguments.files.iter().enumerate() {
        let Checked { bindings, data, failure } = check(path, &arguments, console)
            .unwrap_or_else(|failure| Checked { failure: Some(failure), ..Checked::default() });
        let mut listing = Listing::new(&data, limits);
        let mut entries = Vec::new();
        if arguments.files.len() > 1 && arguments.format.format == Format::Text {
            writeln!(console, "-- {}", display_name(path))?;
        }
        for (name, ty) in &bindings {
            let printed = listing.print(ty);
            match arguments.format.format {
                Format::Text => match width.filter(|&width| overflows(*name, printed, width)) {
                    Some(width) => write_folded(console, *name, ty, &data, width)?,
                    None => write_binding(console, *name, printed)?,
                },
                Format::Json => entries.push(json::Binding {
                    name: name.as_str(),
                    r#type: printed.text.clone(),
                    cut: printed.is_cut,
                }),
            }
        }
        let failure = failure.or(listing.finish().err().map(Failure::from));
        if let Some(failure) = &failure {
            status = status.worst(failure.report(console, limits));
        }
        if arguments.format.format == Format::Json {
            let verdict = failure.map_or(json::Verdict::Accepted, |failure| {
                json::Verdict::Failed(failure.to_json(limits))
            });
            reports.push(json::File { verdict, file: display_name(path), bindings: entries });
        }
        if position + 1 == arguments.files.len() {
            // The process is about to end, which frees the types faster than walking them would.
            std::mem::forget(bindings);
        }
    }
    if arguments.format.format == Format::Json {
        console
            .json(&json::Report { flavour: arguments.flavour.flavour.name(), files: reports })?;
    }
    Ok(status)
}

fn check(path: &Path, arguments: &Arguments, console: &mut Console) -> Result<Checked, Failure> {
    let (engine, flavour) = (arguments.engine.engine, arguments.flavour.flavour);
    if arguments.language.is_system_f(path) {
        let core = read_core(path, arguments.language, engine, flavour, console)?;
        let bindings =
            core.bindings().filter_map(|binding| Some((binding.var.name?, binding.ty.clone())));
        let data = Arc::clone(&core.program.data);
        return Ok(Checked { bindings: bindings.collect(), data, failure: None });
    }
    let unit = read_unit(path, console.settings, &console.limits)?;
    let typing = unit.check(engine, flavour)?;
    let failure = (!unit.is_accepted(&typing))
        .then(|| Error::Rejected(diagnostics::of_unit(&unit, &typing, flavour)).into());
    if failure.is_some() {
        hint_at_system_f(path, &unit, engine, console);
    }
    let bindings = unit.types(&typing).map(|(name, ty)| (name, ty.clone())).collect();
    Ok(Checked { bindings, data: Arc::clone(&unit.program.data), failure })
}

fn write_binding(console: &mut Console, name: Name, ty: &Printed) -> io::Result<()> {
    let note = if ty.is_cut { "  -- cut short: too large to print" } else { "" };
    [&*prefix_form(name), " :: ", &ty.text, note, "\n"]
        .iter()
        .try_for_each(|part| console.write_all(part.as_bytes()))
}

fn overflows(name: Name, ty: &Printed, width: usize) -> bool {
    !ty.is_cut && prefix_form(name).width() + " :: ".len() + ty.text.width() > width
}

/// For a terminal: the name on a line of its own, and the type broken at its arrows.
fn write_folded(
    console: &mut Console,
    name: Name,
    ty: &Type,
    data: &DataTypes,
    width: usize,
) -> io::Result<()> {
    const LEAD: &str = "  :: ";
    let folded = TypePrinter::new(usize::MAX).in_file(data).within(LEAD.len(), width).print(ty);
    writeln!(console, "{}\n{LEAD}{}", prefix_form(name), folded.text)
}
