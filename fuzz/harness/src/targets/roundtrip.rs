//! The `roundtrip` target.

use mplc_optimized::Optimized;
use mplc_spec::engine::Elaboration;
use mplc_spec::{Engine, Flavour};
use mplc_syntax::print::print_module;
use mplc_syntax::surface::Module;
use mplc_syntax::system_f::{self, Notation, Program};
use mplc_syntax::{Limits, parse, resolve};

use super::{Input, check_shrinking};
use crate::differential::{fuzzing_limits, line_diff};
use crate::generate;

/// What the source printer and the System F printer write must parse back to the same tree.
pub fn roundtrip(Input(generated): &Input) -> Result<(), String> {
    // The choices that the program does not make vary with its size.
    let size = generate::size(&generated.module);
    let width = 1 + size * 37 % 120;
    let (flavour, ascii) = (Flavour::ALL[size % 4], size.is_multiple_of(3));
    let limits = fuzzing_limits();
    check_shrinking(&generated.module, |module| {
        let (program, errors) = resolve::resolve(source(module, width, &limits)?, &limits);
        match Optimized.elaborate(&program, flavour, &limits) {
            Ok(Elaboration { core: Some(core), .. }) if errors.is_empty() => {
                core_program(&core, &core, Notation { raw: true, ascii, width }, &limits)?;
                core_program(
                    &core,
                    &system_f::readable(&core),
                    Notation { raw: false, ascii, width },
                    &limits,
                )
            }
            _ => Ok(()),
        }
    })
}

fn source(module: &Module, width: usize, limits: &Limits) -> Result<Module, String> {
    let text = print_module(module, width);
    let (again, errors) = parse::parse_module(&text, limits);
    match errors.first() {
        Some(error) => Err(format!("At width {width} this does not parse ({error}):\n{text}")),
        None if again == *module => Ok(again),
        None => {
            let diff = line_diff(["printed", "parsed"], [&text, &print_module(&again, width)]);
            Err(format!("At width {width} this parses to another tree:\n{text}\n{diff}"))
        }
    }
}

fn core_program(
    program: &Program,
    expected: &Program,
    notation: Notation,
    limits: &Limits,
) -> Result<(), String> {
    let Ok(text) = system_f::print_program(program, notation, limits) else { return Ok(()) };
    match system_f::parse(&text, limits) {
        Err(error) => Err(format!("In {notation:?} this does not parse ({error}):\n{text}")),
        Ok(again) if system_f::same_program(expected, &again, limits) == Ok(false) => {
            Err(format!("In {notation:?} this parses to another program:\n{text}"))
        }
        Ok(_) => Ok(()),
    }
}
