use mplc_spec::engine::{Elaboration, EvalError, Typing};
use mplc_spec::error::CoreError;
use mplc_spec::value::Outcome;
use mplc_spec::{Engine, Flavour, Limit, Limits, scoped, system_f};

pub struct Reference;

impl Engine for Reference {
    fn name(&self) -> &'static str {
        "reference"
    }

    fn check(&self, _: &scoped::Program, _: Flavour, _: &Limits) -> Result<Typing, Limit> {
        todo!()
    }

    fn elaborate(&self, _: &scoped::Program, _: Flavour, _: &Limits) -> Result<Elaboration, Limit> {
        todo!()
    }

    fn check_core(
        &self,
        _: &system_f::Program,
        _: &Limits,
    ) -> Result<Result<(), CoreError>, Limit> {
        todo!()
    }

    fn evaluate(
        &self,
        _: &system_f::Program,
        _: &system_f::Term,
        _: &Limits,
    ) -> Result<Outcome, EvalError> {
        todo!()
    }
}
