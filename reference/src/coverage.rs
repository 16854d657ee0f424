//! The reference engine, keeping the names of the rules that it applies.

use std::sync::atomic::{AtomicBool, Ordering};

use mplc_spec::engine::{Elaboration, Typing};
use mplc_spec::error::CoreError;
use mplc_spec::{Engine, Flavour, Rule};
use mplc_syntax::value::Forced;
use mplc_syntax::{Limit, Limits, scoped, system_f};

use crate::evaluation::Evaluator;
use crate::log::Log;
use crate::need::Machine;
use crate::system_f::check_program;
use crate::typing::Typer;

/// The work allowed for the small steps of each term.
const SMALL_STEP_WORK: u64 = 5_000;

/// An engine that does what [`Reference`](crate::Reference) does, and remembers which rules it has
/// applied, on any thread. A rule that failed counts too. So that the rules of both semantics are
/// counted, it also takes the first small steps of each term that it forces.
pub struct Coverage {
    used: [AtomicBool; Rule::ALL.len()],
}

impl Coverage {
    pub const fn new() -> Coverage {
        Coverage { used: [const { AtomicBool::new(false) }; Rule::ALL.len()] }
    }

    /// The rules applied so far, in the order of [`Rule::ALL`].
    pub fn rules(&self) -> Vec<Rule> {
        let is_used = |rule: &Rule| self.used[*rule as usize].load(Ordering::Relaxed);
        Rule::ALL.iter().copied().filter(is_used).collect()
    }

    fn add(&self, log: &Log<'_>) {
        log.used().for_each(|rule| self.used[rule as usize].store(true, Ordering::Relaxed));
    }
}

impl Default for Coverage {
    fn default() -> Coverage {
        Coverage::new()
    }
}

impl Engine for Coverage {
    fn name(&self) -> &'static str {
        crate::Reference.name()
    }

    fn check(
        &self,
        program: &scoped::Program,
        flavour: Flavour,
        limits: &Limits,
    ) -> Result<Typing, Limit> {
        let mut typer = Typer::new(program, flavour, limits, Log::of_names());
        typer.check_program().inspect(|_| self.add(&typer.log))
    }

    fn elaborate(
        &self,
        program: &scoped::Program,
        flavour: Flavour,
        limits: &Limits,
    ) -> Result<Elaboration, Limit> {
        let mut typer = Typer::new(program, flavour, limits, Log::of_names());
        typer.elaborate_program().inspect(|_| self.add(&typer.log))
    }

    fn check_core(
        &self,
        program: &system_f::Program,
        limits: &Limits,
    ) -> Result<Result<(), CoreError>, Limit> {
        let log = Log::of_names();
        check_program(program, limits, &log).inspect(|_| self.add(&log))
    }

    fn force(
        &self,
        program: &system_f::Program,
        term: &system_f::Term,
        most: usize,
        limits: &Limits,
    ) -> Forced {
        let log = Log::of_names();
        let mut few = *limits;
        few.steps = few.steps.min(SMALL_STEP_WORK);
        few.type_size = few.type_size.min(SMALL_STEP_WORK as usize);
        if let Ok(evaluator) = Evaluator::new(program, &few, &log) {
            evaluator.force(term, most);
        }
        let forced = Machine::new(program, limits, &log).force(term, most);
        self.add(&log);
        forced
    }
}
