//! The fast engine: the results of the paper's rules, by a design that owes nothing to their layout.
//!
//! `types` is the arena that both checkers use, `infer` types and elaborates source programs,
//! `core_check` checks System F, and `eval` runs it. Each optimisation is explained where it lives;
//! `docs/performance.md` has the overview and the figures. Inlining is forced only where it saves
//! about 1% or more of the instructions of `mplc check` or `mplc run` on the benchmark's workloads.
//!
//! This is an inner crate of `mplc`, whose library is the stable interface.

mod core_check;
mod eval;
mod infer;
mod scope;
mod types;

use mplc_spec::engine::{Elaboration, Typing};
use mplc_spec::error::CoreError;
use mplc_spec::{Engine, Flavour};
use mplc_syntax::value::Forced;
use mplc_syntax::{Limit, Limits, scoped, system_f};

use infer::Goal;

pub struct Optimized;

impl Engine for Optimized {
    fn name(&self) -> &'static str {
        "optimized"
    }

    fn check(
        &self,
        program: &scoped::Program,
        flavour: Flavour,
        limits: &Limits,
    ) -> Result<Typing, Limit> {
        Ok(infer::program(program, flavour, limits, Goal::Types)?.typing)
    }

    fn elaborate(
        &self,
        program: &scoped::Program,
        flavour: Flavour,
        limits: &Limits,
    ) -> Result<Elaboration, Limit> {
        infer::program(program, flavour, limits, Goal::Terms)
    }

    fn check_core(
        &self,
        program: &system_f::Program,
        limits: &Limits,
    ) -> Result<Result<(), CoreError>, Limit> {
        core_check::program(program, limits)
    }

    fn force(
        &self,
        program: &system_f::Program,
        term: &system_f::Term,
        most: usize,
        limits: &Limits,
    ) -> Forced {
        eval::force(program, term, most, limits)
    }
}
