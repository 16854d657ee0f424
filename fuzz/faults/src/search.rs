//! Building the faulty engine, and looking for one fault in it.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};

use wait4::Wait4;

use crate::Result;
use crate::fault::{Fault, Witness};
use crate::plant::SWITCH;
use crate::tree::unless_absent;

#[derive(Clone, Copy)]
pub enum Search {
    /// `cargo fuzz run differential`.
    Guided,
    /// `mplc diff --random`.
    Blind,
}

/// A fault that was found.
pub struct Found {
    /// Processor time, with the shrinking.
    pub seconds: f64,
    /// `None` if the search did not say.
    pub inputs: Option<u64>,
    /// Of the shrunk program.
    pub lines: usize,
}

/// Where the work is done.
pub struct Bench {
    pub tree: PathBuf,
    /// Has a folder for each run, with its output and its finding.
    pub runs: PathBuf,
    pub time_allowed: Duration,
}

/// The exit statuses of `mplc`.
const DONE: i32 = 0;
const REJECTED: i32 = 1;
const USAGE: i32 = 2;
const DISAGREEMENT: i32 = 4;

/// Where both searches save a finding, from the root of the tree.
const FINDINGS: &str = "fuzz/artifacts/differential";

/// libFuzzer stops itself in time. This much later it is taken to be stuck.
const GRACE: Duration = Duration::from_secs(30);

impl Bench {
    pub fn build(&self, search: Search) -> Result<()> {
        self.cargo(match search {
            Search::Guided => &["fuzz", "build", "differential"],
            Search::Blind => &["build", "--release", "--bin", "mplc"],
        })
    }

    pub fn build_for_witnesses(&self) -> Result<()> {
        self.cargo(&["build", "--bin", "mplc"])
    }

    fn cargo(&self, arguments: &[&str]) -> Result<()> {
        if !Command::new("cargo").args(arguments).current_dir(&self.tree).status()?.success() {
            return Err(format!("`cargo {}` failed", arguments.join(" ")).into());
        }
        Ok(())
    }

    /// Searches from an empty corpus, for no longer than is allowed.
    pub fn search(&self, search: Search, fault: &Fault, seed: u32) -> Result<Option<Found>> {
        for folder in ["fuzz/corpus", "fuzz/artifacts"] {
            unless_absent(fs::remove_dir_all(self.tree.join(folder)))?;
        }
        let allowed = self.time_allowed;
        let (mut command, label, deadline) = match search {
            Search::Guided => {
                let mut command = Command::new("cargo");
                command.args(["fuzz", "run", "differential", "--", "-print_final_stats=1"]);
                command.arg(format!("-seed={seed}"));
                command.arg(format!("-max_total_time={}", allowed.as_secs()));
                command.arg(format!("-timeout={}", allowed.as_secs()));
                (command, "guided", allowed * 2 + GRACE)
            }
            Search::Blind => {
                let mut command = self.mplc("release");
                command.args(["diff", "--random", "1000000000", "--threads", "1"]);
                command.args(["--seed", &seed.to_string(), "--save-to", FINDINGS]);
                (command, "blind", allowed)
            }
        };
        let folder = self.run_folder(&format!("{}-{label}-{seed}", fault.name))?;
        let log = folder.join("log");
        let (status, seconds) = self.run(command.env(SWITCH, &fault.name), &log, deadline)?;
        if matches!(search, Search::Blind) && status.code() == Some(USAGE) {
            return Err(format!("the search did not start: see {}", log.display()).into());
        }

        let Some(finding) = shortest_finding(&self.tree.join(FINDINGS))? else { return Ok(None) };
        fs::write(folder.join("finding.mplc"), &finding)?;
        let inputs = inputs_tried(search, &String::from_utf8_lossy(&fs::read(log)?));
        Ok(Some(Found { seconds, inputs, lines: lines_of_code(&finding) }))
    }

    /// Whether the witness passes with the fault switched off, and shows it when it is on.
    pub fn is_witnessed(&self, fault: &Fault) -> Result<bool> {
        let (text, file, action, expected) = match &fault.witness {
            Witness::Source(text) => (text, "witness.mplc", "diff", [DONE, DISAGREEMENT]),
            Witness::IllTypedCore(text) => (text, "witness.sysf", "check", [REJECTED, DONE]),
        };
        let folder = self.run_folder(&format!("{}-witness", fault.name))?;
        let file = folder.join(file);
        fs::write(&file, text)?;
        let status = |switch: &str, log: &str| -> Result<_> {
            let mut command = self.mplc("debug");
            // A small stack overflows sooner, and leaves more of the memory allowed.
            command.args([action, "--max-nesting", "2000"]).arg(&file).env(SWITCH, switch);
            let (status, _) = self.run(&mut command, &folder.join(log), self.time_allowed)?;
            Ok(status.code())
        };
        let (sound, faulty) = (status("", "sound.log")?, status(&fault.name, "faulty.log")?);
        // Without a status it has crashed or hung, which shows the fault as well.
        Ok(sound == Some(expected[0]) && faulty.is_none_or(|status| status == expected[1]))
    }

    /// With 6 GiB of address space, since one fault eats memory. libFuzzer has a bound of its own.
    fn mplc(&self, profile: &str) -> Command {
        let target = env::var_os("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into());
        let mut command = Command::new("sh");
        command.args(["-c", r#"ulimit -v 6291456; exec "$0" "$@""#]);
        command.arg(self.tree.join(target).join(profile).join("mplc"));
        command
    }

    fn run_folder(&self, name: &str) -> Result<PathBuf> {
        let folder = self.runs.join(name);
        unless_absent(fs::remove_dir_all(&folder))?;
        fs::create_dir_all(&folder)?;
        Ok(folder)
    }

    /// Gives the processor time in seconds too. The command is killed at the deadline.
    fn run(
        &self,
        command: &mut Command,
        log: &Path,
        deadline: Duration,
    ) -> Result<(ExitStatus, f64)> {
        let log = File::create(log)?;
        command.current_dir(&self.tree).stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log);
        let (start, mut child) = (Instant::now(), command.spawn()?);
        loop {
            if let Some(ended) = child.try_wait4()? {
                return Ok((ended.status, (ended.rusage.utime + ended.rusage.stime).as_secs_f64()));
            }
            if start.elapsed() > deadline {
                child.kill()?;
            }
            thread::sleep(Duration::from_millis(10));
        }
    }
}

/// A search may save a program both before and after shrinking it.
fn shortest_finding(folder: &Path) -> Result<Option<String>> {
    let mut findings = Vec::new();
    for entry in fs::read_dir(folder).into_iter().flatten() {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.starts_with("finding-") && name.ends_with(".mplc") {
            findings.push(fs::read_to_string(entry.path())?);
        }
    }
    Ok(findings.into_iter().min_by_key(|finding| lines_of_code(finding)))
}

fn lines_of_code(program: &str) -> usize {
    let is_header = |line: &str| line.starts_with("--") || line.starts_with("{-#");
    program.lines().filter(|line| !line.trim().is_empty() && !is_header(line)).count()
}

fn inputs_tried(search: Search, log: &str) -> Option<u64> {
    let number_after = |prefix: &str| -> Option<u64> {
        log.lines()
            .find_map(|line| line.strip_prefix(prefix)?.split_whitespace().next()?.parse().ok())
    };
    match search {
        Search::Guided => number_after("stat::number_of_executed_units:"),
        Search::Blind => number_after("Program ").map(|index| index + 1),
    }
}
