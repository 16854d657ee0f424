//! Small-step evaluation of System F (Appendix D): by name, with substitution.
//!
//! | Judgement | File |
//! |---|---|
//! | `t ↪ t′` | [`step`] |
//! | `t ⇓ v` | [`big_step`] |
//! | `match(π̄F; t̄) ↪ θ` | [`matching`] |
//! | The grammar of values `v` | [`values`] |
//!
//! The `Ext-` rules are in [`ext`], and those of Haskell's order of matching in [`haskell`]. [`force`]
//! goes on into the fields of a value, and [`watch`] shows each step.

mod argument;
mod big_step;
mod ext;
mod force;
mod goal;
mod haskell;
mod matching;
mod step;
mod values;
mod watch;

use std::cell::RefCell;

use mplc_spec::Rule;
use mplc_spec::derivation::Derivation;
use mplc_spec::engine::EvalError;
use mplc_syntax::data::DataTypes;
use mplc_syntax::system_f::{Program, Term};
use mplc_syntax::value::{Cause, End, Node};
use mplc_syntax::{Limit, Limits, Matching, Var};
use rustc_hash::FxHashMap;

pub use self::watch::Step;
use self::watch::Watcher;
use crate::log::{Goal, Log};
use crate::supply::Supply;
use crate::{prelude, scan};

/// The evaluation of one term.
pub(crate) struct Evaluator<'e> {
    data: &'e DataTypes,
    matching: Matching,
    /// The program's top-level bindings. The prelude's stand behind them.
    definitions: FxHashMap<Var, &'e Term>,
    supply: Supply,
    log: &'e Log<'static>,
    /// The derivations of the steps so far, if the log keeps any.
    trace: RefCell<Vec<Derivation<'static>>>,
    /// Evaluation stops when the trace is this long.
    longest_trace: usize,
    watcher: Option<Watcher<'e>>,
}

/// What the small steps saw of a term, as [`Forced`](mplc_syntax::value::Forced) has it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stepped {
    pub nodes: Vec<Node>,
    pub ending: Ending,
}

/// Why the small steps ended: an [`End`], without the cause and place that they do not know.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Whole,
    Prefix,
    Diverges,
    MatchFailure,
    Limit(Limit),
    Stuck,
    /// No more steps were wanted.
    Interrupted,
}

type Evaluated<T> = Result<T, Ending>;

impl<'e> Evaluator<'e> {
    pub(crate) fn new(
        program: &'e Program,
        limits: &Limits,
        log: &'e Log<'static>,
    ) -> Result<Self, Limit> {
        // Reading the program takes no steps, or a long one would leave none for a short run.
        let reading = Supply::of_type_nodes(limits, prelude::core().unused_id);
        scan::program(&reading, program)?;
        let supply = Supply::of_steps(limits, reading.unused_id());
        Ok(Evaluator {
            data: &program.data,
            matching: program.matching,
            definitions: prelude::bindings(program).map(|b| (b.var, &b.term)).collect(),
            supply,
            log,
            trace: RefCell::default(),
            longest_trace: usize::MAX,
            watcher: None,
        })
    }

    /// The first steps of [`Evaluator::force`]: `most`, unless it ends or meets a limit sooner.
    pub(crate) fn trace(
        mut self,
        t: &Term,
        most: usize,
    ) -> Result<Vec<Derivation<'static>>, EvalError> {
        self.longest_trace = most;
        match self.force(t, usize::MAX).ending {
            Ending::Stuck => Err(EvalError::Stuck),
            _ => Ok(self.trace.into_inner()),
        }
    }

    /// Applies a rule of `t ↪ t′`.
    fn rule(
        &self,
        rule: Rule,
        goal: impl Goal<'static, Term>,
        premises: impl FnOnce() -> Evaluated<Term>,
    ) -> Evaluated<Term> {
        self.note(rule);
        self.log.rule(&self.supply, rule, goal, premises)
    }

    /// Counts a rule among those of the step under way.
    fn note(&self, rule: Rule) {
        if let Some(watcher) = &self.watcher {
            watcher.rules.borrow_mut().push(rule);
        }
    }

    /// Moves the derivation just concluded to the trace.
    fn add_to_trace(&self) {
        self.trace.borrow_mut().extend(self.log.take_last());
    }

    /// Ends evaluation, for a reason that the rule just applied shows.
    fn halt<T>(&self, reason: Ending) -> Evaluated<T> {
        self.add_to_trace();
        Err(reason)
    }
}

impl From<Limit> for Ending {
    fn from(limit: Limit) -> Ending {
        Ending::Limit(limit)
    }
}

impl From<&End> for Ending {
    fn from(end: &End) -> Ending {
        match end {
            End::Whole => Ending::Whole,
            End::Prefix => Ending::Prefix,
            End::Failed(failure) if failure.cause == Cause::NoMatch => Ending::MatchFailure,
            End::Failed(_) => Ending::Diverges,
            End::Limit(limit) => Ending::Limit(*limit),
            End::Stuck => Ending::Stuck,
        }
    }
}
