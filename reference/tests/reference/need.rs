//! The call-by-need machine: what it shares, where it stops, and that the small steps agree.

use std::collections::BTreeSet;

use mplc_reference::{Coverage, Ending, Reference};
use mplc_spec::{Engine, Flavour, Rule};
use mplc_syntax::data::Con;
use mplc_syntax::system_f::{self, Decl, Program, Term};
use mplc_syntax::value::{Cause, End, Forced, LONGEST_MESSAGE, Node};
use mplc_syntax::{Limit, Limits, Matching};

use crate::support::{as_stepped, elaborate, main_of, small_steps, test_programs};

const ORDERS: [Matching; 2] = [Matching::Paper, Matching::Haskell];

fn limits(nesting: usize, steps: u64) -> Limits {
    let mut limits = Limits::default();
    (limits.nesting, limits.steps) = (nesting, steps);
    limits
}

fn force(text: &str, matching: Matching, most: usize, limits: &Limits) -> Forced {
    let core = Program { matching, ..elaborate(text, Flavour::default()) };
    Reference.force(&core, &main_of(&core).unwrap(), most, limits)
}

/// In both orders, with little stack and with far fewer steps than it would take by name.
fn assert_gives(text: &str, n: i64) {
    for matching in ORDERS {
        let forced = force(text, matching, usize::MAX, &limits(1_000, 2_000_000));
        assert_eq!(forced, Forced { nodes: vec![Node::Int(n)], end: End::Whole }, "{text}");
    }
}

#[test]
fn arguments_and_bindings_are_shared() {
    assert_gives("twice x = x + x\nmain = iterate twice 1 !! 60", 1 << 60);
    assert_gives("fibs = 0 : 1 : zipWith (+) fibs (tail fibs)\nmain = fibs !! 50", 12_586_269_025);
    assert_gives("main = let xs = 1 : map (\\x -> x + x) xs in xs !! 40", 1 << 40);
}

#[test]
fn a_loop_needs_no_stack_and_its_garbage_is_collected() {
    assert_gives("main = sum [1 .. 5000]", 12_502_500);
    assert_gives("f n | n == 0 = 7\nf n = f (n - 1)\nmain = f 5000", 7);
    assert_gives("xs = [1 .. 2000]\nmain = length xs + sum (reverse xs)", 2_003_000);
}

#[test]
fn a_value_that_needs_itself_meets_the_step_limit_at_once() {
    for text in ["main = not main", "main = let { x = y; y = x } in x + 1"] {
        let forced = force(text, Matching::Paper, usize::MAX, &limits(100, u64::MAX));
        assert_eq!(forced, Forced { nodes: Vec::new(), end: End::Limit(Limit::Steps) });
    }
}

#[test]
fn a_prefix_leaves_the_next_node_untouched() {
    let force = |text, most| force(text, Matching::Paper, most, &Limits::default());
    let (cons, one) = (Node::Con(Con::Cons, 2), Node::Int(1));
    let prefix = |nodes: &[Node]| Forced { nodes: nodes.to_vec(), end: End::Prefix };
    assert_eq!(force("main = 1 : main", 5), prefix(&[cons, one, cons, one, cons]));
    assert_eq!(force("main = 1 : undefined", 2), prefix(&[cons, one]));
    assert_eq!(force("main = undefined :: ()", 0), prefix(&[]));
    assert_eq!(force("main = [1]", 3).end, End::Whole);
}

#[test]
fn the_text_of_an_error_is_forced_as_far_as_it_goes() {
    let assert_text = |source: &str, text: &str, is_whole| {
        let source = format!("main :: ()\nmain = error ({source})");
        let End::Failed(failure) = force(&source, Matching::Paper, 1, &Limits::default()).end
        else {
            panic!("{source} does not fail")
        };
        assert_eq!(failure.cause, Cause::Error { text: text.to_owned(), is_whole }, "{source}");
    };
    assert_text("\"a\" ++ \"b\"", "ab", true);
    assert_text("'a' : error \"b\"", "a", false);
    assert_text("['a', undefined, 'c']", "a", false);
    assert_text("'a' : seq main \"b\"", "a", false);
    assert_text("cycle \"ab\"", &"ab".repeat(LONGEST_MESSAGE / 2), false);
    assert_text("replicate 1000 'a'", &"a".repeat(LONGEST_MESSAGE), true);
}

