//! `mplc diff FILE…`.

use std::io::Write;
use std::path::{Path, PathBuf};

use mplc_harness::differential::{Agreement, Finding, Pair, Parts, Plan, fuzzing_limits};
use mplc_spec::Flavour;
use mplc_syntax::{Limit, Limits};

use super::aspects::Aspects;
use super::{no_worker, tally, workers};
use crate::commands::console::Console;
use crate::commands::failure::{Failure, Status, describe_limit};
use crate::commands::input::{display_name, read_unit};
use crate::commands::options::Format;
use crate::diagnostics;
use crate::json;

/// A longer program is not repeated in a report.
const MOST_LINES_SHOWN: usize = 40;

enum Verdict {
    NoDifference {
        accepted_by: Vec<&'static str>,
        /// The limit that left an aspect or a binding wholly uncompared.
        inconclusive: Option<Limit>,
        aspects: Option<Aspects>,
    },
    Differ {
        finding: Finding,
        source: String,
    },
}

pub fn execute(
    paths: &[PathBuf],
    only: Option<Parts>,
    format: Format,
    console: &mut Console,
    limits: &Limits,
) -> Result<Status, Failure> {
    let mut status = Status::Done;
    let mut reports = Vec::new();
    for path in paths {
        let name = display_name(path);
        let mut aspects = None;
        let (file_status, verdict) = match judge(path, only, console, limits) {
            Ok(verdict) => {
                if format == Format::Text {
                    write_verdict(&name, &verdict, console, limits)?;
                } else if let Verdict::NoDifference { aspects: Some(it), .. } = &verdict {
                    aspects = Some(it.to_json(limits));
                }
                conclude(verdict, limits)
            }
            Err(failure) => (
                failure.report(console, limits),
                json::diff::Verdict::Failed(failure.to_json(limits)),
            ),
        };
        status = status.worst(file_status);
        let file = json::diff::File { verdict, file: name };
        reports.push(json::diff::Compared { file, aspects });
    }
    match format {
        Format::Json => console.json(&json::diff::Files { files: reports })?,
        Format::Text if paths.len() > 1 => {
            writeln!(console, "{}", tally(reports.iter().map(|report| &report.file)))?
        }
        Format::Text => {}
    }
    Ok(status)
}

fn judge(
    path: &Path,
    only: Option<Parts>,
    console: &mut Console,
    limits: &Limits,
) -> Result<Verdict, Failure> {
    let unit = read_unit(path, console.settings, limits)?;
    // The engines never see what has such an error, so say that it was left out.
    console.diagnostics(&diagnostics::before_typing(&unit));
    let (source, parts) = (&unit.source.text, only.unwrap_or(Parts::ALL));
    let plan = Plan { parts, matching: Some(unit.matching), ..Plan::for_file(source) };
    // Only under small limits can a loop be told from a long computation.
    let runaway = workers(fuzzing_limits()).runaway_on(source, plan).map_err(no_worker)?;
    let compare = || Pair::standard(*limits).replay(&unit.program, source, plan);
    let agreements = match runaway.map_or_else(compare, Err) {
        Ok(agreements) => agreements,
        Err(finding) => return Ok(Verdict::Differ { finding, source: source.clone() }),
    };
    let accepted = Flavour::ALL
        .into_iter()
        .zip(&agreements)
        .filter(|(_, agreement)| unit.errors.is_empty() && agreement.is_accepted());
    Ok(Verdict::NoDifference {
        accepted_by: accepted.map(|(flavour, _)| flavour.name()).collect(),
        inconclusive: agreements.iter().find_map(Agreement::inconclusive),
        aspects: Aspects::of(&agreements, parts),
    })
}

fn write_verdict(
    name: &str,
    verdict: &Verdict,
    console: &mut Console,
    limits: &Limits,
) -> Result<(), Failure> {
    match verdict {
        Verdict::NoDifference { accepted_by, inconclusive, aspects } => {
            let accepted = match accepted_by.len() {
                0 => "rejected in every flavour".to_owned(),
                4 => "accepted in every flavour".to_owned(),
                _ => format!("accepted in {}", accepted_by.join(", ")),
            };
            match *inconclusive {
                None => writeln!(console, "{name}: the engines agree; {accepted}")?,
                Some(limit) => {
                    writeln!(console, "{name}: inconclusive; {}", describe_limit(limit, limits))?
                }
            }
            if let Some(aspects) = aspects {
                let unsaid = inconclusive.map(|_| accepted.as_str());
                write!(console, "{}", aspects.to_text(unsaid, limits))?;
            }
        }
        Verdict::Differ { finding, source } if source.lines().count() <= MOST_LINES_SHOWN => {
            console.diff(&format!("{name}: {}", finding.report(source)))?
        }
        Verdict::Differ { finding, .. } => {
            console.diff(&format!("{name}: {finding}\n\n{}", finding.evidence))?
        }
    }
    Ok(())
}

fn conclude(
    verdict: Verdict,
    limits: &Limits,
) -> (Status, json::diff::Verdict<Vec<&'static str>, json::diff::Finding>) {
    match verdict {
        Verdict::NoDifference { inconclusive: Some(limit), .. } => {
            (Status::Limit, json::diff::Verdict::Failed(limits.cause(limit).into()))
        }
        Verdict::NoDifference { accepted_by, .. } => {
            (Status::Done, json::diff::Verdict::Agree { accepted: accepted_by })
        }
        Verdict::Differ { finding, .. } => {
            (Status::Disagreement, json::diff::Verdict::Differ { finding: (&finding).into() })
        }
    }
}
