//! `mplc generate`.

mod suite;

use std::io::Write;
use std::path::PathBuf;

use mplc_harness::generate::{self, Dialect};
use mplc_spec::Flavour;
use mplc_syntax::Limits;

use super::console::Console;
use super::failure::{Failure, Status, announce};
use super::options::{Format, FormatOption, GeneratorOptions};
use crate::json::generate as json;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  mplc generate --seed 7 | mplc compare -
  mplc generate --bare --count 500 --out suite")]
pub struct Arguments {
    #[command(flatten)]
    generator: GeneratorOptions,
    /// Use only the paper's grammar and declared data: no layout, literals, tuples or prelude
    #[arg(long, conflicts_with = "kernel")]
    bare: bool,
    /// Which of the seed's programs, as `diff --random` numbers them
    #[arg(long, default_value_t = 0, conflicts_with = "count")]
    index: u64,
    /// Write a test suite of this many programs, with their verdicts and types in every flavour
    #[arg(long, value_name = "N", requires = "out", value_parser = clap::value_parser!(u32).range(1..))]
    count: Option<u32>,
    /// Where to write the suite: a new folder, or an empty one
    #[arg(long, value_name = "FOLDER", requires = "count", conflicts_with = "index")]
    out: Option<PathBuf>,
    #[command(flatten)]
    format: FormatOption,
}

pub fn execute(
    arguments: Arguments,
    console: &mut Console,
    limits: &Limits,
) -> Result<Status, Failure> {
    let Arguments { generator, bare, index, count, out, format: FormatOption { format } } =
        arguments;
    let dialect = if bare { Dialect::Bare } else { generator.dialect() };
    if let Some((count, folder)) = count.zip(out) {
        let written = suite::write(generator.seed, dialect, count as usize, &folder, limits);
        let summary = announce(written, format, console)?;
        match format {
            Format::Text => describe(&summary, console)?,
            Format::Json => console.json(&summary)?,
        }
        return Ok(Status::Done);
    }
    let generated = generate::from_seed(generator.seed, index, dialect);
    let source = dialect.print(&generated.module);
    match format {
        Format::Text => console.write_all(source.as_bytes())?,
        Format::Json => console.json(&json::Generated {
            source: &source,
            well_typed_in: generated.well_typed_in.map(Flavour::name),
        })?,
    }
    Ok(Status::Done)
}

fn describe(summary: &json::Summary, console: &mut Console) -> std::io::Result<()> {
    let json::Summary { index, programs, accepted_by_some, flavours_differ, left_out } = summary;
    writeln!(
        console,
        "{programs} program{} listed in {index}",
        if *programs == 1 { "" } else { "s" }
    )?;
    writeln!(console, "  accepted by some flavour   {accepted_by_some}")?;
    writeln!(console, "  the flavours differ        {flavours_differ}")?;
    writeln!(console, "  left out at a limit        {left_out}")
}
