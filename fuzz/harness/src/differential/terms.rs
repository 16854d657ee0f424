//! Comparing System F: the terms, their types, and what they evaluate to.

use mplc_spec::Engine;
use mplc_spec::engine::{EvalError, Typing, Verdict};
use mplc_syntax::print::print_value;
use mplc_syntax::system_f::{
    Binding, Decl, Notation, Program, Term, canonical, print_program, same_program, same_type,
};
use mplc_syntax::value::Outcome;
use mplc_syntax::{Limit, Name};

use super::damage::damage;
use super::{Aspect, Pair, Stop, fuzzing_limits, line_diff};

/// Narrow, so that a changed line is short.
const REPORT_WIDTH: usize = 72;

fn bindings(program: &Program) -> impl Iterator<Item = &Binding> {
    program.declarations.iter().flat_map(Decl::bindings)
}

impl Pair<'_> {
    /// Gives the two programs, if the source is accepted.
    pub(super) fn compare_terms(
        &self,
        typing: &Typing,
        core: [Option<Program>; 2],
    ) -> Result<Option<[Program; 2]>, Stop> {
        let core = match core {
            [None, None] if !typing.is_accepted() => return Ok(None),
            [Some(left), Some(right)] if typing.is_accepted() => [left, right],
            _ => {
                return Err(Stop::Differ(
                    Aspect::Term,
                    "a term is built exactly for an accepted program\n".to_owned(),
                ));
            }
        };
        if !same_program(&core[0], &core[1], &self.limits)? {
            // Sugar makes the report easier to read, unless it hides the difference.
            let print = |raw: bool| [self.print(&core[0], raw), self.print(&core[1], raw)];
            let readable = print(false);
            return Err(self.differ(
                Aspect::Term,
                if readable[0] == readable[1] { print(true) } else { readable },
            ));
        }
        if !self.has_source_types(&core[0], typing)? {
            let evidence =
                format!("the bindings lack their source types in\n{}", self.print(&core[0], true));
            return Err(Stop::Differ(Aspect::IllTyped, evidence));
        }
        Ok(Some(core))
    }

    fn has_source_types(&self, program: &Program, typing: &Typing) -> Result<bool, Limit> {
        for (binding, (var, verdict)) in bindings(program).zip(&typing.verdicts) {
            let Verdict::Accepted(ty) = verdict else { return Ok(false) };
            if binding.var != *var || !same_type(&binding.ty, ty, &self.limits)? {
                return Ok(false);
            }
        }
        Ok(bindings(program).count() == typing.verdicts.len())
    }

    /// The programs are equal, so each checker need see only its own engine's.
    pub(super) fn check_terms(&self, core: &[Program; 2]) -> Result<(), Stop> {
        for (engine, program) in self.engines.iter().zip(core) {
            let gave_up = |limit: Limit| {
                self.second_gave_up(limit, |small| {
                    self.engines[0].check_core(program, small).is_ok()
                })
            };
            if let Err(error) = engine.check_core(program, &self.limits).map_err(gave_up)? {
                let name = error.binding.name.map_or("_", Name::as_str);
                let verdict = format!(
                    "the {} checker finds that {name} breaks {}",
                    engine.name(),
                    error.rule
                );
                return Err(Stop::Differ(
                    Aspect::IllTyped,
                    format!("{verdict} in\n{}", self.print(program, true)),
                ));
            }
        }
        Ok(())
    }

    /// Both checkers must find the same binding at fault, if any, once the program is damaged.
    /// If none is, the evaluators must agree on a term that elaboration would never build.
    pub(super) fn compare_damaged(&self, program: &Program, seed: u64) -> Result<(), Stop> {
        let Some(damaged) = damage(program, seed) else { return Ok(()) };
        let [left, right] = self.engines.map(|engine| engine.check_core(&damaged, &self.limits));
        let errors = [left?.err(), right?.err()];
        let finding = |evidence: String| {
            let program = self.print(&damaged, true);
            Stop::Differ(
                Aspect::CoreVerdict,
                format!("Its System F, damaged:\n\n{program}\n{evidence}"),
            )
        };
        match &errors {
            [Some(left), Some(right)] if left.binding == right.binding => return Ok(()),
            [None, None] => {
                // Damage may have made a loop.
                let hasty = Pair { limits: fuzzing_limits(), ..*self };
                let last = bindings(&damaged).last();
                return match last.map(|binding| hasty.compare_outcome([&damaged; 2], binding)) {
                    Some(Err(Stop::Differ(_, evidence))) => Err(finding(evidence)),
                    _ => Ok(()),
                };
            }
            _ => {}
        }
        let [left, right] = errors.map(|error| match error {
            Some(error) => {
                format!("{} breaks {}\n", error.binding.name.map_or("_", Name::as_str), error.rule)
            }
            None => "it is well typed\n".to_owned(),
        });
        Err(finding(line_diff(self.engines.map(Engine::name), [&left, &right])))
    }

    /// Forces every top-level binding, up to the first that reaches a limit. `main` goes first.
    pub(super) fn compare_outcomes(&self, core: &[Program; 2]) -> Result<(), Stop> {
        let main = Some(Name::new("main"));
        let is_main = |binding: &&Binding| binding.var.name == main;
        let others =
            bindings(&core[0]).filter(|binding| !is_main(binding)).take(MOST_OTHERS_FORCED);
        let mut forced = bindings(&core[0]).filter(is_main).chain(others);
        forced.try_for_each(|binding| self.compare_outcome(core.each_ref(), binding))
    }

    fn compare_outcome(&self, core: [&Program; 2], binding: &Binding) -> Result<(), Stop> {
        let force = |side: usize| match self.engines[side].evaluate(
            core[side],
            &Term::Var(binding.var),
            &self.limits,
        ) {
            Ok(outcome) => Ok(Some(outcome)),
            Err(EvalError::Stuck) => Ok(None),
            Err(EvalError::Limit(limit)) => Err(limit),
        };
        // The second engine is the faster one to find a loop.
        let right = force(1).map_err(|limit| {
            let term = Term::Var(binding.var);
            self.second_gave_up(limit, |small| {
                self.engines[0].evaluate(core[0], &term, small).is_ok()
            })
        })?;
        let left = force(0)?;
        let describe =
            |outcome: &Option<Outcome>| self.describe(binding, outcome.as_ref(), core[0]);
        if left != right {
            return Err(self.differ(Aspect::Outcome, [describe(&left), describe(&right)]));
        } else if left.is_none() {
            return Err(Stop::Differ(
                Aspect::Outcome,
                format!("in both engines, {}", describe(&left)),
            ));
        }
        Ok(())
    }

    fn describe(&self, binding: &Binding, outcome: Option<&Outcome>, program: &Program) -> String {
        let result = match outcome {
            Some(Outcome::Value(value)) => {
                print_value(value, &binding.ty, &program.data, &self.limits)
                    .unwrap_or_else(|limit| limit.to_string())
            }
            Some(Outcome::Diverges) => "diverges".to_owned(),
            Some(Outcome::MatchFailure) => "match failure".to_owned(),
            None => "stuck".to_owned(),
        };
        format!("{} = {result}\n", binding.var.name.map_or("_", Name::as_str))
    }

    fn print(&self, program: &Program, raw: bool) -> String {
        let notation = Notation { raw, ascii: false, width: REPORT_WIDTH };
        canonical(program, &self.limits)
            .and_then(|program| print_program(&program, notation, &self.limits))
            .unwrap_or_else(|limit| format!("{limit}\n"))
    }
}

/// Each evaluation starts afresh, so forcing every binding of a long file would take quadratic time.
const MOST_OTHERS_FORCED: usize = 50;
