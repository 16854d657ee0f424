//! System F pattern typing.

use mplc_spec::Rule;
use mplc_spec::derivation::{Context, Entry};
use mplc_syntax::system_f::{Descriptor, Pattern};

use super::{Checked, Checker, goal};

impl Checker<'_> {
    /// `Γ ⊢ᴾ π̄F : ψ̄F; Δ`. Gives `Γ, Δ`, which is the only use that a rule has for Δ.
    pub(super) fn patterns(
        &self,
        gamma: &Context,
        patterns: &[Pattern],
        descriptors: &[Descriptor],
    ) -> Checked<Context> {
        let goal = goal::patterns(gamma, patterns, descriptors);
        let rest = |after: &Context| self.patterns(after, &patterns[1..], &descriptors[1..]);
        match (patterns.first(), descriptors.first()) {
            // Γ ⊢ᴾ · : ·; ·
            (None, None) => self.rule(Rule::FPatEmpty, goal, || Ok(gamma.clone())),

            // Γ ⊢ᴾ x : σ, π̄F : σ, ψ̄F; x : σ, Δ
            (Some(Pattern::Var(x, written)), Some(Descriptor::Term(sigma))) => {
                self.rule(Rule::FPatVar, goal, || {
                    self.well_formed(gamma, sigma)?;
                    self.same(written, sigma)?;
                    rest(&gamma.with(Entry::Term(*x, sigma.clone())))
                })
            }

            // Γ ⊢ᴾ @a, π̄F : @a, ψ̄F; a, Δ
            (Some(Pattern::Type), Some(Descriptor::Type(a))) => {
                self.rule(Rule::FPatTyVar, goal, || rest(&gamma.with(Entry::Type(*a))))
            }

            // Γ ⊢ᴾ (K π̄F), π̄F′ : σ, ψ̄F; Δ₁, Δ₂, where the pattern's types take σ to T σ̄₁
            (
                Some(Pattern::Con { scrutinee_types, con, fields }),
                Some(Descriptor::Term(sigma)),
            ) => self.rule(Rule::FPatCon, goal, || {
                self.well_formed(gamma, sigma)?;
                let scrutinee = self.applied_to_all(gamma, sigma, scrutinee_types)?;
                let types = self.field_types(&self.data.constructor(*con), &scrutinee)?;
                let psi: Vec<_> = types.into_iter().map(Descriptor::Term).collect();
                rest(&self.patterns(gamma, fields, &psi)?)
            }),

            _ => self.ext_patterns(gamma, patterns, descriptors),
        }
    }
}
