//! Programs from bytes or from a seed. `docs/fuzzing.md` describes the three modes.

#![expect(dead_code, reason = "the typed generator uses the rest")]

mod choices;
mod data;
mod library;
mod notation;
mod scope;
mod state;
mod ty;
mod types;
mod undirected;
mod write;

use arbitrary::Unstructured;
use mplc_spec::Flavour;
use mplc_spec::syntax::visit::{self, VisitMut};
use mplc_spec::syntax::{Decl, Expr, Module, Pattern, Type};

use choices::Choices;
use state::Generator;

/// The part of the language that a program keeps to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// The paper's grammar, with data types, tuples, literals, annotated binders and `@_`.
    Kernel,
    /// The whole language. Some of these programs keep to the kernel.
    Haskell,
    /// What GHC 9.0 parses and means alike. Typed programs are for eager-shallow.
    Ghc,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Mode {
    /// Built by running the rules of one flavour backwards.
    Typed,
    /// A typed program after one edit.
    NearMiss,
    /// Well scoped, with no regard for types.
    Undirected,
}

#[derive(Clone, Debug)]
pub struct Generated {
    pub module: Module,
    pub mode: Mode,
    /// A flavour that must accept the program.
    pub well_typed_in: Option<Flavour>,
}

/// The well-scoped program that the rest of `input` stands for. Any bytes will do, even none.
pub fn program(input: &mut Unstructured, dialect: Dialect) -> Generated {
    generate(Choices::from_bytes(input.bytes(input.len()).unwrap_or_default()), dialect)
}

/// Program number `index` of a campaign, the same on every machine.
pub fn from_seed(seed: u64, index: u64, dialect: Dialect) -> Generated {
    generate(Choices::from_seed(seed, index), dialect)
}

fn generate(choices: Choices, dialect: Dialect) -> Generated {
    let mut generator: Generator = Generator::new(choices, dialect, Flavour::EAGER_SHALLOW);
    let mut declarations: Vec<Decl> = generator.type_declarations();
    declarations.extend(generator.undirected_bindings(12));
    let module: Module = Module { declarations, ..Module::default() };
    Generated { module, mode: Mode::Undirected, well_typed_in: None }
}

/// How many declarations, expressions, patterns and types there are.
pub fn size(module: &Module) -> usize {
    let mut counter: Counter = Counter(0);
    counter.visit_module(&mut module.clone());
    counter.0
}

struct Counter(usize);

impl VisitMut for Counter {
    fn visit_decl(&mut self, decl: &mut Decl) {
        self.0 += 1;
        visit::walk_decl(self, decl);
    }

    fn visit_expr(&mut self, expr: &mut Expr) {
        self.0 += 1;
        visit::walk_expr(self, expr);
    }

    fn visit_pattern(&mut self, pattern: &mut Pattern) {
        self.0 += 1;
        visit::walk_pattern(self, pattern);
    }

    fn visit_type(&mut self, ty: &mut Type) {
        self.0 += 1;
        visit::walk_type(self, ty);
    }
}
