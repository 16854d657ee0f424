//! Heads, terms and arguments (Figure 2).

use mplc_spec::Rule;
use mplc_spec::derivation::{Arguments, CoreArg};
use mplc_spec::flavour::Depth::Shallow;
use mplc_syntax::primitive::Primitive;
use mplc_syntax::scoped::{Annotated, Arg, Decl, Expr, ExprKind, Head, WrittenType};
use mplc_syntax::system_f::Term;
use mplc_syntax::types::Specificity::Inferred;
use mplc_syntax::{Limit, TyVar, Type, Var};

use super::elaborate::{CoreArgs, abstract_types, apply, fill, prepend};
use super::failure::{Failure, Judged};
use super::{Context, Typer, goal};
use crate::top_level::find_in;
use crate::types::constructor_type;

impl<'p> Typer<'p> {
    /// `Γ ⊢ᴴ h ⇒ σ ⇝ t`
    pub(super) fn head(&self, gamma: &Context, h: &'p Head) -> Judged<(Type, Term)> {
        let goal = goal::head(gamma, h);
        match h {
            // Γ ⊢ᴴ x ⇒ σ ⇝ x
            Head::Var(x) => self.rule(Rule::HVar, goal, || {
                let sigma = self.look_up(gamma, *x)?;
                Ok((sigma, Term::Var(*x)))
            }),

            // Γ ⊢ᴴ K ⇒ ∀ā.σ̄ → T ā ⇝ K
            Head::Con(k) => self.rule(Rule::HCon, goal, || {
                let sigma = constructor_type(&self.supply, &self.program.data.constructor(*k))?;
                Ok((sigma, Term::Con(*k)))
            }),

            // Γ ⊢ᴴ e : σ ⇒ σ ⇝ t
            Head::Annotated(annotated) if annotated.signature.scoped == 0 => {
                let Annotated { expr: e, signature } = &**annotated;
                self.rule(Rule::HAnn, goal, || {
                    let sigma = self.read(&signature.ty)?;
                    let t = self.check(gamma, e, &sigma)?;
                    Ok((sigma, t))
                })
            }

            // Γ ⊢ᴴ undefined ⇒ ∀a.a ⇝ undefined
            Head::Primitive(p @ Primitive::Undefined) => {
                self.rule(Rule::HUndef, goal, || Ok((p.ty(), Term::Primitive(*p))))
            }

            // Γ ⊢ᴴ seq ⇒ ∀a.∀b.a → b → b ⇝ seq
            Head::Primitive(p @ Primitive::Seq) => {
                self.rule(Rule::HSeq, goal, || Ok((p.ty(), Term::Primitive(*p))))
            }

            // Γ ⊢ᴴ e ⇒ η ⇝ t
            Head::Expr(e) => self.rule(Rule::HInf, goal, || self.infer(gamma, e)),

            _ => self.ext_head(gamma, h),
        }
    }

    /// `x : σ ∈ Γ`. Scoping has bound `x`, so it can be missing only for want of a type.
    pub(super) fn look_up(&self, gamma: &Context, x: Var) -> Judged<Type> {
        // No two binders of the source have the same id, so nothing hides a top-level variable.
        if let Some(sigma) = self.top_level.get(x) {
            return Ok(sigma.clone());
        }
        self.supply.follow_links(gamma.places)?;
        find_in(&self.supply, &gamma.entries, x)?.cloned().ok_or(Failure::Blocked)
    }

