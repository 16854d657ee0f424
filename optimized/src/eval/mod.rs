//! Evaluation: a call-by-need environment machine over code with its types erased.
//!
//! Erasure changes no outcome, because evaluation goes on under Λ. Sharing a thunk's value changes
//! none either, except that a value which needs itself is seen to loop at once.

mod arguments;
mod code;
mod compile;
mod halt;
mod heap;
mod machine;
mod matching;
mod operations;
mod read;

use std::sync::LazyLock;

use mplc_spec::Flavour;
use mplc_spec::engine::EvalError;
use mplc_syntax::system_f::{Program, Term};
use mplc_syntax::value::Outcome;
use mplc_syntax::{Limits, prelude};

use crate::infer::{self, Goal};
use compile::{Compiler, Unit};
use halt::Halt;
use machine::Machine;

/// Elaborated and compiled once. Its types are of rank 1, so every flavour erases to the same code.
static PRELUDE: LazyLock<Unit> = LazyLock::new(|| {
    let limits = Limits::default();
    let elaboration = infer::program(prelude::program(), Flavour::default(), &limits, Goal::Terms);
    let core = elaboration.ok().and_then(|it| it.core).expect("the prelude is well typed");
    let mut compiler = Compiler::new(Unit::new(), &core.data, &limits);
    compiler.declarations(&core.declarations).expect("the prelude is closed");
    compiler.unit
});

pub(crate) fn evaluate(
    program: &Program,
    term: &Term,
    limits: &Limits,
) -> Result<Outcome, EvalError> {
    // Code is flat, so starting from the prelude's is a few block copies.
    let mut compiler = Compiler::new(PRELUDE.clone(), &program.data, limits);
    compiler.declarations(&program.declarations)?;
    let main = compiler.global(term)?;
    match Machine::new(&compiler.unit.image, limits).read_global(main) {
        Ok(value) => Ok(Outcome::Value(value)),
        Err(Halt::Diverges) => Ok(Outcome::Diverges),
        Err(Halt::MatchFailure) => Ok(Outcome::MatchFailure),
        Err(Halt::Error(error)) => Err(error),
    }
}
