//! What `force` reports: nodes, ends, causes and places, in both orders of matching.

use mplc_optimized::Optimized;
use mplc_spec::{Engine, Flavour};
use mplc_syntax::data::Con;
use mplc_syntax::system_f::visit_mut::{VisitMut, walk_term};
use mplc_syntax::system_f::{self, Decl, Notation, Program, Term};
use mplc_syntax::value::{Cause, End, Failure, Forced, LONGEST_MESSAGE, Node, Place};
use mplc_syntax::{Limit, Limits, Matching, parse, resolve};

const CONS: Node = Node::Con(Con::Cons, 2);
const PAIR: Node = Node::Con(Con::Tuple(2), 2);

fn limits() -> Limits {
    let mut limits = Limits::default();
    (limits.nesting, limits.steps) = (2_000, 400_000);
    limits
}

/// The checked System F of a source text, and its last variable.
fn elaborate(text: &str, flavour: Flavour) -> (Program, Term) {
    let (module, syntax_errors) = parse::parse_module(text, &limits());
    let (source, scope_errors) = resolve::resolve(module, &limits());
    assert!(syntax_errors.is_empty() && scope_errors.is_empty(), "{text}");
    let core = Optimized.elaborate(&source, flavour, &limits()).unwrap().core.expect(text);
    Optimized.check_core(&core, &limits()).unwrap().expect("elaboration keeps types");
    (core, Term::Var(source.top_level.last().expect("a binding").node))
}

fn force_in(text: &str, flavour: Flavour, matching: Matching, most: usize) -> Forced {
    limits().with_stack(|| {
        let (core, main) = elaborate(text, flavour);
        Optimized.force(&Program { matching, ..core }, &main, most, &limits())
    })
}

fn force(text: &str, most: usize) -> Forced {
    force_in(text, Flavour::default(), Matching::Paper, most)
}

/// The cause, and the text at the place or the name of the prelude's variable.
fn failure(text: &str, end: End) -> (Cause, String) {
    let End::Failed(Failure { cause, place }) = end else { panic!("{text} ends in {end:?}") };
    match place {
        Place::Program(span) => (cause, text[span.expect(text).range()].to_owned()),
        Place::Prelude(var) => (cause, format!("Prelude.{}", var.name.expect(text).as_str())),
    }
}

fn error(text: &str, is_whole: bool) -> Cause {
    Cause::Error { text: text.to_owned(), is_whole }
}

#[test]
fn a_prefix_does_not_touch_the_next_node() {
    let seen = [PAIR, Node::Int(1)];
    for most in 0..=2 {
        let prefix = Forced { nodes: seen[..most].to_vec(), end: End::Prefix };
        assert_eq!(force("main = (1, undefined)", most), prefix);
    }
    let nodes = vec![CONS, Node::Int(1), CONS, Node::Int(2), CONS];
    assert_eq!(force("main = [1 ..]", 5), Forced { nodes, end: End::Prefix });
}

#[test]
fn a_value_of_just_the_wanted_size_is_whole() {
    let nodes = vec![PAIR, Node::Char('a'), Node::Function];
    assert_eq!(force("main = ('a', error)", 3), Forced { nodes, end: End::Whole });
}

#[test]
fn nodes_before_a_failure_or_a_limit_are_kept() {
    let failed = force("main = (1, undefined)", usize::MAX);
    assert_eq!(failed.nodes, [PAIR, Node::Int(1)]);
    assert!(matches!(failed.end, End::Failed(_)));
    let looping = force("main = (1, length [1 ..])", usize::MAX);
    assert_eq!(looping, Forced { nodes: failed.nodes, end: End::Limit(Limit::Steps) });
}

#[test]
fn an_endless_value_meets_a_limit_after_few_nodes() {
    let wide = format!("data W = W{0}\nmain = let w = W{1} in w", " W".repeat(99), " w".repeat(99));
    for (text, limit, most) in [
        ("main = let ones = 1 : ones in ones", Limit::Steps, 50_000),
        ("data N = S N\nmain = let n = S n in n", Limit::Nesting, 2_001),
        (&wide, Limit::Steps, 600),
    ] {
        let Forced { nodes, end } = force(text, usize::MAX);
        assert_eq!(end, End::Limit(limit), "{text}");
        assert!((most / 2..=most).contains(&nodes.len()), "{text}: {}", nodes.len());
    }
}