#[test]
fn the_orders_of_matching_differ_in_both_semantics() {
    use Ending::{Diverges, MatchFailure, Whole};
    for (text, endings) in [
        ("f x = 1\nf () = 2\nmain = f undefined", [Diverges, Whole]),
        ("f 0 _ = 1\nf _ [] = 2\nmain = f 0 undefined", [Diverges, Whole]),
        ("f True () = 1\nmain = seq (f False) 1", [MatchFailure, Whole]),
        ("f True @a () = 1\nmain = seq @(() -> Int) (f undefined @Int) 1", [Diverges, Whole]),
        ("f True @a = 1\nmain = seq @(forall a. Int) (f False) 1", [MatchFailure, MatchFailure]),
        ("f _ True = 1\nf () _ = 2\nmain = f undefined False", [Diverges, Diverges]),
        ("f x | x = 1\nf True = 2\nmain = f False", [MatchFailure, MatchFailure]),
    ] {
        for (matching, ending) in ORDERS.into_iter().zip(endings) {
            let core = Program { matching, ..elaborate(text, Flavour::LAZY_SHALLOW) };
            let (main, limits) = (main_of(&core).unwrap(), Limits::default());
            let stepped = small_steps(&core, &main, 9, &limits);
            assert_eq!(stepped.ending, ending, "{matching}: {text}");
            assert_eq!(as_stepped(&Reference.force(&core, &main, 9, &limits)), stepped);
        }
    }
}

#[test]
fn it_agrees_with_the_small_steps_and_uses_every_rule() {
    // Elaboration never builds `unwrap`.
    const UNWRAP: &str = "newtype Box = Box Int\nmain :: Int\nmain = unwrap Box (Box 1)\n";
    let (all, few) = (Limits::default(), limits(1_000, 30_000));
    let (machine, mut compared) = (Coverage::new(), 0);
    let mut compare = |core: Program, name: &str| {
        for matching in ORDERS {
            let core = Program { matching, ..core.clone() };
            for binding in core.declarations.iter().flat_map(Decl::bindings).rev().take(6) {
                let term = Term::Var(binding.var);
                let stepped = small_steps(&core, &term, 50, &few);
                if !matches!(stepped.ending, Ending::Limit(_)) {
                    let forced = machine.force(&core, &term, 50, &all);
                    assert_eq!(as_stepped(&forced), stepped, "{name} {matching} {:?}", binding.var);
                    compared += 1;
                }
            }
        }
    };
    all.with_stack(|| {
        compare(system_f::parse(UNWRAP, &all).unwrap(), "unwrap");
        for (path, program) in &test_programs() {
            let core = Reference.elaborate(program, Flavour::LAZY_DEEP, &all).unwrap().core;
            core.into_iter().for_each(|core| compare(core, &path.display().to_string()));
        }
    });
    assert!(compared > 500, "only {compared} terms were compared");
    let used = BTreeSet::from_iter(machine.rules());
    let unused = Rule::ALL.iter().filter(|rule| rule.is_transition() && !used.contains(rule));
    assert_eq!(unused.collect::<Vec<_>>(), [] as [&Rule; 0]);
}

#[test]
fn each_order_keeps_to_its_own_rules() {
    let core =
        elaborate("f x y | x = y\nf _ _ = False\nmain = f (not True) True", Flavour::default());
    for (matching, other) in [(ORDERS[0], ORDERS[1]), (ORDERS[1], ORDERS[0])] {
        let (core, coverage) = (Program { matching, ..core.clone() }, Coverage::new());
        coverage.force(&core, &main_of(&core).unwrap(), 1, &Limits::default());
        assert!(coverage.rules().iter().all(|rule| rule.belongs_to(matching)));
        assert!(!coverage.rules().iter().all(|rule| rule.belongs_to(other)));
    }
}
