//! `mplc diff --random`.

use std::io::{self, Write};
use std::num::NonZero;
use std::path::PathBuf;

use indicatif::{ProgressBar, ProgressStyle};
use mplc_harness::campaign::{Campaign, Report, Saved, Summary};
use mplc_harness::differential::{Part, Parts, Plan, fuzzing_limits};
use mplc_spec::error::TypeErrorKind;
use mplc_spec::{Flavour, Rule};
use mplc_syntax::Limits;

use super::{no_worker, workers};
use crate::commands::console::Console;
use crate::commands::failure::{Failure, Status};
use crate::commands::options::{Format, GeneratorOptions};
use crate::json::diff::{self as json, Reach, Shrunk, Sizes};

#[derive(clap::Args)]
#[group(id = "campaign", multiple = true, conflicts_with = "files")]
pub struct Options {
    #[command(flatten)]
    pub generator: GeneratorOptions,
    /// Threads to use [default: one a core]
    #[arg(long, short = 'j', visible_alias = "jobs", value_name = "N")]
    pub threads: Option<NonZero<usize>>,
    /// Where to save a finding
    #[arg(long, value_name = "FOLDER", default_value = ".")]
    pub save_to: PathBuf,
}

/// Shown on a terminal only.
pub fn progress_bar(programs: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} programs, {eta} left")
        .expect("the template is well formed");
    ProgressBar::new(programs).with_style(style)
}

/// Generated programs get smaller limits than files, except where a flag says otherwise.
pub fn campaign_limits(asked: &Limits) -> Limits {
    fn choose<T: PartialEq>(asked: T, default: T, small: T) -> T {
        if asked == default { small } else { asked }
    }
    let (default, mut limits) = (Limits::default(), fuzzing_limits());
    limits.nesting = choose(asked.wanted_nesting(), default.nesting, limits.nesting);
    limits.type_size = choose(asked.type_size, default.type_size, limits.type_size);
    limits.printed_size = choose(asked.printed_size, default.printed_size, limits.printed_size);
    limits.steps = choose(asked.steps, default.steps, limits.steps);
    limits.fit_to_stacks(1)
}

pub fn execute(
    programs: u64,
    options: &Options,
    only: Option<Parts>,
    format: Format,
    console: &mut Console,
    limits: &Limits,
) -> Result<Status, Failure> {
    let seed = options.generator.seed;
    let parts = only.unwrap_or(Plan::GENERATED.parts);
    let is_skipped = |part: &Part| Plan::GENERATED.parts.contains(*part) && !parts.contains(*part);
    let skipped: Vec<&str> = Part::ALL.into_iter().filter(is_skipped).map(Part::name).collect();
    let campaign = Campaign {
        seed,
        programs,
        dialect: options.generator.dialect(),
        plan: Plan { parts, matching: console.settings.matching, ..Plan::GENERATED },
        threads: options.threads.map(NonZero::get),
    };
    let bar = progress_bar(programs);
    let Report { summary, finding } = campaign
        .run(&workers(campaign_limits(limits)), &options.save_to, |done| bar.set_position(done))
        .map_err(no_worker)?;
    bar.finish_and_clear();

    let rules = Reach::of_rules(&summary);
    let mut shrunk = None;
    let status = match &finding {
        Some(_) => Status::Disagreement,
        None if summary.inconclusive == summary.programs => Status::Limit,
        None => Status::Done,
    };
    if let Some((index, Saved { reproducer, path })) = &finding {
        let saved = match path {
            Ok(path) => Some(path.display().to_string()),
            Err(cause) => {
                console
                    .error(format_args!("cannot save in {}: {cause}", options.save_to.display()));
                None
            }
        };
        if format == Format::Text {
            console.diff(&format!("Program {index} of seed {seed}, shrunk. {reproducer}"))?;
            saved
                .iter()
                .try_for_each(|path| writeln!(console, "\nReplay it with: mplc diff {path}\n"))?;
        }
        let finding = (&reproducer.finding).into();
        shrunk = Some(Shrunk { finding, index: *index, source: &reproducer.source, saved });
    }
    match format {
        Format::Text => write_summary(&summary, &rules, seed, &skipped, console)?,
        Format::Json => console.json(&to_json(&summary, rules, seed, skipped, shrunk))?,
    }
    if status == Status::Limit {
        console.error("every program reached a limit, so nothing was compared to the end");
    }
    Ok(status)
}

