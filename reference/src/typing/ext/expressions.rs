//! The further rules for heads, terms and arguments.

use std::iter::repeat;

use mplc_spec::Rule;
use mplc_spec::derivation::{Arguments, CoreArg};
use mplc_spec::flavour::Depth::Shallow;
use mplc_syntax::Type;
use mplc_syntax::scoped::{Arg, Decl, Expr, ExprKind, Head};
use mplc_syntax::system_f::{Descriptor, Term};

use crate::typing::elaborate::{CoreArgs, abstract_types, apply, fill, prepend};
use crate::typing::failure::{Failure, Judged, Site};
use crate::typing::{Context, Typer, goal};

impl<'p> Typer<'p> {
    /// `Γ ⊢ᴴ h ⇒ σ ⇝ t`
    pub(in crate::typing) fn ext_head(&self, gamma: &Context, h: &'p Head) -> Judged<(Type, Term)> {
        let goal = goal::head(gamma, h);
        match h {
            // Γ ⊢ᴴ literal ⇒ τ ⇝ literal
            Head::Literal(literal) => {
                self.rule(Rule::ExtHLiteral, goal, || Ok((literal.ty(), Term::Literal(*literal))))
            }

            // Γ ⊢ᴴ primitive ⇒ σ ⇝ primitive
            Head::Primitive(p) => {
                self.rule(Rule::ExtHPrimitive, goal, || Ok((p.ty(), Term::Primitive(*p))))
            }

            // Γ ⊢ᴴ e : ∀ā.σ ⇒ ∀ā.σ ⇝ Λā.t
            Head::Annotated(annotated) => self.rule(Rule::ExtHAnnScoped, goal, || {
                let (whole, variables, sigma) = self.read_scoped(&annotated.signature)?;
                let t = self.check(&gamma.with_types(&variables), &annotated.expr, &sigma)?;
                Ok((whole, abstract_types(&variables, t)))
            }),

            Head::Var(_) | Head::Con(_) | Head::Expr(_) => unreachable!("the paper has a rule"),
        }
    }

