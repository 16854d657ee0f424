//! `mplc derive`.

use std::io::Write;
use std::path::PathBuf;

use clap::ValueEnum;
use mplc_spec::Flavour;
use mplc_syntax::{Limits, Var};

use super::console::Console;
use super::failure::{Failure, Status, announce};
use super::input::{display_name, read_unit};
use super::options::{FlavourOption, Format};
use crate::diagnostics::{self, Diagnostics};
use crate::engine::Engine;
use crate::error::Error;
use crate::json;
use crate::proof::Proof;
use crate::unit::Unit;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  mplc derive --flavour eager-shallow examples/1-my-id.mplc myId
  mplc derive --format html examples/5-swizzle.mplc swizzle > swizzle.html")]
pub struct Arguments {
    /// A source file, or - for standard input
    file: PathBuf,
    /// One of its top-level bindings
    name: String,
    /// Also show what each judgement elaborates to
    #[arg(long)]
    terms: bool,
    #[command(flatten)]
    flavour: FlavourOption,
    /// The form of the result
    #[arg(long, value_enum, default_value_t)]
    format: ProofFormat,
}

#[derive(ValueEnum, Clone, Copy, Default, PartialEq, Eq)]
enum ProofFormat {
    #[default]
    Text,
    Json,
    Latex,
    Html,
}

pub fn execute(
    arguments: Arguments,
    console: &mut Console,
    limits: &Limits,
) -> Result<Status, Failure> {
    let Arguments { file, name, terms, flavour: FlavourOption { flavour }, format } = arguments;
    let derive = || {
        let unit = read_unit(&file, console.settings, limits)?;
        let bare = name.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(&name);
        match unit.top_level(bare) {
            Some(var) => prove(&unit, var, flavour),
            // A syntax error may have hidden it.
            None if !unit.errors.is_empty() => {
                Err(Error::Rejected(diagnostics::before_typing(&unit)).into())
            }
            None => {
                let file = display_name(&file);
                Err(Failure::Usage(format!("{file} has no top-level binding `{name}`")))
            }
        }
    };
    let failures = if format == ProofFormat::Json { Format::Json } else { Format::Text };
    let (proof, errors) = announce(derive(), failures, console)?;
    match format {
        ProofFormat::Text => console.styled(&proof.to_text(terms))?,
        ProofFormat::Latex => console.write_all(proof.to_latex(terms).as_bytes())?,
        ProofFormat::Html => console.write_all(proof.to_html(terms).as_bytes())?,
        ProofFormat::Json => console.json(&json::derive::Report::new(&proof, errors.as_ref()))?,
    }
    errors.map_or(Ok(Status::Done), |errors| Err(Error::Rejected(errors).into()))
}

/// The derivation of a top-level variable and, if that has failed, the errors of its file.
pub fn prove(
    unit: &Unit,
    var: Var,
    flavour: Flavour,
) -> Result<(Proof, Option<Diagnostics>), Failure> {
    let errors = || -> Result<Diagnostics, Failure> {
        Ok(diagnostics::of_unit(unit, &unit.check(Engine::Reference, flavour)?, flavour))
    };
    let Some(proof) = Proof::of(unit, var, flavour)? else {
        return Err(Error::Rejected(errors()?).into());
    };
    let errors = proof.has_failed().then(errors).transpose()?;
    Ok((proof, errors))
}