impl Reach {
    fn of<T>(
        all: impl IntoIterator<Item = T>,
        is_reached: impl Fn(&T) -> bool,
        name: impl Fn(&T) -> String,
    ) -> Reach {
        let (reached, missed): (Vec<T>, Vec<T>) = all.into_iter().partition(is_reached);
        Reach {
            reached: reached.iter().map(&name).collect(),
            missed: missed.iter().map(&name).collect(),
        }
    }

    fn of_rules(summary: &Summary) -> Reach {
        let derivable = Rule::ALL.iter().copied().filter(|rule| !rule.is_auxiliary());
        Reach::of(derivable, |rule| summary.rules.contains(rule), Rule::to_string)
    }

    fn of_error_kinds(summary: &Summary) -> Reach {
        Reach::of(
            TypeErrorKind::ALL,
            |kind| summary.error_kinds.contains(kind),
            |kind| format!("{kind:?}"),
        )
    }

    fn to_text(&self) -> String {
        match (self.reached.len(), self.missed.len()) {
            (reached, 0) => format!("all {reached}"),
            (reached, missed) => {
                format!("{reached} of {}; missed {}", reached + missed, self.missed.join(", "))
            }
        }
    }
}

fn write_summary(
    summary: &Summary,
    rules: &Reach,
    seed: u64,
    skipped: &[&str],
    console: &mut Console,
) -> io::Result<()> {
    let Some([least, median, most]) = summary.sizes() else { return Ok(()) };
    let share = |count: u64| format!("{:.1}%", 100.0 * count as f64 / summary.programs as f64);
    let agreed = summary.programs - summary.inconclusive;
    writeln!(
        console,
        "{} programs from seed {seed}: the engines agree on {agreed}; {} inconclusive at a limit",
        summary.programs, summary.inconclusive
    )?;
    let mut row = |title: &str, value: String| writeln!(console, "  {title:28}{value}");
    if !skipped.is_empty() {
        row("skipped", skipped.join(", "))?;
    }
    for (flavour, count) in Flavour::ALL.into_iter().zip(summary.accepted) {
        row(&format!("accepted by {flavour}"), share(count))?;
    }
    row("accepted by some flavour", share(summary.accepted_by_some))?;
    row("tell two flavours apart", share(summary.flavours_differ))?;
    if !skipped.contains(&Part::Outcomes.name()) {
        row("run in Haskell's order", share(summary.in_haskell_order))?;
        row("compared by a prefix", share(summary.by_prefix))?;
    }
    row("syntax nodes", format!("{least} to {most}, median {median}"))?;
    // What was skipped would fill the list of missed rules.
    row(
        "rules reached",
        if skipped.is_empty() { rules.to_text() } else { rules.reached.len().to_string() },
    )?;
    row("error kinds reached", Reach::of_error_kinds(summary).to_text())
}

fn to_json<'a>(
    summary: &Summary,
    rules: Reach,
    seed: u64,
    skipped: Vec<&'static str>,
    finding: Option<Shrunk<'a, json::Finding>>,
) -> json::Campaign<'a> {
    json::Campaign {
        seed,
        programs: summary.programs,
        inconclusive: summary.inconclusive,
        accepted: Flavour::ALL.map(Flavour::name).into_iter().zip(summary.accepted).collect(),
        accepted_by_some: summary.accepted_by_some,
        flavours_differ: summary.flavours_differ,
        sizes: summary.sizes().map(|[least, median, most]| Sizes { least, median, most }),
        rules,
        error_kinds: Reach::of_error_kinds(summary),
        finding,
        by_prefix: summary.by_prefix,
        in_haskell_order: summary.in_haskell_order,
        skipped,
    }
}
