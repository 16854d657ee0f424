//! `\case`, `case` and guards. Alternatives are equations of one pattern.

use std::iter::{repeat, zip};

use mplc_spec::Rule;
use mplc_spec::flavour::Depth::Shallow;
use mplc_syntax::scoped::{Equation, Expr, Guard};
use mplc_syntax::system_f::{Branch, Case, Descriptor, Pattern, Term};
use mplc_syntax::{Limit, Span, Type};

use crate::log::Goal;
use crate::typing::Typer;
use crate::typing::context::Context;
use crate::typing::equations::{Clause, Synthesised};
use crate::typing::failure::Judged;
use crate::typing::wrapper::fill;

impl<'p> Typer<'p> {
    /// `Γ ⊢ λcase πᵢ → eᵢ ⇒ σ₁ → η ⇝ case πFᵢ : σ₁ → tᵢ`
    pub(in crate::typing) fn ext_inf_match(
        &self,
        goal: impl Goal<'p, (Type, Term)>,
        gamma: &Context,
        alternatives: &'p [Equation],
    ) -> Judged<(Type, Term)> {
        self.rule(Rule::ExtInfMatch, goal, || {
            let clauses = self.infer_each_patterns(gamma, alternatives)?;
            let (eta, case) = self.infer_branches(clauses)?;
            let [Descriptor::Term(sigma1)] = case.descriptors.as_slice() else {
                unreachable!("an alternative has one term pattern")
            };
            Ok((Type::arrow(sigma1.clone(), eta), Term::Case(case.into())))
        })
    }

    /// `Γ ⊢ λcase πᵢ → eᵢ ⇐ σ ⇝ ṫ[case πFᵢ : σ₁ → tᵢ]`
    pub(in crate::typing) fn ext_check_match(
        &self,
        goal: impl Goal<'p, Term>,
        gamma: &Context,
        alternatives: &'p [Equation],
        sigma: &Type,
        span: Span,
    ) -> Judged<Term> {
        self.rule(Rule::ExtCheckMatch, goal, || {
            let (rho, gamma1, wrapper) = self.skolemise(gamma, Shallow, sigma)?;
            let (sigma1, sigma2) = self.arrow_for_binder(&rho, sigma, span)?;
            let clauses = self.check_each_against(&gamma1, alternatives, &sigma1)?;
            let case = self.check_each_body(zip(clauses, repeat(sigma2)))?;
            Ok(fill(&wrapper, Term::Case(case.into())))
        })
    }

    /// `Γ ⊢ case e of πᵢ → eᵢ ⇒ η ⇝ (case πFᵢ : ρ₁ → tᵢ) ṫ₁[t₁]`
    pub(in crate::typing) fn ext_inf_case(
        &self,
        goal: impl Goal<'p, (Type, Term)>,
        gamma: &Context,
        e: &'p Expr,
        alternatives: &'p [Equation],
    ) -> Judged<(Type, Term)> {
        self.rule(Rule::ExtInfCase, goal, || {
            let (rho1, t1) = self.infer_settled(gamma, e)?;
            let clauses = self.check_each_against(gamma, alternatives, &rho1)?;
            let (eta, case) = self.infer_branches(clauses)?;
            Ok((eta, Term::app(Term::Case(case.into()), t1)))
        })
    }

    /// `Γ ⊢ case e of πᵢ → eᵢ ⇐ σ ⇝ ṫ[(case πFᵢ : ρ₁ → tᵢ) ṫ₁[t₁]]`
    pub(in crate::typing) fn ext_check_case(
        &self,
        goal: impl Goal<'p, Term>,
        gamma: &Context,
        e: &'p Expr,
        alternatives: &'p [Equation],
        sigma: &Type,
    ) -> Judged<Term> {
        self.rule(Rule::ExtCheckCase, goal, || {
            let (rho, gamma1, wrapper) = self.skolemise(gamma, Shallow, sigma)?;
            let (rho1, t1) = self.infer_settled(&gamma1, e)?;
            let clauses = self.check_each_against(&gamma1, alternatives, &rho1)?;
            let case = self.check_each_body(zip(clauses, repeat(rho)))?;
            Ok(fill(&wrapper, Term::app(Term::Case(case.into()), t1)))
        })
    }

