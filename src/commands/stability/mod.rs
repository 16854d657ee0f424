//! `mplc stability`.

mod change;
mod file;
mod table;
mod typeset;

use std::io::Write;
use std::path::PathBuf;

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use indicatif::ProgressBar;
use mplc_spec::Flavour;
use mplc_stability::{Property, Search, Substitution};
use mplc_syntax::Limits;

use super::console::Console;
use super::failure::{Failure, Status, announce};
use super::options::{Format, flavour_parser};
use crate::error::Error;
use crate::json;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  mplc stability
  mplc stability --property 1,2 --substitution textual
  mplc stability examples/7-unit-id.mplc")]
pub struct Arguments {
    /// A source file, or - for standard input. Without one, search for the paper's Table 2
    #[arg(conflicts_with_all = ["property", "seed", "trials"])]
    file: Option<PathBuf>,
    /// Only these rows of the table
    #[arg(long, value_delimiter = ',', value_parser = one_of(Property::ALL, Property::number))]
    property: Vec<Property>,
    /// Only these flavours
    #[arg(long, visible_alias = "flavor", value_delimiter = ',', value_parser = flavour_parser())]
    flavour: Vec<Flavour>,
    /// Chooses the programs that are tried
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Programs that meet the premises, for each cell
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = clap::value_parser!(u64).range(1..))]
    trials: u64,
    /// What inlining puts for a lone variable: the head `(| e |)`, or the text `e`
    #[arg(long, default_value = "head")]
    #[arg(value_parser = one_of([Substitution::Head, Substitution::Textual], Substitution::name))]
    substitution: Substitution,
    /// The form of the result; markdown and latex are for the table
    #[arg(long, value_enum, default_value_t)]
    format: Layout,
}

#[derive(ValueEnum, Clone, Copy, Default, PartialEq, Eq)]
enum Layout {
    #[default]
    Text,
    Json,
    Markdown,
    Latex,
}

/// Parses the name of one of the options.
fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    options: [T; N],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(options.map(name)).try_map(move |given: String| {
        options.into_iter().find(|option| name(*option) == given).ok_or("not a possible value")
    })
}

/// Those of `all` that were asked for, in its order. To ask for none is to ask for all.
fn selected<T: Copy + PartialEq>(all: &[T], asked: &[T]) -> Vec<T> {
    all.iter().copied().filter(|each| asked.is_empty() || asked.contains(each)).collect()
}

pub fn execute(
    arguments: Arguments,
    console: &mut Console,
    limits: &Limits,
) -> Result<Status, Failure> {
    let Arguments { file, property, flavour, seed, trials, substitution, format: layout } =
        arguments;
    let flavours = selected(&Flavour::ALL, &flavour);
    let format = if layout == Layout::Json { Format::Json } else { Format::Text };
    if let Some(path) = file {
        if let Layout::Markdown | Layout::Latex = layout {
            return Err(Failure::Usage("the report on a file comes as text or json".to_owned()));
        }
        return file::execute(&path, &flavours, substitution, format, console, limits);
    }

    let matching = console.settings.matching.unwrap_or_default();
    let search = Search { seed, trials, matching, substitution };
    let wanted: Vec<_> = (selected(&Property::ALL, &property).into_iter())
        .flat_map(|property| flavours.iter().map(move |flavour| (property, *flavour)))
        .collect();
    let bar = ProgressBar::new(wanted.len() as u64);
    let found = search.table(&wanted, || bar.inc(1));
    bar.finish_and_clear();
    let cells = announce(found.map_err(internal), format, console)?;
    let rows: Vec<_> = cells.chunks(flavours.len()).collect();
    match layout {
        Layout::Text => console.styled(&table::text(&rows))?,
        Layout::Json => console.json(&json::stability::Table::new(&cells, &search))?,
        Layout::Markdown => write!(console, "{}", typeset::markdown(&rows))?,
        Layout::Latex => write!(console, "{}", typeset::latex(&rows))?,
    }
    Ok(Status::Done)
}

fn internal(broken: impl ToString) -> Failure {
    Failure::Program(Error::Internal(broken.to_string()))
}
