//! Telescope type construction (Figure 5).

use mplc_spec::Rule;
use mplc_syntax::Type;
use mplc_syntax::system_f::Descriptor;

use super::{Judged, Typer};
use crate::log::telescope_goal;

impl Typer<'_> {
    /// `type(ψ̄; σ ∼ σ′)`
    pub(super) fn telescope(&self, descriptors: &[Descriptor], sigma: &Type) -> Judged<Type> {
        let goal = telescope_goal(descriptors, sigma);
        match descriptors {
            // type(·; σ ∼ σ)
            [] => self.rule(Rule::TypeEmpty, goal, || Ok(sigma.clone())),

            // type(τ₁, ψ̄; σ₂ ∼ τ₁ → σ₂′)
            [Descriptor::Term(tau1), rest @ ..] => self.rule(Rule::TypeVar, goal, || {
                Ok(Type::arrow(tau1.clone(), self.telescope(rest, sigma)?))
            }),

            // type(@a, ψ̄; σ ∼ ∀a.σ′)
            [Descriptor::Type(a), rest @ ..] => self.rule(Rule::TypeTyVar, goal, || {
                let sigma1 = self.telescope(rest, sigma)?;
                Ok(self.close(*a, &sigma1)?)
            }),
        }
    }
}
