//! Small-step evaluation.

use std::rc::Rc;
use std::sync::Arc;

use mplc_spec::Rule;
use mplc_syntax::primitive::{Literal, Primitive};
use mplc_syntax::system_f::{Branch, Case, Descriptor, Term};
use mplc_syntax::{Limit, TyVar, Type, Var};

use super::matching::Argument;
use super::values::arity;
use super::{Evaluated, Evaluator, Halt, STUCK, goal};
use crate::log::Goal;
use crate::substitution::{BranchView, Substitution};
use crate::survey;

impl Evaluator<'_> {
    /// `t ↪ t′`, for a `t` that is not a value.
    pub(super) fn step(&self, t: &Term) -> Evaluated<Term> {
        let goal = goal::step(t);
        match t.bare() {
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
                ([Descriptor::Type(a), ..], _) => self.rule(Rule::FEvalCaseTyAbs, goal, || {
                    let rest = self.after_type_pattern(case, Substitution::empty(&self.supply))?;
                    Ok(Term::ty_abs(*a, rest))
                }),

                ([], [Branch { fallthrough: Some(k), body, .. }, below @ ..]) => {
                    self.ext_fallthrough(goal, k, body, below)
                }
                _ => Err(STUCK),
            },

            // undefined ↪ undefined, and there is no need to go round again.
            Term::Primitive(Primitive::Undefined) => {
                self.rule(Rule::FEvalUndef, goal, || Ok(t.clone()))?;
                self.halt(Halt::Diverges)
            }

            Term::Primitive(Primitive::NoMatch) => Err(Halt::MatchFailure),
            Term::Var(x) => self.ext_global(goal, *x),
            Term::LetRec(bindings, body) => self.ext_let_rec(goal, bindings, body),
            Term::Literal(Literal::String(text)) => self.ext_string(goal, *text),
            Term::Unwrap(k, t) => self.ext_unwrap(goal, *k, t),
            _ => Err(STUCK),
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
            (Term::Abs(x, _, body), _) => self.rule(Rule::FEvalAppAbs, goal, || {
                Ok(Substitution::of_terms(&self.supply, [self.bind(*x, t2)?]).in_term(body)?)
            }),

            // (case πFᵢ, π̄Fᵢ : σ, ψ̄F → tᵢ) t₂ ↪ case π̄Fⱼ : ψ̄F → θⱼ tⱼ, for the j that match
            (Term::Case(case), _)
                if matches!(case.descriptors.first(), Some(Descriptor::Term(_))) =>
            {
                match self.rule(Rule::FEvalCaseMatch, goal, || self.after_term_pattern(case, t2))? {
                    Term::Primitive(Primitive::NoMatch) => self.halt(Halt::MatchFailure),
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

            (_, Term::Primitive(p)) if spine.terms + 1 == arity(*p) => {
                self.ext_primitive(goal, *p, spine.last, t2)
            }
            (_, Term::Con(k)) if self.is_newtype(*k) => self.ext_newtype(goal, t1, t2),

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
            Term::Case(case) if let Some(Descriptor::Type(a)) = case.descriptors.first() => {
                let substituted = || Ok(self.after_type_pattern(case, self.type_for(*a, sigma)?)?);
                self.rule(Rule::FEvalTyAbsCase, goal, substituted)
            }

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
            let pattern = branch.patterns.first().ok_or(STUCK)?;
            if let Some(theta) = self.matches(&[(pattern, Rc::clone(&argument))])? {
                remaining.push((theta.into(), BranchView::after_first_pattern(branch)));
            }
        }
        if remaining.is_empty() {
            return Ok(Term::Primitive(Primitive::NoMatch));
        }
        Ok(Substitution::empty(&self.supply).in_case(&case.descriptors[1..], remaining)?)
    }

    /// A `case` without its first descriptor, which is a type's, under a substitution.
    fn after_type_pattern(
        &self,
        case: &Case,
        mut substitution: Substitution<'_>,
    ) -> Result<Term, Limit> {
        let branches =
            case.branches.iter().map(|b| (Vec::new(), BranchView::after_first_pattern(b)));
        substitution.in_case(&case.descriptors[1..], branches)
    }

    /// `t/x`. Substitution shares `t` without walking it, so its depth is checked here.
    pub(super) fn bind(&self, x: Var, t: &Term) -> Result<(Var, Term), Limit> {
        survey::term(&self.supply, t)?;
        Ok((x, t.clone()))
    }

    /// `[σ/a]`, likewise.
    fn type_for(&self, a: TyVar, sigma: &Type) -> Result<Substitution<'_>, Limit> {
        survey::ty(&self.supply, sigma)?;
        Ok(Substitution::of_types(&self.supply, [(a, sigma.clone())]))
    }
}
