//! Deep and long input.

use mplc_syntax::error::FrontErrorKind;
use mplc_syntax::parse::parse_module;
use mplc_syntax::print::print_module;
use mplc_syntax::{Limit, Limits};

/// Every way to nest: what comes first, opens a level, is innermost, closes a level, and comes last.
const NESTS: [[&str; 5]; 20] = [
    ["a = ", "(", "x", ")", ""],
    ["a = ", "(", "f", " x)", ""],
    ["a = ", "f (", "x", ")", ""],
    ["a = ", "[", "x", "]", ""],
    ["a = ", "(+ ", "x", ")", ""],
    ["a = ", "(| ", "x", " |)", ""],
    ["a = ", "x + \\x -> ", "x", "", ""],
    ["a = ", "if ", "x", " then x else x", ""],
    ["a = ", "let x = x in ", "x", "", ""],
    ["a = ", "case x of K | ", "x", " -> x", ""],
    ["a = x", " where { a = x", "", " }", ""],
    ["a", " | let { a", " = x", " } = x", ""],
    ["f ", "(K ", "x", ")", " = x"],
    ["f ", "[", "x", "]", " = x"],
    ["f ", "x@", "x", "", " = x"],
    ["", "(", "f", " x)", " x = x"],
    ["a :: ", "a -> ", "a", "", ""],
    ["a :: ", "forall a. ", "a", "", ""],
    ["a :: ", "(", "T", " a)", ""],
    ["a :: ", "T (", "a", ", a)", ""],
];

const NESTING: usize = 3_000;

fn limits() -> Limits {
    let mut limits = Limits::default();
    limits.nesting = NESTING;
    limits
}

fn nest([first, open, innermost, close, last]: [&str; 5], levels: usize) -> String {
    format!("{first}{}{innermost}{}{last}\nnext = 1", open.repeat(levels), close.repeat(levels))
}

#[test]
fn nesting_within_the_limit_parses_and_prints_in_linear_space() {
    let limits = limits();
    for shape in NESTS {
        limits.with_stack(|| {
            let text = nest(shape, NESTING - 5);
            let (module, errors) = parse_module(&text, &limits);
            assert_eq!(errors, [], "{shape:?}");
            let printed = print_module(&module, 80);
            assert!(printed.len() < 10 * text.len(), "{shape:?} takes {}", printed.len());
            // The printer may add parentheses, and each counts as a level.
            assert!(parse_module(&printed, &Limits::default()) == (module, errors), "{shape:?}");
        });
    }
}

#[test]
fn nesting_past_the_limit_is_reported() {
    let limits = limits();
    for shape in NESTS {
        let (module, errors) =
            limits.with_stack(|| parse_module(&nest(shape, 4 * NESTING), &limits));
        let kinds: Vec<FrontErrorKind> = errors.into_iter().map(|error| error.kind).collect();
        assert_eq!(kinds, [FrontErrorKind::Limit(Limit::Nesting)], "{shape:?}");
        assert_eq!(module.declarations.len(), 2, "{shape:?}");
    }
}

#[test]
fn length_is_not_nesting() {
    for [first, item, last] in [["a = [x", ", x", "]"], ["a = x", " : x", ""], ["a = f", " x", ""]]
    {
        let text = format!("{first}{}{last}", item.repeat(4 * NESTING));
        assert_eq!(parse_module(&text, &limits()).1, []);
    }
}

#[test]
fn a_long_file_is_refused() {
    let mut limits = limits();
    limits.file_size = 4;
    assert_eq!(parse_module("a = 1", &limits).1[0].kind, FrontErrorKind::Limit(Limit::FileSize));
}
