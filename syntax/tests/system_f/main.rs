//! System F as text: the printer, the parser, and the rewrites between notations.

mod errors;
mod limits;
mod names;
mod notation;
mod values;

use mplc_syntax::Limits;
use mplc_syntax::system_f::{
    Notation, Program, canonical, parse, print_program, readable, same_program,
};

/// Saved files must open in every release, so this one may grow but not change.
const EVERY_FORM: &str = include_str!("every-form.sysf");

/// What the printer makes of a file that is written as it would write it.
const AS_PRINTED: &str = include_str!("readable.sysf");

const READABLE: Notation = Notation { raw: false, ascii: false, width: 80 };

fn read(text: &str) -> Program {
    parse(text, &Limits::default()).unwrap_or_else(|error| panic!("{error:?} in\n{text}"))
}

fn print(program: &Program, notation: Notation) -> String {
    print_program(program, notation, &Limits::default()).unwrap()
}

fn same(left: &Program, right: &Program) -> bool {
    same_program(left, right, &Limits::default()).unwrap()
}

fn assert_round_trips(program: &Program) {
    for (raw, ascii) in [(false, false), (false, true), (true, false), (true, true)] {
        let expected = if raw { program.clone() } else { readable(program) };
        for width in [0, 25, 80, usize::MAX] {
            let text = print(program, Notation { raw, ascii, width });
            assert!(same(&expected, &read(&text)), "another program:\n{text}");
        }
    }
}

#[test]
fn every_form_prints_as_it_is_written() {
    assert_eq!(print(&read(AS_PRINTED), READABLE), AS_PRINTED);
}

#[test]
fn every_form_parses_back_from_every_notation() {
    assert_round_trips(&read(EVERY_FORM));
    assert_round_trips(&read(AS_PRINTED));
}

#[test]
fn ascii_has_no_other_characters() {
    assert!(print(&read(EVERY_FORM), Notation { ascii: true, ..READABLE }).is_ascii());
}

#[test]
fn lines_fit_the_width() {
    for (raw, width) in [(false, 40), (true, 40), (false, 60), (true, 60)] {
        let text = print(&read(EVERY_FORM), Notation { raw, ascii: false, width });
        assert!(text.lines().all(|line| line.chars().count() <= width), "{text}");
    }
}

#[test]
fn raw_has_no_sugar() {
    let program = read("x :: [Int]\nx = let y :: Int = 1 + 2 in [y :: Int]");
    assert_eq!(
        print(&program, Notation { raw: true, ..READABLE }),
        "x :: [Int]\nx = (λ(y :: Int) → (:) @Int y ([] @Int)) ((+) 1 2)\n"
    );
}

#[test]
fn a_case_over_variables_reads_as_lambdas() {
    let program = read("f :: ∀a. a → a\nf = λcase @a a { @a x → λcase { → x } }");
    assert_eq!(print(&program, READABLE), "f :: ∀a. a → a\nf @a x = x\n");
    assert!(!same(&program, &readable(&program)));
}

#[test]
fn a_guard_reads_as_if() {
    let printed = |last: &str| {
        print(&read(&format!("x :: Bool\nx = case True of {{ True → False; {last} }}")), READABLE)
    };
    assert_eq!(printed("_ → True"), "x :: Bool\nx = if True then False else True\n");
    assert!(printed("b → b").contains("b → b"));
}

#[test]
fn the_other_spellings_mean_the_same() {
    let spelled = read(
        "-- A comment.\nf ∷ forall a b . a -> (a, Int)\n\
         f = /\\a _ -> \\(x :: a) -> {- Another. -} case x :: a of {\n  y -> (,) @a @Int y (1 `div` 0x2);\n}",
    );
    let plain = read(
        "f :: ∀a b. a → (a, Int)\n\
         f = Λ(a b :: Type) → λ(x :: a) → (λcase a { (y :: a) → (y :: a, div 1 2 :: Int) }) x",
    );
    assert!(same(&spelled, &plain));
}

#[test]
fn any_change_of_meaning_makes_another_program() {
    let original = read(EVERY_FORM);
    for (from, to) in [
        ("→ f (g x)", "→ g (f x)"),
        ("∀{a} {b}", "∀a {b}"),
        ("[] @b", "[] @a"),
        ("→ next", "→ whole"),
        ("(@Int →", "(@Char →"),
        ("pong n;", "ping n;"),
        ("Prelude.odd", "odd"),
        ("swizzle", "swizzled"),
        ("['\\n']", "['n']"),
        ("years ::", "rec years\nyears ::"),
    ] {
        assert!(!same(&original, &read(&EVERY_FORM.replace(from, to))), "{to}");
    }
}

#[test]
fn canonical_names_leave_only_the_real_difference() {
    let lines = |text: &str| -> Vec<String> {
        let renamed = canonical(&read(text), &Limits::default()).unwrap();
        assert!(same(&renamed, &read(text)));
        print(&renamed, READABLE).lines().map(str::to_owned).collect()
    };
    let changed = EVERY_FORM
        .replace("ping", "tick")
        .replace(
            "Λ(a :: Type) → undefined @(Int → a → a)",
            "Λ(z :: Type) → undefined @(Int → z → z)",
        )
        .replace("_ [] → [] @b", "_ [] → let e :: [b] = [] @b in e");
    let (before, after) = (lines(EVERY_FORM), lines(&changed));
    assert_eq!(before.len(), after.len());
    assert_eq!(before.iter().zip(&after).filter(|(left, right)| left != right).count(), 1);
}

#[test]
fn a_binding_knows_its_place() {
    let program = read("x :: Int\nx = 1");
    assert_eq!(program.declarations[0].bindings()[0].place().map(|span| span.range()), Some(9..10));
}
