//! `mplc diff --against ghc` and `--against-command`.

mod support;

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::{env, fs};

use serde_json::Value;
use support::{Ran, command, files_in, mplc, mplc_reading, root};
use tempfile::TempDir;

const MY_ID: &str = "myId = id\n(?) x y = (y, x)\n";

/// Major and minor.
type Version = [u32; 2];

/// The folder of each version of GHC on the path. It writes past the test runner's capture, so that
/// a skip is seen.
static GHCS: LazyLock<BTreeMap<Version, PathBuf>> = LazyLock::new(|| {
    let version_in = |folder: &Path| {
        let asked = Command::new(folder.join("ghc")).arg("--numeric-version").output().ok()?;
        let text = String::from_utf8(asked.stdout).ok()?;
        let mut numbers = text.trim().split('.').map(|number| number.parse().ok());
        Some([numbers.next()??, numbers.next()??]).filter(|&version| version >= [9, 0])
    };
    let path = env::var_os("PATH").unwrap_or_default();
    let found = env::split_paths(&path).filter_map(|folder| Some((version_in(&folder)?, folder)));
    let ghcs: BTreeMap<_, _> = found.collect();
    for (name, range) in [("9.0", [9, 0]..[9, 1]), ("9.10 or later", [9, 10]..[u32::MAX, 0])] {
        if ghcs.range(range).next().is_none() {
            writeln!(
                io::stderr(),
                "skipped: the comparisons with GHC {name}, since none is on the path"
            )
            .expect("standard error is open");
        }
    }
    ghcs
});

/// Runs `mplc diff` against the `ghc` in this folder.
fn against_ghc(folder: &Path, arguments: &[impl AsRef<std::ffi::OsStr>]) -> Ran {
    let path = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths([folder.to_owned()].into_iter().chain(env::split_paths(&path)));
    let mut diff = command();
    diff.env("PATH", path.expect("it was a path")).args(["diff", "--against=ghc", "--format=json"]);
    let output = diff.args(arguments).output().expect("it runs");
    let [out, err] = [output.stdout, output.stderr].map(|it| String::from_utf8_lossy(&it).into());
    Ran { status: output.status.code().expect("it exits"), out, err }
}

fn against_ghc_on_texts(ghc: &Path, texts: &[&str]) -> Ran {
    let folder = TempDir::new().expect("a folder can be made");
    let file = |(index, text): (usize, &&str)| {
        let path = folder.path().join(format!("{index}.hs"));
        fs::write(&path, text).expect("the folder is writable");
        path
    };
    against_ghc(ghc, &Vec::from_iter(texts.iter().enumerate().map(file)))
}

#[test]
fn ghc_agrees_on_the_haskell_programs() {
    let files_of = |folder| files_in(format!("tests/programs/{folder}"), &["hs"]);
    let files = ["haskell", "haskell-more", "prelude", "like-ghc"].map(files_of).concat();
    for (version, ghc) in &*GHCS {
        let ran = against_ghc(ghc, &files);
        let json = ran.json();
        assert_eq!(json["files"].as_array().map(Vec::len), Some(files.len()), "{ran:?}");
        for (index, file) in files.iter().enumerate() {
            let report = &json["files"][index];
            // Later versions reject this one, which 9.0 accepts.
            let is_listed = file.ends_with("pattern-binding-with-rank2-annotation.hs")
                && report["finding"]["resembles"][0] == "annotated-pattern-binding";
            assert!(report["status"] == "agree" || is_listed, "{version:?}: {report:#}");
        }
    }
}

