//! Holds what the reference engine does against the rules of the spec.

use mplc_reference::Reference;
use mplc_spec::derivation::{Derivation, Derivations, Trace};
use mplc_spec::engine::{Elaboration, EvalError};
use mplc_spec::ott::Spec;
use mplc_spec::validate::{Failure, Validator};
use mplc_spec::{Engine, Flavour};
use mplc_syntax::system_f::{self, Binding, Term};
use mplc_syntax::{Limit, Limits, Matching, Name, scoped};

pub(crate) const ORDERS: [Matching; 2] = [Matching::Paper, Matching::Haskell];

/// Evaluation is followed from `main` and from this many other bindings, the last ones.
const OTHERS_FORCED: usize = 3;
/// The steps that are followed from each.
const STEPS: usize = 100;
/// The work allowed for those steps, since one of them may force a long computation.
const WORK: u64 = 5_000;

/// Validates the typing derivation of each accepted binding and, if all are accepted, the System F
/// derivations and the first small steps, in both orders of matching. It runs inside
/// [`Limits::with_stack`].
pub fn validate(
    program: &scoped::Program,
    flavour: Flavour,
    limits: &Limits,
) -> Result<(), Failure> {
    let (proofs, spec) = (Proofs::of(program, flavour, limits)?, Spec::standard());
    proofs.check(spec, limits)?;
    let Some(core) = proofs.elaboration.core else { return Ok(()) };
    let core = system_f::Program { matching: Matching::Haskell, ..core };
    Validator { spec, flavour, limits }.evaluation(&core.data, &first_steps(&core, limits)?)
}

/// Everything that the reference engine derives about a program in one flavour.
#[derive(Clone)]
pub struct Proofs<'p> {
    pub program: &'p scoped::Program,
    pub flavour: Flavour,
    pub elaboration: Elaboration,
    pub typing: Derivations<'p>,
    pub core: Vec<Derivation<'static>>,
    pub evaluation: Trace,
}

impl<'p> Proofs<'p> {
    pub fn of(
        program: &'p scoped::Program,
        flavour: Flavour,
        limits: &Limits,
    ) -> Result<Proofs<'p>, Limit> {
        Proofs::in_order(program, flavour, Matching::default(), limits)
    }

    /// With the steps that this order of matching takes.
    pub fn in_order(
        program: &'p scoped::Program,
        flavour: Flavour,
        matching: Matching,
        limits: &Limits,
    ) -> Result<Proofs<'p>, Limit> {
        let mut elaboration = Reference.elaborate(program, flavour, limits)?;
        elaboration.core.iter_mut().for_each(|core| core.matching = matching);
        let typing = Reference.derive(program, flavour, limits)?;
        let (core, evaluation) = match &elaboration.core {
            // An ill-typed program has no derivations, and `check` refuses it for that.
            Some(core) => (
                Reference.derive_core(core, limits)?.unwrap_or_default(),
                first_steps(core, limits)?,
            ),
            None => Default::default(),
        };
        Ok(Proofs { program, flavour, elaboration, typing, core, evaluation })
    }

    pub fn check(&self, spec: &Spec, limits: &Limits) -> Result<(), Failure> {
        let validator = Validator { spec, flavour: self.flavour, limits };
        validator.typing(self.program, &self.elaboration, &self.typing)?;
        let Some(core) = &self.elaboration.core else { return Ok(()) };
        validator.core(core, &self.core)?;
        validator.evaluation(&core.data, &self.evaluation)
    }

    /// The nodes that [`Proofs::check`] validates.
    pub fn nodes(&self) -> impl Iterator<Item = &Derivation<'p>> {
        let accepted = self.typing.roots.iter().filter(|root| root.error.is_none());
        let trees =
            accepted.map(|root| &root.derivation).chain(&self.core).chain(&self.evaluation.steps);
        trees.flat_map(Derivation::nodes)
    }
}

fn first_steps(core: &system_f::Program, limits: &Limits) -> Result<Trace, Limit> {
    let mut limits = *limits;
    limits.steps = limits.steps.min(WORK);
    let main = Some(Name::new("main"));
    let (mains, others): (Vec<&Binding>, Vec<&Binding>) = (core.declarations.iter())
        .flat_map(system_f::Decl::bindings)
        .partition(|binding| binding.var.name == main);
    let mut all = Trace { matching: core.matching, ..Trace::default() };
    for binding in mains.into_iter().chain(others.into_iter().rev().take(OTHERS_FORCED)) {
        match Reference.derive_steps(core, &Term::Var(binding.var), STEPS, &limits) {
            Ok(Trace { definitions, steps, .. }) => {
                all.definitions = definitions;
                all.steps.extend(steps);
            }
            Err(EvalError::Limit(limit)) => return Err(limit),
            // No step is wrong here. The comparison of the engines reports that one is missing.
            Err(EvalError::Stuck) => {}
        }
    }
    Ok(all)
}
