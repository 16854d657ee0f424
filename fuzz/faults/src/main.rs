//! A benchmark for the differential fuzzer: how soon it finds faults planted in the optimized engine.

mod fault;
mod plant;
mod search;
mod tree;

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use clap::Parser;

use fault::Fault;
use search::{Bench, Found, Search};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// A finding must be shrunk to this many lines.
const MAX_LINES: usize = 5;

/// Plants faults in a copy of the optimized engine, and runs `cargo fuzz run differential` on each
/// from an empty corpus. Fails unless each is found in time, and shrunk to five lines.
#[derive(Parser)]
#[command(name = "fuzz/faults/run", bin_name = "fuzz/faults/run")]
struct Options {
    /// Where to keep the copy, its build, and the log and finding of each run
    folder: PathBuf,
    /// The faults to look for [default: all]
    names: Vec<String>,
    /// With several, as in 1,2,3,4,5, the median run counts. For libFuzzer, 0 is a random seed
    #[arg(long, value_delimiter = ',', default_value = "0")]
    seed: Vec<u32>,
    /// The time allowed for each run
    #[arg(long, default_value_t = 60, value_parser = clap::value_parser!(u32).range(1..))]
    seconds: u32,
    /// Search without coverage, by `mplc diff --random` on one thread
    #[arg(long)]
    blind: bool,
    /// Do not search, but check that each fault's witness shows it
    #[arg(long, conflicts_with_all = ["blind", "seed"])]
    witnesses: bool,
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("this is fuzz/faults").into()
}

fn main() -> ExitCode {
    match run(&Options::parse()) {
        Ok(failed) if failed.is_empty() => ExitCode::SUCCESS,
        Ok(failed) => {
            eprintln!("\n{} failed:\n{}", failed.len(), failed.join("\n"));
            ExitCode::FAILURE
        }
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

/// Prints the table, and gives a line about each fault that fails.
fn run(options: &Options) -> Result<Vec<String>> {
    let faults = fault::all()?;
    let chosen = choose(&faults, &options.names)?;
    fs::create_dir_all(&options.folder)?;
    let folder = options.folder.canonicalize()?;
    if root().canonicalize()?.starts_with(&folder) {
        return Err("the folder must not contain the project".into());
    }
    let bench = Bench {
        tree: folder.join("tree"),
        runs: folder.join("runs"),
        time_allowed: Duration::from_secs(options.seconds.into()),
    };
    // All are planted whichever are chosen, so that one build serves every run.
    tree::copy(&root(), &folder, &bench.tree, &plant::plant(&root(), &faults)?)?;

    let search = if options.blind { Search::Blind } else { Search::Guided };
    if options.witnesses {
        bench.build_for_witnesses()?;
        println!("| Fault | Shown by its witness |\n|---|---|");
    } else {
        bench.build(search)?;
        println!("| Fault | Seconds | Inputs | Lines |\n|---|--:|--:|--:|");
    }
    let mut failed = Vec::new();
    for fault in chosen {
        let (cells, passes) = if options.witnesses {
            let is_witnessed = bench.is_witnessed(fault)?;
            (if is_witnessed { "yes" } else { "no" }.to_owned(), is_witnessed)
        } else {
            let runs = options.seed.iter().map(|&seed| bench.search(search, fault, seed));
            assess(median(runs.collect::<Result<_>>()?), options.seconds)
        };
        println!("| {} | {cells} |", fault.name);
        if !passes {
            failed.push(format!("{}: {}", fault.name, fault.description));
        }
    }
    Ok(failed)
}

fn choose<'f>(faults: &'f [Fault], names: &[String]) -> Result<Vec<&'f Fault>> {
    if names.is_empty() {
        return Ok(faults.iter().collect());
    }
    let named = |name: &String| {
        let fault = faults.iter().find(|fault| fault.name == *name);
        fault.ok_or_else(|| format!("no fault in fuzz/faults/*.toml is named {name}").into())
    };
    names.iter().map(named).collect()
}

/// The run of median time, where one that found nothing is the slowest.
fn median(mut runs: Vec<Option<Found>>) -> Option<Found> {
    let seconds = |run: &Option<Found>| run.as_ref().map_or(f64::INFINITY, |found| found.seconds);
    runs.sort_by(|left, right| seconds(left).total_cmp(&seconds(right)));
    runs.swap_remove(runs.len() / 2)
}

/// The cells of a row, and whether the run is good enough.
fn assess(run: Option<Found>, seconds_allowed: u32) -> (String, bool) {
    let Some(Found { seconds, inputs, lines }) = run else {
        return ("not found | – | –".to_owned(), false);
    };
    let inputs = inputs.map_or("–".to_owned(), |inputs| inputs.to_string());
    let passes = seconds <= seconds_allowed.into() && lines <= MAX_LINES;
    (format!("{seconds:.1} | {inputs} | {lines}"), passes)
}
