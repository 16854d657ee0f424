//! Programs from bytes or from a seed. `docs/generator.md` describes the three modes.

mod choices;
mod data;
mod ghc;
mod header;
mod input;
mod library;
mod near_miss;
mod notation;
mod scope;
mod state;
mod ty;
mod typed;
mod types;
mod undirected;
mod write;

use arbitrary::Unstructured;
use mplc_spec::Flavour;
use mplc_syntax::surface::Module;

use crate::walk::{self, Node};
pub use choices::Choices;
pub use input::Input;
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

fn generate(mut choices: Choices, mut dialect: Dialect) -> Generated {
    let mode = choices.weighted(&[(52, Mode::Typed), (33, Mode::NearMiss), (15, Mode::Undirected)]);
    let flavour =
        if dialect == Dialect::Ghc { Flavour::EAGER_SHALLOW } else { choices.one_of(Flavour::ALL) };
    if choices.percent(30) && dialect == Dialect::Haskell {
        dialect = Dialect::Kernel;
    }
    // Mostly small, for speed; a few large, for what only happens when many things meet.
    let size = choices.weighted(&[(35, 2), (32, 3), (21, 5), (9, 9), (3, 20)]);

    let mut generator = Generator::new(choices, dialect, flavour);
    let mut declarations = generator.type_declarations();
    declarations.extend(match mode {
        Mode::Typed | Mode::NearMiss => generator.typed_bindings(size),
        Mode::Undirected => generator.undirected_bindings(size + 10),
    });
    let mut module = generator.module(declarations);
    let mut generated = if mode == Mode::Undirected {
        Generated { module, mode, well_typed_in: None }
    } else if mode == Mode::NearMiss
        && let Some(module) = generator.subtree(|generator| generator.near_miss(&mut module))
    {
        Generated { module, mode, well_typed_in: None }
    } else {
        Generated { module, mode: Mode::Typed, well_typed_in: Some(flavour) }
    };
    if dialect == Dialect::Ghc && ghc::means_otherwise(&mut generated.module) {
        return generate(generator.choices, dialect);
    }
    generated
}

/// How many declarations, expressions, operators, patterns and types there are.
pub fn size(module: &Module) -> usize {
    let mut count = 0;
    walk::for_each(&mut module.clone(), |node| {
        count += usize::from(!matches!(node, Node::Block(_) | Node::Rhs(_)));
    });
    count
}
