//! The System F checker (Appendix D).
//!
//! | Judgement | File |
//! |---|---|
//! | `Γ ⊢ t : σ` and `type(ψ̄F; σ ∼ σ′)` | [`terms`] |
//! | `Γ ⊢ᴾ π̄F : ψ̄F; Δ` | [`patterns`] |
//!
//! The `Ext-` rules are in [`ext`], and the side conditions on types in [`types`].

mod ext;
mod goal;
mod patterns;
mod terms;
mod types;

use mplc_spec::Rule;
use mplc_spec::derivation::Context;
use mplc_spec::error::{CoreError, CoreErrorKind};
use mplc_syntax::data::DataTypes;
use mplc_syntax::system_f::{Binding, Decl, Program, Term};
use mplc_syntax::{Limit, Limits, Span, Type, Var};

use crate::log::{Goal, Log};
use crate::supply::Supply;
use crate::top_level::TopLevel;
use crate::{prelude, scan};

/// The checking of one program.
struct Checker<'c> {
    data: &'c DataTypes,
    top_level: TopLevel,
    supply: Supply,
    log: &'c Log<'static>,
}

type Checked<T> = Result<T, Failure>;

enum Failure {
    /// The innermost rule and the innermost place fill in their parts on the way out.
    IllTyped {
        kind: Box<CoreErrorKind>,
        rule: Option<Rule>,
        span: Option<Span>,
    },
    Limit(Limit),
}

/// Checks each binding in turn, up to the first error.
pub(crate) fn check_program(
    program: &Program,
    limits: &Limits,
    log: &Log<'static>,
) -> Result<Result<(), CoreError>, Limit> {
    let mut checker = Checker::new(program, limits, log)?;
    for decl in &program.declarations {
        match checker.declaration(decl) {
            Ok(()) => {}
            Err((_, Failure::Limit(limit))) => return Err(limit),
            Err((binding, Failure::IllTyped { rule, kind, span })) => {
                // A `let` is the application of a λ.
                let own = if let Decl::Let(_) = decl { Rule::FTmApp } else { Rule::ExtFTmLetRec };
                let rule = rule.unwrap_or(own);
                return Ok(Err(CoreError { binding, span, rule, kind: *kind }));
            }
        }
    }
    Ok(Ok(()))
}

/// The type of a term over a program's variables, which are taken to have their stated types.
pub(crate) fn type_of(
    program: &Program,
    t: &Term,
    limits: &Limits,
) -> Result<Result<Type, CoreErrorKind>, Limit> {
    let log = Log::of_names();
    let mut checker = Checker::new(program, limits, &log)?;
    scan::term(&checker.supply, t)?;
    program.declarations.iter().for_each(|decl| checker.assume(decl.bindings()));
    match checker.term(&checker.top_level.context(), t) {
        Ok(ty) => Ok(Ok(ty)),
        Err(Failure::IllTyped { kind, .. }) => Ok(Err(*kind)),
        Err(Failure::Limit(limit)) => Err(limit),
    }
}

impl<'c> Checker<'c> {
    fn new(program: &'c Program, limits: &Limits, log: &'c Log<'static>) -> Result<Self, Limit> {
        let supply = Supply::of_type_nodes(limits, prelude::unused_id());
        scan::program(&supply, program)?;
        Ok(Checker { data: &program.data, top_level: TopLevel::new(log), supply, log })
    }

    fn assume(&mut self, bindings: &[Binding]) {
        for binding in bindings {
            self.top_level.add(binding.var, binding.ty.clone());
        }
    }

    /// A top-level declaration. A failure comes with the binding at fault.
    fn declaration(&mut self, decl: &Decl) -> Result<(), (Var, Failure)> {
        match decl {
            Decl::Let(_) => {
                self.bindings(&self.top_level.context(), decl.bindings())?;
                self.assume(decl.bindings());
                Ok(())
            }
            Decl::LetRec(bindings) => {
                self.assume(bindings);
                self.bindings(&self.top_level.context(), bindings)
            }
        }
    }

    /// `Γ ⊢ σᵢ ok` and then `Γ ⊢ tᵢ : σᵢ`, for `xᵢ : σᵢ = tᵢ`.
    fn bindings(&self, gamma: &Context, bindings: &[Binding]) -> Result<(), (Var, Failure)> {
        let for_each = |premise: &dyn Fn(&Binding) -> Checked<()>| {
            bindings.iter().try_for_each(|binding| {
                premise(binding).map_err(|failure| (binding.var, failure.within(&binding.term)))
            })
        };
        for_each(&|binding| self.well_formed(gamma, &binding.ty))?;
        for_each(&|binding| self.same(&self.term(gamma, &binding.term)?, &binding.ty))
    }

    /// Applies a rule. An error that `premises` itself raises is blamed on it.
    fn rule<Output>(
        &self,
        rule: Rule,
        goal: impl Goal<'static, Output>,
        premises: impl FnOnce() -> Checked<Output>,
    ) -> Checked<Output> {
        self.log.rule(&self.supply, rule, goal, premises).map_err(|mut failure| {
            if let Failure::IllTyped { rule: blamed, .. } = &mut failure {
                blamed.get_or_insert(rule);
            }
            failure
        })
    }
}

fn reject<T>(kind: CoreErrorKind) -> Checked<T> {
    Err(Failure::IllTyped { kind: Box::new(kind), rule: None, span: None })
}

impl Failure {
    /// Places an error at a term, unless it has a place already.
    fn within(mut self, t: &Term) -> Failure {
        if let (Failure::IllTyped { span, .. }, Term::At(place, _)) = (&mut self, t) {
            span.get_or_insert(*place);
        }
        self
    }
}

impl From<Limit> for Failure {
    fn from(limit: Limit) -> Failure {
        Failure::Limit(limit)
    }
}
