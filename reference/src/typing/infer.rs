//! Term type synthesis (Figure 2).

use mplc_spec::Rule;
use mplc_spec::derivation::Arguments;
use mplc_syntax::Type;
use mplc_syntax::scoped::{Decl, Expr, ExprKind};
use mplc_syntax::system_f::Term;

use super::arguments::Application;
use super::context::Context;
use super::failure::Judged;
use super::wrapper::{apply, fill};
use super::{Typer, goal};

impl<'p> Typer<'p> {
    /// `Γ ⊢ e ⇒ η ⇝ t`
    pub(super) fn infer(&self, gamma: &Context, expr: &'p Expr) -> Judged<(Type, Term)> {
        let goal = goal::infer(gamma, expr);
        match &expr.node {
            // Γ ⊢ h arḡ ⇒ η ⇝ ṫ[t arḡF]
            ExprKind::App(h, args) => self.rule(Rule::TmInfApp, goal, || {
                let (sigma, t) = self.head(gamma, h)?;
                let site = Application::new(expr.span, &sigma);
                let (sigma1, args_f) =
                    self.arguments(gamma, Arguments::Spine(args), &sigma, site)?;
                let (eta, wrapper) = self.instantiate_if_eager(gamma, sigma1)?;
                Ok((eta, fill(&wrapper, apply(t, args_f))))
            }),

            // Γ ⊢ λx.e ⇒ τ₁ → η₂ ⇝ λx:τ₁.t₁
            ExprKind::Abs(x, e) => self.rule(Rule::TmInfAbs, goal, || {
                let tau1 = self.guess(gamma)?;
                let (eta2, t1) = self.infer(&gamma.with_term(*x, &tau1), e)?;
                Ok((Type::arrow(tau1.clone(), eta2), Term::abs(*x, tau1, t1)))
            }),

            // Γ ⊢ Λa.e ⇒ η₂ ⇝ ṫ[Λa.t]
            ExprKind::TyAbs(a, e) => self.rule(Rule::TmInfTyAbs, goal, || {
                let (eta1, t) = self.infer(&gamma.with_type(*a), e)?;
                let (eta2, wrapper) = self.instantiate_if_eager(gamma, self.close(*a, &eta1)?)?;
                Ok((eta2, fill(&wrapper, Term::ty_abs(*a, t))))
            }),

            ExprKind::Let(decl, e) => match &**decl {
                Decl::Recursive(groups) => self.ext_inf_let_rec(goal, gamma, groups, e),

                // Γ ⊢ let decl in e ⇒ η ⇝ (λx:σ.t₂) t₁
                decl => self.rule(Rule::TmInfLet, goal, || {
                    let (gamma1, x) = self.declare(gamma, decl)?;
                    let (eta, t2) = self.infer(&gamma1, e)?;
                    Ok((eta, Term::app(Term::abs(x.var, x.ty, t2), x.term)))
                }),
            },

            ExprKind::AnnotatedAbs(binder, e) => self.ext_inf_abs_ann(goal, gamma, binder, e),
            ExprKind::Section(h, e) => self.ext_inf_section(goal, gamma, h, e, expr.span),
            ExprKind::Match(alternatives) => self.ext_inf_match(goal, gamma, alternatives),
            ExprKind::Case(e, alternatives) => self.ext_inf_case(goal, gamma, e, alternatives),
            ExprKind::Guard(guard) => self.ext_inf_guard(goal, gamma, guard),
        }
    }
}
