//! Type skolemisation (Appendix D.1).

use std::sync::Arc;

use mplc_spec::Rule;
use mplc_spec::derivation::Wrapper;
use mplc_spec::flavour::Depth::{self, Deep, Shallow};
use mplc_syntax::Type;
use mplc_syntax::types::Specificity::{Inferred, Specified};

use super::{Context, Judged, Typer, goal};

impl Typer<'_> {
    /// `Γ ⊢ σ ⟶skol δ ρ; Γ′ ⇝ ṫ`
    pub(super) fn skolemise(
        &self,
        gamma: &Context,
        depth: Depth,
        sigma: &Type,
    ) -> Judged<(Type, Context, Wrapper)> {
        let goal = goal::skolemise(gamma, depth, sigma);
        let unchanged = || Ok((sigma.clone(), gamma.clone(), Wrapper::Hole));
        match (depth, sigma) {
            // Γ ⊢ ∀a.σ ⟶skol δ ρ; Γ₁ ⇝ Λa.ṫ, and the same for ∀{a}.σ
            (_, Type::Forall(forall)) => {
                let rule = match (depth, forall.specificity) {
                    (Shallow, Specified) => Rule::SkolTSForall,
                    (Shallow, Inferred) => Rule::SkolTSInfForall,
                    (Deep, Specified) => Rule::SkolTForall,
                    (Deep, Inferred) => Rule::SkolTInfForall,
                };
                self.rule(rule, goal, || {
                    let (a, body) = self.open_fresh(forall)?;
                    let (rho, gamma1, wrapper) =
                        self.skolemise(&gamma.with_type(a), depth, &body)?;
                    Ok((rho, gamma1, Wrapper::TyAbs(a, Arc::new(wrapper))))
                })
            }

            // Γ ⊢ ρ ⟶skol S ρ; Γ ⇝ •
            (Shallow, _) => self.rule(Rule::SkolTSInst, goal, unchanged),

            // Γ ⊢ τ ⟶skol D τ; Γ ⇝ •
            (Deep, _) if self.is_monotype(sigma)? => self.rule(Rule::SkolTMono, goal, unchanged),

            // Γ ⊢ σ₁ → σ₂ ⟶skol D σ₁ → ρ₂; Γ₁ ⇝ λt.λx:σ₁.ṫ[t x]
            (Deep, Type::Arrow(arrow)) => self.rule(Rule::SkolTFunction, goal, || {
                let (sigma1, sigma2) = (&arrow.from, &arrow.to);
                let (rho2, gamma1, wrapper) = self.skolemise(gamma, Deep, sigma2)?;
                let x = self.supply.fresh_var()?;
                let wrapper = Wrapper::Eta(x, sigma1.clone(), Arc::new(wrapper));
                Ok((Type::arrow(sigma1.clone(), rho2), gamma1, wrapper))
            }),

            // Γ ⊢ T σ̄ ⟶skol D T σ̄; Γ ⇝ •
            (Deep, _) => self.rule(Rule::SkolTData, goal, unchanged),
        }
    }
}
