//! What elaboration builds survives being printed and read back, in every flavour and notation: it
//! is the same program, it still checks, and it runs to the same outcome.

mod support;

use std::fs;
use std::path::PathBuf;

use mplc_harness::generate::{self, Dialect};
use mplc_optimized::Optimized;
use mplc_reference::Reference;
use mplc_spec::engine::EvalError;
use mplc_spec::{Engine, Flavour};
use mplc_syntax::print::print_module;
use mplc_syntax::system_f::{self, Decl, Notation, Program, Term};
use mplc_syntax::value::Outcome;
use mplc_syntax::{Limits, Name, parse, resolve};
use support::{files_in, mplc, root};

fn limits() -> Limits {
    let mut limits = Limits::default();
    limits.steps = 200_000;
    limits
}

/// The outcome of `main`, if there is one.
fn outcome(program: &Program) -> Option<Result<Outcome, EvalError>> {
    let mut bindings = program.declarations.iter().flat_map(Decl::bindings);
    let main = Term::Var(bindings.find(|it| it.var.name == Some(Name::new("main")))?.var);
    Some(Optimized.evaluate(program, &main, &limits()))
}

fn assert_survives(core: &Program, turn: usize) {
    let limits = limits();
    let before = outcome(core);
    for (raw, ascii) in [(false, false), (false, true), (true, false), (true, true)] {
        let width = [1, 30, 60, 100][(turn + usize::from(ascii)) % 4];
        let text = system_f::print_program(core, Notation { raw, ascii, width }, &limits).unwrap();
        let again =
            system_f::parse(&text, &limits).unwrap_or_else(|error| panic!("{error:?} in\n{text}"));
        let expected = if raw { core.clone() } else { system_f::readable(core) };
        assert_eq!(system_f::same_program(&expected, &again, &limits), Ok(true), "{text}");
        let checker: &dyn Engine = if ascii { &Reference } else { &Optimized };
        if let Err(error) = checker.check_core(&again, &limits).unwrap() {
            panic!("{error:?} in\n{text}");
        }
        match (&before, outcome(&again)) {
            (Some(Err(EvalError::Limit(_))), _) | (_, Some(Err(EvalError::Limit(_)))) => {}
            (before, after) => assert_eq!(*before, after, "{text}"),
        }
    }
}

/// Gives the number of flavours that accept the source.
fn check_source(text: &str) -> usize {
    let limits = limits();
    let (module, syntax_errors) = parse::parse_module(text, &limits);
    let (program, scope_errors) = resolve::resolve(module, &limits);
    if !syntax_errors.is_empty() || !scope_errors.is_empty() {
        return 0;
    }
    let cores = Flavour::ALL
        .into_iter()
        .filter_map(|flavour| Optimized.elaborate(&program, flavour, &limits).ok()?.core);
    cores.enumerate().map(|(turn, core)| assert_survives(&core, turn)).count()
}

#[test]
fn the_test_programs_survive() {
    let check =
        |path: &PathBuf| check_source(&parse::decode(fs::read(root().join(path)).unwrap()).0);
    let files = files_in("tests/programs", &["mplc", "hs"]);
    let accepted: usize = limits().with_stack(|| files.iter().map(check).sum());
    assert!(accepted > files.len());
}

#[test]
fn generated_programs_survive() {
    const COUNT: u64 = 200;
    let check = |index: u64| {
        check_source(&print_module(&generate::from_seed(1, index, Dialect::Haskell).module, 80))
    };
    let accepted: usize = limits().with_stack(|| (0..COUNT).map(check).sum());
    assert!(accepted > COUNT as usize / 2);
}

#[test]
fn a_saved_file_runs_in_both_engines() {
    for engine in ["reference", "optimized"] {
        let ran = mplc(&["run", "--engine", engine, "syntax/tests/system_f/every-form.sysf"]);
        assert_eq!((ran.status, &*ran.out), (0, "([1,2],\"a\\tb\",Just (-3))\n"), "{}", ran.err);
    }
}
