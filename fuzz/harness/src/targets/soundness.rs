//! The `soundness` target.

use mplc_reference::Reference;
use mplc_spec::derivation::{Judgement, Trace};
use mplc_spec::engine::{Elaboration, EvalError};
use mplc_spec::error::CoreErrorKind;
use mplc_spec::flavour::Depth;
use mplc_spec::{Engine, Flavour};
use mplc_syntax::primitive::Primitive;
use mplc_syntax::system_f::{
    Decl, Notation, Program, Term, print_program, print_term, same_type_ignoring_specificity,
};
use mplc_syntax::{Limit, Limits, resolve, scoped};

use super::{Input, check_shrinking, erasure};
use crate::differential::{SOURCE_WIDTH, fuzzing_limits};

/// The steps of each binding whose types are compared.
const STEPS_TYPED: usize = 40;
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
    for binding in core.declarations.iter().flat_map(Decl::bindings) {
        let term = Term::Var(binding.var);
        match (
            Reference.evaluate(&core, &term, limits),
            Reference.derive_steps(&core, &term, STEPS_TYPED, limits),
        ) {
            (Err(EvalError::Stuck), _) | (_, Err(EvalError::Stuck)) => {
                return unsound("evaluation is stuck");
            }
            (_, Err(EvalError::Limit(limit))) => return Err(limit.into()),
            (_, Ok(trace)) => preserves_types(&trace, &core, limits)?,
        }
    }
    Ok(())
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
