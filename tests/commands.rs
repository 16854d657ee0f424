//! What scripts rely on: exit statuses, streams and JSON.

mod support;

use std::fs;
use std::io::Read;
use std::process::Stdio;

use serde_json::json;
use support::{command, files_in, mplc, mplc_reading};

#[test]
fn each_outcome_has_its_exit_status() {
    let cases: [(&str, &[&str], i32); 16] = [
        ("x = True", &["check", "-"], 0),
        ("", &["check", "-"], 0),
        ("x = not 'c'", &["check", "-"], 1),
        ("x = (", &["check", "-"], 1),
        ("x = not 'c'", &["elaborate", "-"], 1),
        ("x = True", &["run", "-"], 1),
        ("", &["check", "no-such-file.hs"], 2),
        ("", &["check", "--flavour", "strict", "-"], 2),
        ("", &["diff"], 2),
        ("main = undefined", &["run", "-"], 3),
        ("f True = ()\nmain = f False", &["run", "-"], 3),
        ("x = not 'c'", &["diff", "-"], 0),
        ("x = not 'c'\ny = z", &["compare", "-"], 0),
        ("x = (", &["compare", "-"], 1),
        ("main = main", &["run", "--max-steps", "1000", "-"], 5),
        ("main = main", &["diff", "--max-steps", "1000", "-"], 5),
    ];
    for (input, arguments, status) in cases {
        assert_eq!(mplc_reading(input, arguments).status, status, "{input:?} {arguments:?}");
    }
}

#[test]
fn one_bad_binding_hides_no_other_and_causes_no_noise() {
    let source = "\
a = not 'c'
usesA = a
b = missing
usesB = b
c = )
usesC = c
d :: Bool
d = ()
usesD = d
(<+>) x y = x
";
    let ran = mplc_reading(source, &["check", "-"]);
    assert_eq!(ran.out, "usesD :: Bool\n(<+>) :: forall {a} {b}. a -> b -> a\n");
    let codes: Vec<&str> =
        ran.err.lines().filter_map(|line| line.strip_prefix("error[")?.get(..4)).collect();
    assert_eq!(codes, ["E201", "E102", "E301", "E301"]);
    assert!(!ran.err.contains('\x1b'));
}

#[test]
fn json_has_the_documented_shape() {
    let run = |input: &str, command: &str| {
        mplc_reading(input, &[command, "--format", "json", "--flavor", "eager-deep", "-"]).json()
    };
    assert_eq!(
        run("myId = id", "check"),
        json!({"flavour": "eager-deep", "files": [{
            "status": "accepted",
            "file": "<stdin>",
            "bindings": [{"name": "myId", "type": "forall {a}. a -> a", "cut": false}],
        }]})
    );
    assert_eq!(run("main = \"hi\"", "run"), json!({"status": "value", "value": "\"hi\""}));
    assert_eq!(run("main = undefined", "run"), json!({"status": "diverges"}));
    assert_eq!(
        run("x = True", "elaborate"),
        json!({"status": "accepted", "program": "x :: Bool\nx = True\n"})
    );

    let rejected = run("myId = id\nmain = myId @Int", "run");
    let error = &rejected["diagnostics"][0];
    assert_eq!(
        (&rejected["status"], &error["code"], &error["rule"]),
        (&json!("rejected"), &json!("E306"), &json!("Arg-TyApp"))
    );
    assert_eq!(error["labels"][0]["start"], json!({"line": 2, "column": 8}));
    assert_eq!(error["accepted_by"], json!(["lazy-shallow", "lazy-deep"]));
    assert_eq!(error["repair"]["edits"][0]["text"], "myId :: forall a. a -> a\n");

    let compared = mplc(&["compare", "--format", "json", "examples/5-swizzle.mplc"]).json();
    assert_eq!(compared["bindings"][1]["flavours"]["lazy-shallow"]["status"], "rejected");
    assert_eq!(compared["main"]["eager-deep"], json!({"status": "value", "value": "()"}));
}

#[test]
fn elaborated_examples_are_read_back_and_run_alike() {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let path = folder.path().join("program.sysf");
    let saved = path.to_str().expect("the path is UTF-8");
    for example in files_in("examples", &["mplc", "hs"]) {
        let example = example.to_str().expect("the path is UTF-8");
        for notation in [&[][..], &["--raw", "--ascii"]] {
            let ran =
                mplc(&[&["elaborate", "--flavour", "eager-deep", example], notation].concat());
            assert_eq!(ran.status, 0, "{ran:?}");
            fs::write(&path, ran.out).expect("it is saved");
            assert_eq!(mplc(&["check", saved]).status, 0, "{example}");
            assert_eq!(
                mplc(&["run", saved]).out,
                mplc(&["run", "--flavour", "eager-deep", example]).out
            );
        }
    }
}

#[test]
fn a_campaign_depends_on_its_seed_and_not_on_its_threads() {
    let campaign = |seed: &str, threads: &str| {
        let ran = mplc(&[
            "diff",
            "--random",
            "60",
            "--seed",
            seed,
            "--threads",
            threads,
            "--format",
            "json",
        ]);
        assert_eq!(ran.status, 0, "{ran:?}");
        let mut summary = ran.json();
        summary["seed"].take();
        summary
    };
    assert_eq!(campaign("1", "1"), campaign("1", "3"));
    assert_ne!(campaign("1", "1"), campaign("2", "1"));
}

#[test]
fn a_generated_program_is_well_scoped() {
    let program = mplc(&["generate", "--seed", "7"]).out;
    let compared =
        mplc_reading(&program, &["compare", "--format=json", "--max-steps=100000", "-"]).json();
    assert_eq!(compared["diagnostics"], json!([]));
    assert_ne!(compared["bindings"], json!([]));
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let file = tempfile::NamedTempFile::new().expect("there is a temporary file");
    let bindings: String =
        (0..10_000).map(|index| format!("f{index} x y z = (x, y, z)\n")).collect();
    fs::write(file.path(), bindings).expect("it is saved");
    let mut child = command()
        .arg("check")
        .arg(file.path())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("mplc starts");
    child.stdout.take().expect("the output is piped").read_exact(&mut [0; 16]).expect("it prints");
    let output = child.wait_with_output().expect("mplc ends");
    assert_eq!((output.status.code(), output.stderr.as_slice()), (Some(0), &b""[..]));
}

#[test]
fn completions_know_the_commands_and_flavours() {
    for shell in ["bash", "zsh", "fish"] {
        let script = mplc(&["completions", shell]).out;
        assert!(script.contains("elaborate") && script.contains("eager-deep"), "{shell}");
    }
}
