//! The premises that `\case`, `case` and guards share. Alternatives are equations of one pattern.

use std::iter::zip;

use mplc_spec::derivation::{Entry, Wrapper};
use mplc_syntax::scoped::{Equation, Expr};
use mplc_syntax::system_f::{Branch, Case, Descriptor, Pattern, Term};
use mplc_syntax::{Limit, Type};

use crate::typing::elaborate::fill;
use crate::typing::rows::{Column, Row, case};
use crate::typing::{Context, Judged, Typer};

impl<'p> Typer<'p> {
    /// Synthesises `e`, and instantiates its type if lazy: `ρ ⇝ ṫ[t]`.
    pub(super) fn infer_instantiated(&self, gamma: &Context, e: &'p Expr) -> Judged<(Type, Term)> {
        let (eta, t) = self.infer(gamma, e)?;
        let (rho, wrapper) = self.instantiate_if_lazy(gamma, eta)?;
        Ok((rho, fill(&wrapper, t)))
    }

    /// Each `Γ ⊢ᴾ π̄ᵢ ⇒ ψ̄; Δᵢ`.
    pub(super) fn infer_rows(
        &self,
        gamma: &Context,
        equations: &'p [Equation],
    ) -> Judged<Vec<Row>> {
        let mut rows = Vec::new();
        for equation in equations {
            rows.push(self.infer_patterns(gamma, &equation.patterns, Column::below(&rows))?);
            self.same_descriptors(equations, &rows)?;
        }
        Ok(rows)
    }

    /// Each πᵢ against σ.
    pub(super) fn check_rows(
        &self,
        gamma: &Context,
        alternatives: &'p [Equation],
        sigma: &Type,
    ) -> Judged<Vec<Row>> {
        alternatives.iter().map(|it| self.check_against(gamma, &it.patterns[0], sigma)).collect()
    }

    /// A single body keeps its type. Several are instantiated if lazy, and must agree.
    pub(super) fn infer_alternatives(
        &self,
        alternatives: &'p [Equation],
        rows: Vec<Row>,
    ) -> Judged<(Type, Case)> {
        self.infer_bodies(alternatives, rows, |gamma, eta| match alternatives {
            [_] => Ok((eta, Wrapper::Hole)),
            _ => self.instantiate_if_lazy(gamma, eta),
        })
    }

    /// Each `Γ, Δᵢ, kᵢ : ρ ⊢ eᵢ ⇒ ηᵢ ⇝ tᵢ`, and then `instantiate` from each ηᵢ to ρ. Gives ρ and
    /// `case π̄Fᵢ : ψ̄F → ṫᵢ[tᵢ]`.
    pub(super) fn infer_bodies(
        &self,
        equations: &'p [Equation],
        rows: Vec<Row>,
        instantiate: impl Fn(&Context, Type) -> Judged<(Type, Wrapper)>,
    ) -> Judged<(Type, Case)> {
        let mut inferred = Vec::new();
        for (equation, row) in zip(equations, &rows) {
            let (gamma_i, k) = row.gamma.with_pending();
            inferred.push((self.infer(&gamma_i, &equation.body)?, gamma_i, k));
        }
        let mut bodies = Vec::new();
        for (equation, ((eta, t), gamma_i, k)) in zip(equations, inferred) {
            let (rho, wrapper) = instantiate(&gamma_i, eta)?;
            let rho = self.same_result(equation, rho, &bodies)?;
            k.fill(equation.fallthrough.map(|k| Entry::Term(k, rho.clone())));
            bodies.push((rho, fill(&wrapper, t)));
        }
        Ok((bodies[0].0.clone(), case(equations, rows, bodies)))
    }

    /// `case {πF → t; _ → otherwise}`, over ρ.
    pub(super) fn guard_case(
        &self,
        pattern: Pattern,
        rho: Type,
        t: Term,
        otherwise: Term,
    ) -> Result<Term, Limit> {
        let wildcard = Pattern::Var(self.supply.fresh_var()?, rho.clone());
        let branches = vec![branch(pattern, t), branch(wildcard, otherwise)];
        Ok(Term::case(vec![Descriptor::Term(rho)], branches))
    }
}

/// `πF → t`.
pub(super) fn branch(pattern: Pattern, body: Term) -> Branch {
    Branch { patterns: vec![pattern], fallthrough: None, body }
}
