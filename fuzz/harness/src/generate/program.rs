//! One whole program: its mode, its flavour, its size, and then its declarations.

use mplc_spec::Flavour;
use mplc_syntax::{Limits, parse};

use super::choices::Choices;
use super::state::Generator;
use super::tape::{Part, Tape};
use super::{Dialect, Generated, Mode, bare, ghc};

/// The program, and the choices that made it.
pub fn generate(mut choices: Choices, wanted: Dialect) -> (Generated, Tape) {
    let mode = choices.weighted(&[(52, Mode::Typed), (35, Mode::NearMiss), (13, Mode::Undirected)]);
    let flavour =
        if wanted.is_ghc() { Flavour::EAGER_SHALLOW } else { choices.one_of(Flavour::ALL) };
    let is_kernel = choices.percent(25) && wanted == Dialect::Haskell;
    let dialect = if is_kernel { Dialect::Kernel } else { wanted };
    // Mostly small, for speed; a few large, for what only happens when many things meet.
    let size = choices.weighted(&[(36, 2), (32, 3), (21, 5), (8, 9), (3, 20)]);
    let may_overgeneralise = choices.percent(50) && mode == Mode::NearMiss;

    let mut generator = Generator::new(choices, dialect, flavour);
    generator.may_overgeneralise = may_overgeneralise;
    let mut declarations = generator.detail(Generator::type_declarations);
    declarations.extend(generator.detail(|generator| match mode {
        Mode::Typed | Mode::NearMiss => generator.typed_bindings(size),
        Mode::Undirected => generator.undirected_bindings(size + 10),
    }));
    let mut module = generator.detail(|generator| generator.module(declarations));
    let mut generated = if mode == Mode::Undirected || generator.has_overgeneralised {
        Generated { module, mode, well_typed_in: None }
    } else if mode == Mode::NearMiss
        && let Some(module) = generator.part(Part::NearMiss, |it| it.near_miss(&mut module))
    {
        Generated { module, mode, well_typed_in: None }
    } else {
        Generated { module, mode: Mode::Typed, well_typed_in: Some(flavour) }
    };
    let is_in_dialect = if dialect == Dialect::Bare {
        let bare = bare::write(&generated.module);
        generated.module = parse::parse_module(&bare.text, &Limits::default()).0;
        bare.keeps_most
    } else {
        !(dialect.is_ghc() && ghc::has_known_difference(&generated.module))
    };
    if !is_in_dialect {
        return generate(generator.choices, dialect);
    }
    (generated, generator.choices.into_tape())
}
