//! `mplc diff FILE…`.

use std::io::Write;
use std::path::{Path, PathBuf};

use mplc_harness::differential::{Aspect, Finding, Pair, fuzzing_limits};
use mplc_harness::validate::validate;
use mplc_spec::Flavour;
use mplc_spec::validate::Failure as Invalid;
use mplc_syntax::{Limit, Limits};

use super::{no_worker, tally, workers};
use crate::commands::console::Console;
use crate::commands::failure::{Failure, Status, describe_limit};
use crate::commands::input::{display_name, read_unit};
use crate::commands::options::Format;
use crate::diagnostics;
use crate::json;
use crate::source::Position;
use crate::unit::Unit;

/// A longer program is not repeated in a report.
const MOST_LINES_SHOWN: usize = 40;

enum Verdict {
    Agree { accepted_by: Vec<Flavour> },
    Inconclusive(Limit),
    Differ { finding: Finding, source: String },
}

pub fn execute(
    paths: &[PathBuf],
    format: Format,
    console: &mut Console,
    limits: &Limits,
) -> Result<Status, Failure> {
    let mut status = Status::Done;
    let mut reports = Vec::new();
    for path in paths {
        let name = display_name(path);
        let (file_status, verdict) = match judge(path, console, limits) {
            Ok(verdict) => {
                if format == Format::Text {
                    write_verdict(&name, &verdict, console, limits)?;
                }
                conclude(&verdict, limits)
            }
            Err(failure) => (
                failure.report(console, limits),
                json::diff::Verdict::Failed(failure.to_json(limits)),
            ),
        };
        status = status.worst(file_status);
        reports.push(json::diff::File { verdict, file: name });
    }
    match format {
        Format::Json => console.json(&json::diff::Files { files: reports })?,
        Format::Text if paths.len() > 1 => writeln!(console, "{}", tally(&reports))?,
        Format::Text => {}
    }
    Ok(status)
}

fn judge(path: &Path, console: &mut Console, limits: &Limits) -> Result<Verdict, Failure> {
    let unit = read_unit(path, console.settings, limits)?;
    // The engines never see what has such an error, so say that it was left out.
    console.diagnostics(&diagnostics::before_typing(&unit));
    // Only under small limits can a loop be told from a long computation.
    let runaway = workers(fuzzing_limits()).runaway_on(&unit.source.text).map_err(no_worker)?;
    if let Some(finding) = runaway {
        return Ok(Verdict::Differ { finding, source: unit.source.text.clone() });
    }
    let agreements = match Pair::standard(*limits).replay(&unit.program, &unit.source.text) {
        Ok(agreements) => agreements,
        Err(finding) => return Ok(Verdict::Differ { finding, source: unit.source.text.clone() }),
    };
    let mut reached = agreements.iter().find_map(|agreement| agreement.inconclusive);
    for flavour in Flavour::ALL {
        match validate(&unit.program, flavour, limits) {
            Ok(()) => {}
            Err(Invalid::Limit(limit)) => reached = reached.or(Some(limit)),
            Err(refusal) => {
                let finding = refused(&refusal, flavour, &unit);
                return Ok(Verdict::Differ { finding, source: unit.source.text.clone() });
            }
        }
    }
    if let Some(limit) = reached {
        return Ok(Verdict::Inconclusive(limit));
    }
    let accepted = Flavour::ALL
        .into_iter()
        .zip(&agreements)
        .filter(|(_, agreement)| unit.errors.is_empty() && agreement.is_accepted());
    Ok(Verdict::Agree { accepted_by: accepted.map(|(flavour, _)| flavour).collect() })
}

fn refused(invalid: &Invalid, flavour: Flavour, unit: &Unit) -> Finding {
    let place = match invalid {
        Invalid::Refused(refusal) if let Some(span) = refusal.span => {
            let Position { line, column } = unit.source.position(span.start);
            format!("at {line}:{column}, ")
        }
        _ => String::new(),
    };
    Finding { flavour, aspect: Aspect::Derivation, evidence: format!("{place}{invalid}\n") }
}

fn names(flavours: &[Flavour]) -> Vec<&'static str> {
    flavours.iter().map(|flavour| flavour.name()).collect()
}

fn write_verdict(
    name: &str,
    verdict: &Verdict,
    console: &mut Console,
    limits: &Limits,
) -> Result<(), Failure> {
    match verdict {
        Verdict::Agree { accepted_by } => {
            let accepted = match accepted_by.len() {
                0 => "rejected in every flavour".to_owned(),
                4 => "accepted in every flavour".to_owned(),
                _ => format!("accepted in {}", names(accepted_by).join(", ")),
            };
            writeln!(console, "{name}: the engines agree; {accepted}")?;
        }
        Verdict::Inconclusive(limit) => {
            writeln!(console, "{name}: inconclusive; {}", describe_limit(*limit, limits))?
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
    verdict: &Verdict,
    limits: &Limits,
) -> (Status, json::diff::Verdict<Vec<&'static str>, json::diff::Finding>) {
    match verdict {
        Verdict::Agree { accepted_by } => {
            (Status::Done, json::diff::Verdict::Agree { accepted: names(accepted_by) })
        }
        Verdict::Inconclusive(limit) => {
            (Status::Limit, json::diff::Verdict::Failed(limits.cause(*limit).into()))
        }
        Verdict::Differ { finding, .. } => {
            (Status::Disagreement, json::diff::Verdict::Differ { finding: finding.into() })
        }
    }
}
