//! The library's harness against candidates that give no answer. This is a test program of its own,
//! since the threads that it gives up run until it ends.

use std::hint::black_box;
use std::process::Command;
use std::sync::Mutex;
use std::time::Duration;
use std::{env, fs};

use mplc::Flavour;
use mplc::differential::{Candidate, Finding, Harness};

/// mplc itself, but for what it does on a program with a `let`.
struct Faulty(fn());

impl Candidate for Faulty {
    fn check(&self, source: &str, flavour: Flavour) -> Result<Vec<(String, String)>, String> {
        if source.contains("let ") {
            self.0();
        }
        let bindings = mplc::parse(source).and_then(|program| program.check(flavour));
        Ok(bindings.map_err(|_| "rejected")?.into_iter().map(|it| (it.name, it.ty)).collect())
    }
}

fn finding(candidate: impl Candidate) -> Finding {
    let harness = Harness::new(candidate, Flavour::default()).timeout(Duration::from_secs(1));
    let report = harness.kernel_only().on_random(200, 1).expect("the harness runs");
    report.finding.expect("the fault is found")
}

#[test]
fn a_loop_or_a_panic_is_found_and_shrunk() {
    let faults: [(fn(), _); 2] = [
        (|| while black_box(true) {}, "the candidate loops or hangs"),
        (|| panic!("on purpose"), "the candidate panics"),
    ];
    for (fault, heading) in faults {
        let finding = finding(Faulty(fault));
        assert_eq!(finding.evidence.lines().next(), Some(heading));
        assert!(
            finding.source.contains("let ") && finding.source.lines().count() <= 2,
            "{finding}"
        );
    }
}

#[test]
fn a_candidate_that_stays_broken_keeps_the_program_that_broke_it() {
    /// Its third call poisons the lock.
    struct Poisoned(Mutex<Vec<String>>);
    impl Candidate for Poisoned {
        fn check(&self, source: &str, flavour: Flavour) -> Result<Vec<(String, String)>, String> {
            let mut seen = self.0.lock().expect("it is poisoned");
            seen.push(source.to_owned());
            assert!(seen.len() < 3, "on {source}");
            Faulty(|| ()).check(source, flavour)
        }
    }
    let Finding { source, evidence, .. } = finding(Poisoned(Mutex::default()));
    assert!(evidence.contains(&format!("on {source}")), "{evidence}");
}

fn recurse(depth: u64) -> String {
    if black_box(true) { recurse(depth + 1) + "." } else { depth.to_string() }
}

#[test]
#[ignore = "it ends its process, so the next test starts it"]
fn child() {
    let fault: fn() = match env::args().next_back().as_deref() {
        Some("stack") => || drop(black_box(recurse(0))),
        Some("memory") => || drop(black_box(vec![vec![1_u8; 1 << 20]; 3000])),
        _ => return,
    };
    let harness = Harness::new(Faulty(fault), Flavour::default()).timeout(Duration::from_secs(60));
    let report = harness.on_random(200, 1);
    panic!("it went on: {report:?}");
}

#[test]
fn endless_recursion_or_allocation_gives_status_4_and_a_saved_program() -> std::io::Result<()> {
    for (fault, words) in [("stack", "overflows its stack"), ("memory", "exhausts memory")] {
        let folder = tempfile::tempdir()?;
        let output = Command::new(env::current_exe()?)
            .args(["child", "--exact", "--ignored", fault])
            .current_dir(&folder)
            .output()?;
        assert_eq!(output.status.code(), Some(4), "{output:?}");
        let saved = fs::read_to_string(fs::read_dir(&folder)?.next().expect("a file")?.path())?;
        assert!(saved.contains("let ") && saved.contains(words), "{saved}");
        assert!(String::from_utf8_lossy(&output.stderr).contains(&saved));
    }
    Ok(())
}
