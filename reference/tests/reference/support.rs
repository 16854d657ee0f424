//! Reading programs, and walking derivations.

use std::fs;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use mplc_reference::{Reference, Stepped};
use mplc_spec::{Engine, Flavour};
use mplc_syntax::parse::parse_module;
use mplc_syntax::print::print_type;
use mplc_syntax::resolve::resolve;
use mplc_syntax::system_f::{self, Term};
use mplc_syntax::value::Forced;
use mplc_syntax::{Limits, Type, scoped};

/// A program without syntax or scope errors.
pub fn scope(text: &str) -> scoped::Program {
    try_scope(text).unwrap_or_else(|| panic!("this has a syntax or scope error:\n{text}"))
}

fn try_scope(text: &str) -> Option<scoped::Program> {
    let (module, syntax_errors) = parse_module(text, &Limits::default());
    let (program, scope_errors) = resolve(module, &Limits::default());
    (syntax_errors.is_empty() && scope_errors.is_empty()).then_some(program)
}

/// The System F form of a well-typed program.
pub fn elaborate(text: &str, flavour: Flavour) -> system_f::Program {
    let elaboration = Reference.elaborate(&scope(text), flavour, &Limits::default()).unwrap();
    elaboration.core.unwrap_or_else(|| panic!("{text}\nis rejected: {:?}", elaboration.typing))
}

pub fn main_of(program: &system_f::Program) -> Option<Term> {
    let mut bindings = program.declarations.iter().flat_map(system_f::Decl::bindings);
    let main = bindings.find(|binding| binding.var.name.is_some_and(|x| x.as_str() == "main"))?;
    Some(Term::Var(main.var))
}

/// For deriving steps. One may force a long computation by name, and record all of it.
pub fn little_work() -> Limits {
    let mut limits = Limits::default();
    limits.steps = 5_000;
    limits
}

pub fn small_steps(core: &system_f::Program, term: &Term, most: usize, limits: &Limits) -> Stepped {
    Reference.small_steps(core, term, most, limits, |_| ControlFlow::Continue(()))
}

/// What the small steps should make of a term.
pub fn as_stepped(forced: &Forced) -> Stepped {
    Stepped { nodes: forced.nodes.clone(), ending: (&forced.end).into() }
}

pub fn show(ty: &Type) -> String {
    print_type(ty, usize::MAX).text
}

/// The programs under `tests/programs` that reach the engines whole.
pub fn test_programs() -> Vec<(PathBuf, scoped::Program)> {
    let mut paths = Vec::new();
    collect_files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/programs"), &mut paths);
    paths.sort();
    let read = |path: PathBuf| {
        let program = try_scope(&fs::read_to_string(&path).ok()?)?;
        Some((path, program))
    };
    let programs: Vec<_> = paths.into_iter().filter_map(read).collect();
    assert!(programs.len() > 100, "only {} programs were found", programs.len());
    programs
}

fn collect_files(path: &Path, files: &mut Vec<PathBuf>) {
    match fs::read_dir(path) {
        Ok(entries) => entries.for_each(|entry| collect_files(&entry.unwrap().path(), files)),
        Err(_) => files.push(path.to_owned()),
    }
}