/// Programs, each with the cause and the place of its failure.
fn failing() -> Vec<(&'static str, Cause, &'static str)> {
    use Cause::{DivisionByZero, NoCharacter, NoMatch, Undefined};
    vec![
        ("main = id undefined", Undefined, "undefined"),
        ("main = const (undefined 1) (undefined 2)", Undefined, "undefined 1"),
        ("main = const id (undefined 1) (undefined 2)", Undefined, "undefined 2"),
        ("main = (`undefined` 1) 2", Undefined, "`undefined` 1"),
        ("main = 1 + error \"no\"", error("no", true), "error \"no\""),
        ("stop = error\nmain = stop \"no\"", error("no", true), "error"),
        ("main = head []", error("Prelude.head: empty list", true), "Prelude.head"),
        ("main = quot 1 0", DivisionByZero, "Prelude.quot"),
        ("main = mod 1 0", DivisionByZero, "Prelude.rem"),
        ("main = toEnum (-1)", NoCharacter, "Prelude.toEnum"),
        // Early arithmetic meets the division first, and must leave it alone.
        ("f x y = seq y (seq x x)\nmain = f (quot 1 0) (rem 1 0)", DivisionByZero, "Prelude.rem"),
        ("f 0 = 1\nf 1 = 2\nmain = f 2", NoMatch, "f 0 = 1"),
        ("f :: Int -> Int -> Int\nf 0 y = y\nmain = f 2 3", NoMatch, "f 0 y = y"),
        ("f 0 = g 0\ng 1 = f 1\nmain = f 0", NoMatch, "g 1 = f 1"),
        ("f x | False = 1\nf 1 = 2\nmain = f 2", NoMatch, "f x | False = 1"),
        ("f True | False = 1\nf False = 2\nmain = f True", NoMatch, "f True | False = 1"),
        ("f x | x < 0 = 1 | x > 0 = 2\nmain = f 0", NoMatch, "x > 0 = 2"),
        ("main = case 1 of 0 -> 2", NoMatch, "case 1 of 0 -> 2"),
        ("main = 1 + case 1 of 0 -> 2", NoMatch, "case 1 of 0 -> 2"),
        ("main = (\\[x] -> x) []", NoMatch, "\\[x] -> x"),
        ("main = map (\\[x] -> x) [[]]", NoMatch, "\\[x] -> x"),
        ("main = let [x] = [] in x", NoMatch, "[x]"),
        ("x :: Int\n[x] = []\nmain = x", NoMatch, "[x]"),
    ]
}

#[test]
fn every_failure_has_its_cause_and_place() {
    for (text, cause, place) in failing() {
        for flavour in Flavour::ALL {
            for matching in [Matching::Paper, Matching::Haskell] {
                let (found, at) = failure(text, force_in(text, flavour, matching, usize::MAX).end);
                let at = at.strip_prefix('(').and_then(|it| it.strip_suffix(')')).unwrap_or(&at);
                assert_eq!((&found, at), (&cause, place), "{text}");
            }
        }
    }
}

#[test]
fn places_are_not_printed() {
    struct Unplace;
    impl VisitMut for Unplace {
        fn visit_term(&mut self, term: &mut Term) {
            *term = term.bare().clone();
            walk_term(self, term);
        }
    }
    let polymorphic =
        "f :: forall a. [a] -> forall b. b -> a\nf [x] @b _ = x\ng x = \\[y] -> seq x y";
    for text in failing().into_iter().map(|(text, ..)| text).chain([polymorphic]) {
        for (flavour, raw) in Flavour::ALL.into_iter().flat_map(|it| [(it, false), (it, true)]) {
            let (placed, _) = elaborate(text, flavour);
            let mut bare = placed.clone();
            for binding in bare.declarations.iter_mut().flat_map(Decl::bindings_mut) {
                Unplace.visit_binding(binding);
            }
            let notation = Notation { raw, ascii: false, width: 80 };
            let print = |program| system_f::print_program(program, notation, &limits());
            assert_eq!(print(&placed), print(&bare));
        }
    }
}

