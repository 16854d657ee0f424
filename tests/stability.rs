//! `mplc stability`: the table, the replay of its counterexamples, and the report on a file.

mod support;

use std::collections::BTreeSet;
use std::sync::LazyLock;

use mplc_harness::validate::validate;
use mplc_spec::Flavour;
use mplc_stability::open_cells;
use mplc_syntax::Limits;
use mplc_syntax::parse::parse_module;
use mplc_syntax::resolve::resolve;
use serde_json::{Value, json};
use support::{files_in, mplc, mplc_reading};

/// Enough for the rarest counterexample at the default seed, and quick in a debug build.
const TRIALS: &str = "200";

static HEAD: LazyLock<Vec<Value>> = LazyLock::new(|| cells(&["--trials", TRIALS]));
static TEXTUAL: LazyLock<Vec<Value>> =
    LazyLock::new(|| cells(&["--property", "1,2", "--substitution", "textual", "--trials", "300"]));

fn cells(options: &[&str]) -> Vec<Value> {
    let ran = mplc(&[&["stability", "--format", "json"], options].concat());
    assert_eq!(ran.status, 0, "{ran:?}");
    list(&ran.json()["cells"]).to_vec()
}

fn list(value: &Value) -> &[Value] {
    value.as_array().expect("a list")
}

fn text(value: &Value) -> &str {
    value.as_str().expect("a string")
}

fn holds(cell: &Value) -> bool {
    cell["counterexample"].is_null()
}

fn names<'a>(cells: impl Iterator<Item = &'a Value>) -> Vec<String> {
    cells.map(|cell| format!("{} {}", text(&cell["property"]), text(&cell["flavour"]))).collect()
}

#[track_caller]
fn assert_as_documented(cells: &[Value], trials: u64) {
    assert_eq!(cells.len(), 52);
    assert!(cells.iter().all(|cell| cell["trials"] == trials));
    let differing = names(cells.iter().filter(|cell| cell["paper"] != holds(cell)));
    assert_eq!(differing, ["3 eager-deep", "3 lazy-deep", "5 eager-deep", "8 eager-deep"]);
}

#[test]
fn the_table_is_the_papers_but_for_four_cells() {
    assert_as_documented(&HEAD, 200);
}

#[test]
#[ignore = "too slow for a debug build"]
fn so_is_the_whole_table_for_five_seeds() {
    for seed in ["1", "2", "3", "4", "5"] {
        let cells = cells(&["--seed", seed]);
        assert_as_documented(&cells, 1000);
        cells.iter().filter(|cell| !holds(cell)).for_each(replay);
    }
}

#[test]
fn the_fuzz_target_takes_the_cells_without_a_counterexample() {
    let open = open_cells().into_iter().map(|(property, flavour)| format!("{property} {flavour}"));
    assert_eq!(open.collect::<Vec<_>>(), names(HEAD.iter().filter(|cell| holds(cell))));
}

#[test]
fn the_textual_reading_refutes_inlining_and_extraction_everywhere() {
    assert_eq!(TEXTUAL.iter().filter(|cell| !holds(cell)).count(), 8);
}

#[test]
fn every_counterexample_replays_in_both_engines() {
    HEAD.iter().chain(TEXTUAL.iter()).filter(|cell| !holds(cell)).for_each(replay);
}

#[test]
fn every_counterexample_follows_the_rules_of_the_spec() {
    let limits = Limits::default();
    for cell in HEAD.iter().chain(TEXTUAL.iter()).filter(|cell| !holds(cell)) {
        let flavour: Flavour = text(&cell["flavour"]).parse().expect("a flavour");
        for source in ["before", "after"].map(|side| text(&cell["counterexample"][side])) {
            let (program, _) = resolve(parse_module(source, &limits).0, &limits);
            if let Err(failure) = limits.with_stack(|| validate(&program, flavour, &limits)) {
                panic!("under {flavour}:\n{source}{failure}");
            }
        }
    }
}

fn replay(cell: &Value) {
    let found = &cell["counterexample"];
    for engine in ["optimized", "reference"] {
        let on = |command, side: &str| {
            let arguments = [command, "--flavour", text(&cell["flavour"]), "--engine", engine, "-"];
            mplc_reading(text(&found[side]), &arguments)
        };
        if found["change"] == "behaviour" {
            let mut statuses = ["before", "after"].map(|side| on("run", side).status);
            statuses.sort_unstable();
            assert_eq!(statuses, [0, 3], "one side has a value and one has none: {cell:#}");
            continue;
        }
        assert_ne!(found["result_before"], found["result_after"]);
        for side in ["before", "after"] {
            let (ran, result) = (on("check", side), &found[format!("result_{side}")]);
            let as_reported = match result["type"].as_str() {
                Some(ty) => {
                    ran.status == 0 && ran.out.lines().any(|line| line == format!("it :: {ty}"))
                }
                None => {
                    side == "after" && ran.status == 1 && ran.err.contains(text(&result["rule"]))
                }
            };
            assert!(as_reported, "{side} of {cell:#} gave {ran:?}");
        }
    }
}

fn report(source: &str, options: &[&str]) -> Value {
    let ran = mplc_reading(source, &[&["stability", "--format", "json", "-"], options].concat());
    assert_eq!(ran.status, 0, "{ran:?}");
    ran.json()
}

/// The flavours in which an edit of this similarity makes this kind of change.
fn unstable(report: &Value, similarity: &str, change: &str) -> String {
    let edits = list(&report["edits"]).iter().filter(|edit| edit["similarity"] == similarity);
    let changes = edits.flat_map(|edit| edit["flavours"].as_object().expect("an object"));
    let flavours: BTreeSet<_> = changes
        .filter(|(_, found)| found["change"] == change)
        .map(|(name, _)| name.as_str())
        .collect();
    Vec::from_iter(flavours).join(" ")
}

