//! Declaration checking (Figure 3).

use std::iter::zip;

use mplc_spec::Rule;
use mplc_spec::derivation::{Declaration, Entry, Pending};
use mplc_syntax::scoped::{self, Decl, Equation};
use mplc_syntax::system_f::{Binding, Term};
use mplc_syntax::types::Specificity::Inferred;
use mplc_syntax::{Type, Var};

use super::elaborate::{abstract_types, fill};
use super::failure::{Failure, Judged};
use super::rows::{Column, Row, case};
use super::{Context, Typer, goal};
use crate::types::quantify;

impl<'p> Typer<'p> {
    /// `Γ ⊢ decl ⇒ Γ′ ⇝ x : σ = t`
    pub(super) fn declare(&self, gamma: &Context, decl: &'p Decl) -> Judged<(Context, Binding)> {
        match decl {
            Decl::Binding(binding) => self.binding(gamma, binding),
            Decl::Broken(..) => Err(Failure::Blocked),
            _ => self.ext_declare(gamma, decl),
        }
    }

    /// The same, for a variable and its equations.
    pub(super) fn binding(
        &self,
        gamma: &Context,
        binding: &'p scoped::Binding,
    ) -> Judged<(Context, Binding)> {
        let goal = goal::declare(gamma, Declaration::Binding(binding));
        let scoped::Binding { var: x, signature, equations } = binding;
        match (signature, &**equations) {
            // Γ ⊢ x π̄ = e ⇒ Γ, x : ∀{ā}.σ ⇝ Λā. case π̄F : ψ̄F → t
            (None, [equation]) => self.rule(Rule::DeclNoAnnSingle, goal, || {
                let (gamma_a, a) = gamma.with_pending();
                let row = self.infer_patterns(&gamma_a, &equation.patterns, Column::default())?;
                let (eta, t) = self.infer(&row.gamma, &equation.body)?;
                let case = case(equations, vec![row], vec![(eta.clone(), t)]);
                let sigma = self.telescope(&case.descriptors, &eta)?;
                self.generalise(gamma, a, *x, &sigma, Term::Case(case.into()))
            }),

            // Γ ⊢ x π̄ᵢ = eᵢ ⇒ Γ, x : ∀{ā}.σ ⇝ Λā. case π̄Fᵢ : ψ̄F → ṫᵢ[tᵢ]
            (None, _) => self.rule(Rule::DeclNoAnnMulti, goal, || {
                let (gamma_a, a) = gamma.with_pending();

                // Γ, ā ⊢ᴾ π̄ᵢ ⇒ ψ̄; Δᵢ
                let mut rows = Vec::new();
                for Equation { patterns, .. } in equations {
                    rows.push(self.infer_patterns(&gamma_a, patterns, Column::below(&rows))?);
                    self.same_descriptors(equations, &rows)?;
                }

                // Γ, ā, Δᵢ, kᵢ : ρ ⊢ eᵢ ⇒ ηᵢ ⇝ tᵢ
                let mut inferred = Vec::new();
                for (equation, row) in zip(equations, &rows) {
                    let (gamma_i, k) = row.gamma.with_pending();
                    inferred.push((self.infer(&gamma_i, &equation.body)?, gamma_i, k));
                }

                // Γ, ā, Δᵢ, kᵢ : ρ ⊢ ηᵢ ⟶inst δ ρ ⇝ ṫᵢ
                let mut bodies = Vec::new();
                for (equation, ((eta, t), gamma_i, k)) in zip(equations, inferred) {
                    let (rho, wrapper) = self.instantiate_if_lazy(&gamma_i, eta)?;
                    let rho = self.same_result(equation, rho, &bodies)?;
                    k.fill(equation.fallthrough.map(|k| Entry::Term(k, rho.clone())));
                    bodies.push((rho, fill(&wrapper, t)));
                }

                // type(ψ̄; ρ ∼ σ), and ā = fv(σ) \ dom(Γ)
                let rho = bodies[0].0.clone();
                let case = case(equations, rows, bodies);
                let sigma = self.telescope(&case.descriptors, &rho)?;
                self.generalise(gamma, a, *x, &sigma, Term::Case(case.into()))
            }),

            // Γ ⊢ x : σ; x π̄ᵢ = eᵢ ⇒ Γ, x : σ ⇝ case π̄Fᵢ : ψ̄F → tᵢ
            (Some(signature), _) if signature.scoped == 0 => self.rule(Rule::DeclAnn, goal, || {
                let sigma = self.read(&signature.ty)?;
                let t = self.check_equations(gamma, equations, &sigma)?;
                Ok(gamma.declaring(*x, sigma, t))
            }),

            (Some(signature), _) => self.ext_binding(gamma, binding, signature),
        }
    }

    /// The premises of Decl-Ann: each `Γ ⊢ᴾ π̄ᵢ ⇐ σ ⇒ σᵢ′; Δᵢ`, and then the bodies.
    pub(super) fn check_equations(
        &self,
        gamma: &Context,
        equations: &'p [Equation],
        sigma: &Type,
    ) -> Judged<Term> {
        let (mut rows, mut residuals) = (Vec::new(), Vec::new());
        for Equation { patterns, .. } in equations {
            let (sigma_i, row) =
                self.check_patterns(gamma, patterns, sigma, Column::below(&rows))?;
            rows.push(row);
            residuals.push(sigma_i);
            self.same_shape(equations, &rows)?;
        }
        self.check_bodies(equations, rows, residuals)
    }

    /// Each `Γ, Δᵢ, kᵢ : σᵢ′ ⊢ eᵢ ⇐ σᵢ′ ⇝ tᵢ`. Gives `case π̄Fᵢ : ψ̄F → tᵢ`.
    pub(super) fn check_bodies(
        &self,
        equations: &'p [Equation],
        rows: Vec<Row>,
        residuals: impl IntoIterator<Item = Type>,
    ) -> Judged<Term> {
        let mut bodies = Vec::new();
        for ((equation, row), sigma_i) in zip(equations, &rows).zip(residuals) {
            let with_k = equation.fallthrough.map(|k| row.gamma.with_term(k, &sigma_i));
            let t = self.check(with_k.as_ref().unwrap_or(&row.gamma), &equation.body, &sigma_i)?;
            bodies.push((sigma_i, t));
        }
        Ok(Term::Case(case(equations, rows, bodies).into()))
    }

    /// Takes `ā = fv(σ) \ dom(Γ)`, and declares `x : ∀{ā}.σ = Λā.t`. The earlier premises were
    /// under `Γ, ā`, with `pending` in the place of ā.
    pub(super) fn generalise(
        &self,
        gamma: &Context,
        pending: Pending,
        x: Var,
        sigma: &Type,
        t: Term,
    ) -> Judged<(Context, Binding)> {
        let variables = self.name_unknowns(&self.generalisable(gamma, sigma)?)?;
        pending.fill(variables.iter().copied().map(Entry::Type));
        let sigma = quantify(Inferred, &variables, self.resolve(sigma)?);
        Ok(gamma.declaring(x, sigma, abstract_types(&variables, t)))
    }
}
