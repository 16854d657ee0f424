//! `mplc diff --against ghc` and `--against-command`.

mod support;

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use support::{Ran, command, files_in, mplc, mplc_reading, root};
use tempfile::TempDir;

const MY_ID: &str = "myId = id\n(?) x y = (y, x)\n";

/// Writes past the test runner's capture, so that a skip is seen.
fn has_ghc(test: &str) -> bool {
    let version = Command::new("ghc").arg("--numeric-version").output();
    let reason = match version {
        Ok(version) if version.stdout.starts_with(b"9.0.") => return true,
        Ok(_) => "the ghc on the path is not 9.0",
        Err(_) => "there is no ghc on the path",
    };
    writeln!(io::stderr(), "skipped: {test}, since {reason}").expect("standard error is open");
    false
}

fn against_ghc(files: &[PathBuf]) -> Ran {
    let files = files.iter().map(|path| path.to_str().expect("the path is UTF-8"));
    mplc(&Vec::from_iter(["diff", "--against=ghc", "--format=json"].into_iter().chain(files)))
}

#[test]
fn ghc_agrees_on_the_haskell_programs() {
    if has_ghc("comparing the Haskell programs with GHC") {
        let files_of = |folder| files_in(format!("tests/programs/{folder}"), &["hs"]);
        let files = ["haskell", "haskell-more", "prelude"].map(files_of).concat();
        let ran = against_ghc(&files);
        assert_eq!(ran.status, 0, "{}{}", ran.out, ran.err);
        assert_eq!(ran.json()["files"].as_array().map(Vec::len), Some(files.len()));
    }
}

#[test]
fn ghc_agrees_on_generated_programs() {
    if has_ghc("comparing generated programs with GHC") {
        let folder = TempDir::new().expect("a folder can be made");
        let save_to = format!("--save-to={}", folder.path().display());
        let ran = mplc(&["diff", "--against=ghc", "--random=400", "--format=json", &save_to]);
        assert_eq!(ran.status, 0, "{}{}", ran.out, ran.err);
        let count = |field: &str| ran.json()[field].as_u64().expect("it is a count");
        assert!(count("both_accept") >= 160 && count("both_reject") >= 40, "{}", ran.out);
    }
}

#[test]
fn each_known_difference_is_a_disagreement_and_is_recognised() {
    let mut files = files_in("tests/programs/unlike-ghc", &["hs"]);
    let name = |path: &Path| path.file_stem().expect("it has a name").display().to_string();
    let page = fs::read_to_string(root().join("docs/judges.md")).expect("the page exists");
    for file in &files {
        assert!(page.contains(&format!("unlike-ghc/{}.hs", name(file))), "{file:?} is not listed");
    }
    if !has_ghc("confirming the known differences from GHC") {
        return;
    }
    let position = files.iter().position(|it| name(it) == "strict-matching");
    let evaluated = files.remove(position.expect("the program exists"));
    let mut ghc = Command::new("ghc");
    ghc.args(["-ignore-dot-ghci", "-main-is", "None", "-e", "print Main.main"])
        .arg(root().join(evaluated));
    assert_eq!(ghc.output().expect("ghc runs").stdout.trim_ascii_end(), b"'a'");

    let ran = against_ghc(&files);
    assert_eq!(ran.status, 4);
    for (index, file) in files.iter().enumerate() {
        let report = &ran.json()["files"][index];
        assert_eq!(report["finding"]["resembles"], Value::from([name(file)]), "{report:#}");
    }
}

#[test]
fn a_missing_ghc_is_an_error() {
    let empty = TempDir::new().expect("a folder can be made");
    let arguments = ["diff", "--against", "ghc", "--random=1"];
    let ran = command().args(arguments).env("PATH", empty.path()).output().expect("it runs");
    assert_eq!(ran.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&ran.stderr).contains("cannot start `ghc`"));
}

fn reference(flavour: &str) -> String {
    let this = shlex::try_quote(env!("CARGO_BIN_EXE_mplc")).expect("it has no NUL");
    format!("--against-command={this} check --engine reference --flavour {flavour}")
}