    /// `Γ ⊢ e ⇒ η ⇝ t`
    pub(super) fn infer(&self, gamma: &Context, expr: &'p Expr) -> Judged<(Type, Term)> {
        let goal = goal::infer(gamma, expr);
        match &expr.node {
            // Γ ⊢ h arḡ ⇒ η ⇝ ṫ[t arḡF]
            ExprKind::App(h, args) => self.rule(Rule::TmInfApp, goal, || {
                let (sigma, t) = self.head(gamma, h)?;
                let (sigma1, args_f) = self.arguments(gamma, Arguments::Spine(args), &sigma)?;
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

            // Γ ⊢ let decl in e ⇒ η ⇝ (λx:σ.t₂) t₁
            ExprKind::Let(decl, e) if !matches!(**decl, Decl::Recursive(_)) => {
                self.rule(Rule::TmInfLet, goal, || {
                    let (gamma1, x) = self.declare(gamma, decl)?;
                    let (eta, t2) = self.infer(&gamma1, e)?;
                    Ok((eta, Term::app(Term::abs(x.var, x.ty, t2), x.term)))
                })
            }

            _ => self.ext_infer(gamma, expr),
        }
    }

    /// `Γ ⊢ e ⇐ σ ⇝ t`
    pub(super) fn check(&self, gamma: &Context, expr: &'p Expr, sigma: &Type) -> Judged<Term> {
        let goal = goal::check(gamma, expr, sigma);
        match &expr.node {
            // Γ ⊢ λx.e ⇐ σ ⇝ ṫ[λx:σ₁.t₁]
            ExprKind::Abs(x, e) => self.rule(Rule::TmCheckAbs, goal, || {
                let (rho, gamma1, wrapper) = self.skolemise(gamma, Shallow, sigma)?;
                let (sigma1, sigma2) = self.as_arrow(&rho)?;
                let t1 = self.check(&gamma1.with_term(*x, &sigma1), e, &sigma2)?;
                Ok(fill(&wrapper, Term::abs(*x, sigma1, t1)))
            }),

            // Γ ⊢ Λa.e ⇐ ∀{ā}.∀a.σ′ ⇝ Λā.Λa.t
            ExprKind::TyAbs(a, e) => self.rule(Rule::TmCheckTyAbs, goal, || {
                let (inferred, rest) = self.open_inferred(sigma)?;
                let sigma1 = self.open(self.as_forall(&rest)?, &Type::Var(*a))?;
                let t = self.check(&gamma.with_types(&inferred).with_type(*a), e, &sigma1)?;
                Ok(abstract_types(&inferred, Term::ty_abs(*a, t)))
            }),

            // Γ ⊢ let decl in e ⇐ σ ⇝ (λx:σ₁.t₂) t₁
            ExprKind::Let(decl, e) if !matches!(**decl, Decl::Recursive(_)) => {
                self.rule(Rule::TmCheckLet, goal, || {
                    let (gamma1, x) = self.declare(gamma, decl)?;
                    let t2 = self.check(&gamma1, e, sigma)?;
                    Ok(Term::app(Term::abs(x.var, x.ty, t2), x.term))
                })
            }

            ExprKind::App(..) => self.check_by_inference(gamma, expr, sigma),

            _ => self.ext_check(gamma, expr, sigma),
        }
    }

    /// `Γ ⊢ e ⇐ σ ⇝ ṫ₁[ṫ₂[t]]`
    pub(super) fn check_by_inference(
        &self,
        gamma: &Context,
        e: &'p Expr,
        sigma: &Type,
    ) -> Judged<Term> {
        self.rule(Rule::TmCheckInf, goal::check(gamma, e, sigma), || {
            let (rho, gamma1, wrapper1) = self.skolemise(gamma, self.flavour.depth, sigma)?;
            let (eta, t) = self.infer(&gamma1, e)?;
            let (found, wrapper2) = self.instantiate_if_lazy(&gamma1, eta)?;
            self.unify(&found, &rho)?;
            Ok(fill(&wrapper1, fill(&wrapper2, t)))
        })
    }

    /// Fresh ā and the σ′ for which σ is `∀{ā}.σ′`, taking as many as there are.
    fn open_inferred(&self, sigma: &Type) -> Result<(Vec<TyVar>, Type), Limit> {
        let (mut variables, mut rest) = (Vec::new(), sigma.clone());
        while let Type::Forall(forall) = &rest
            && forall.specificity == Inferred
        {
            let (a, body) = self.open_fresh(forall)?;
            variables.push(a);
            rest = body;
        }
        Ok((variables, rest))
    }

    /// `Γ ⊢ᴬ arḡ ⇐ σ ⇒ σ′ ⇝ arḡF`
    pub(super) fn arguments(
        &self,
        gamma: &Context,
        args: Arguments<'p>,
        sigma: &Type,
    ) -> Judged<(Type, CoreArgs)> {
        let goal = goal::arguments(gamma, args, sigma);
        match (split_first(args), sigma) {
            // Γ ⊢ᴬ arḡ ⇐ ∀{a}.σ₂ ⇒ σ₃ ⇝ τ₁, arḡF
            (_, Type::Forall(forall)) if forall.specificity == Inferred => {
                self.rule(Rule::ArgInfInst, goal, || {
                    let tau1 = self.guess(gamma)?;
                    let (sigma3, args_f) =
                        self.arguments(gamma, args, &self.open(forall, &tau1)?)?;
                    Ok((sigma3, prepend(CoreArg::Type(tau1), args_f)))
                })
            }

            // Γ ⊢ᴬ · ⇐ σ ⇒ σ ⇝ ·
            (None, _) => self.rule(Rule::ArgEmpty, goal, || Ok((sigma.clone(), CoreArgs::new()))),

            // Γ ⊢ᴬ e, arḡ ⇐ ∀a.σ₂ ⇒ σ₃ ⇝ τ₁, arḡF
            (Some((First::Term(_), _)), Type::Forall(forall)) => {
                self.rule(Rule::ArgInst, goal, || {
                    let tau1 = self.guess(gamma)?;
                    let (sigma3, args_f) =
                        self.arguments(gamma, args, &self.open(forall, &tau1)?)?;
                    Ok((sigma3, prepend(CoreArg::Type(tau1), args_f)))
                })
            }

            // Γ ⊢ᴬ e, arḡ ⇐ σ₁ → σ₂ ⇒ σ₃ ⇝ t, arḡF
            (Some((First::Term(e), rest)), _) => self.rule(Rule::ArgApp, goal, || {
                let (sigma1, sigma2) = self.as_arrow(sigma)?;
                let t = self.check(gamma, e, &sigma1)?;
                let (sigma3, args_f) = self.arguments(gamma, rest, &sigma2)?;
                Ok((sigma3, prepend(CoreArg::Term(t), args_f)))
            }),

            // Γ ⊢ᴬ @σ₁, arḡ ⇐ ∀a.σ₂ ⇒ σ₃ ⇝ σ₁, arḡF
            (Some((First::Type(written), rest)), _) if written.guessed.is_empty() => {
                self.rule(Rule::ArgTyApp, goal, || {
                    let forall = self.as_forall(sigma)?;
                    let sigma1 = self.read(&written.ty)?;
                    let sigma2 = self.open(forall, &sigma1)?;
                    let (sigma3, args_f) = self.arguments(gamma, rest, &sigma2)?;
                    Ok((sigma3, prepend(CoreArg::Type(sigma1), args_f)))
                })
            }

            _ => self.ext_arguments(gamma, args, sigma),
        }
    }
}

enum First<'p> {
    Term(&'p Expr),
    Type(&'p WrittenType),
}

fn split_first(args: Arguments<'_>) -> Option<(First<'_>, Arguments<'_>)> {
    let (first, rest) = match args {
        Arguments::Spine([]) => return None,
        Arguments::Spine([Arg::Term(e), rest @ ..]) => (First::Term(e), rest),
        Arguments::Spine([Arg::Type(written), rest @ ..]) => (First::Type(written), rest),
        Arguments::Operand(e) => (First::Term(e), &[][..]),
    };
    Some((first, Arguments::Spine(rest)))
}