    /// `Γ ⊢ π ← e₁; e else k ⇒ ρ ⇝ (case {πF → ṫ₂[t]; _ → k}) ṫ₁[t₁]`
    ///
    /// ρ becomes the type of the equation's body, so it is made equal to the type of `k` there.
    pub(in crate::typing) fn ext_inf_guard(
        &self,
        goal: impl Goal<'p, (Type, Term)>,
        gamma: &Context,
        guard: &'p Guard,
    ) -> Judged<(Type, Term)> {
        self.rule(Rule::ExtInfGuard, goal, || {
            let (rho1, t1) = self.infer_settled(gamma, &guard.scrutinee)?;
            let (gamma1, pattern) = self.check_pattern(gamma, &guard.pattern, &rho1)?;
            let (rho, t) = self.infer_settled(&gamma1, &guard.body)?;
            let case = self.guard_case(pattern, rho1, t, Term::Var(guard.otherwise))?;
            Ok((rho, Term::app(case, t1)))
        })
    }

    /// `Γ ⊢ π ← e₁; e else k ⇐ σ ⇝ ṫ[(case {πF → t; _ → ṫ₂[k]}) ṫ₁[t₁]]`
    pub(in crate::typing) fn ext_check_guard(
        &self,
        goal: impl Goal<'p, Term>,
        gamma: &Context,
        guard: &'p Guard,
        sigma: &Type,
        span: Span,
    ) -> Judged<Term> {
        self.rule(Rule::ExtCheckGuard, goal, || {
            let (rho, gamma1, wrapper) = self.skolemise(gamma, Shallow, sigma)?;
            let (rho1, t1) = self.infer_settled(&gamma1, &guard.scrutinee)?;
            let (gamma2, pattern) = self.check_pattern(&gamma1, &guard.pattern, &rho1)?;
            let t = self.check(&gamma2, &guard.body, &rho)?;
            let (found, wrapper2) =
                self.instantiate(&gamma1, Shallow, &self.look_up(gamma, guard.otherwise)?)?;
            self.unify(&found, &rho, span)?;
            let otherwise = fill(&wrapper2, Term::Var(guard.otherwise));
            Ok(fill(&wrapper, Term::app(self.guard_case(pattern, rho1, t, otherwise)?, t1)))
        })
    }

    /// Synthesises `e` and settles its type: `ρ ⇝ ṫ[t]`.
    pub(super) fn infer_settled(&self, gamma: &Context, e: &'p Expr) -> Judged<(Type, Term)> {
        let (eta, t) = self.infer(gamma, e)?;
        let (rho, wrapper) = self.instantiate_if_lazy(gamma, eta)?;
        Ok((rho, fill(&wrapper, t)))
    }

    /// Each πᵢ against σ.
    fn check_each_against(
        &self,
        gamma: &Context,
        alternatives: &'p [Equation],
        sigma: &Type,
    ) -> Judged<Vec<Clause<'p>>> {
        let check = |alternative: &'p Equation| {
            Ok(Clause::new(
                alternative,
                self.check_against(gamma, &alternative.patterns[0], sigma)?,
            ))
        };
        alternatives.iter().map(check).collect()
    }

    /// A single body keeps its type. Several are each settled, and must agree.
    fn infer_branches(&self, clauses: Vec<Clause<'p>>) -> Judged<(Type, Case)> {
        match <[Synthesised<'p>; 1]>::try_from(self.infer_each_body(clauses)?) {
            Ok([body]) => Ok(body.alone()),
            Err(bodies) => self.instantiate_each(bodies),
        }
    }

    /// `case {πF → t; _ → otherwise}`, over ρ.
    fn guard_case(
        &self,
        pattern: Pattern,
        rho: Type,
        t: Term,
        otherwise: Term,
    ) -> Result<Term, Limit> {
        let wildcard = Pattern::Var(self.supply.fresh_var()?, rho.clone());
        Ok(Term::case(
            vec![Descriptor::Term(rho)],
            vec![branch(pattern, t), branch(wildcard, otherwise)],
        ))
    }
}

/// `πF → t`.
pub(super) fn branch(pattern: Pattern, body: Term) -> Branch {
    Branch { patterns: vec![pattern], fallthrough: None, body }
}