#[test]
fn the_text_of_an_error_is_forced_as_far_as_it_goes() {
    let longest = "λ".repeat(LONGEST_MESSAGE);
    for (text, cause) in [
        ("main = error []", error("", true)),
        ("main = error (reverse \"abc\")", error("cba", true)),
        ("main = error undefined", error("", false)),
        ("main = error ('a' : error \"b\")", error("a", false)),
        ("main = error ['a', undefined, 'c']", error("a", false)),
        ("main = error ('a' : main)", error("a", false)),
        ("main = error ('a' : seq (length [1 ..]) [])", error("a", false)),
        ("main = error (replicate 1000 'λ')", error(&longest, true)),
        ("main = error (repeat 'λ')", error(&longest, false)),
    ] {
        assert_eq!(failure(text, force(text, 1).end).0, cause, "{text}");
    }
}

#[test]
fn the_two_orders_side_by_side() {
    const TAKE: &str = "tk 0 _ = []\ntk _ [] = []\ntk n (x : xs) = x : tk (n - 1) xs";
    const ZIP: &str = "zp [] _ = []\nzp _ [] = []\nzp (x : xs) (y : ys) = (x, y) : zp xs ys";
    const OR: &str = "f True _ = 1\nf _ True = 1\nf _ _ = 0";
    const GUARDS: &str = "f x _ | x > 0 = 1\nf 0 _ = 2\nf _ True = 3";
    const NEWTYPE: &str = "newtype N = N Bool\nf (N _) 0 = 1\nf (N True) _ = 2";
    const TYPES: &str = "f :: Bool -> forall a. [a] -> forall b. Int\n\
                         f True @a _ @b = 1\nf _ @a [] @b = 2";
    let (undefined, no_match) = (Err(Cause::Undefined), Err(Cause::NoMatch));
    for (definitions, main, paper, haskell) in [
        (TAKE, "length (tk 1 (1 : undefined))", &undefined, &Ok(1)),
        (TAKE, "length (tk undefined [])", &undefined, &undefined),
        (ZIP, "length (zp [1] (2 : undefined))", &undefined, &Ok(1)),
        (OR, "f True undefined", &undefined, &Ok(1)),
        (OR, "f False undefined", &undefined, &undefined),
        (OR, "f False False", &Ok(0), &Ok(0)),
        (OR, "seq (f undefined) 1", &undefined, &Ok(1)),
        ("f True y = y", "seq (f False) 1", &no_match, &Ok(1)),
        ("f True y = y", "f False 1", &no_match, &no_match),
        ("f (0, 0) = 0\nf _ = 1", "f (1, undefined)", &Ok(1), &Ok(1)),
        // Argument by argument, or equation by equation.
        ("f _ 0 = 0\nf 0 _ = 1", "f undefined (case 1 of 0 -> 0)", &undefined, &no_match),
        (GUARDS, "f 1 undefined", &undefined, &Ok(1)),
        (GUARDS, "f 0 undefined", &undefined, &Ok(2)),
        (GUARDS, "f (-1) True", &Ok(3), &Ok(3)),
        (GUARDS, "f (-1) False", &no_match, &no_match),
        (NEWTYPE, "f undefined 0", &undefined, &Ok(1)),
        (NEWTYPE, "f undefined 1", &undefined, &undefined),
        (NEWTYPE, "f (N True) 1", &Ok(2), &Ok(2)),
        ("f True @a (x :: a) = x", "seq (f undefined @Int) 1", &undefined, &Ok(1)),
        (TYPES, "f True undefined", &undefined, &Ok(1)),
        (TYPES, "seq (f False [()]) 1", &no_match, &no_match),
        // The prelude's one copy of code runs in either order.
        ("", "sum (take 2 (zipWith (+) [1 ..] (1 : 2 : undefined)))", &Ok(6), &Ok(6)),
    ] {
        let text = format!("{definitions}\nmain = {main}");
        for (matching, expected) in [(Matching::Paper, paper), (Matching::Haskell, haskell)] {
            let forced = force_in(&text, Flavour::LAZY_SHALLOW, matching, usize::MAX);
            let found = match forced.nodes[..] {
                [Node::Int(number)] => Ok(number),
                _ => Err(failure(&text, forced.end).0),
            };
            assert_eq!(&found, expected, "{matching}: {text}");
        }
    }
}
