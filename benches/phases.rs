//! Each phase alone, in process: `cargo bench --bench phases`. Parsing is the floor for the rest.

mod workloads;

use std::fmt;

use divan::Bencher;
use divan::counter::BytesCount;
use mplc_optimized::Optimized;
use mplc_spec::engine::{Typing, Verdict};
use mplc_spec::{Engine, Flavour};
use mplc_syntax::print::TypePrinter;
use mplc_syntax::system_f::{self, Notation, Term};
use mplc_syntax::{Limits, Name, parse, resolve, scoped, surface};

use workloads::{Language, Workload};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    Limits::default().with_stack(divan::main);
}

#[derive(Clone, Copy)]
struct Input(Workload, usize);

impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.0.name(), self.1)
    }
}

impl Input {
    fn all() -> impl Iterator<Item = Input> {
        Workload::ALL.into_iter().map(|(workload, size)| Input(workload, size))
    }

    /// The System F of the others is exponentially long.
    fn printable() -> impl Iterator<Item = Input> {
        Input::all().filter(|input| !matches!(input.0, Workload::Ids | Workload::Pairs))
    }

    fn text(self) -> String {
        let mut text = Vec::new();
        self.0.write(self.1, Language::Haskell, &mut text).expect("a vector takes any write");
        String::from_utf8(text).expect("the workloads are text")
    }
}

fn parsed(text: &str) -> surface::Module {
    let (module, errors) = parse::parse_module(text, &Limits::default());
    assert!(errors.is_empty(), "{errors:?}");
    module
}

fn resolved(module: surface::Module) -> scoped::Program {
    let (program, errors) = resolve::resolve(module, &Limits::default());
    assert!(errors.is_empty(), "{errors:?}");
    program
}

fn checked(program: &scoped::Program) -> Typing {
    let typing =
        Optimized.check(program, Flavour::default(), &Limits::default()).expect("within limits");
    assert!(typing.is_accepted());
    typing
}

fn elaborated(program: &scoped::Program) -> system_f::Program {
    let elaboration = Optimized.elaborate(program, Flavour::default(), &Limits::default());
    elaboration.expect("within limits").core.expect("well typed")
}

#[divan::bench(name = "1 parse", args = Input::all(), max_time = 1)]
fn parse(bencher: Bencher, input: Input) {
    let text = input.text();
    bencher.counter(BytesCount::of_str(&text)).bench_local(|| parsed(&text));
}

#[divan::bench(name = "2 resolve", args = Input::all(), max_time = 1)]
fn resolve(bencher: Bencher, input: Input) {
    let text = input.text();
    bencher.with_inputs(|| parsed(&text)).bench_local_values(resolved);
}

#[divan::bench(name = "3 check", args = Input::all(), max_time = 1)]
fn check(bencher: Bencher, input: Input) {
    let program = resolved(parsed(&input.text()));
    bencher.bench_local(|| checked(&program));
}

/// The first three together, as `mplc check` runs them.
#[divan::bench(name = "4 print types", args = Input::all(), max_time = 1)]
fn print_types(bencher: Bencher, input: Input) {
    let typing = checked(&resolved(parsed(&input.text())));
    bencher.bench_local(|| {
        let (mut printer, mut out) = (TypePrinter::new(usize::MAX), String::new());
        for (_, verdict) in &typing.verdicts {
            if let Verdict::Accepted(ty) = verdict {
                printer.append(ty, &mut out);
            }
        }
        out
    });
}

#[divan::bench(name = "5 elaborate", args = Input::all(), max_time = 1)]
fn elaborate(bencher: Bencher, input: Input) {
    let program = resolved(parsed(&input.text()));
    bencher.bench_local(|| elaborated(&program));
}

#[divan::bench(name = "6 check System F", args = Input::all(), max_time = 1)]
fn check_core(bencher: Bencher, input: Input) {
    let core = elaborated(&resolved(parsed(&input.text())));
    bencher.bench_local(|| {
        Optimized.check_core(&core, &Limits::default()).expect("within limits").expect("well typed")
    });
}

#[divan::bench(name = "7 print System F", args = Input::printable(), max_time = 1)]
fn print_core(bencher: Bencher, input: Input) {
    let core = elaborated(&resolved(parsed(&input.text())));
    let notation = Notation { raw: false, ascii: false, width: 100 };
    bencher.bench_local(|| {
        system_f::print_program(&core, notation, &Limits::default()).expect("within limits")
    });
}

#[divan::bench(name = "8 evaluate", args = workloads::PROGRAMS, max_time = 1)]
fn evaluate(bencher: Bencher, program: &workloads::Program) {
    let core = elaborated(&resolved(parsed(program.text)));
    let mut vars = core.declarations.iter().flat_map(system_f::Decl::bindings).map(|it| it.var);
    let result =
        Term::Var(vars.find(|var| var.name == Some(Name::new("result"))).expect("a `result`"));
    bencher
        .bench_local(|| Optimized.evaluate(&core, &result, &Limits::default()).expect("a value"));
}
