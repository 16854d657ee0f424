//! Declaration checking (Figure 3).

use mplc_spec::Rule;
use mplc_spec::derivation::{Declaration, Entry};
use mplc_syntax::scoped::{self, Decl, Equation};
use mplc_syntax::system_f::{Binding, Branch, Descriptor, Term};
use mplc_syntax::types::Specificity::Inferred;
use mplc_syntax::{Type, Var};

use super::context::Context;
use super::failure::{Failure, Judged};
use super::patterns::{Column, Patterns};
use super::wrapper::abstract_types;
use super::{Typer, goal};
use crate::types::quantify;

impl<'p> Typer<'p> {
    /// `Γ ⊢ decl ⇒ Γ′ ⇝ x : σ = t`, for a declaration that is not recursive.
    pub(super) fn declare(&self, gamma: &Context, decl: &'p Decl) -> Judged<(Context, Binding)> {
        match decl {
            Decl::Binding(binding) => self.binding(gamma, binding),
            Decl::Projection(projection) => self.ext_decl_projection(gamma, projection),
            Decl::Broken(..) => Err(Failure::Blocked),
            Decl::Recursive(_) => unreachable!("a recursive declaration has rules of its own"),
        }
    }

    /// The same, for the declarations that the paper has.
    pub(super) fn binding(
        &self,
        gamma: &Context,
        binding: &'p scoped::Binding,
    ) -> Judged<(Context, Binding)> {
        let goal = goal::declare(gamma, Declaration::Binding(binding));
        let x = binding.var;
        match (&binding.signature, &*binding.equations) {
            // Γ ⊢ x π̄ = e ⇒ Γ, x : ∀{ā}.σ ⇝ Λā. case π̄F : ψ̄F → t
            (None, [equation]) => self.rule(Rule::DeclNoAnnSingle, goal, || {
                self.generalise(gamma, x, |gamma| {
                    let Patterns { gamma, core, descriptors } =
                        self.infer_patterns(gamma, &equation.patterns, Column::default())?;
                    let (eta, t) = self.infer(&gamma, &equation.body)?;
                    let psi: Vec<Descriptor> = descriptors.into();
                    let sigma = self.telescope(&psi, &eta)?;
                    let branch = Branch { patterns: core.into(), fallthrough: None, body: t };
                    Ok((sigma, Term::case(psi, vec![branch])))
                })
            }),

            // Γ ⊢ x π̄ᵢ = eᵢ ⇒ Γ, x : ∀{ā}.σ ⇝ Λā. case π̄Fᵢ : ψ̄F → ṫᵢ[tᵢ]
            (None, equations) => self.rule(Rule::DeclNoAnnMulti, goal, || {
                self.generalise(gamma, x, |gamma| self.infer_equations(gamma, equations))
            }),

            // Γ ⊢ x : σ; x π̄ᵢ = eᵢ ⇒ Γ, x : σ ⇝ case π̄Fᵢ : ψ̄F → tᵢ
            (Some(signature), equations) if signature.scoped == 0 => {
                self.rule(Rule::DeclAnn, goal, || {
                    let sigma = self.read(&signature.ty)?;
                    let t = self.check_equations(gamma, equations, &sigma)?;
                    Ok(declared(gamma, x, sigma, t))
                })
            }

            (Some(signature), equations) => {
                self.ext_decl_scoped(goal, gamma, x, signature, equations)
            }
        }
    }

    /// The premises of Decl-NoAnnMulti, up to generalisation.
    pub(super) fn infer_equations(
        &self,
        gamma: &Context,
        equations: &'p [Equation],
    ) -> Judged<(Type, Term)> {
        let clauses = self.infer_each_patterns(gamma, equations)?;
        let bodies = self.infer_each_body(clauses)?;
        let (rho, case) = self.instantiate_each(bodies)?;
        let sigma = self.telescope(&case.descriptors, &rho)?;
        Ok((sigma, Term::Case(case.into())))
    }

    /// The premises of Decl-Ann.
    pub(super) fn check_equations(
        &self,
        gamma: &Context,
        equations: &'p [Equation],
        sigma: &Type,
    ) -> Judged<Term> {
        let clauses = self.check_each_patterns(gamma, equations, sigma)?;
        Ok(Term::Case(self.check_each_body(clauses)?.into()))
    }

    /// Takes the premises that give `σ ⇝ t`, then `ā = fv(σ) \ fv(Γ)`, and declares
    /// `x : ∀{ā}.σ = Λā.t`. A derivation has those premises under `Γ, ā`.
    pub(super) fn generalise(
        &self,
        gamma: &Context,
        x: Var,
        premises: impl FnOnce(&Context) -> Judged<(Type, Term)>,
    ) -> Judged<(Context, Binding)> {
        let (inner, place) = gamma.with_pending();
        let (sigma, t) = premises(&inner)?;
        let variables = self.name_unknowns(&self.generalisable(gamma, &sigma)?)?;
        place.fill(variables.iter().copied().map(Entry::Type));
        let sigma = quantify(Inferred, &variables, self.resolve(&sigma)?);
        Ok(declared(gamma, x, sigma, abstract_types(&variables, t)))
    }
}

/// `Γ, x : σ ⇝ x : σ = t`.
pub(super) fn declared(gamma: &Context, x: Var, sigma: Type, t: Term) -> (Context, Binding) {
    (gamma.with_declared(x, &sigma), Binding { var: x, ty: sigma, term: t })
}
