//! Type instantiation (Appendix D.1).

use std::sync::Arc;

use mplc_spec::Rule;
use mplc_spec::derivation::Wrapper;
use mplc_spec::flavour::Depth::{self, Deep, Shallow};
use mplc_spec::flavour::Eagerness::{Eager, Lazy};
use mplc_syntax::Type;
use mplc_syntax::types::Specificity::{Inferred, Specified};

use super::{Context, Judged, Typer, goal};

impl Typer<'_> {
    /// `Γ ⊢ σ ⟶inst δ ρ ⇝ ṫ`
    pub(super) fn instantiate(
        &self,
        gamma: &Context,
        depth: Depth,
        sigma: &Type,
    ) -> Judged<(Type, Wrapper)> {
        let goal = goal::instantiate(gamma, depth, sigma);
        let unchanged = || Ok((sigma.clone(), Wrapper::Hole));
        match (depth, sigma) {
            // Γ ⊢ ∀a.σ ⟶inst δ ρ ⇝ λt.ṫ[t τ], and the same for ∀{a}.σ
            (_, Type::Forall(forall)) => {
                let rule = match (depth, forall.specificity) {
                    (Shallow, Specified) => Rule::InstTSForall,
                    (Shallow, Inferred) => Rule::InstTSInfForall,
                    (Deep, Specified) => Rule::InstTForall,
                    (Deep, Inferred) => Rule::InstTInfForall,
                };
                self.rule(rule, goal, || {
                    let tau = self.guess(gamma)?;
                    let (rho, wrapper) =
                        self.instantiate(gamma, depth, &self.open(forall, &tau)?)?;
                    Ok((rho, Wrapper::TyApp(tau, Arc::new(wrapper))))
                })
            }

            // Γ ⊢ ρ ⟶inst S ρ ⇝ •
            (Shallow, _) => self.rule(Rule::InstTSInst, goal, unchanged),

            // Γ ⊢ τ ⟶inst D τ ⇝ •
            (Deep, _) if self.is_monotype(sigma)? => self.rule(Rule::InstTMono, goal, unchanged),

            // Γ ⊢ σ₁ → σ₂ ⟶inst D σ₁ → ρ₂ ⇝ λt.λx:σ₁.ṫ[t x]
            (Deep, Type::Arrow(arrow)) => self.rule(Rule::InstTFunction, goal, || {
                let (sigma1, sigma2) = (&arrow.from, &arrow.to);
                let (rho2, wrapper) = self.instantiate(gamma, Deep, sigma2)?;
                let x = self.supply.fresh_var()?;
                let wrapper = Wrapper::Eta(x, sigma1.clone(), Arc::new(wrapper));
                Ok((Type::arrow(sigma1.clone(), rho2), wrapper))
            }),

            // Γ ⊢ T σ̄ ⟶inst D T σ̄ ⇝ •
            (Deep, _) => self.rule(Rule::InstTData, goal, unchanged),
        }
    }

    /// The `inst δ` premise that the paper prints in emerald.
    pub(super) fn instantiate_if_eager(
        &self,
        gamma: &Context,
        sigma: Type,
    ) -> Judged<(Type, Wrapper)> {
        match self.flavour.eagerness {
            Eager => self.instantiate(gamma, self.flavour.depth, &sigma),
            Lazy => Ok((sigma, Wrapper::Hole)),
        }
    }

    /// The `inst δ` premise that the paper prints in lavender.
    pub(super) fn instantiate_if_lazy(
        &self,
        gamma: &Context,
        eta: Type,
    ) -> Judged<(Type, Wrapper)> {
        match self.flavour.eagerness {
            Eager => Ok((eta, Wrapper::Hole)),
            Lazy => self.instantiate(gamma, self.flavour.depth, &eta),
        }
    }
}
