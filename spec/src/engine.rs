//! What an engine does. Callers run it inside [`Limits::with_stack`].

use mplc_syntax::value::{Cause, End, Forced, Outcome, Value};
use mplc_syntax::{Limit, Limits, Type, Var, scoped, system_f};

use crate::Flavour;
use crate::error::{CoreError, TypeError};

pub trait Engine: Sync {
    fn name(&self) -> &'static str;

    /// Types a program, perhaps without building terms.
    fn check(
        &self,
        program: &scoped::Program,
        flavour: Flavour,
        limits: &Limits,
    ) -> Result<Typing, Limit>;

    /// Types a program and translates it to System F.
    fn elaborate(
        &self,
        program: &scoped::Program,
        flavour: Flavour,
        limits: &Limits,
    ) -> Result<Elaboration, Limit>;

    /// Checks that each binding has its stated type, ignoring specificity. Gives the first error.
    fn check_core(
        &self,
        program: &system_f::Program,
        limits: &Limits,
    ) -> Result<Result<(), CoreError>, Limit>;

    /// Forces a well-typed term that may mention the program's variables and the prelude's, until
    /// it has seen the `most` nodes that are wanted. The program says in which order to match.
    fn force(
        &self,
        program: &system_f::Program,
        term: &system_f::Term,
        most: usize,
        limits: &Limits,
    ) -> Forced;

    /// Forces a term completely.
    fn evaluate(
        &self,
        program: &system_f::Program,
        term: &system_f::Term,
        limits: &Limits,
    ) -> Result<Outcome, EvalError> {
        outcome(&self.force(program, term, usize::MAX, limits), limits)
    }
}

/// What a term comes to, given all that could be forced of it.
pub fn outcome(forced: &Forced, limits: &Limits) -> Result<Outcome, EvalError> {
    match &forced.end {
        End::Whole => Ok(Outcome::Value(Value::of(&forced.nodes, limits)?)),
        End::Failed(failure) if failure.cause == Cause::NoMatch => Ok(Outcome::MatchFailure),
        End::Failed(_) => Ok(Outcome::Diverges),
        End::Prefix => Err(Limit::PrintedSize.into()),
        End::Limit(limit) => Err((*limit).into()),
        End::Stuck => Err(EvalError::Stuck),
    }
}

#[derive(Clone, Debug, Default)]
pub struct Typing {
    /// One for each top-level variable, invented ones included, in the order of declaration.
    pub verdicts: Vec<(Var, Verdict)>,
}

#[derive(Clone, Debug)]
pub enum Verdict {
    Accepted(Type),
    /// With the first error in its definition.
    Rejected(Box<TypeError>),
    /// Not judged: it is broken, it needs a variable that has no type, or another binding of its
    /// mutual group was rejected.
    Blocked,
}

impl Typing {
    pub fn is_accepted(&self) -> bool {
        self.verdicts.iter().all(|(_, verdict)| matches!(verdict, Verdict::Accepted(_)))
    }
}

#[derive(Clone, Debug)]
pub struct Elaboration {
    pub typing: Typing,
    /// Present exactly when every binding is accepted.
    pub core: Option<system_f::Program>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum EvalError {
    #[error(transparent)]
    Limit(#[from] Limit),
    /// No rule applies. A well-typed term never gets here.
    #[error("evaluation is stuck")]
    Stuck,
}
