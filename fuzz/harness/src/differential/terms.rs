//! Comparing System F: the terms, and what the checkers make of them.

use mplc_spec::engine::{Typing, Verdict};
use mplc_spec::error::CoreError;
use mplc_syntax::system_f::{
    Decl, Notation, Program, canonical, print_program, same_program, same_type,
};
use mplc_syntax::{Limit, Name};

use super::{Aspect, Difference, Pair, Plan, Stop};

/// Narrow, so that a changed line is short.
const REPORT_WIDTH: usize = 72;

fn describe(error: &CoreError) -> String {
    format!("{} breaks {}", error.binding.name.map_or("_", Name::as_str), error.rule)
}

impl Pair<'_> {
    pub(super) fn compare_terms(&self, typing: &Typing, core: &[Program; 2]) -> Result<(), Stop> {
        if !same_program(&core[0], &core[1], &self.limits)? {
            // Sugar makes the report easier to read, unless it hides the difference.
            let print = |raw: bool| [self.print(&core[0], raw), self.print(&core[1], raw)];
            let readable = print(false);
            let outputs = if readable[0] == readable[1] { print(true) } else { readable };
            return Err(self.differ(Aspect::Term, outputs).into());
        }
        if !self.has_source_types(&core[0], typing)? {
            let evidence =
                format!("the bindings lack their source types in\n{}", self.print(&core[0], true));
            return Err(Difference(Aspect::IllTyped, evidence).into());
        }
        Ok(())
    }

    fn has_source_types(&self, program: &Program, typing: &Typing) -> Result<bool, Limit> {
        let bindings = || program.declarations.iter().flat_map(Decl::bindings);
        for (binding, (var, verdict)) in bindings().zip(&typing.verdicts) {
            let Verdict::Accepted(ty) = verdict else { return Ok(false) };
            if binding.var != *var || !same_type(&binding.ty, ty, &self.limits)? {
                return Ok(false);
            }
        }
        Ok(bindings().count() == typing.verdicts.len())
    }

    /// Each checker is given its own engine's program.
    pub(super) fn check_terms(&self, core: &[Program; 2]) -> Result<(), Stop> {
        let check = |side: usize, limits: &_| self.engines[side].check_core(&core[side], limits);
        let accept = |side: usize, verdict: Result<(), CoreError>| {
            verdict.map_err(|error| {
                let (name, program) = (self.engines[side].name(), self.print(&core[side], true));
                let evidence =
                    format!("the {name} checker finds that {} in\n{program}", describe(&error));
                Difference(Aspect::IllTyped, evidence)
            })
        };
        accept(0, check(0, &self.limits).map_err(|limit| Stop::Limit(self.reached(0, limit)))?)?;
        Ok(accept(1, self.second(check)?)?)
    }

    /// Both checkers must find the same binding at fault, if any. Gives whether it is well typed.
    pub(super) fn check_damaged(&self, damaged: &Program) -> Result<bool, Stop> {
        let verdicts = self.both(|side, limits| self.engines[side].check_core(damaged, limits))?;
        match &verdicts {
            [Err(left), Err(right)] if left.binding == right.binding => return Ok(false),
            [Ok(()), Ok(())] => return Ok(true),
            _ => {}
        }
        let outputs = verdicts.map(|verdict| match verdict {
            Err(error) => describe(&error) + "\n",
            Ok(()) => "it is well typed\n".to_owned(),
        });
        Err(self.with_damaged(damaged, self.differ(Aspect::CoreVerdict, outputs)).into())
    }

    /// The evaluators must agree too on a term that elaboration would never build.
    pub(super) fn run_damaged(&self, damaged: &Program, source: &str) -> Result<(), Difference> {
        self.compare_last_outcome(damaged, Plan::GENERATED.prefix.main, source)
            .map_err(|difference| self.with_damaged(damaged, difference))
    }

    fn with_damaged(&self, damaged: &Program, Difference(_, evidence): Difference) -> Difference {
        let program = self.print(damaged, true);
        Difference(Aspect::CoreVerdict, format!("Its System F, damaged:\n\n{program}\n{evidence}"))
    }

    fn print(&self, program: &Program, raw: bool) -> String {
        let notation = Notation { raw, ascii: false, width: REPORT_WIDTH };
        canonical(program, &self.limits)
            .and_then(|program| print_program(&program, notation, &self.limits))
            .unwrap_or_else(|limit| format!("{limit}\n"))
    }
}
