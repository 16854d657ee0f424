//! Bindings that mention each other.

use std::iter::zip;
use std::sync::Arc;

use mplc_spec::Rule;
use mplc_spec::derivation::{Declaration, Entry, Pending};
use mplc_syntax::scoped::{self, Expr, Group};
use mplc_syntax::system_f::{Binding, Term};
use mplc_syntax::types::Specificity::Inferred;
use mplc_syntax::types::Unknown;
use mplc_syntax::{Limit, TyVar, Type, Var};
use rustc_hash::FxHashSet;

use crate::log::Goal;
use crate::substitution::Substitution;
use crate::types::quantify;
use crate::typing::context::Context;
use crate::typing::failure::Judged;
use crate::typing::program::{members, signature};
use crate::typing::resolve::{Resolver, Unsolved};
use crate::typing::wrapper::abstract_types;
use crate::typing::{Typer, goal};

impl<'p> Typer<'p> {
    /// `Γ ⊢ letrec groups in e ⇒ η ⇝ letrec b̄ in t`
    pub(in crate::typing) fn ext_inf_let_rec(
        &self,
        goal: impl Goal<'p, (Type, Term)>,
        gamma: &Context,
        groups: &'p [Group],
        e: &'p Expr,
    ) -> Judged<(Type, Term)> {
        self.rule(Rule::ExtInfLetRec, goal, || {
            let (gamma1, bindings) = self.ext_decl_rec(gamma, groups)?;
            let (eta, t) = self.infer(&gamma1, e)?;
            Ok((eta, Term::LetRec(bindings.into(), Arc::new(t))))
        })
    }

    /// `Γ ⊢ letrec groups in e ⇐ σ ⇝ letrec b̄ in t`
    pub(in crate::typing) fn ext_check_let_rec(
        &self,
        goal: impl Goal<'p, Term>,
        gamma: &Context,
        groups: &'p [Group],
        e: &'p Expr,
        sigma: &Type,
    ) -> Judged<Term> {
        self.rule(Rule::ExtCheckLetRec, goal, || {
            let (gamma1, bindings) = self.ext_decl_rec(gamma, groups)?;
            let t = self.check(&gamma1, e, sigma)?;
            Ok(Term::LetRec(bindings.into(), Arc::new(t)))
        })
    }

    /// `Γ ⊢ groups ⇒ Γ′ ⇝ b̄`
    fn ext_decl_rec(
        &self,
        gamma: &Context,
        groups: &'p [Group],
    ) -> Judged<(Context, Vec<Binding>)> {
        let goal = goal::declare_several(gamma, Declaration::Recursive(groups));
        self.rule(Rule::ExtDeclRec, goal, || {
            let mut gamma = gamma.clone();
            for binding in groups.iter().flat_map(members) {
                if let Some(written) = signature(binding) {
                    gamma = gamma.with_declared(binding.var, &self.read(written)?);
                }
            }
            let mut all = Vec::new();
            for group in groups {
                let (gamma1, bindings) = self.group(&gamma, group)?;
                gamma = gamma1;
                all.extend(bindings);
            }
            Ok((gamma, all))
        })
    }

    /// One group of a recursive declaration, by whichever rule fits it.
    pub(in crate::typing) fn group(
        &self,
        gamma: &Context,
        group: &'p Group,
    ) -> Judged<(Context, Vec<Binding>)> {
        match group {
            Group::Single(binding) => {
                self.binding(gamma, binding).map(|(gamma1, binding)| (gamma1, vec![binding]))
            }
            Group::Mutual(bindings) => self.ext_decl_mutual(gamma, bindings),
        }
    }

    /// `Γ ⊢ xᵢ π̄ = e ⇒ Γ, xᵢ : ∀{āᵢ}.τᵢ ⇝ xᵢ = Λāᵢ. [()/ā∖āᵢ] [xⱼ āⱼ/xⱼ] tᵢ`
    fn ext_decl_mutual(
        &self,
        gamma: &Context,
        group: &'p [scoped::Binding],
    ) -> Judged<(Context, Vec<Binding>)> {
        let goal = goal::declare_several(gamma, Declaration::Mutual(group));
        self.rule(Rule::ExtDeclMutual, goal, || {
            let (mut inner, place) = gamma.with_pending();
            let mut guesses = Vec::new();
            for binding in group {
                let tau = self.guess(gamma)?;
                inner = inner.with_term(binding.var, &tau);
                guesses.push(tau);
            }
            let mut monomorphic = Vec::new();
            for (binding, tau) in zip(group, guesses) {
                let term = self
                    .member_at(&inner, binding, &tau)
                    .map_err(|failure| failure.in_member(binding.var))?;
                monomorphic.push(Binding { var: binding.var, ty: tau, term });
            }
            let bindings = self.generalise_together(gamma, &monomorphic, place)?;
            Ok((gamma.with_bindings(&bindings), bindings))
        })
    }

    /// `Γ ⊢ᴹ x π̄ᵢ = eᵢ ⇒ τ ⇝ t`, for the τ that its uses have.
    fn member_at(&self, gamma: &Context, binding: &'p scoped::Binding, tau: &Type) -> Judged<Term> {
        let (sigma, t) = self.rule(Rule::ExtDeclMember, goal::member(gamma, binding), || {
            self.infer_equations(gamma, &binding.equations)
        })?;
        self.unify(&sigma, tau, binding.equations[0].span)?;
        Ok(t)
    }

    /// From each `xᵢ : τᵢ = tᵢ` to `xᵢ : ∀{āᵢ}.τᵢ = Λāᵢ. [()/ā∖āᵢ] [xⱼ āⱼ/xⱼ] tᵢ`.
    fn generalise_together(
        &self,
        gamma: &Context,
        group: &[Binding],
        place: Pending,
    ) -> Result<Vec<Binding>, Limit> {
        // The types share unknowns, so all are found before any is given a name.
        let unknowns: Vec<Vec<Unknown>> =
            group.iter().map(|b| self.generalisable(gamma, &b.ty)).collect::<Result<_, Limit>>()?;
        let variables: Vec<Vec<TyVar>> =
            unknowns.iter().map(|own| self.name_unknowns(own)).collect::<Result<_, Limit>>()?;
        let mut seen = FxHashSet::default();
        let all: Vec<TyVar> =
            variables.iter().flatten().copied().filter(|&a| seen.insert(a)).collect();
        place.fill(all.iter().copied().map(Entry::Type));

        let use_of = |(binding, own): (&Binding, &Vec<TyVar>)| {
            let x = Term::Var(binding.var);
            (binding.var, own.iter().fold(x, |t, &a| Term::ty_app(t, Type::Var(a))))
        };
        let uses: Vec<(Var, Term)> = zip(group, &variables).map(use_of).collect();
        let mut apply_uses = Substitution::of_terms(&self.supply, uses);
        let generalise = |(binding, own): (&Binding, &Vec<TyVar>)| {
            let Binding { var, ty, term } = Resolver(self, Unsolved::Stays).binding(binding)?;
            self.supply.spend(all.len())?;
            let kept: FxHashSet<&TyVar> = own.iter().collect();
            let units = all.iter().filter(|a| !kept.contains(a)).map(|&a| (a, Type::unit()));
            let term =
                Substitution::of_types(&self.supply, units).in_term(&apply_uses.in_term(&term)?)?;
            Ok(Binding { var, ty: quantify(Inferred, own, ty), term: abstract_types(own, term) })
        };
        zip(group, &variables).map(generalise).collect()
    }
}
