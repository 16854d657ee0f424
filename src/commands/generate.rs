//! `mplc generate`.

use std::io::Write;

use mplc_harness::differential::SOURCE_WIDTH;
use mplc_harness::generate;
use mplc_spec::Flavour;
use mplc_syntax::print::print_module;

use super::console::Console;
use super::failure::{Failure, Status};
use super::options::{Format, FormatOption, GeneratorOptions};
use crate::json;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  mplc generate --seed 7 | mplc compare -")]
pub struct Arguments {
    #[command(flatten)]
    generator: GeneratorOptions,
    /// Which of the seed's programs, as `diff --random` numbers them
    #[arg(long, default_value_t = 0)]
    index: u64,
    #[command(flatten)]
    format: FormatOption,
}

pub fn execute(arguments: Arguments, console: &mut Console) -> Result<Status, Failure> {
    let Arguments { generator, index, format: FormatOption { format } } = arguments;
    let generated = generate::from_seed(generator.seed, index, generator.dialect());
    let source = print_module(&generated.module, SOURCE_WIDTH);
    match format {
        Format::Text => console.write_all(source.as_bytes())?,
        Format::Json => console.json(&json::diff::Generated {
            source: &source,
            well_typed_in: generated.well_typed_in.map(Flavour::name),
        })?,
    }
    Ok(Status::Done)
}