const EAGER: &str = "eager-deep eager-shallow";
const LAZY: &str = "lazy-deep lazy-shallow";
const DEEP: &str = "eager-deep lazy-deep";

#[test]
fn the_papers_examples_are_unstable_where_section_3_says() {
    for (example, similarity, change, flavours) in [
        ("1-my-id", "use-name", "acceptance", EAGER),
        ("2-my-pair", "use-name", "acceptance", EAGER),
        ("3-my-pair-x", "use-name", "acceptance", EAGER),
        ("4-infer", "add-signature", "acceptance", EAGER),
        ("5-swizzle", "change-signature", "behaviour", DEEP),
        ("6-infer2", "inline-patterns", "type", EAGER),
        ("7-unit-id", "duplicate-equation", "type", LAZY),
        ("7-unit-id", "merge-equations", "type", LAZY),
        ("8-eta", "eta-expand", "type", LAZY),
        ("8-eta", "eta-reduce", "type", LAZY),
    ] {
        let ran = mplc(&["stability", "--format", "json", &format!("examples/{example}.mplc")]);
        assert_eq!(unstable(&ran.json(), similarity, change), flavours, "{example}");
    }
}

#[test]
fn edits_reach_into_haskell_forms() {
    let local = report("f n | n > 0 = same @Int n\n  where same = id", &[]);
    assert_eq!(unstable(&local, "inline-let", "acceptance"), EAGER);
    assert_eq!(unstable(&report("f = [id @Int]", &[]), "extract-let", "acceptance"), EAGER);
    let signed = report("f = case () of () -> let g = \\ @a (x :: a) -> x in g 1", &[]);
    assert_eq!(unstable(&signed, "add-signature", "acceptance"), EAGER);
    let top_level = report("same = id\nf = [same @Int 1]", &[]);
    assert_eq!(unstable(&top_level, "inline-let", "acceptance"), EAGER);
    let edit = list(&top_level["edits"]).iter().find(|edit| edit["similarity"] == "inline-let");
    assert_eq!(edit.expect("it was found")["start"], json!({"line": 2, "column": 6}));
}

#[test]
fn a_monomorphic_program_is_stable() {
    let source = "data Tree = Leaf | Node Tree Int Tree\n\
        size :: Tree -> Int\nsize Leaf = 0\nsize (Node l _ r) = size l + one + size r where one = 1\n\
        (low, high) = (1, 3)\nmain = map (\\n -> size (Node Leaf n Leaf)) [low .. high]";
    let found = report(source, &[]);
    assert_eq!(list(&found["edits"]), &[] as &[Value]);
    assert!(found["trials"].as_u64() > Some(100), "{found:#}");
}

#[test]
fn any_file_that_parses_is_analysed() {
    assert_eq!(report("", &[])["trials"], 0);
    let looping = report("loop n = seq n (loop (n + 1))\nmain = not (loop 0)", &[]);
    assert!(looping["inconclusive"].as_u64() > Some(0));
    let ran =
        mplc_reading("f = missing\ng = True True\nmyId = id", &["stability", "--format=json", "-"]);
    let broken = ran.json();
    assert_eq!((ran.status, list(&broken["diagnostics"]).len()), (1, 2));
    assert_eq!(unstable(&broken, "use-name", "acceptance"), EAGER);
    assert_eq!(mplc_reading("f = (", &["stability", "-"]).status, 1);
}

#[test]
fn types_that_double_do_not_hang_it() {
    let synonyms: String = (0..16).map(|n| format!("type T{} = (T{n}, T{n})\n", n + 1)).collect();
    let source = format!(
        "type T0 = ()\n{synonyms}data Big = Big T16\ndata Nest a = Nest (forall b. Nest (a, a, a, a, a, a, a, a))\n\
         f :: Big -> Big\nf x = x\ng :: Nest a\ng = Nest g\nh :: T16\nh = undefined"
    );
    assert!(report(&source, &[])["inconclusive"].as_u64() > Some(0));
}

#[test]
fn the_options_reach_the_analysis_of_a_file() {
    let source = "none = map (\\x -> Nothing)";
    assert_eq!(unstable(&report(source, &[]), "extract-let", "acceptance"), "");
    let textual = report(source, &["--substitution", "textual"]);
    assert_eq!(unstable(&textual, "extract-let", "acceptance"), "lazy-shallow");
    let one = report("myId = id", &["--flavour", "eager-deep"]);
    assert_eq!(unstable(&one, "use-name", "acceptance"), "eager-deep");
}

#[test]
fn a_file_that_is_too_large_says_so() {
    let ran =
        mplc_reading(format!("myId = id\nlong = [{}0]", "0, ".repeat(5_000)), &["stability", "-"]);
    assert_eq!(ran.status, 5, "{ran:?}");
    assert!(ran.err.contains("left out 1 binding") && ran.out.contains("myId"), "{ran:?}");
}

#[test]
#[ignore = "too slow for a debug build"]
fn every_test_program_is_analysed() {
    for path in files_in("tests/programs", &["mplc", "hs"]) {
        let ran = mplc(&["stability", &path.display().to_string()]);
        assert!(ran.status <= 1, "{}: {ran:?}", path.display());
    }
}

#[test]
fn wrong_usage_is_refused() {
    for arguments in [
        &["--property", "12"][..],
        &["--trials", "0"],
        &["--seed", "1", "examples/1-my-id.mplc"],
        &["--format", "latex", "examples/1-my-id.mplc"],
    ] {
        assert_eq!(mplc(&[&["stability"], arguments].concat()).status, 2, "{arguments:?}");
    }
}
