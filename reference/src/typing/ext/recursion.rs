//! Bindings that mention each other.

use std::iter::zip;

use mplc_spec::Rule;
use mplc_spec::derivation::{Declaration, Entry, Pending};
use mplc_syntax::scoped::{self, Group};
use mplc_syntax::system_f::{Binding, Decl, Term};
use mplc_syntax::types::Specificity::Inferred;
use mplc_syntax::{Limit, Type, Var};
use rustc_hash::FxHashSet;

use crate::substitution::Substitution;
use crate::types::quantify;
use crate::typing::elaborate::abstract_types;
use crate::typing::failure::{Failure, Judged};
use crate::typing::program::Results;
use crate::typing::resolve::Unsolved;
use crate::typing::{Context, Typer, goal};

/// `Γ′ ⇝ b̄`.
type Declared = (Context, Vec<Binding>);

impl<'p> Typer<'p> {
    /// `Γ ⊢ groups ⇒ Γ′ ⇝ b̄`
    pub(super) fn declare_groups(&self, gamma: &Context, groups: &'p [Group]) -> Judged<Declared> {
        let goal = goal::declare_several(gamma, Declaration::Recursive(groups));
        self.rule(Rule::ExtDeclRec, goal, || {
            let mut gamma = gamma.clone();
            for (x, written) in signatures(groups) {
                gamma = gamma.with_declared(x, &self.read(written)?);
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

    /// Ext-DeclRec at the top level, where one group's failure does not stop the others.
    pub(in crate::typing) fn ext_top_level(
        &mut self,
        groups: &'p [Group],
        results: &mut Results<'p>,
    ) -> Result<(), Limit> {
        signatures(groups).for_each(|(x, sigma)| self.top_level.add(x, sigma.clone()));
        let mut all = Vec::new();
        for group in groups {
            let judged = self.group(&self.begin_declaration(), group).map(|(_, bindings)| bindings);
            all.extend(self.record(&Declaration::from(group).variables(), judged, results)?);
        }
        results.declarations.push(Decl::LetRec(all));
        Ok(())
    }

    /// One group of a recursive declaration.
    fn group(&self, gamma: &Context, group: &'p Group) -> Judged<Declared> {
        let goal = goal::declare_several(gamma, group.into());
        match group {
            Group::Single(binding) => {
                self.binding(gamma, binding).map(|(gamma1, binding)| (gamma1, vec![binding]))
            }

            // Γ ⊢ xᵢ π̄ = e ⇒ Γ, xᵢ : ∀{āᵢ}.τᵢ ⇝ xᵢ = Λāᵢ. [()/ā∖āᵢ] [xⱼ āⱼ/xⱼ] tᵢ
            Group::Mutual(members) => self.rule(Rule::ExtDeclMutual, goal, || {
                let (mut gamma1, a) = gamma.with_pending();
                let mut guesses = Vec::new();
                for member in members {
                    let tau = self.guess(gamma)?;
                    gamma1 = gamma1.with_term(member.var, &tau);
                    guesses.push(tau);
                }
                let mut bindings = Vec::new();
                for (member, tau) in zip(members, guesses) {
                    let term = self.member(&gamma1, member, &tau).map_err(blame(member.var))?;
                    bindings.push(Binding { var: member.var, ty: tau, term });
                }
                let bindings = self.generalise_together(gamma, a, bindings)?;
                let declare = |gamma: Context, b: &Binding| gamma.with_declared(b.var, &b.ty);
                Ok((bindings.iter().fold(gamma.clone(), declare), bindings))
            }),
        }
    }

    /// `Γ ⊢ᴹ x π̄ᵢ = eᵢ ⇒ τ ⇝ t`, for the τ that its uses have.
    fn member(&self, gamma: &Context, binding: &'p scoped::Binding, tau: &Type) -> Judged<Term> {
        let equations = &binding.equations;
        let (sigma, t) = self.rule(Rule::ExtDeclMember, goal::member(gamma, binding), || {
            let rows = self.infer_rows(gamma, equations)?;
            let instantiate = |gamma: &_, eta| self.instantiate_if_lazy(gamma, eta);
            let (rho, case) = self.infer_bodies(equations, rows, instantiate)?;
            Ok((self.telescope(&case.descriptors, &rho)?, Term::Case(case.into())))
        })?;
        self.unify_at(Some(equations[0].span), &sigma, tau)?;
        Ok(t)
    }

    /// From each `xᵢ : τᵢ = tᵢ` to `xᵢ : ∀{āᵢ}.τᵢ = Λāᵢ. [()/ā∖āᵢ] [xⱼ āⱼ/xⱼ] tᵢ`.
    fn generalise_together(
        &self,
        gamma: &Context,
        pending: Pending,
        group: Vec<Binding>,
    ) -> Result<Vec<Binding>, Limit> {
        // The types share unknowns, so all are found before any is given a name.
        let unknowns: Vec<_> =
            group.iter().map(|b| self.generalisable(gamma, &b.ty)).collect::<Result<_, _>>()?;
        let variables: Vec<_> =
            unknowns.iter().map(|own| self.name_unknowns(own)).collect::<Result<_, _>>()?;
        let mut seen = FxHashSet::default();
        let all: Vec<_> = variables.iter().flatten().copied().filter(|&a| seen.insert(a)).collect();
        pending.fill(all.iter().copied().map(Entry::Type));

        let uses = zip(&group, &variables).map(|(b, own)| {
            (b.var, own.iter().fold(Term::Var(b.var), |t, &a| Term::ty_app(t, Type::Var(a))))
        });
        let mut uses = Substitution::of_terms(&self.supply, uses);
        let generalised = zip(group, &variables).map(|(mut binding, own)| {
            self.resolve_in(&mut binding, Unsolved::Stays)?;
            let Binding { var, ty, term } = binding;
            self.supply.spend(all.len())?;
            let kept: FxHashSet<_> = own.iter().collect();
            let units = all.iter().filter(|a| !kept.contains(a)).map(|&a| (a, Type::unit()));
            let term =
                Substitution::of_types(&self.supply, units).in_term(&uses.in_term(&term)?)?;
            Ok(Binding { var, ty: quantify(Inferred, own, ty), term: abstract_types(own, term) })
        });
        generalised.collect()
    }
}

/// Lays an error on a member of a mutual group, under the rule of the group.
fn blame(member: Var) -> impl Fn(Failure) -> Failure {
    move |mut failure| {
        if let Failure::Rejected(rejection) = &mut failure {
            rejection.culprit = Some(member);
            rejection.trail.pop_if(|(rule, _)| *rule == Rule::ExtDeclMember);
        }
        failure
    }
}

/// The members of a mutual group have no signatures.
fn signatures(groups: &[Group]) -> impl Iterator<Item = (Var, &Type)> {
    groups.iter().filter_map(|group| match group {
        Group::Single(binding) => Some((binding.var, &binding.signature.as_ref()?.ty)),
        Group::Mutual(_) => None,
    })
}
