//! Literal patterns, as-patterns and annotated patterns.

use std::slice;

use mplc_spec::Rule;
use mplc_syntax::primitive::Literal;
use mplc_syntax::scoped::{Pattern, WrittenType};
use mplc_syntax::system_f::Pattern as PatternF;
use mplc_syntax::{Span, Type, Var};

use crate::log::Goal;
use crate::typing::Typer;
use crate::typing::context::Context;
use crate::typing::failure::Judged;
use crate::typing::patterns::{Column, Patterns};
use crate::typing::wrapper::type_arguments;

/// The premise that synthesises the later patterns.
type InferRest<'r> = &'r dyn Fn(&Context) -> Judged<Patterns>;
/// The premise that checks the later patterns.
type CheckRest<'r> = &'r dyn Fn(&Context, &Type) -> Judged<(Type, Patterns)>;
/// The demand that the type checked against is `σ₁ → σ₂`.
type Arrow<'r> = &'r dyn Fn() -> Judged<(Type, Type)>;

impl<'p> Typer<'p> {
    /// `Γ ⊢ᴾ literal, π̄ ⇒ τ, ψ̄; Δ ⇝ literal, π̄F`
    pub(in crate::typing) fn ext_pat_inf_literal(
        &self,
        goal: impl Goal<'p, Patterns>,
        gamma: &Context,
        literal: Literal,
        infer_rest: InferRest<'_>,
    ) -> Judged<Patterns> {
        self.rule(Rule::ExtPatInfLiteral, goal, || {
            let core = PatternF::Literal { scrutinee_types: Vec::new(), literal };
            Ok(infer_rest(gamma)?.after_term(core, literal.ty()))
        })
    }

    /// `Γ ⊢ᴾ literal, π̄ ⇐ σ₁ → σ₂ ⇒ σ′; Δ ⇝ literal, π̄F`
    pub(in crate::typing) fn ext_pat_check_literal(
        &self,
        goal: impl Goal<'p, (Type, Patterns)>,
        gamma: &Context,
        literal: Literal,
        span: Span,
        arrow: Arrow<'_>,
        check_rest: CheckRest<'_>,
    ) -> Judged<(Type, Patterns)> {
        self.rule(Rule::ExtPatCheckLiteral, goal, || {
            let (sigma1, sigma2) = arrow()?;
            let (rho1, wrapper) = self.instantiate(gamma, self.flavour.depth, &sigma1)?;
            self.unify(&literal.ty(), &rho1, span)?;
            let (residual, rest) = check_rest(gamma, &sigma2)?;
            let core = PatternF::Literal { scrutinee_types: type_arguments(&wrapper), literal };
            Ok((residual, rest.after_term(core, sigma1)))
        })
    }

    /// `Γ ⊢ᴾ x@π, π̄ ⇒ τ, ψ̄; Δ₁, x : τ, Δ₂ ⇝ (x : τ)@πF, π̄F`
    pub(in crate::typing) fn ext_pat_inf_as(
        &self,
        goal: impl Goal<'p, Patterns>,
        gamma: &Context,
        x: Var,
        pattern: &'p Pattern,
        infer_rest: InferRest<'_>,
    ) -> Judged<Patterns> {
        self.rule(Rule::ExtPatInfAs, goal, || {
            let tau = self.guess(gamma)?;
            let (gamma1, core) = self.check_pattern(gamma, pattern, &tau)?;
            let rest = infer_rest(&gamma1.with_term(x, &tau))?;
            Ok(rest.after_term(PatternF::As(x, tau.clone(), Box::new(core)), tau))
        })
    }

    /// `Γ ⊢ᴾ x@π, π̄ ⇐ σ₁ → σ₂ ⇒ σ′; Δ₁, x : σ₁, Δ₂ ⇝ (x : σ₁)@πF, π̄F`
    pub(in crate::typing) fn ext_pat_check_as(
        &self,
        goal: impl Goal<'p, (Type, Patterns)>,
        gamma: &Context,
        x: Var,
        pattern: &'p Pattern,
        arrow: Arrow<'_>,
        check_rest: CheckRest<'_>,
    ) -> Judged<(Type, Patterns)> {
        self.rule(Rule::ExtPatCheckAs, goal, || {
            let (sigma1, sigma2) = arrow()?;
            let (gamma1, core) = self.check_pattern(gamma, pattern, &sigma1)?;
            let (residual, rest) = check_rest(&gamma1.with_term(x, &sigma1), &sigma2)?;
            Ok((residual, rest.after_term(PatternF::As(x, sigma1.clone(), Box::new(core)), sigma1)))
        })
    }

    /// `Γ ⊢ᴾ (π : σ), π̄ ⇒ σ, ψ̄; Δ₁, Δ₂ ⇝ πF, π̄F`
    pub(in crate::typing) fn ext_pat_inf_ann(
        &self,
        goal: impl Goal<'p, Patterns>,
        gamma: &Context,
        pattern: &'p Pattern,
        written: &WrittenType,
        infer_rest: InferRest<'_>,
    ) -> Judged<Patterns> {
        self.rule(Rule::ExtPatInfAnn, goal, || {
            let (sigma, gamma) = self.read_guessing(gamma, written)?;
            let (gamma1, core) = self.check_pattern(&gamma, pattern, &sigma)?;
            Ok(infer_rest(&gamma1)?.after_term(core, sigma))
        })
    }

    /// `Γ ⊢ᴾ (π : σ₁), π̄ ⇐ σ₁ → σ₂ ⇒ σ′; Δ₁, Δ₂ ⇝ πF, π̄F`
    pub(in crate::typing) fn ext_pat_check_ann(
        &self,
        goal: impl Goal<'p, (Type, Patterns)>,
        gamma: &Context,
        (pattern, written): (&'p Pattern, &WrittenType),
        span: Span,
        arrow: Arrow<'_>,
        check_rest: CheckRest<'_>,
    ) -> Judged<(Type, Patterns)> {
        self.rule(Rule::ExtPatCheckAnn, goal, || {
            let (sigma1, sigma2) = arrow()?;
            let (sigma, gamma) = self.read_guessing(gamma, written)?;
            self.unify(&sigma, &sigma1, span)?;
            let (gamma1, core) = self.check_pattern(&gamma, pattern, &sigma)?;
            let (residual, rest) = check_rest(&gamma1, &sigma2)?;
            Ok((residual, rest.after_term(core, sigma1)))
        })
    }

    /// Checks π *against* σ: as the only pattern of a function from σ, whose result plays no part.
    pub(super) fn check_against(
        &self,
        gamma: &Context,
        pattern: &'p Pattern,
        sigma: &Type,
    ) -> Judged<Patterns> {
        let function = Type::arrow(sigma.clone(), Type::unit());
        Ok(self.check_patterns(gamma, slice::from_ref(pattern), &function, Column::default())?.1)
    }

    /// The same, giving `Γ, Δ` and πF.
    pub(super) fn check_pattern(
        &self,
        gamma: &Context,
        pattern: &'p Pattern,
        sigma: &Type,
    ) -> Judged<(Context, PatternF)> {
        let mut only = self.check_against(gamma, pattern, sigma)?;
        Ok((only.gamma, only.core.pop_front().expect("one pattern gives one")))
    }
}
