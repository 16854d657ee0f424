//! The paper's rules, literally: read this crate with the paper open.
//!
//! | The paper | Here |
//! |---|---|
//! | Figures 2 to 5, with the elaboration of Appendix D.1 | `typing/` |
//! | Appendix D, typing | `system_f/` |
//! | Appendix D, matching and evaluation | `evaluation/` |
//! | Inst-Inst, Skol-Skol, `binders`, `wrap` and `numargs` | [`auxiliary`] |
//!
//! The engine evaluates by need, with the machine of `need/`, which the paper lacks. The paper's small
//! steps are there to be watched and derived, and to hold the machine against.
//!
//! Each judgement is a function, and each rule an arm of it that reads
//! `self.rule(Rule::Name, goal, || { premises })`, under a comment that gives its conclusion. The
//! premises are in the paper's order, and the variables have the paper's names. The last arm of a
//! judgement leads to the rules that the paper lacks, in the `ext` module beside it.
//!
//! `self.rule` does the bookkeeping: it counts against the [`Limits`], gives an error its rule and
//! its place, and records the derivation if one is wanted.
//!
//! This is an inner crate of `mplc`, whose library is the stable interface.

pub mod auxiliary;
mod coverage;
mod evaluation;
mod log;
mod need;
mod nodes;
mod operations;
mod prelude;
mod scan;
mod substitution;
mod supply;
mod system_f;
mod top_level;
mod types;
mod typing;

use std::ops::ControlFlow;

use mplc_spec::derivation::{Derivation, Derivations, Trace};
use mplc_spec::engine::{Elaboration, EvalError, Typing};
use mplc_spec::error::{CoreError, CoreErrorKind};
use mplc_spec::{Engine, Flavour};
use mplc_syntax::system_f::{Program, Term};
use mplc_syntax::value::Forced;
use mplc_syntax::{Limit, Limits, Type, scoped};

pub use crate::coverage::Coverage;
use crate::evaluation::Evaluator;
pub use crate::evaluation::{Ending, Step, Stepped};
use crate::log::Log;
use crate::need::Machine;
use crate::prelude::bindings;
use crate::typing::Typer;

pub struct Reference;

impl Engine for Reference {
    fn name(&self) -> &'static str {
        "reference"
    }

    fn check(
        &self,
        program: &scoped::Program,
        flavour: Flavour,
        limits: &Limits,
    ) -> Result<Typing, Limit> {
        Typer::new(program, flavour, limits, Log::of_names()).check_program()
    }

    fn elaborate(
        &self,
        program: &scoped::Program,
        flavour: Flavour,
        limits: &Limits,
    ) -> Result<Elaboration, Limit> {
        Typer::new(program, flavour, limits, Log::of_names()).elaborate_program()
    }

    fn check_core(
        &self,
        program: &Program,
        limits: &Limits,
    ) -> Result<Result<(), CoreError>, Limit> {
        system_f::check_program(program, limits, &Log::of_names())
    }

    fn force(&self, program: &Program, term: &Term, most: usize, limits: &Limits) -> Forced {
        Machine::new(program, limits, &Log::of_names()).force(term, most)
    }
}

/// The same work, with its derivations. Like the engine's methods, these run inside
/// [`Limits::with_stack`].
impl Reference {
    /// The typing derivations of a program. That of a rejected binding ends at the failed premise.
    pub fn derive<'p>(
        &self,
        program: &'p scoped::Program,
        flavour: Flavour,
        limits: &Limits,
    ) -> Result<Derivations<'p>, Limit> {
        Typer::new(program, flavour, limits, Log::of_derivations()).derive_program()
    }

    /// The System F derivation of each top-level binding, in order, or the first error.
    pub fn derive_core(
        &self,
        program: &Program,
        limits: &Limits,
    ) -> Result<Result<Vec<Derivation<'static>>, CoreError>, Limit> {
        let log = Log::of_derivations();
        Ok(system_f::check_program(program, limits, &log)?.map(|()| log.take_from(0)))
    }

    /// The System F type of a term that may mention the program's variables.
    pub fn type_of(
        &self,
        program: &Program,
        term: &Term,
        limits: &Limits,
    ) -> Result<Result<Type, CoreErrorKind>, Limit> {
        system_f::type_of(program, term, limits)
    }

    /// [`Engine::force`] by the paper's small steps. `see` is shown each as it is taken, and may
    /// end the run. No step is kept.
    pub fn small_steps(
        &self,
        program: &Program,
        term: &Term,
        most: usize,
        limits: &Limits,
        mut see: impl FnMut(Step<'_>) -> ControlFlow<()>,
    ) -> Stepped {
        match Evaluator::new(program, limits, &Log::of_names()) {
            Ok(evaluator) => evaluator.watched_by(&mut see).force(term, most),
            Err(limit) => Stepped { nodes: Vec::new(), ending: limit.into() },
        }
    }

    /// The first `most_steps` of [`Reference::small_steps`], or fewer if it ends or meets a limit.
    pub fn derive_steps(
        &self,
        program: &Program,
        term: &Term,
        most_steps: usize,
        limits: &Limits,
    ) -> Result<Trace, EvalError> {
        let log = Log::of_derivations();
        let steps = Evaluator::new(program, limits, &log)?.trace(term, most_steps)?;
        let definitions =
            bindings(&prelude::core().program).chain(bindings(program)).cloned().collect();
        Ok(Trace { matching: program.matching, definitions, steps })
    }
}