    /// `Γ ⊢ e ⇒ η ⇝ t`
    pub(in crate::typing) fn ext_infer(
        &self,
        gamma: &Context,
        expr: &'p Expr,
    ) -> Judged<(Type, Term)> {
        let goal = goal::infer(gamma, expr);
        match &expr.node {
            // Γ ⊢ λ(x : σ).e ⇒ σ → η ⇝ λx:σ.t
            ExprKind::AnnotatedAbs(x, e) => self.rule(Rule::ExtInfAbsAnn, goal, || {
                let (sigma, gamma1) = self.read_guessing(gamma, &x.annotation)?;
                let (eta, t) = self.infer(&gamma1.with_term(x.var, &sigma), e)?;
                Ok((Type::arrow(sigma.clone(), eta), Term::abs(x.var, sigma, t)))
            }),

            // Γ ⊢ (h e) ⇒ σ₁ → η ⇝ λx:σ₁. ṫ₂[ṫ₁[t] x arḡF]
            ExprKind::Section(h, e) => self.rule(Rule::ExtInfSection, goal, || {
                let (sigma, t) = self.head(gamma, h)?;
                // An error speaks of `e` as an argument of the head itself.
                let site = || Site::Argument(e.span, sigma.clone());
                let of_head = |failure: Failure| failure.within(Rule::ExtInfSection, &site);
                let (rho, wrapper1) = self.instantiate(gamma, Shallow, &sigma)?;
                let (sigma1, sigma2) = self.as_arrow(&rho).map_err(of_head)?;
                let (sigma3, args_f) =
                    self.arguments(gamma, Arguments::Operand(e), &sigma2).map_err(of_head)?;
                let (eta, wrapper2) = self.instantiate_if_eager(gamma, sigma3)?;
                let x = self.supply.fresh_var()?;
                let call = apply(Term::app(fill(&wrapper1, t), Term::Var(x)), args_f);
                Ok((Type::arrow(sigma1.clone(), eta), Term::abs(x, sigma1, fill(&wrapper2, call))))
            }),

            // Γ ⊢ letrec groups in e ⇒ η ⇝ letrec b̄ in t
            ExprKind::Let(decl, e) if let Decl::Recursive(groups) = &**decl => {
                self.rule(Rule::ExtInfLetRec, goal, || {
                    let (gamma1, bindings) = self.declare_groups(gamma, groups)?;
                    let (eta, t) = self.infer(&gamma1, e)?;
                    Ok((eta, Term::LetRec(bindings.into(), t.into())))
                })
            }

            // Γ ⊢ λcase πᵢ → eᵢ ⇒ σ₁ → η ⇝ case πFᵢ : σ₁ → tᵢ
            ExprKind::Match(alternatives) => self.rule(Rule::ExtInfMatch, goal, || {
                let rows = self.infer_rows(gamma, alternatives)?;
                let (eta, case) = self.infer_alternatives(alternatives, rows)?;
                let [Descriptor::Term(sigma1)] = case.descriptors.as_slice() else {
                    unreachable!("an alternative has one term pattern")
                };
                Ok((Type::arrow(sigma1.clone(), eta), Term::Case(case.into())))
            }),

            // Γ ⊢ case e of πᵢ → eᵢ ⇒ η ⇝ (case πFᵢ : ρ₁ → tᵢ) ṫ₁[t₁]
            ExprKind::Case(e, alternatives) => self.rule(Rule::ExtInfCase, goal, || {
                let (rho1, t1) = self.infer_instantiated(gamma, e)?;
                let rows = self.check_rows(gamma, alternatives, &rho1)?;
                let (eta, case) = self.infer_alternatives(alternatives, rows)?;
                Ok((eta, Term::app(Term::Case(case.into()), t1)))
            }),

            // Γ ⊢ π ← e₁; e else k ⇒ ρ ⇝ (case {πF → ṫ₂[t]; _ → k}) ṫ₁[t₁]
            // ρ becomes the type of the equation's body, and is made equal to the type of k there.
            ExprKind::Guard(guard) => self.rule(Rule::ExtInfGuard, goal, || {
                let (rho1, t1) = self.infer_instantiated(gamma, &guard.scrutinee)?;
                let (gamma1, pattern) = self.check_pattern(gamma, &guard.pattern, &rho1)?;
                let (rho, t) = self.infer_instantiated(&gamma1, &guard.body)?;
                let case = self.guard_case(pattern, rho1, t, Term::Var(guard.otherwise))?;
                Ok((rho, Term::app(case, t1)))
            }),

            _ => unreachable!("the paper has a rule"),
        }
    }

