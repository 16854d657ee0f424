//! The `soundness` target.

use std::ops::ControlFlow;

use mplc_reference::{Ending, Reference, Stepped};
use mplc_spec::derivation::{Judgement, Trace};
use mplc_spec::engine::{Elaboration, EvalError};
use mplc_spec::error::CoreErrorKind;
use mplc_spec::flavour::Depth;
use mplc_spec::{Engine, Flavour};
use mplc_syntax::primitive::Primitive;
use mplc_syntax::system_f::{
    Decl, Notation, Program, Term, print_program, print_term, same_type_ignoring_specificity,
};
use mplc_syntax::value::End;
use mplc_syntax::{Limit, Limits, resolve, scoped};

use super::{Input, check_shrinking, erasure};
use crate::differential::{SOURCE_WIDTH, fuzzing_limits};
use crate::validate::ORDERS;

/// The steps of each binding whose types are compared.
const STEPS_TYPED: usize = 40;
/// The nodes of each binding on which the two semantics are compared.
const NODES_COMPARED: usize = 200;
/// The machine counts work and depth in other units than the small steps, and gets this many times
/// their limits. It does not recurse, so that takes no stack.
const MACHINE_ALLOWANCE: usize = 20;
const RAW: Notation = Notation { raw: true, ascii: false, width: SOURCE_WIDTH };

enum Stop {
    Limit,
    Unsound(String),
}

impl From<Limit> for Stop {
    fn from(_: Limit) -> Stop {
        Stop::Limit
    }
}

/// Holds the reference engine to the paper's metatheory: elaborated terms are well typed, each step
/// preserves the type, nothing is stuck, and under a shallow flavour erasure gives back the source.
/// The call-by-need machine must agree with the small steps, in both orders of matching.
pub fn soundness(Input(generated): &Input) -> Result<(), String> {
    let limits = fuzzing_limits();
    check_shrinking(&generated.module, |module| {
        let (program, _) = resolve::resolve(module.clone(), &limits);
        Flavour::ALL.into_iter().try_for_each(|flavour| match check(&program, flavour, &limits) {
            Ok(()) | Err(Stop::Limit) => Ok(()),
            Err(Stop::Unsound(why)) => Err(format!("Under {flavour}, {why}")),
        })
    })
}

fn check(source: &scoped::Program, flavour: Flavour, limits: &Limits) -> Result<(), Stop> {
    let Elaboration { core: Some(core), .. } = Reference.elaborate(source, flavour, limits)? else {
        return Ok(());
    };
    let unsound = |why: &str| -> Result<(), Stop> {
        Err(Stop::Unsound(format!("{why}:\n{}", print_program(&core, RAW, limits)?)))
    };
    if let Err(error) = Reference.check_core(&core, limits)? {
        return unsound(&format!("the elaborated program breaks {}", error.rule));
    }
    if flavour.depth == Depth::Shallow && !erases_to(&core, source) {
        return unsound("erasing the types does not give back the source");
    }
    for matching in ORDERS {
        let ordered = &Program { matching, ..core.clone() };
        for binding in core.declarations.iter().flat_map(Decl::bindings) {
            let term = &Term::Var(binding.var);
            let fault = |why: &str| {
                let name = print_term(term, &core.data, RAW, limits)?;
                unsound(&format!("with the order of matching `{matching}`, `{name}` {why}"))
            };
            let stepped = small_steps(ordered, term, limits);
            if stepped.ending == Ending::Stuck
                || Reference.force(ordered, term, NODES_COMPARED, limits).end == End::Stuck
            {
                return fault("is stuck");
            }
            if let Some(difference) = difference_by_need(stepped, ordered, term, limits) {
                return fault(&difference);
            }
            match Reference.derive_steps(ordered, term, STEPS_TYPED, limits) {
                Ok(trace) => preserves_types(&trace, ordered, limits)?,
                Err(EvalError::Stuck) => return fault("is stuck"),
                Err(EvalError::Limit(limit)) => return Err(limit.into()),
            }
        }
    }
    Ok(())
}

fn small_steps(core: &Program, term: &Term, limits: &Limits) -> Stepped {
    Reference.small_steps(core, term, NODES_COMPARED, limits, |_| ControlFlow::Continue(()))
}

