//! mplc beside the checkers that people use, whole process, as Markdown.
//!
//! `cargo bench --bench peers -- [--cpu] [peers] [rejected] [growth] [start-up] [elaborate] [run]`
//!
//! With no section named it runs them all. `--cpu` counts processor time, for a busy machine.

mod measure;
mod mistakes;
mod table;
#[path = "../workloads/mod.rs"]
mod workloads;

use std::fs::{self, File};
use std::io::{BufWriter, Error, Result, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use mplc_spec::Flavour;
use tempfile::TempDir;

use measure::{Clock, Measured, Meter};
use mistakes::Mistake;
use table::{cost, cost_and_ratios, heading, ratios, row};
use workloads::{Language, PROGRAMS, Workload};

type Section = fn(&Bench) -> Result<()>;

const SECTIONS: [(&str, Section); 6] = [
    ("peers", Bench::peers),
    ("rejected", Bench::rejected),
    ("growth", Bench::growth),
    ("start-up", Bench::start_up),
    ("elaborate", Bench::elaborate),
    ("run", Bench::run),
];

fn main() -> Result<()> {
    let mut clock = Clock::Wall;
    let mut chosen: Vec<(&str, Section)> = Vec::new();
    for argument in std::env::args().skip(1) {
        match SECTIONS.iter().find(|(name, _)| *name == argument) {
            Some(&section) => chosen.push(section),
            None if argument == "--cpu" => clock = Clock::Processor,
            None if argument == "--bench" => {}
            None => return Err(Error::other(format!("`{argument}` is not a section or a flag"))),
        }
    }
    if cfg!(debug_assertions) {
        println!("Skipped: only `cargo bench` builds an mplc that is worth timing.");
        return Ok(());
    }
    let folder = TempDir::new()?;
    let meter = Meter { clock, output: folder.path().join("output") };
    println!(
        "{} time and peak memory of the fastest run, with GHC {} and OCaml {}.",
        if clock == Clock::Wall { "Wall-clock" } else { "Processor" },
        version("ghc", "--numeric-version"),
        version("ocamlc.opt", "-version"),
    );
    let bench = Bench { folder, meter };
    let sections: &[(&str, Section)] = if chosen.is_empty() { &SECTIONS } else { &chosen };
    sections.iter().try_for_each(|(_, section)| section(&bench))
}

fn version(tool: &str, flag: &str) -> String {
    match Command::new(tool).arg(flag).output() {
        Ok(output) => String::from_utf8_lossy(&output.stdout).trim().to_owned(),
        Err(_) => "(not installed)".to_owned(),
    }
}

struct Bench {
    folder: TempDir,
    meter: Meter,
}

impl Bench {
    fn peers(&self) -> Result<()> {
        heading("Checking", &["Workload", "mplc", "Reference engine", "GHC", "OCaml"]);
        use Workload::*;
        // The peers are exponential on `ids` or `pairs`, so those two are small here.
        for (workload, size) in [
            (Plain, 10_000),
            (Ranked, 10_000),
            (Module, 10_000),
            (Lets, 5_000),
            (Ids, 40),
            (Pairs, 20),
        ] {
            let file = self.haskell(workload, size)?;
            let ocaml_flags = &["-w", "-a", "-stop-after", "typing", "-c"];
            let [ours, reference, ghc, ocaml] = self.meter.race([
                self.mplc(&["check"], &file),
                self.mplc(&["check", "--engine", "reference"], &file),
                self.tool("ghc", &["-fno-code", "-w"], &file),
                self.generate(workload, size, Language::OCaml)?
                    .and_then(|file| self.tool("ocamlc.opt", ocaml_flags, &file)),
            ])?;
            let [reference, ghc, ocaml] =
                [reference, ghc, ocaml].map(|it| cost_and_ratios(it, ours));
            row(&[format!("{} {size}", workload.name()), cost(ours), reference, ghc, ocaml]);
        }
        Ok(())
    }

    fn rejected(&self) -> Result<()> {
        heading("Rejected files", &["Workload", "Mistake", "Clean", "One error", "Fifty errors"]);
        for workload in [Workload::Plain, Workload::Ranked, Workload::Module] {
            let clean = self.haskell(workload, 10_000)?;
            let text = fs::read_to_string(&clean)?;
            for mistake in Mistake::ALL {
                let one = self.file("one.hs", &mistake.added_to(&text, 1))?;
                let fifty = self.file("fifty.hs", &mistake.added_to(&text, 50))?;
                let [clean, Measured::Rejected(one), Measured::Rejected(fifty)] =
                    self.meter.race([&clean, &one, &fifty].map(|it| self.mplc(&["check"], it)))?
                else {
                    return Err(Error::other("a file with mistakes was not rejected"));
                };
                let [one, fifty] =
                    [one, fifty].map(|it| cost_and_ratios(Measured::Done(it), clean));
                let name = format!("{} 10000", workload.name());
                row(&[name, mistake.name().to_owned(), cost(clean), one, fifty]);
            }
        }
        Ok(())
    }

    fn growth(&self) -> Result<()> {
        let columns = [["Workload"].as_slice(), &Flavour::ALL.map(Flavour::name)].concat();
        heading("Time and memory for ten times the input", &columns);
        for (workload, size) in Workload::ALL {
            let (small, large) =
                (self.haskell(workload, size)?, self.haskell(workload, 10 * size)?);
            let mut cells = vec![format!("{} from {size}", workload.name())];
            for flavour in Flavour::ALL {
                let check = |file: &Path| self.mplc(&["check", "--flavour", flavour.name()], file);
                let [small, large] = self.meter.race([check(&small), check(&large)])?;
                cells.push(ratios(large, small).unwrap_or_else(|| cost(large)));
            }
            row(&cells);
        }
        Ok(())
    }

    fn start_up(&self) -> Result<()> {
        heading("A three-line file", &["Command", "mplc"]);
        let file =
            self.file("three.hs", "twice f = f . f\nsame = twice not\nmain = same True\n")?;
        let commands = ["check", "elaborate", "run"];
        let measured = self.meter.race(commands.map(|it| self.mplc(&[it], &file)))?;
        for (command, measured) in commands.into_iter().zip(measured) {
            row(&[format!("`{command}`"), cost(measured)]);
        }
        Ok(())
    }

    /// The System F of `ids` and `pairs` is exponentially long, so they are left out.
    fn elaborate(&self) -> Result<()> {
        heading(
            "Elaborating",
            &["Workload", "`check`", "`elaborate` up to printing", "`elaborate`", "Printed"],
        );
        for (workload, size) in Workload::ALL {
            if matches!(workload, Workload::Ids | Workload::Pairs) {
                continue;
            }
            let file = self.haskell(workload, size)?;
            let [check, unprinted, elaborate] = self.meter.race([
                self.mplc(&["check"], &file),
                self.mplc(&["elaborate", "--max-printed-size", "1"], &file),
                self.mplc(&["elaborate"], &file),
            ])?;
            let Measured::LimitReached(unprinted) = unprinted else {
                return Err(Error::other("`elaborate` did not stop at the first byte"));
            };
            let printed: f64 = fs::metadata(&self.meter.output)?.len() as f64 / 1e6;
            row(&[
                format!("{} {size}", workload.name()),
                cost(check),
                cost_and_ratios(Measured::Done(unprinted), check),
                cost_and_ratios(elaborate, check),
                format!("{printed:.1} MB"),
            ]);
        }
        Ok(())
    }

    fn run(&self) -> Result<()> {
        heading("Running", &["Program", "`mplc run`", "`runghc`"]);
        for program in PROGRAMS {
            let with_main = |name: &str, main: &str| {
                self.file(name, &format!("{}\nmain = {main}\n", program.text))
            };
            let [source, haskell] =
                [with_main("main.mplc", "result")?, with_main("Main.hs", "print result")?];
            let commands = || [self.mplc(&["run"], &source), self.tool("runghc", &[], &haskell)];
            let [ours, theirs] = self.meter.race(commands())?;
            let [value, expected] = commands().map(|it| it?.output().ok().map(|it| it.stdout));
            if expected.is_some() && value != expected {
                return Err(Error::other(format!("mplc and runghc differ on {program}")));
            }
            row(&[program.to_string(), cost(ours), cost_and_ratios(theirs, ours)]);
        }
        Ok(())
    }

    fn mplc(&self, arguments: &[&str], file: &Path) -> Option<Command> {
        let mut command = self.tool(env!("CARGO_BIN_EXE_mplc"), arguments, file)?;
        // Cargo sets it, and the loader would search each of its folders for every library.
        command.env_remove("LD_LIBRARY_PATH");
        Some(command)
    }

    /// `None` if the tool is not installed.
    fn tool(&self, tool: &str, arguments: &[&str], file: &Path) -> Option<Command> {
        Command::new(tool).arg("--version").output().ok()?;
        let mut command = Command::new(tool);
        command.args(arguments).arg(file).current_dir(&self.folder);
        Some(command)
    }

    fn file(&self, name: &str, text: &str) -> Result<PathBuf> {
        let path = self.folder.path().join(name);
        fs::write(&path, text)?;
        Ok(path)
    }

    fn haskell(&self, workload: Workload, size: usize) -> Result<PathBuf> {
        Ok(self.generate(workload, size, Language::Haskell)?.expect("every workload has this form"))
    }

    /// Writes straight to the file: a child's peak memory is never less than its parent's.
    fn generate(
        &self,
        workload: Workload,
        size: usize,
        language: Language,
    ) -> Result<Option<PathBuf>> {
        let extension = if language == Language::OCaml { "ml" } else { "hs" };
        let path = self.folder.path().join(format!("{}{size}.{extension}", workload.name()));
        let mut out = BufWriter::new(File::create(&path)?);
        let exists = workload.write(size, language, &mut out)?;
        out.flush()?;
        Ok(exists.then_some(path))
    }
}
