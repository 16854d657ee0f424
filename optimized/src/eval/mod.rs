//! Evaluation: a call-by-need environment machine over code with its types erased.
//!
//! Erasure changes no outcome, because evaluation goes on under Λ. Sharing a thunk's value changes
//! none either, except that a value which needs itself is seen to loop at once.

mod arguments;
mod code;
mod compile;
mod halt;
mod haskell_order;
mod heap;
mod machine;
mod matching;
mod operations;
mod read;

use std::sync::LazyLock;

use mplc_spec::Flavour;
use mplc_syntax::system_f::{Program, Term};
use mplc_syntax::value::{Forced, Place};
use mplc_syntax::{Limits, prelude};

use crate::infer::{self, Goal};
use code::{Global, Image};
use compile::{Compiled, Compiler, Unit};
use machine::Machine;

/// Elaborated and compiled once. Its types are of rank 1, so every flavour erases to the same code.
/// The order of matching is the machine's affair, and no part of the code.
static PRELUDE: LazyLock<Unit> = LazyLock::new(|| {
    let limits = Limits::default();
    let elaboration = infer::program(prelude::program(), Flavour::default(), &limits, Goal::Terms);
    let core = elaboration.ok().and_then(|it| it.core).expect("the prelude is well typed");
    let mut compiler = Compiler::new(Unit::new(), &core.data, &limits);
    compiler.declarations(&core.declarations, Place::Prelude).expect("the prelude is closed");
    compiler.unit
});

pub(crate) fn force(program: &Program, term: &Term, most: usize, limits: &Limits) -> Forced {
    match compile(program, term, limits) {
        Ok((image, main)) => Machine::new(&image, program.matching, limits).read(main, most),
        Err(error) => Forced { nodes: Vec::new(), end: halt::unfinished(error) },
    }
}

fn compile(program: &Program, term: &Term, limits: &Limits) -> Compiled<(Image, Global)> {
    // Code is flat, so starting from the prelude's is a few block copies.
    let mut compiler = Compiler::new(PRELUDE.clone(), &program.data, limits);
    compiler.declarations(&program.declarations, |_| Place::Program(None))?;
    let main = compiler.global(term)?;
    Ok((compiler.unit.image, main))
}
