//! What `mplc diff` says when it does not compare everything in full.

mod support;

use serde_json::json;
use support::{Ran, mplc, mplc_reading};

/// With few steps, so that a loop ends soon.
fn diff(source: &str, flags: &[&str]) -> Ran {
    mplc_reading(source, &[&["diff", "--max-steps=300000", "-"], flags].concat())
}

#[track_caller]
fn assert_says(ran: &Ran, status: i32, phrases: &[&str]) {
    let says_all = phrases.iter().all(|phrase| ran.out.contains(phrase));
    assert!(ran.status == status && says_all, "{}: {}{}", ran.status, ran.out, ran.err);
}

#[test]
fn a_full_agreement_takes_one_line() {
    let ran = diff("main = sum [1 .. 100]\nfails = head []", &[]);
    assert_eq!(ran.out, "<stdin>: the engines agree; accepted in every flavour\n");
}

#[test]
fn an_endless_value_agrees_by_a_stated_prefix() {
    let ran = diff("ones = 1 : ones\nsmall = filter (< 3) [1 ..]\nmain = repeat ()", &[]);
    let phrases = [
        "the engines agree",
        "main: agreed on the first 10000 nodes\n",
        "ones: agreed on the first 1000 nodes\n",
        "small: agreed on the first 4 nodes; then the evaluation step limit was reached in the optimized engine\n",
    ];
    assert_says(&ran, 0, &phrases);
}

#[test]
fn a_binding_that_is_slow_to_start_gets_all_the_steps() {
    assert_says(&diff("total = sum [1 .. 500]", &[]), 0, &["the engines agree"]);
}

#[test]
fn a_loop_is_named_and_hides_nothing_else() {
    let source = "loop = loop\nlater = True";
    let phrases = [
        "inconclusive; the evaluation step limit was reached; raise it with --max-steps",
        "typing       agreed; accepted in every flavour",
        "later: agreed in full",
        "loop: not compared; the evaluation step limit was reached in the optimized engine",
    ];
    assert_says(&diff(source, &[]), 5, &phrases);

    let file = &diff(source, &["--format=json"]).json()["files"][0];
    let gap = &file["aspects"]["outcomes"]["gaps"][0];
    assert_eq!([&file["status"], &file["aspects"]["typing"]["status"]], ["limit", "agree"]);
    assert_eq!([&gap["binding"], &gap["engine"]], ["loop", "optimized"]);
}

#[test]
fn a_gap_names_its_flavours_unless_all_have_it() {
    // Deep skolemisation wraps the loop in a λ.
    let source = "loop :: Int -> forall a. a -> a\nloop = loop";
    assert_says(&diff(source, &[]), 5, &["engine (in eager-shallow, lazy-shallow)\n"]);
}

#[test]
fn bindings_that_are_not_forced_are_listed() {
    let source: String = (0..202).map(|index| format!("x{index} = ()\n")).collect();
    let phrases = ["x4 and 195 more: agreed in full", "x200, x201: not compared"];
    assert_says(&diff(&source, &["--only=outcomes"]), 0, &phrases);
}

#[test]
fn a_long_program_does_not_use_up_the_steps_that_are_validated() {
    let source: String =
        (0..150).map(|index| format!("f{index} x = (map, foldr, zip3, x)\n")).collect();
    assert_says(&diff(&source, &["--only=derivations"]), 0, &["derivations  agreed"]);
}

#[test]
fn only_skips_the_other_aspects() {
    let phrases = ["typing       agreed", "terms        agreed", "outcomes     skipped"];
    assert_says(&diff("main = main", &["--only=typing,terms"]), 0, &phrases);
    assert_says(&diff("main = main", &["--only=typing", "--only=terms"]), 0, &phrases);
    assert_eq!(diff("", &["--only=speed"]).status, 2);
    assert_eq!(diff("", &["--only=typing", "--against=ghc"]).status, 2);

    let campaign = mplc(&["diff", "--random=20", "--only=typing,derivations", "--format=json"]);
    assert_eq!(campaign.json()["skipped"], json!(["terms", "checking", "outcomes"]));
}

#[test]
fn the_flag_or_else_the_pragma_chooses_the_order() {
    let source =
        "loop () = loop ()\nfirst True _ = ()\nfirst _ () = ()\nmain = first True (loop ())";
    let with_pragma = format!("{{-# MATCHING haskell #-}}\n{source}");
    assert_eq!(diff(source, &[]).status, 5);
    assert_eq!(diff(source, &["--matching=haskell"]).status, 0);
    assert_eq!(diff(&with_pragma, &[]).status, 0);
    assert_eq!(diff(&with_pragma, &["--matching=paper"]).status, 5);
}

#[test]
fn a_campaign_takes_both_orders_unless_one_is_named() {
    let in_haskell_order = |flags: &[&str]| {
        let ran = mplc(&[&["diff", "--random=40", "--format=json"], flags].concat());
        ran.json()["in_haskell_order"].as_u64().expect("it is a count")
    };
    assert_eq!(in_haskell_order(&["--matching=paper"]), 0);
    assert!((1..=in_haskell_order(&["--matching=haskell"])).contains(&in_haskell_order(&[])));
}
