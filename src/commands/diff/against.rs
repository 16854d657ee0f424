//! `mplc diff --against ghc` and `--against-command`.

use std::io::{self, Write};
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::{fs, thread};

use mplc_harness::judge::{
    Campaign, Comparison, Disagreement, Example, GhcVersion, Judge, JudgeError, Outcome, Report,
};
use mplc_spec::Flavour;
use mplc_syntax::Limits;

use super::{random, tally};
use crate::commands::console::Console;
use crate::commands::failure::{Failure, Status, announce, describe_limit};
use crate::commands::input::{display_name, read_unit};
use crate::commands::options::{Format, flavour_parser};
use crate::engine::Engine;
use crate::json::{self, diff::Verdict};

#[derive(clap::Args)]
#[group(skip)]
pub struct Options {
    /// Compare eager-shallow with the ghc on the path, not one engine with the other
    #[arg(long, value_name = "JUDGE", value_parser = ["ghc"])]
    #[arg(conflicts_with_all = ["against_command", "flavour", "kernel"])]
    against: Option<String>,
    /// Compare with a checker that is run as `CMD FILE` and prints as `mplc check` does
    #[arg(long, value_name = "CMD")]
    against_command: Option<String>,
    /// The flavour that CMD implements [default: lazy-shallow]
    #[arg(long, visible_alias = "flavor", value_parser = flavour_parser(), requires = "against_command")]
    flavour: Option<Flavour>,
}

impl Options {
    /// `None` if the engines are to be held against each other.
    pub fn judge(&self) -> Result<Option<Judge>, Failure> {
        let Some(command) = &self.against_command else {
            return Ok(self.against.as_ref().map(|_| Judge::Ghc));
        };
        let words = shlex::split(command).unwrap_or_default();
        let [program, arguments @ ..] = words.as_slice() else {
            let message = "--against-command needs a command, with its quotes closed";
            return Err(Failure::Usage(message.to_owned()));
        };
        let (program, arguments) = (program.clone(), arguments.to_vec());
        Ok(Some(Judge::Command { program, arguments, flavour: self.flavour.unwrap_or_default() }))
    }
}

impl From<JudgeError> for Failure {
    fn from(error: JudgeError) -> Failure {
        Failure::Usage(error.to_string())
    }
}

/// Ends at the first file that the judge fails on, unless it is able to go on.
pub fn on_files(
    judge: &Judge,
    paths: &[PathBuf],
    format: Format,
    console: &mut Console,
    limits: &Limits,
) -> Result<Status, Failure> {
    let started = Comparison::start(judge, Engine::Optimized.implementation(), *limits);
    let mut comparison = announce(started.map_err(Failure::from), format, console)?;
    let mut status = Status::Done;
    let mut reports = Vec::new();
    for path in paths {
        let name = display_name(path);
        let failed = |error: JudgeError| Failure::Usage(format!("on {name}, {error}"));
        let compared = match read_unit(path, console.settings, limits)
            .map(|it| comparison.compare(&it.source.text))
        {
            Ok(Err(error @ (JudgeError::Refusal(_) | JudgeError::Crash(_)))) => Err(failed(error)),
            Ok(compared) => Ok(announce(compared.map_err(failed), format, console)?),
            Err(failure) => Err(failure),
        };
        let (file_status, verdict) = match compared {
            Ok(outcome) => {
                if format == Format::Text {
                    write_outcome(&name, judge, &outcome, console, limits)?;
                }
                conclude(&outcome, limits)
            }
            Err(failure) => {
                (failure.report(console, limits), Verdict::Failed(failure.to_json(limits)))
            }
        };
        status = status.worst(file_status);
        reports.push(json::diff::File { verdict, file: name });
    }
    match format {
        Format::Json => {
            console.json(&json::judge::Files { flavour: judge.flavour().name(), files: reports })?
        }
        Format::Text if paths.len() > 1 => writeln!(console, "{}", tally(&reports))?,
        Format::Text => {}
    }
    Ok(status)
}

fn write_outcome(
    name: &str,
    judge: &Judge,
    outcome: &Outcome,
    console: &mut Console,
    limits: &Limits,
) -> io::Result<()> {
    match outcome {
        Outcome::Agree { accepted } => {
            let both = if *accepted { "accepted, with the same types" } else { "rejected" };
            writeln!(console, "{name}: mplc and {} agree; {both}", judge.name())
        }
        Outcome::Inconclusive(limit) => {
            writeln!(console, "{name}: inconclusive; {}", describe_limit(*limit, limits))
        }
        Outcome::Differ(disagreement) => {
            writeln!(console, "{name}: {}", disagreement.heading(judge))?;
            write_evidence(disagreement, console)
        }
    }
}

