//! Programs from bytes or from a seed. `docs/generator.md` describes the three modes.

mod bare;
mod choices;
mod data;
mod features;
mod ghc;
mod header;
mod kernel;
mod library;
mod mutate;
mod near_miss;
mod notation;
mod program;
mod scope;
mod size;
mod state;
mod tape;
mod ty;
mod typed;
mod types;
mod undirected;
mod write;

use arbitrary::Unstructured;
use mplc_spec::Flavour;
use mplc_syntax::print::print_module;
use mplc_syntax::surface::Module;

pub use choices::Choices;
pub use kernel::is_kernel;
pub use mutate::mutate;
use program::generate;
pub use size::size;

/// The part of the language that a program keeps to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// The grammar of Figure 1, and declared data types.
    Bare,
    /// The paper's grammar, with data types, tuples, literals, annotated binders and `@_`.
    Kernel,
    /// The whole language. Some of these programs keep to the kernel.
    Haskell,
    /// What GHC 9.0 parses and means alike. Typed programs are for eager-shallow.
    Ghc,
    /// The same for GHC 9.10, which has `@a` binders.
    GhcWithBinders,
}

impl Dialect {
    pub fn print(self, module: &Module) -> String {
        if self == Dialect::Bare { bare::write(module).text } else { print_module(module, 100) }
    }

    /// Whether it has nothing beyond the kernel.
    fn is_kernel(self) -> bool {
        matches!(self, Dialect::Bare | Dialect::Kernel)
    }

    fn is_ghc(self) -> bool {
        matches!(self, Dialect::Ghc | Dialect::GhcWithBinders)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Mode {
    /// Built by running the rules of one flavour backwards.
    Typed,
    /// A typed program after one edit, or with a type that is too general.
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
    generate(Choices::from_bytes(input.bytes(input.len()).unwrap_or_default()), dialect).0
}

/// Program number `index` of a campaign, the same on every machine.
pub fn from_seed(seed: u64, index: u64, dialect: Dialect) -> Generated {
    generate(Choices::from_seed(seed, index), dialect).0
}
