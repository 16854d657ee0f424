//! Deep, long and shared terms.

use std::sync::Arc;

use mplc_syntax::error::FrontErrorKind;
use mplc_syntax::primitive::Primitive;
use mplc_syntax::system_f::{Notation, Term, parse, print_program, print_term};
use mplc_syntax::{Limit, Limits, prelude};

use crate::{AS_PRINTED, READABLE, print, read, same};

/// A definition's body: the first part many times, the second once, the third many times.
const DEEP: &[[&str; 3]] = &[
    ["id (", "1", ")"],
    ["", "id", " 1"],
    ["(", "1", " + 1)"],
    ["λ(x :: Int) → ", "x", ""],
    ["Λa → ", "1", ""],
    ["let x :: Int = 1 in ", "x", ""],
    ["let rec { x :: Int = ", "1", " } in x"],
    ["if True then 1 else ", "1", ""],
    ["case 1 of { 0 → ", "1", " }"],
    ["1 : ", "undefined", ""],
    ["", "undefined", " @Int"],
    ["not . ", "not", ""],
    ["id @Int $ ", "1", ""],
    ["const @Int @(Int → Int) 1 $ λ(x :: Int) → ", "x", ""],
    ["let g :: Int → Int; g n | n > 0 = ", "1", " in g 1"],
];

fn deep([before, middle, after]: [&str; 3], depth: usize) -> String {
    format!("f :: Int\nf = {}{middle}{}", before.repeat(depth), after.repeat(depth))
}

#[test]
fn deep_terms_print_in_linear_size_and_parse_back() {
    Limits::default().with_stack(|| {
        for (&parts, raw) in DEEP.iter().flat_map(|parts| [(parts, false), (parts, true)]) {
            let program = read(&deep(parts, 2000));
            let text = print(&program, Notation { raw, ..READABLE });
            assert!(text.len() < 2000 * 500, "{parts:?} takes {} bytes", text.len());
            assert!(same(&program, &read(&text)), "{parts:?}");
        }
    });
}

#[test]
fn the_parser_meets_the_nesting_limit() {
    let mut limits = Limits::default();
    limits.nesting = 100;
    let others = [
        format!("f :: {}Int", "Int → ".repeat(200)),
        format!("f :: ∀{}. Int", "a ".repeat(200)),
        format!("f :: Int\nf = [{}1]", "1, ".repeat(200)),
        format!("f :: Int\nf = case 1 of {{ [{}1] → 1 }}", "1, ".repeat(200)),
        deep(["(", "id", &format!("{})", " 1".repeat(20))], 20),
    ];
    for text in DEEP.iter().map(|&parts| deep(parts, 200)).chain(others) {
        let kind = limits.with_stack(|| parse(&text, &limits)).unwrap_err().kind;
        assert_eq!(kind, FrontErrorKind::Limit(Limit::Nesting), "{text}");
    }
}

#[test]
fn the_printed_size_limit_is_exact() {
    let program = read(AS_PRINTED);
    let mut limits = Limits::default();
    limits.printed_size = AS_PRINTED.len();
    assert!(print_program(&program, READABLE, &limits).is_ok());
    for too_few in (0..AS_PRINTED.len()).rev().step_by(7) {
        limits.printed_size = too_few;
        assert_eq!(print_program(&program, READABLE, &limits), Err(Limit::PrintedSize));
    }
}

#[test]
fn a_shared_term_is_not_unfolded_past_the_limit() {
    let leaf = Arc::new(Term::Primitive(Primitive::Undefined));
    let huge = (0..100).fold(leaf, |half, _| Arc::new(Term::App(half.clone(), half)));
    let mut limits = Limits::default();
    limits.printed_size = 10_000;
    let printed =
        limits.with_stack(|| print_term(&huge, &prelude::program().data, READABLE, &limits));
    assert_eq!(printed, Err(Limit::PrintedSize));
}

#[test]
fn synonyms_that_double_meet_the_limits() {
    let chain = |first: &str, next: &str| -> String {
        let line =
            |n: usize| next.replace("NEW", &format!("T{n}")).replace("OLD", &format!("T{}", n - 1));
        (1..60).map(line).fold(first.to_owned(), |text, line| text + "\n" + &line)
    };
    let mut limits = Limits::default();
    (limits.nesting, limits.type_size) = (1000, 100_000);
    let read = |text: String| limits.with_stack(|| parse(&text, &limits)).map_err(|it| it.kind);
    let deep = read(chain("type T0 a = [a]", "type NEW a = OLD (OLD a)"));
    assert_eq!(deep.unwrap_err(), FrontErrorKind::Limit(Limit::Nesting));
    let wide = read(chain("type T0 a = [a]", "type NEW a = (OLD a, OLD a)"));
    assert_eq!(wide.unwrap_err(), FrontErrorKind::Limit(Limit::TypeSize));
    let shared = read(chain("type T0 = Int", "type NEW = (OLD, OLD)"));
    assert!(print(&shared.unwrap(), READABLE).len() < 1000);
}

#[test]
fn nested_tuples_do_not_repeat_their_types() {
    Limits::default().with_stack(|| {
        let text = deep(["(", "1", ", 1)"], 2000);
        assert!(print(&read(&text), READABLE).len() < 2000 * 100);
    });
}