#[test]
fn ghc_agrees_on_generated_programs() {
    for (version, ghc) in &*GHCS {
        let folder = TempDir::new().expect("a folder can be made");
        let save_to = format!("--save-to={}", folder.path().display());
        let ran = against_ghc(ghc, &["--random=300", &save_to]);
        assert_eq!(ran.status, 0, "{version:?}: {}{}", ran.out, ran.err);
        let count = |field: &str| ran.json()[field].as_u64().expect("it is a count");
        assert!(count("both_accept") >= 150 && count("both_reject") >= 30, "{}", ran.out);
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
    let position = files.iter().position(|it| name(it) == "strict-matching");
    let evaluated = root().join(files.remove(position.expect("the program exists")));
    for (&version, ghc) in &*GHCS {
        let mut run = Command::new(ghc.join("ghc"));
        run.args(["-ignore-dot-ghci", "-main-is", "None", "-e", "print Main.main"]).arg(&evaluated);
        assert_eq!(run.output().expect("ghc runs").stdout.trim_ascii_end(), b"'a'");

        let is_there = |file: &&PathBuf| match name(file).as_str() {
            "infix-application" | "kinds" => version < [9, 2],
            "pattern-type-argument" | "uneven-binders" | "right-section" | "dollar" => {
                version >= [9, 10]
            }
            _ => true,
        };
        let files: Vec<_> = files.iter().filter(is_there).collect();
        let ran = against_ghc(ghc, &files);
        assert_eq!(ran.status, 4);
        for (index, file) in files.iter().enumerate() {
            let report = &ran.json()["files"][index];
            let expected = Value::from([name(file)]);
            assert_eq!(report["finding"]["resembles"], expected, "{version:?}: {report:#}");
        }
    }
}

#[test]
fn a_difference_is_not_named_on_its_symptoms_alone() {
    // Each has a `forall` without a kind, and GHC rejects it for another reason.
    let tail = "same :: forall a. a -> a\nsame x = x\n";
    let lone_pragma = format!("{{-# INLINE missing #-}}\n{tail}");
    let no_lambda_case =
        format!("{{-# LANGUAGE NoLambdaCase #-}}\nf = \\case {{ x -> x }}\n{tail}");
    for ghc in GHCS.values() {
        let ran = against_ghc_on_texts(ghc, &[&lone_pragma, &no_lambda_case]);
        for report in ran.json()["files"].as_array().expect("it lists the files") {
            assert_eq!(report["finding"]["resembles"], Value::Array(Vec::new()), "{report:#}");
        }
    }
}

#[test]
fn a_ghc_that_refuses_a_pragma_or_an_import_has_not_judged() {
    let starts =
        ["{-# LANGUAGE Unheard #-}", "{-# OPTIONS_GHC -funheard #-}", "import Unheard", ""];
    let texts = starts.map(|start| format!("{start}\nwrong = not 'a'\n"));
    for ghc in GHCS.values() {
        let ran = against_ghc_on_texts(ghc, &texts.each_ref().map(String::as_str));
        let statuses = [0, 1, 2, 3].map(|index| ran.json()["files"][index]["status"].clone());
        assert_eq!(statuses, ["error", "error", "error", "agree"], "{ran:?}");
        assert!(ran.status == 2 && ran.err.contains("ghc cannot judge"), "{ran:?}");
    }
}

#[test]
fn a_newer_ghc_judges_type_binders() {
    let program = |result| format!("f :: forall a b. a -> b -> a\nf @c @d x y = (x :: {result})\n");
    for (_, ghc) in GHCS.range([9, 10]..) {
        let ran = against_ghc_on_texts(ghc, &[&program("c"), &program("d")]);
        let accepted = [0, 1].map(|index| ran.json()["files"][index]["accepted"].clone());
        assert!(ran.status == 0 && accepted == [true, false], "{ran:?}");
    }
}

#[cfg(unix)]
#[test]
fn an_old_or_strange_ghc_is_an_error() {
    use std::os::unix::fs::symlink;
    // `echo --numeric-version` answers, but not with a version.
    let folder = TempDir::new().expect("a folder can be made");
    let ghc = folder.path().join("ghc");
    symlink("/bin/echo", &ghc).expect("the folder is writable");
    let ran = against_ghc(folder.path(), &["--random=1"]);
    assert!(ran.status == 2 && ran.err.contains("with a version"), "{ran:?}");

    // A shell writes it: a file that another thread's child holds open for writing cannot be run.
    let script = "rm \"$0\"; printf '#!/bin/sh\\necho 8.10.7\\n' >\"$0\"; chmod +x \"$0\"";
    assert!(
        Command::new("sh").args(["-c", script]).arg(&ghc).status().is_ok_and(|it| it.success())
    );
    let ran = against_ghc_on_texts(folder.path(), &[MY_ID]);
    assert!(ran.status == 2 && ran.err.contains("8.10.7, and must be 9.0 or later"), "{ran:?}");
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
