//! The `differential` target. Coverage needs the engines in this process, so only a finding is
//! handed to a worker.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::{env, panic, process};

use mplc_optimized::Optimized;
use mplc_spec::Flavour;

use super::Input;
use crate::campaign::{Saved, Workers, serve_if_worker};
use crate::differential::{Case, Finding, Pair, Plan, Reproducer, fuzzing_limits};
use crate::watchdog::{Allowance, Watchdog};

/// Carries a finding and its folder over [`restart`].
const FINDING_VARIABLE: &str = "MPLC_FINDING";

/// As for `mplc diff`.
const FINDING_STATUS: i32 = 4;

thread_local! {
    static WATCHDOG: RefCell<Watchdog> = RefCell::new(Watchdog::new(4 * Allowance::PROGRAM.memory));
}

/// To be called once, before libFuzzer starts.
pub fn prepare_differential() {
    serve_if_worker(&Optimized);
    if let Ok(text) = env::var(FINDING_VARIABLE) {
        let (found, folder): (Reproducer, PathBuf) =
            serde_json::from_str(&text).expect("`restart` wrote it");
        eprintln!("\n{}", conclude(found, &folder));
        process::exit(FINDING_STATUS);
    }
    // libFuzzer's hook would abort, and a panic is to be shrunk like any other finding.
    panic::set_hook(Box::new(|info| eprintln!("{info}")));
}

/// Compares the engines. A finding is shrunk and saved in `folder`.
pub fn differential(input: &Input, folder: &Path) -> Result<(), String> {
    let case = Case::of(&input.0);
    let source = case.source.clone();
    let compare = move || Pair::standard(fuzzing_limits()).examine_case(&case).err();
    let result = WATCHDOG.with_borrow_mut(|watchdog| watchdog.run(Allowance::PROGRAM, compare));
    let found = match result.map_err(|cause| format!("cannot start a thread: {cause}"))? {
        Ok(None) => return Ok(()),
        Ok(Some(finding)) => Reproducer::new(finding, &source),
        Err(runaway) => {
            let evidence =
                "It did so under libFuzzer, but not when it was tried again.\n".to_owned();
            let finding = Finding::new(Flavour::default(), runaway.into(), evidence);
            let found = Reproducer { finding, source };
            #[cfg(unix)]
            restart(&found, folder);
            found
        }
    };
    Err(conclude(found, folder))
}

/// Ends the engine's thread in the only way there is, by replacing the process. The new one goes on
/// in [`prepare_differential`]. This returns only if that fails.
#[cfg(unix)]
fn restart(found: &Reproducer, folder: &Path) {
    use std::os::unix::process::CommandExt;

    if let (Ok(executable), Ok(text)) =
        (env::current_exe(), serde_json::to_string(&(found, folder)))
    {
        // libFuzzer's timer outlives it, and must not end the new process.
        let script = r#"trap '' ALRM; exec "$0""#;
        let mut shell = process::Command::new("sh");
        let _ = shell.args(["-c", script]).arg(executable).env(FINDING_VARIABLE, text).exec();
    }
}

fn conclude(found: Reproducer, folder: &Path) -> String {
    eprintln!("Shrinking a finding, in {}", folder.display());
    let Saved { reproducer, path } =
        Workers::new(&[], fuzzing_limits()).minimise(found, Plan::GENERATED.parts, folder);
    match path {
        Ok(path) => format!("{reproducer}\nReplay it with: mplc diff {}", path.display()),
        Err(cause) => {
            format!("{reproducer}\nIt could not be saved in {}: {cause}", folder.display())
        }
    }
}
