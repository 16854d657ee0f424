//! Small-step evaluation.

use std::rc::Rc;
use std::sync::Arc;

use mplc_spec::Rule;
use mplc_syntax::primitive::Primitive;
use mplc_syntax::system_f::{Branch, Case, Descriptor, Term};
use mplc_syntax::{Limit, TyVar, Type, Var};

use super::argument::Argument;
use super::{Ending, Evaluated, Evaluator, goal};
use crate::log::Goal;
use crate::scan;
use crate::substitution::Substitution;

impl Evaluator<'_> {
    /// `t ↪ t′`, for a `t` that is not a value.
    pub(super) fn step(&self, t: &Term) -> Evaluated<Term> {
        let goal = goal::step(t);
        match t.bare() {
            // Haskell's order of matching comes in here, and nowhere else.
            Term::App(..) if let Some(case) = self.haskell_redex(t)? => self.haskell_step(t, case),

            Term::App(t1, t2) => self.step_application(goal, t1, t2),
            Term::TyApp(t1, sigma) => self.step_type_application(goal, t1, sigma),

            // Λa.t ↪ Λa.t′
            Term::TyAbs(a, t) => {
                self.rule(Rule::FEvalTyAbs, goal, || Ok(Term::ty_abs(*a, self.step(t)?)))
            }

            Term::Case(case) => match (case.descriptors.as_slice(), case.branches.as_slice()) {
                // case · : · → tᵢ ↪ t₀
                ([], [Branch { fallthrough: None, body, .. }, ..]) => {
                    self.rule(Rule::FEvalCaseEmpty, goal, || Ok(body.clone()))
                }

                // case @a, π̄Fᵢ : @a, ψ̄F → tᵢ ↪ Λa. case π̄Fᵢ : ψ̄F → tᵢ
                (psi @ [Descriptor::Type(a), ..], branches) => {
                    self.rule(Rule::FEvalCaseTyAbs, goal, || {
                        let rest = Substitution::empty(&self.supply).in_case(psi, branches, 1)?;
                        Ok(Term::ty_abs(*a, rest))
                    })
                }

                _ => self.ext_step(t),
            },

            // undefined ↪ undefined, and there is no need to go round again.
            Term::Primitive(Primitive::Undefined) => {
                self.rule(Rule::FEvalUndef, goal, || Ok(t.clone()))?;
                self.halt(Ending::Diverges)
            }

            _ => self.ext_step(t),
        }
    }

    /// `t₁ t₂ ↪ t′`
    fn step_application(
        &self,
        goal: impl Goal<'static, Term>,
        t1: &Arc<Term>,
        t2: &Arc<Term>,
    ) -> Evaluated<Term> {
        let spine = self.spine(t1)?;
        match (t1.bare(), spine.head) {
            // (λx:σ.t₁) t₂ ↪ [t₂/x] t₁
            (Term::Abs(x, _, body), _) => {
                self.rule(Rule::FEvalAppAbs, goal, || self.substitute([self.bind(*x, t2)?], body))
            }

            // (case πFᵢ, π̄Fᵢ : σ, ψ̄F → tᵢ) t₂ ↪ case π̄Fⱼ : ψ̄F → θⱼ tⱼ, for the j that match
            (Term::Case(case), _)
                if matches!(case.descriptors.first(), Some(Descriptor::Term(_))) =>
            {
                match self.rule(Rule::FEvalCaseMatch, goal, || self.after_term_pattern(case, t2))? {
                    Term::Primitive(Primitive::NoMatch) => self.halt(Ending::MatchFailure),
                    remaining => Ok(remaining),
                }
            }

            (Term::App(seq, first), Term::Primitive(Primitive::Seq)) if spine.terms == 1 => {
                if self.is_value(first)? {
                    // seq σ₁ σ₂ v₁ t₂ ↪ t₂
                    self.rule(Rule::FEvalSeqVal, goal, || Ok(Term::clone(t2)))
                } else {
                    // seq σ₁ σ₂ t₁ t₂ ↪ seq σ₁ σ₂ t₁′ t₂
                    self.rule(Rule::FEvalSeq, goal, || {
                        let first = self.step(first)?;
                        Ok(Term::app(Term::app(Term::clone(seq), first), Term::clone(t2)))
                    })
                }
            }

            _ if self.is_strict(&spine) => self.ext_step_application(goal, &spine, t1, t2),

            // t₁ t₂ ↪ t₁′ t₂
            _ => self.rule(Rule::FEvalApp, goal, || {
                Ok(Term::App(Arc::new(self.step(t1)?), Arc::clone(t2)))
            }),
        }
    }

    /// `t₁ σ ↪ t′`
    fn step_type_application(
        &self,
        goal: impl Goal<'static, Term>,
        t1: &Term,
        sigma: &Arc<Type>,
    ) -> Evaluated<Term> {
        match t1.bare() {
            // (Λa.v₁) σ ↪ [σ/a] v₁
            Term::TyAbs(a, v1) if self.is_value(v1)? => {
                self.rule(Rule::FEvalTyAppAbs, goal, || {
                    Ok(self.type_for(*a, sigma)?.in_term(v1)?)
                })
            }

            // (case @a, π̄Fᵢ : @a, ψ̄F → tᵢ) σ ↪ [σ/a] case π̄Fᵢ : ψ̄F → tᵢ
            Term::Case(case) if let Some(Descriptor::Type(a)) = case.descriptors.first() => self
                .rule(Rule::FEvalTyAbsCase, goal, || {
                    Ok(self.type_for(*a, sigma)?.in_case(&case.descriptors, &case.branches, 1)?)
                }),

            // t₁ σ ↪ t₁′ σ
            _ => self.rule(Rule::FEvalTyApp, goal, || {
                Ok(Term::TyApp(Arc::new(self.step(t1)?), Arc::clone(sigma)))
            }),
        }
    }

    /// What is left of a `case` once `t` is matched against the first pattern of every branch: a
    /// bare `primNoMatch` if nothing is.
    fn after_term_pattern(&self, case: &Case, t: &Term) -> Evaluated<Term> {
        let argument = Argument::new(t.clone());
        let mut remaining = Vec::new();
        for branch in &case.branches {
            let pattern = branch.patterns.first().ok_or(Ending::Stuck)?;
            if let Some(theta) = self.matches(&[(pattern, Rc::clone(&argument))])? {
                remaining.push((theta.into(), branch));
            }
        }
        if remaining.is_empty() {
            return Ok(Term::Primitive(Primitive::NoMatch));
        }
        Ok(Substitution::empty(&self.supply).in_matched_case(&case.descriptors, remaining, 1)?)
    }

    /// `[t̄/x̄] t`
    pub(super) fn substitute(
        &self,
        theta: impl IntoIterator<Item = (Var, Term)>,
        t: &Term,
    ) -> Evaluated<Term> {
        Ok(Substitution::of_terms(&self.supply, theta).in_term(t)?)
    }

    /// `t/x`. Substitution shares `t` without walking it, so its depth is checked here.
    pub(super) fn bind(&self, x: Var, t: &Term) -> Result<(Var, Term), Limit> {
        scan::term(&self.supply, t)?;
        Ok((x, t.clone()))
    }

    /// `[σ/a]`, likewise.
    fn type_for(&self, a: TyVar, sigma: &Type) -> Result<Substitution<'_>, Limit> {
        scan::ty(&self.supply, sigma)?;
        Ok(Substitution::of_types(&self.supply, [(a, sigma.clone())]))
    }
}