    /// `Γ ⊢ e ⇐ σ ⇝ t`
    pub(in crate::typing) fn ext_check(
        &self,
        gamma: &Context,
        expr: &'p Expr,
        sigma: &Type,
    ) -> Judged<Term> {
        let goal = goal::check(gamma, expr, sigma);
        match &expr.node {
            // Γ ⊢ λ(x : σ₁).e ⇐ σ ⇝ ṫ[λx:σ₁.t]
            ExprKind::AnnotatedAbs(x, e) => self.rule(Rule::ExtCheckAbsAnn, goal, || {
                let (rho, gamma1, wrapper) = self.skolemise(gamma, Shallow, sigma)?;
                let (sigma1, sigma2) = self.as_arrow(&rho)?;
                let (written, gamma2) = self.read_guessing(&gamma1, &x.annotation)?;
                self.unify_at(Some(x.span), &written, &sigma1)?;
                let t = self.check(&gamma2.with_term(x.var, &written), e, &sigma2)?;
                Ok(fill(&wrapper, Term::abs(x.var, written, t)))
            }),

            // A section is checked as an application is.
            ExprKind::Section(..) => self.check_by_inference(gamma, expr, sigma),

            // Γ ⊢ letrec groups in e ⇐ σ ⇝ letrec b̄ in t
            ExprKind::Let(decl, e) if let Decl::Recursive(groups) = &**decl => {
                self.rule(Rule::ExtCheckLetRec, goal, || {
                    let (gamma1, bindings) = self.declare_groups(gamma, groups)?;
                    let t = self.check(&gamma1, e, sigma)?;
                    Ok(Term::LetRec(bindings.into(), t.into()))
                })
            }

            // Γ ⊢ λcase πᵢ → eᵢ ⇐ σ ⇝ ṫ[case πFᵢ : σ₁ → tᵢ]
            ExprKind::Match(alternatives) => self.rule(Rule::ExtCheckMatch, goal, || {
                let (rho, gamma1, wrapper) = self.skolemise(gamma, Shallow, sigma)?;
                let (sigma1, sigma2) = self.as_arrow(&rho)?;
                let rows = self.check_rows(&gamma1, alternatives, &sigma1)?;
                let case = self.check_bodies(alternatives, rows, repeat(sigma2))?;
                Ok(fill(&wrapper, case))
            }),

            // Γ ⊢ case e of πᵢ → eᵢ ⇐ σ ⇝ ṫ[(case πFᵢ : ρ₁ → tᵢ) ṫ₁[t₁]]
            ExprKind::Case(e, alternatives) => self.rule(Rule::ExtCheckCase, goal, || {
                let (rho, gamma1, wrapper) = self.skolemise(gamma, Shallow, sigma)?;
                let (rho1, t1) = self.infer_instantiated(&gamma1, e)?;
                let rows = self.check_rows(&gamma1, alternatives, &rho1)?;
                let case = self.check_bodies(alternatives, rows, repeat(rho))?;
                Ok(fill(&wrapper, Term::app(case, t1)))
            }),

            // Γ ⊢ π ← e₁; e else k ⇐ σ ⇝ ṫ[(case {πF → t; _ → ṫ₂[k]}) ṫ₁[t₁]]
            ExprKind::Guard(guard) => self.rule(Rule::ExtCheckGuard, goal, || {
                let (rho, gamma1, wrapper) = self.skolemise(gamma, Shallow, sigma)?;
                let (rho1, t1) = self.infer_instantiated(&gamma1, &guard.scrutinee)?;
                let (gamma2, pattern) = self.check_pattern(&gamma1, &guard.pattern, &rho1)?;
                let t = self.check(&gamma2, &guard.body, &rho)?;
                let sigma_k = self.look_up(gamma, guard.otherwise)?;
                let (rho_k, wrapper2) = self.instantiate(&gamma1, Shallow, &sigma_k)?;
                self.unify(&rho_k, &rho)?;
                let otherwise = fill(&wrapper2, Term::Var(guard.otherwise));
                Ok(fill(&wrapper, Term::app(self.guard_case(pattern, rho1, t, otherwise)?, t1)))
            }),

            _ => unreachable!("the paper has a rule"),
        }
    }

    /// `Γ ⊢ᴬ @σ₁, arḡ ⇐ ∀a.σ₂ ⇒ σ₃ ⇝ σ₁, arḡF`, with a guess for each `_` in σ₁
    pub(in crate::typing) fn ext_arguments(
        &self,
        gamma: &Context,
        args: Arguments<'p>,
        sigma: &Type,
    ) -> Judged<(Type, CoreArgs)> {
        let Arguments::Spine([Arg::Type(written), rest @ ..]) = args else {
            unreachable!("the paper has a rule")
        };
        self.rule(Rule::ExtArgWildcard, goal::arguments(gamma, args, sigma), || {
            let forall = self.as_forall(sigma)?;
            let (sigma1, _) = self.read_guessing(gamma, written)?;
            let sigma2 = self.open(forall, &sigma1)?;
            let (sigma3, args_f) = self.arguments(gamma, Arguments::Spine(rest), &sigma2)?;
            Ok((sigma3, prepend(CoreArg::Type(sigma1), args_f)))
        })
    }
}
