//! Written types that bind: scoped signatures, annotated λs and wildcards.

use mplc_spec::Rule;
use mplc_spec::derivation::Arguments;
use mplc_spec::error::TypeErrorKind::UnexpectedTypeArgument;
use mplc_spec::flavour::Depth::Shallow;
use mplc_syntax::scoped::{AnnotatedBinder, Equation, Expr, Signature, WrittenType};
use mplc_syntax::system_f::{Binding, Term};
use mplc_syntax::{Limit, Span, TyVar, Type, Var};

use crate::log::Goal;
use crate::typing::Typer;
use crate::typing::arguments::{Application, CoreArgs};
use crate::typing::context::Context;
use crate::typing::declaration::declared;
use crate::typing::failure::Judged;
use crate::typing::wrapper::{abstract_types, fill};

impl<'p> Typer<'p> {
    /// `Γ ⊢ᴴ e : ∀ā.σ ⇒ ∀ā.σ ⇝ Λā.t`
    pub(in crate::typing) fn ext_h_ann_scoped(
        &self,
        goal: impl Goal<'p, (Type, Term)>,
        gamma: &Context,
        e: &'p Expr,
        signature: &Signature,
    ) -> Judged<(Type, Term)> {
        self.rule(Rule::ExtHAnnScoped, goal, || {
            let whole = self.read(&signature.ty)?;
            let (variables, sigma) = split_scoped(&whole, signature.scoped);
            let t = self.check(&gamma.with_types(&variables), e, sigma)?;
            Ok((whole, abstract_types(&variables, t)))
        })
    }

    /// `Γ ⊢ x : ∀ā.σ; x π̄ᵢ = eᵢ ⇒ Γ, x : ∀ā.σ ⇝ Λā. case π̄Fᵢ : ψ̄F → tᵢ`
    pub(in crate::typing) fn ext_decl_scoped(
        &self,
        goal: impl Goal<'p, (Context, Binding)>,
        gamma: &Context,
        x: Var,
        signature: &Signature,
        equations: &'p [Equation],
    ) -> Judged<(Context, Binding)> {
        self.rule(Rule::ExtDeclScoped, goal, || {
            let whole = self.read(&signature.ty)?;
            let (variables, sigma) = split_scoped(&whole, signature.scoped);
            let t = self.check_equations(&gamma.with_types(&variables), equations, sigma)?;
            Ok(declared(gamma, x, whole, abstract_types(&variables, t)))
        })
    }

    /// `Γ ⊢ λ(x : σ).e ⇒ σ → η ⇝ λx:σ.t`
    pub(in crate::typing) fn ext_inf_abs_ann(
        &self,
        goal: impl Goal<'p, (Type, Term)>,
        gamma: &Context,
        binder: &AnnotatedBinder,
        e: &'p Expr,
    ) -> Judged<(Type, Term)> {
        self.rule(Rule::ExtInfAbsAnn, goal, || {
            let (sigma, gamma1) = self.read_guessing(gamma, &binder.annotation)?;
            let (eta, t) = self.infer(&gamma1.with_term(binder.var, &sigma), e)?;
            Ok((Type::arrow(sigma.clone(), eta), Term::abs(binder.var, sigma, t)))
        })
    }

    /// `Γ ⊢ λ(x : σ₁).e ⇐ σ ⇝ ṫ[λx:σ₁.t]`
    pub(in crate::typing) fn ext_check_abs_ann(
        &self,
        goal: impl Goal<'p, Term>,
        gamma: &Context,
        binder: &AnnotatedBinder,
        e: &'p Expr,
        sigma: &Type,
        span: Span,
    ) -> Judged<Term> {
        self.rule(Rule::ExtCheckAbsAnn, goal, || {
            let (rho, gamma1, wrapper) = self.skolemise(gamma, Shallow, sigma)?;
            let (sigma1, sigma2) = self.arrow_for_binder(&rho, sigma, span)?;
            let (written, gamma2) = self.read_guessing(&gamma1, &binder.annotation)?;
            self.unify(&written, &sigma1, binder.span)?;
            let t = self.check(&gamma2.with_term(binder.var, &written), e, &sigma2)?;
            Ok(fill(&wrapper, Term::abs(binder.var, written, t)))
        })
    }

    /// `Γ ⊢ᴬ @σ₁, arḡ ⇐ ∀a.σ₂ ⇒ σ₃ ⇝ σ₁, arḡF`, with a guess for each `_` in σ₁
    pub(in crate::typing) fn ext_arg_wildcard(
        &self,
        goal: impl Goal<'p, (Type, CoreArgs)>,
        gamma: &Context,
        written: &WrittenType,
        rest: Arguments<'p>,
        sigma: &Type,
        site: Application<'_>,
    ) -> Judged<(Type, CoreArgs)> {
        self.rule(Rule::ExtArgWildcard, goal, || {
            let Type::Forall(forall) = sigma else {
                return self.reject_argument(UnexpectedTypeArgument, written.span, sigma, site);
            };
            let (sigma1, _) = self.read_guessing(gamma, written)?;
            self.arguments_at(gamma, rest, forall, sigma1, site.next())
        })
    }

    /// Reads a type after guessing the variables that it binds. Gives a Γ that mentions the guesses.
    pub(in crate::typing) fn read_guessing(
        &self,
        gamma: &Context,
        written: &WrittenType,
    ) -> Result<(Type, Context), Limit> {
        let mut gamma = gamma.clone();
        for &a in &written.guessed {
            let tau = self.guess(&gamma)?;
            gamma = gamma.mentioning(&tau);
            self.written.borrow_mut().insert(a, tau);
        }
        Ok((self.read(&written.ty)?, gamma))
    }
}

/// The first `count` binders ā of a type, and the σ for which it is `∀ā.σ`.
fn split_scoped(mut sigma: &Type, count: u32) -> (Vec<TyVar>, &Type) {
    let mut variables = Vec::new();
    while let Type::Forall(forall) = sigma
        && variables.len() < count as usize
    {
        variables.push(forall.binder);
        sigma = &forall.body;
    }
    (variables, sigma)
}
