//! Term type checking (Figure 2).

use mplc_spec::Rule;
use mplc_spec::error::TypeErrorKind::UnexpectedTypeBinder;
use mplc_spec::flavour::Depth::Shallow;
use mplc_syntax::scoped::{Decl, Expr, ExprKind};
use mplc_syntax::system_f::Term;
use mplc_syntax::types::Specificity::Inferred;
use mplc_syntax::{Limit, TyVar, Type};

use super::context::Context;
use super::failure::Judged;
use super::wrapper::{abstract_types, fill};
use super::{Typer, goal};
use crate::substitution::open;

impl<'p> Typer<'p> {
    /// `Γ ⊢ e ⇐ σ ⇝ t`
    pub(super) fn check(&self, gamma: &Context, expr: &'p Expr, sigma: &Type) -> Judged<Term> {
        let goal = goal::check(gamma, expr, sigma);
        match &expr.node {
            // Γ ⊢ λx.e ⇐ σ ⇝ ṫ[λx:σ₁.t₁]
            ExprKind::Abs(x, e) => self.rule(Rule::TmCheckAbs, goal, || {
                let (rho, gamma1, wrapper) = self.skolemise(gamma, Shallow, sigma)?;
                let (sigma1, sigma2) = self.arrow_for_binder(&rho, sigma, expr.span)?;
                let t1 = self.check(&gamma1.with_term(*x, &sigma1), e, &sigma2)?;
                Ok(fill(&wrapper, Term::abs(*x, sigma1, t1)))
            }),

            // Γ ⊢ Λa.e ⇐ ∀{ā}.∀a.σ′ ⇝ Λā.Λa.t
            ExprKind::TyAbs(a, e) => self.rule(Rule::TmCheckTyAbs, goal, || {
                let (inferred, Type::Forall(forall)) = self.open_inferred(sigma)? else {
                    return self.reject_binder(UnexpectedTypeBinder, sigma, expr.span);
                };
                let sigma1 = open(&self.supply, &forall, &Type::Var(*a))?;
                let t = self.check(&gamma.with_types(&inferred).with_type(*a), e, &sigma1)?;
                Ok(abstract_types(&inferred, Term::ty_abs(*a, t)))
            }),

            ExprKind::Let(decl, e) => match &**decl {
                Decl::Recursive(groups) => self.ext_check_let_rec(goal, gamma, groups, e, sigma),

                // Γ ⊢ let decl in e ⇐ σ ⇝ (λx:σ₁.t₂) t₁
                decl => self.rule(Rule::TmCheckLet, goal, || {
                    let (gamma1, x) = self.declare(gamma, decl)?;
                    let t2 = self.check(&gamma1, e, sigma)?;
                    Ok(Term::app(Term::abs(x.var, x.ty, t2), x.term))
                }),
            },

            // Γ ⊢ e ⇐ σ ⇝ ṫ₁[ṫ₂[t]]
            ExprKind::App(..) | ExprKind::Section(..) => self.rule(Rule::TmCheckInf, goal, || {
                let (rho, gamma1, wrapper1) = self.skolemise(gamma, self.flavour.depth, sigma)?;
                let (eta, t) = self.infer(&gamma1, expr)?;
                let (found, wrapper2) = self.instantiate_if_lazy(&gamma1, eta)?;
                self.unify(&found, &rho, expr.span)?;
                Ok(fill(&wrapper1, fill(&wrapper2, t)))
            }),

            ExprKind::AnnotatedAbs(binder, e) => {
                self.ext_check_abs_ann(goal, gamma, binder, e, sigma, expr.span)
            }
            ExprKind::Match(alternatives) => {
                self.ext_check_match(goal, gamma, alternatives, sigma, expr.span)
            }
            ExprKind::Case(e, alternatives) => {
                self.ext_check_case(goal, gamma, e, alternatives, sigma)
            }
            ExprKind::Guard(guard) => self.ext_check_guard(goal, gamma, guard, sigma, expr.span),
        }
    }

    /// Fresh ā and the σ′ for which σ is `∀{ā}.σ′`, taking as many as there are.
    fn open_inferred(&self, sigma: &Type) -> Result<(Vec<TyVar>, Type), Limit> {
        let (mut variables, mut rest) = (Vec::new(), sigma.clone());
        while let Type::Forall(forall) = &rest
            && forall.specificity == Inferred
        {
            let a = self.supply.rename(forall.binder)?;
            variables.push(a);
            rest = open(&self.supply, forall, &Type::Var(a))?;
        }
        Ok((variables, rest))
    }
}