fn write_evidence(disagreement: &Disagreement, console: &mut Console) -> io::Result<()> {
    console.diff(&disagreement.evidence)?;
    disagreement.causes.iter().try_for_each(|difference| {
        let (name, cause) = difference.words();
        writeln!(console, "  This is the known difference {name}: {cause}.")
    })
}

fn conclude(outcome: &Outcome, limits: &Limits) -> (Status, Verdict<bool, json::judge::Finding>) {
    match outcome {
        Outcome::Agree { accepted } => (Status::Done, Verdict::Agree { accepted: *accepted }),
        Outcome::Inconclusive(limit) => {
            (Status::Limit, Verdict::Failed(limits.cause(*limit).into()))
        }
        Outcome::Differ(it) => (Status::Disagreement, Verdict::Differ { finding: it.into() }),
    }
}

pub fn on_random(
    judge: &Judge,
    programs: u64,
    options: &random::Options,
    format: Format,
    console: &mut Console,
    limits: &Limits,
) -> Result<Status, Failure> {
    let seed = options.generator.seed;
    let dialect = match judge {
        Judge::Ghc => GhcVersion::on_path().map(GhcVersion::dialect).map_err(Failure::from),
        _ => Ok(options.generator.dialect()),
    };
    let campaign = Campaign {
        judge,
        engine: Engine::Optimized.implementation(),
        limits: random::campaign_limits(limits),
        seed,
        programs,
        dialect: announce(dialect, format, console)?,
        threads: options.threads.or(thread::available_parallelism().ok()).map_or(1, NonZero::get),
    };
    let bar = random::progress_bar(programs);
    let report = campaign.run(|| bar.inc(1));
    bar.finish_and_clear();
    let report = announce(report.map_err(Failure::from), format, console)?;

    let folder = &options.save_to;
    let saved = report.example.as_ref().map(|example| save(example, seed, folder)).transpose();
    let saved = saved.unwrap_or_else(|cause| {
        console.error(format_args!("cannot save in {}: {cause}", folder.display()));
        None
    });
    match format {
        Format::Text => write_report(&campaign, &report, saved, console)?,
        Format::Json => console.json(&json::judge::Campaign::new(&campaign, &report, saved))?,
    }
    Ok(if report.example.is_some() {
        Status::Disagreement
    } else if report.crashes > 0 && report.crashes + report.inconclusive == programs {
        console.error("ghc crashes on every program that it was given");
        Status::Usage
    } else if report.inconclusive == programs {
        console.error("every program reached a limit, so nothing was compared");
        Status::Limit
    } else {
        Status::Done
    })
}

fn save(example: &Example, seed: u64, folder: &Path) -> io::Result<String> {
    let path = folder.join(format!("disagreement-{seed}-{}.hs", example.index));
    fs::create_dir_all(folder)?;
    fs::write(&path, &example.source)?;
    Ok(path.display().to_string())
}

fn write_report(
    campaign: &Campaign,
    report: &Report,
    saved: Option<String>,
    console: &mut Console,
) -> io::Result<()> {
    let Campaign { judge, seed, programs, .. } = *campaign;
    if let Some(Example { index, source, disagreement }) = &report.example {
        let heading = disagreement.heading(judge);
        writeln!(console, "Program {index} of seed {seed}, shrunk: {heading}.\n")?;
        source.lines().try_for_each(|line| writeln!(console, "    {line}"))?;
        writeln!(console)?;
        write_evidence(disagreement, console)?;
        saved.iter().try_for_each(|path| writeln!(console, "\nSaved as {path}"))?;
        writeln!(console)?;
    }
    let (name, agreed) = (judge.name(), report.both_accept + report.both_reject);
    writeln!(console, "{programs} programs from seed {seed}: mplc and {name} agree on {agreed}")?;
    let mut row = |title: &str, count: u64| {
        writeln!(console, "  {title:44}{count} ({:.1}%)", 100.0 * count as f64 / programs as f64)
    };
    row("both accept, with the same types", report.both_accept)?;
    row("both reject", report.both_reject)?;
    for (difference, &count) in &report.known {
        row(&format!("known difference {}", difference.words().0), count)?;
    }
    if let Judge::Ghc = judge {
        row("ghc crashes", report.crashes)?;
    }
    row("other disagreements", report.unexplained.len() as u64)?;
    row("inconclusive at a limit", report.inconclusive)
}
