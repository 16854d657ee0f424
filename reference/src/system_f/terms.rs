//! System F term typing.

use mplc_spec::Rule;
use mplc_spec::derivation::{Context, Entry};
use mplc_spec::error::CoreErrorKind;
use mplc_syntax::primitive::Primitive;
use mplc_syntax::system_f::{Branch, Case, Descriptor, Term};
use mplc_syntax::types::Specificity::Specified;
use mplc_syntax::{Limit, TyVar, Type};

use super::types::as_arrow;
use super::{Checked, Checker, goal, reject};
use crate::log::telescope_goal;
use crate::substitution::Substitution;
use crate::types::constructor_type;

impl Checker<'_> {
    /// `Γ ⊢ t : σ`
    pub(super) fn term(&self, gamma: &Context, t: &Term) -> Checked<Type> {
        let t = &self.without_shadowing(gamma, t)?;
        let goal = goal::term(gamma, t);
        match t {
            // Γ ⊢ x : σ
            Term::Var(x) => self.rule(Rule::FTmVar, goal, || self.look_up(gamma, *x)),

            // Γ ⊢ K : ∀ā.σ̄ → T ā
            Term::Con(k) => self.rule(Rule::FTmCon, goal, || {
                Ok(constructor_type(&self.supply, &self.data.constructor(*k))?)
            }),

            // Γ ⊢ t₁ t₂ : σ₂
            Term::App(t1, t2) => self.rule(Rule::FTmApp, goal, || {
                let (sigma1, sigma2) = as_arrow(self.term(gamma, t1)?)?;
                self.same(&self.term(gamma, t2)?, &sigma1)?;
                Ok(sigma2)
            }),

            // Γ ⊢ λx:σ₁.t : σ₁ → σ₂
            Term::Abs(x, sigma1, t) => self.rule(Rule::FTmAbs, goal, || {
                self.well_formed(gamma, sigma1)?;
                let sigma2 = self.term(&gamma.with(Entry::Term(*x, Type::clone(sigma1))), t)?;
                Ok(Type::arrow(Type::clone(sigma1), sigma2))
            }),

            // Γ ⊢ t σ₂ : [σ₂/a] σ₁
            Term::TyApp(t, sigma2) => self.rule(Rule::FTmTyApp, goal, || {
                let sigma = self.term(gamma, t)?;
                self.applied(gamma, &sigma, sigma2)
            }),

            // Γ ⊢ Λa.t : ∀a.σ
            Term::TyAbs(a, t) => self.rule(Rule::FTmTyAbs, goal, || {
                let sigma = self.term(&gamma.with(Entry::Type(*a)), t)?;
                Ok(Type::forall(Specified, *a, sigma))
            }),

            // Γ ⊢ undefined : ∀a.a
            Term::Primitive(p @ Primitive::Undefined) => {
                self.rule(Rule::FTmUndef, goal, || Ok(p.ty()))
            }

            // Γ ⊢ seq : ∀a.∀b.a → b → b
            Term::Primitive(p @ Primitive::Seq) => self.rule(Rule::FTmSeq, goal, || Ok(p.ty())),

            // Γ ⊢ case π̄Fᵢ : ψ̄F → tᵢ : σ₂
            Term::Case(case) => self.rule(Rule::FTmCase, goal, || {
                let Case { descriptors, branches } = &**case;
                let contexts: Vec<_> = branches
                    .iter()
                    .map(|branch| self.patterns(gamma, &branch.patterns, descriptors))
                    .collect::<Checked<_>>()?;
                let sigma1 = self.bodies(&contexts, branches)?;
                self.telescope(descriptors, &sigma1)
            }),

            _ => self.ext_term(gamma, t),
        }
    }

    /// Each `Γ, Δᵢ ⊢ tᵢ : σ₁`. A fall-through variable has the type σ₁ too.
    fn bodies(&self, contexts: &[Context], branches: &[Branch]) -> Checked<Type> {
        let mut sigma1 = None;
        for (gamma, branch) in contexts.iter().zip(branches) {
            let found = match &branch.fallthrough {
                None => self.term(gamma, &branch.body)?,
                Some((k, sigma)) => {
                    self.well_formed(gamma, sigma)?;
                    let found =
                        self.term(&gamma.with(Entry::Term(*k, sigma.clone())), &branch.body)?;
                    self.same(&found, sigma)?;
                    found
                }
            };
            match &sigma1 {
                Some(first) => self.same(&found, first)?,
                None => sigma1 = Some(found),
            }
        }
        sigma1.map_or_else(|| reject(CoreErrorKind::Malformed), Ok)
    }

    /// `type(ψ̄F; σ ∼ σ′)`
    fn telescope(&self, descriptors: &[Descriptor], sigma: &Type) -> Checked<Type> {
        let goal = telescope_goal(descriptors, sigma);
        match descriptors {
            [] => self.rule(Rule::TypeEmpty, goal, || Ok(sigma.clone())),
            [Descriptor::Term(sigma1), rest @ ..] => self.rule(Rule::TypeVar, goal, || {
                Ok(Type::arrow(sigma1.clone(), self.telescope(rest, sigma)?))
            }),
            [Descriptor::Type(a), rest @ ..] => self.rule(Rule::TypeTyVar, goal, || {
                Ok(Type::forall(Specified, *a, self.telescope(rest, sigma)?))
            }),
        }
    }

    /// The rules assume that a type variable which enters Γ is not there already. If `t` binds one
    /// that is, this renames it.
    fn without_shadowing(&self, gamma: &Context, t: &Term) -> Result<Term, Limit> {
        let binders = match t {
            Term::TyAbs(a, _) => vec![*a],
            Term::Case(case) => case.descriptors.iter().filter_map(type_binder).collect(),
            _ => Vec::new(),
        };
        let mut gamma = gamma.clone();
        for a in binders {
            if self.is_bound(&gamma, a)? {
                // Even a substitution that changes no free variable renames the bound ones.
                return Substitution::of_types(&self.supply, [(a, Type::Var(a))]).in_term(t);
            }
            gamma = gamma.with(Entry::Type(a));
        }
        Ok(t.clone())
    }
}

fn type_binder(descriptor: &Descriptor) -> Option<TyVar> {
    match descriptor {
        Descriptor::Type(a) => Some(*a),
        Descriptor::Term(_) => None,
    }
}