#[test]
fn a_checker_of_the_same_flavour_agrees() {
    let ran = mplc_reading(MY_ID, &["diff", &reference("lazy-shallow"), "-"]);
    assert_eq!(ran.out, "<stdin>: mplc and the judge agree; accepted, with the same types\n");
    let ran = mplc(&["diff", &reference("eager-deep"), "--flavour=eager-deep", "--random=40"]);
    assert!(ran.status == 0 && ran.out.contains("agree on 40\n"), "{ran:?}");
}

#[test]
fn a_checker_of_another_flavour_differs() {
    let ran = mplc_reading(MY_ID, &["diff", &reference("eager-shallow"), "-"]);
    assert_eq!(ran.status, 4);
    let diff = "- myId :: forall a. a -> a\n+ myId :: forall {a}. a -> a\n";
    assert!(ran.out.ends_with(diff), "{ran:?}");
}

#[test]
fn a_generated_disagreement_is_shrunk_and_saved() {
    let folder = TempDir::new().expect("a folder can be made");
    let (judge, save_to) =
        (reference("eager-deep"), format!("--save-to={}", folder.path().display()));
    let ran = mplc(&["diff", &judge, "--random=30", "--kernel", "--format=json", &save_to]);
    assert_eq!(ran.status, 4, "{ran:?}");
    let finding = &ran.json()["finding"];
    assert!(finding["source"].as_str().is_some_and(|it| it.len() < 200), "{finding:#}");
    let saved = finding["saved"].as_str().expect("it is saved");
    assert_eq!(mplc(&["diff", &judge, saved]).status, 4);
}

/// Compares `program` with a shell script, which is right about the trial program.
#[cfg(unix)]
fn against_script(program: &str, script: &str) -> Ran {
    let script = format!("if grep -q '^unit' \"$0\"; then echo 'unit :: ()'; else {script}; fi");
    let judge = shlex::try_join(["sh", "-c", &script]).expect("it has no NUL");
    mplc_reading(program, &["diff", "--against-command", &judge, "-"])
}

#[cfg(unix)]
#[test]
fn types_are_compared_by_meaning() {
    let status = |listing: &str| {
        let program = "type Two a = (a, a)\n(?) x y = ((y, y), x, \"\")\n";
        against_script(program, &format!("printf '%b' '{listing}'")).status
    };
    let right = "(?) :: forall {q} {p}. p -> q -> (Two q, p, String)\\n";
    assert_eq!(status(right), 0);
    assert_eq!(status(&format!("-- a comment\\n{}", right.replace(" -> q", "\\n  -> q"))), 0);
    assert_eq!(status(&right.replace("{q}", "q")), 4);
    assert_eq!(status(&right.replace("Two q", "Two p")), 4);
    assert_eq!(status(&right.replace("String", "Text")), 4);
    assert_eq!(status(&format!("{right}extra :: ()")), 4);
    assert_eq!(status(&right.repeat(2)), 4);
    assert_eq!(status(""), 4);
}

#[cfg(unix)]
#[test]
fn a_failing_judge_is_an_error_even_on_a_rejected_program() {
    let ill_typed = "f x = x x\n";
    assert_eq!(against_script(ill_typed, "exit 1").status, 0);
    let fails =
        |ran: Ran, words: &str| assert!(ran.status == 2 && ran.err.contains(words), "{ran:?}");
    fails(against_script(ill_typed, "echo oops >&2; exit 3"), "oops");
    fails(against_script(ill_typed, "kill -9 $$"), "signal");
    fails(against_script(ill_typed, "echo hello"), "not `name :: type`");
    for (judge, words) in
        [("false", "rejects even"), ("./no-such-judge", "cannot start"), ("", "needs a command")]
    {
        fails(mplc_reading(ill_typed, &["diff", "--against-command", judge, "-"]), words);
        fails(mplc(&["diff", "--against-command", judge, "--random=3"]), words);
    }
}

#[cfg(unix)]
#[test]
fn a_judge_may_write_more_than_a_pipe_holds() {
    let chatter = "seq 20000 | sed 's/^/-- line /'";
    let script = format!("{chatter}; {chatter} >&2; echo 'x :: ()'");
    assert_eq!(against_script("x = ()\n", &script).status, 0);
}

#[test]
fn ghc_has_one_flavour_and_the_engines_have_all() {
    assert_eq!(mplc(&["diff", "--against=ghc", "--flavour=lazy-deep", "-"]).status, 2);
    assert_eq!(mplc(&["diff", "--flavour=lazy-deep", "-"]).status, 2);
}
