//! What `mplc run` says beside the outcome, and the two orders of matching.

mod support;

use support::{Ran, mplc_reading};

const ENGINES: [&str; 2] = ["--engine=optimized", "--engine=reference"];
const OR: &str = "or True _ = True\nor _ True = True\nmain = or True undefined\n";

fn run(source: &str, flags: &[&str]) -> Ran {
    mplc_reading(source, &[&["run", "-"], flags].concat())
}

#[test]
fn a_failure_has_its_text_and_place() {
    let cases = [
        ("main = (1, undefined)", "diverges", "`undefined` was reached", "1:12"),
        ("f [] = error (\"no \" ++ \"items\")\nmain = f []", "diverges", "no items", "1:8"),
        ("main = error ('a' : undefined)", "diverges", "a…", "1:8"),
        ("main = error (cycle \"ab\")", "diverges", "abab…", "1:8"),
        ("main = error \"\\ESC[2J\"", "diverges", "?[2J", "1:8"),
        ("main = 1 + head []", "diverges", "Prelude.head: empty list", "1:12"),
        ("main = (1, 7 `mod` 0)", "diverges", "division by zero", "1:12"),
        ("main = f Nothing\nf (Just x) = x", "match failure", "a match failed", "2:1"),
        ("main = 1 + case 2 of 3 -> 4", "match failure", "a match failed", "1:12"),
        ("main = x where Just x = Nothing", "match failure", "a match failed", "1:16"),
    ];
    for (source, outcome, text, place) in cases {
        for engine in ENGINES {
            let ran = run(source, &[engine]);
            assert_eq!((ran.status, ran.out.trim()), (3, outcome), "{source}");
            assert!(ran.err.lines().next().unwrap().ends_with(text), "{source}: {}", ran.err);
            assert!(ran.err.contains(&format!("<stdin>:{place}\n")), "{source}: {}", ran.err);
            assert!(!ran.err.contains("--matching"), "{source}: {}", ran.err);
        }
    }
}

#[test]
fn haskells_order_is_named_when_it_would_give_a_value() {
    let take = "cut 0 _ = []\ncut _ [] = []\ncut n (x : xs) = x : cut (n - 1) xs\n\
                main = cut 2 (filter (< 3) [1 ..])";
    for (source, status, value) in [(OR, 3, "True\n"), (take, 5, "[1,2]\n")] {
        for engine in ENGINES {
            let paper = run(source, &[engine, "--max-steps=100000"]);
            assert_eq!(paper.status, status);
            assert!(paper.err.contains("`--matching haskell`"), "{}", paper.err);
            assert_eq!(run(source, &[engine, "--matching=haskell"]).out, value);
        }
    }
}

#[test]
fn a_file_records_its_order_and_the_flag_overrides_it() {
    let source = format!("-- {{-# MATCHING paper #-}}\n{{-# MATCHING haskell #-}}\n{OR}");
    for form in [&[][..], &["--raw"]] {
        let core =
            mplc_reading(OR, &[&["elaborate", "--matching=haskell", "-"], form].concat()).out;
        for (text, language) in [(&source, &[][..]), (&core, &["--system-f"])] {
            assert_eq!(run(text, language).out, "True\n", "{text}");
            assert_eq!(run(text, &[language, &["--matching=paper"]].concat()).out, "diverges\n");
        }
    }
    let misspelt = run(&format!("{{-# MATCHING haskel #-}}\n{OR}"), &[]);
    assert_eq!(misspelt.status, 1);
    assert!(misspelt.err.contains("`haskel` is not an order of matching"), "{}", misspelt.err);
}

#[test]
fn compare_and_the_repl_take_the_order() {
    let table = mplc_reading(OR, &["compare", "--matching=haskell", "-"]).out;
    assert!(table.ends_with("running main\n  all flavours    True\n"), "{table}");
    let session = "or True _ = True; or _ True = True\nor True undefined\n";
    assert!(mplc_reading(session, &["repl", "--matching=haskell"]).out.ends_with("\nTrue\n"));
    assert!(mplc_reading(session, &["repl"]).out.ends_with("\ndiverges\n"));
}

#[test]
fn a_trace_is_cut_and_the_run_goes_on() {
    let report = run("main = sum [1 .. 100]", &["--trace=7", "--format=json"]).json();
    assert_eq!(report["value"], "5050");
    assert_eq!(report["trace"]["steps"].as_array().unwrap().len(), 7);
    assert_eq!(report["trace"]["cut"], true);
    assert_eq!(report["trace"]["steps"][0]["from"], "main");
}
