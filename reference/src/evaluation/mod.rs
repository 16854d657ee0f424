//! Small-step evaluation of System F (Appendix D): by name, with substitution.
//!
//! | Judgement | File |
//! |---|---|
//! | `t ↪ t′` | [`step`] |
//! | `t ⇓ v` | [`big_step`] |
//! | `match(π̄F; t̄) ↪ θ` | [`matching`] |
//! | The grammar of values `v` | [`values`] |
//!
//! The `Ext-` rules are in [`ext`]. [`force`] goes on into the fields of a value, to show it.

mod argument;
mod big_step;
mod ext;
mod force;
mod goal;
mod matching;
mod step;
mod values;

use std::cell::RefCell;

use mplc_spec::Rule;
use mplc_spec::derivation::Derivation;
use mplc_spec::engine::EvalError;
use mplc_syntax::data::DataTypes;
use mplc_syntax::system_f::{Program, Term};
use mplc_syntax::value::Outcome;
use mplc_syntax::{Limit, Limits, Var};
use rustc_hash::FxHashMap;

use crate::log::{Goal, Log};
use crate::supply::Supply;
use crate::{prelude, scan};

/// The evaluation of one term.
pub(crate) struct Evaluator<'e> {
    data: &'e DataTypes,
    /// The program's top-level bindings. The prelude's stand behind them.
    definitions: FxHashMap<Var, &'e Term>,
    supply: Supply,
    log: &'e Log<'static>,
    /// The derivations of the steps so far, if the log keeps any.
    trace: RefCell<Vec<Derivation<'static>>>,
    /// Evaluation stops when the trace is this long.
    longest_trace: usize,
}

type Evaluated<T> = Result<T, Halt>;

/// Why evaluation stops short of a value.
#[derive(Clone, Copy)]
enum Halt {
    Diverges,
    MatchFailure,
    Error(EvalError),
}

const STUCK: Halt = Halt::Error(EvalError::Stuck);

impl<'e> Evaluator<'e> {
    pub(crate) fn new(
        program: &'e Program,
        limits: &Limits,
        log: &'e Log<'static>,
    ) -> Result<Self, Limit> {
        let supply = Supply::of_steps(limits, prelude::core().unused_id);
        scan::program(&supply, program)?;
        Ok(Evaluator {
            data: &program.data,
            definitions: prelude::bindings(program).map(|b| (b.var, &b.term)).collect(),
            supply,
            log,
            trace: RefCell::default(),
            longest_trace: usize::MAX,
        })
    }

    pub(crate) fn evaluate(&self, t: &Term) -> Result<Outcome, EvalError> {
        scan::term(&self.supply, t)?;
        match self.force(t) {
            Ok(value) => Ok(Outcome::Value(value)),
            Err(Halt::Diverges) => Ok(Outcome::Diverges),
            Err(Halt::MatchFailure) => Ok(Outcome::MatchFailure),
            Err(Halt::Error(error)) => Err(error),
        }
    }

    /// The first steps of [`Evaluator::evaluate`]: `most`, unless it ends or meets a limit sooner.
    pub(crate) fn trace(
        mut self,
        t: &Term,
        most: usize,
    ) -> Result<Vec<Derivation<'static>>, EvalError> {
        self.longest_trace = most;
        match self.evaluate(t) {
            Err(EvalError::Stuck) => Err(EvalError::Stuck),
            Ok(_) | Err(EvalError::Limit(_)) => Ok(self.trace.into_inner()),
        }
    }

    fn rule<Output>(
        &self,
        rule: Rule,
        goal: impl Goal<'static, Output>,
        premises: impl FnOnce() -> Evaluated<Output>,
    ) -> Evaluated<Output> {
        self.log.rule(&self.supply, rule, goal, premises)
    }

    /// Moves the derivation just concluded to the trace.
    fn add_to_trace(&self) {
        self.trace.borrow_mut().extend(self.log.take_last());
    }

    /// Ends evaluation, for a reason that the rule just applied shows.
    fn halt<T>(&self, reason: Halt) -> Evaluated<T> {
        self.add_to_trace();
        Err(reason)
    }
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Halt {
        Halt::Error(EvalError::Limit(limit))
    }
}