/// The machine must see what the small steps saw, and end as they did. If they met a limit, it must
/// get as far as they got. It has no excuse in a limit of its own, which is how it reports a loop.
fn difference_by_need(
    mut stepped: Stepped,
    core: &Program,
    term: &Term,
    limits: &Limits,
) -> Option<String> {
    let mut most = NODES_COMPARED;
    if let Ending::Limit(_) = stepped.ending {
        (most, stepped.ending) = (stepped.nodes.len(), Ending::Prefix);
    }
    let mut ample = *limits;
    ample.steps = limits.steps.saturating_mul(MACHINE_ALLOWANCE as u64);
    ample.nesting = limits.nesting.saturating_mul(MACHINE_ALLOWANCE);
    let forced = Reference.force(core, term, most, &ample);
    let agrees = forced.nodes == stepped.nodes && Ending::from(&forced.end) == stepped.ending;
    (!agrees).then(|| format!("gives\n{stepped:?}\nby small steps, but\n{forced:?}\nby need"))
}

fn erases_to(core: &Program, source: &scoped::Program) -> bool {
    source.declarations.iter().zip(&core.declarations).all(|(source, core)| {
        match (erasure::of_declaration(source), core) {
            (Some((var, erased)), Decl::Let(binding)) => {
                var == binding.var && erasure::of_term(&binding.term) == Some(erased)
            }
            (erased, _) => erased.is_none(),
        }
    })
}

fn preserves_types(trace: &Trace, core: &Program, limits: &Limits) -> Result<(), Stop> {
    for step in &trace.steps {
        let Judgement::Step { term, result } = &step.conclusion else { continue };
        // A `case` with no branch left has no type: it ends evaluation.
        let is_match_failure = matches!(result, Term::Primitive(Primitive::NoMatch));
        if !is_match_failure && !is_preserved(term, result, core, limits)? {
            let print = |term: &Term| print_term(term, &core.data, RAW, limits);
            return Err(Stop::Unsound(format!(
                "{} does not preserve the type:\n{}\n↪ {}",
                step.rule,
                print(term)?,
                print(result)?
            )));
        }
    }
    Ok(())
}

fn is_preserved(
    term: &Term,
    result: &Term,
    core: &Program,
    limits: &Limits,
) -> Result<bool, Limit> {
    let before = match Reference.type_of(core, term, limits)? {
        Ok(ty) => ty,
        // Forcing goes on into the fields of a value under its Λs, so put those back.
        Err(CoreErrorKind::UnboundTypeVariable(var)) => {
            let close = |term: &Term| Term::ty_abs(var, term.clone());
            return is_preserved(&close(term), &close(result), core, limits);
        }
        Err(_) => return Ok(false),
    };
    match Reference.type_of(core, result, limits)? {
        Ok(after) => same_type_ignoring_specificity(&before, &after, limits),
        Err(_) => Ok(false),
    }
}

#[cfg(test)]
mod tests {
    use mplc_syntax::Matching::{self, Haskell, Paper};

    use super::*;
    use crate::differential::read;

    /// Whether a difference shows between the small steps of one program and the machine on another.
    fn differ(by_steps: (&str, Matching), by_need: (&str, Matching)) -> bool {
        let limits = &fuzzing_limits();
        let last_binding = |(text, matching): (&str, Matching)| {
            let elaborated = Reference.elaborate(&read(text, limits).0, Flavour::default(), limits);
            let core = Program { matching, ..elaborated.unwrap().core.unwrap() };
            (Term::Var(core.declarations.last().unwrap().bindings()[0].var), core)
        };
        limits.with_stack(|| {
            let (term, core) = last_binding(by_steps);
            let stepped = small_steps(&core, &term, limits);
            let (term, core) = last_binding(by_need);
            difference_by_need(stepped, &core, &term, limits).is_some()
        })
    }

    #[test]
    fn a_machine_that_gave_another_node_or_end_would_be_caught() {
        let programs = [
            "x = [1, 2]",
            "x = [1, 3]",
            "x = [1, undefined]",
            "x = [1, case 1 of 2 -> 3]",
            "x = 4 : x",
            "x = [5, let y = y + 1 in y]",
        ];
        for one in programs {
            for other in programs {
                assert_eq!(differ((one, Paper), (other, Paper)), one != other, "{one}; {other}");
            }
        }
        assert!(differ(("x = [1, 2]", Paper), ("x = [1, let y = y + 1 in y]", Paper)));
    }

    #[test]
    fn a_machine_that_matched_in_the_other_order_would_be_caught() {
        let text = "f y = 1\nf () = 2\nx = f undefined";
        assert!(differ((text, Paper), (text, Haskell)) && differ((text, Haskell), (text, Paper)));
        assert!(!differ((text, Haskell), (text, Haskell)));
    }
}
