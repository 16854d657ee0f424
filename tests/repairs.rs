//! Each kind of repair is offered where it helps, and the edits in the JSON make the file pass.

mod support;

use std::fs;

use serde_json::Value;
use support::{mplc_reading, root};

fn check(source: &str, flavour: &str) -> Value {
    mplc_reading(source, &["check", "--format=json", "--flavour", flavour, "-"]).json()["files"][0]
        .take()
}

fn mend(source: &str, repair: &Value) -> String {
    let offset = |position: &Value| {
        let number =
            |key: &str| position[key].as_u64().expect("a position has numbers") as usize - 1;
        let start: usize = source.split_inclusive('\n').take(number("line")).map(str::len).sum();
        start + source[start..].chars().take(number("column")).map(char::len_utf8).sum::<usize>()
    };
    let mut text = source.to_owned();
    for edit in repair["edits"].as_array().expect("a repair has edits").iter().rev() {
        text.replace_range(
            offset(&edit["start"])..offset(&edit["end"]),
            edit["text"].as_str().expect("an edit has text"),
        );
    }
    text
}

fn assert_mended(source: &str, flavour: &str, line: &str) {
    let repair = check(source, flavour)["diagnostics"][0]["repair"].take();
    assert!(!repair.is_null(), "no repair for {source}");
    let mended = mend(source, &repair);
    assert!(mended.lines().any(|it| it.trim() == line), "{mended}");
    assert_eq!(check(&mended, flavour)["status"], "accepted", "{mended}");
}

fn haskell(name: &str) -> String {
    fs::read_to_string(root().join(format!("tests/programs/haskell/{name}.hs")))
        .expect("the program exists")
}

#[test]
fn puzzles_from_haskell_are_mended() {
    let cases = [
        ("compose-with-forall-result-synonym", "dropIf x = keepIf (not x)"),
        ("eta-reduced-polymorphic-argument", "blankBanner x = banner x"),
        ("unwrapper-with-nested-forall-to-map", "onStrings = map (\\x -> unShuffle x)"),
        ("rank2-field-composed", "inverted (Probe run) (x :: forall x. [x] -> Bool) = not (run x)"),
        ("type-application-without-signature", "duplicate :: forall a. a -> (a, a)"),
        ("type-application-to-braced-variable", "single :: forall item. item -> [item]"),
        (
            "wrapper-without-signature-around-rank2",
            "onSample :: (forall a. [a] -> [a]) -> ([Char], [Bool])",
        ),
        ("forall-in-synonym-does-not-scope", "present @e x = Just @e x"),
        ("local-signature-without-outer-forall", "separate :: forall a. a -> [a] -> [a]"),
        ("implicit-forall-is-outermost", "applyToName :: (forall a. [a] -> [a]) -> String"),
        ("flip-over-rank2-operator", "trimWith = flip @_ @(forall a. [a] -> [a]) (|>)"),
        (
            "home-made-apply-operator-with-rank2",
            "samples = (<|) @(forall t. t -> [t]) sample (\\x -> [x, x])",
        ),
    ];
    for (name, line) in cases {
        assert_mended(&haskell(name), "eager-shallow", line);
    }
}

#[test]
fn local_and_unicode_code_is_mended() {
    assert_mended(
        "é = go @Char 'λ'\n  where\n    go x = x",
        "lazy-shallow",
        "go :: forall a. a -> a",
    );
    assert_mended(
        "none x = Nothing\nall = map none \"ab\"",
        "lazy-shallow",
        "none :: forall a b. a -> Maybe b",
    );
    assert_mended(
        "f :: forall a. a -> b -> a\nf x y = x",
        "lazy-deep",
        "f :: forall a b. a -> b -> a",
    );
    assert_mended(
        "f :: Maybe (forall a. a) -> ()\nf (Just x) = x",
        "lazy-deep",
        "f (Just @(forall a. a) x) = x",
    );
}

#[test]
fn no_repair_is_offered_that_would_not_pass() {
    // η-expansion suggests itself in the first two, and a signature in the last.
    let sources = [
        haskell("rank2-constructor-passed-to-map"),
        haskell("monomorphic-function-for-rank2-parameter"),
        "same x = x\nbad = same @Int 'c'".to_owned(),
    ];
    for source in sources {
        let report = check(&source, "eager-shallow");
        assert_eq!(
            (&report["status"], &report["diagnostics"][0]["repair"]),
            (&"rejected".into(), &Value::Null)
        );
    }
}

const NEEDS_SIGNATURE: &str = "same x = x\none = same @Int 1\n";

fn first_repair(source: &str) -> Value {
    check(source, "lazy-shallow")["diagnostics"][0]["repair"].take()
}

#[test]
fn a_repair_is_judged_by_its_most_distant_user() {
    let users: String = (1..9).map(|n| format!("use{n} = use{}\n", n - 1)).collect();
    let source = |last: &str| format!("{NEEDS_SIGNATURE}use0 = one\n{users}end = {last} use8");
    assert_mended(&source("negate"), "lazy-shallow", "same :: forall a. a -> a");
    // The error that the first one hid would take its place.
    assert_eq!(first_repair(&source("not")), Value::Null);
}

#[test]
fn a_repair_sees_what_its_declaration_needs_of_the_file() {
    let sources = [
        "module M where { infixr 5 +++; a +++ b = a : b; same x = x;\n one = same @Int 1 +++ 2 +++ [] }",
        "module M where\n  import Prelude (Int, not)\n  flag x = not x\n  same x = x\n  one = (M.flag, same @Int 1)",
        "data Bool = No\ntype Box = [Bool]\nbox :: Box\nbox = [No]\nless x = x < 1\nsame x = x\none = (not (less 1), No : box, same @Int 1)",
        "same x = x\n(left, right) = (same @Int 1, left)\nboth = left + right",
    ];
    for source in sources {
        let repair = first_repair(source);
        assert_eq!(repair["title"], "add this signature", "{source}");
        assert_eq!(check(&mend(source, &repair), "lazy-shallow")["status"], "accepted", "{source}");
    }
}

#[test]
fn a_repair_is_offered_beside_other_errors() {
    let source = format!("{NEEDS_SIGNATURE}twice 0 = one\nbad = not 1\ntwice n = n\n");
    let count =
        |source: &str| check(source, "lazy-shallow")["diagnostics"].as_array().map(Vec::len);
    let repair = check(&source, "lazy-shallow")["diagnostics"][1]["repair"].take();
    assert_eq!((count(&source), count(&mend(&source, &repair))), (Some(3), Some(2)));
}
