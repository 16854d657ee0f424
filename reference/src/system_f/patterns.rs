//! System F pattern typing.

use mplc_spec::Rule;
use mplc_spec::derivation::{Context, Entry};
use mplc_spec::error::CoreErrorKind;
use mplc_syntax::system_f::{Descriptor, Pattern};

use super::{Checked, Checker, goal};

/// `Γ, Δ`, which is the only use that a rule has for Δ.
#[derive(Clone)]
pub(super) struct Extended {
    pub(super) gamma: Context,
    /// The length of Δ.
    added: usize,
}

impl Checker<'_> {
    /// `Γ ⊢ᴾ π̄F : ψ̄F; Δ`
    pub(super) fn patterns(
        &self,
        before: &Extended,
        patterns: &[Pattern],
        descriptors: &[Descriptor],
    ) -> Checked<Extended> {
        let goal = goal::patterns(before, patterns, descriptors);
        let gamma = &before.gamma;
        let rest = |after: &Extended| self.patterns(after, &patterns[1..], &descriptors[1..]);
        match (patterns.first(), descriptors.first()) {
            // Γ ⊢ᴾ · : ·; ·
            (None, None) => self.rule(Rule::FPatEmpty, goal, || Ok(before.clone())),

            // Γ ⊢ᴾ x : σ, π̄F : σ, ψ̄F; x : σ, Δ
            (Some(Pattern::Var(x, written)), Some(Descriptor::Term(sigma))) => {
                self.rule(Rule::FPatVar, goal, || {
                    self.well_formed(gamma, sigma)?;
                    self.same(written, sigma)?;
                    rest(&before.with(Entry::Term(*x, sigma.clone())))
                })
            }

            // Γ ⊢ᴾ @a, π̄F : @a, ψ̄F; a, Δ
            (Some(Pattern::Type), Some(Descriptor::Type(a))) => {
                self.rule(Rule::FPatTyVar, goal, || rest(&before.with(Entry::Type(*a))))
            }

            // Γ ⊢ᴾ (K π̄F), π̄F′ : σ, ψ̄F; Δ₁, Δ₂, where the pattern's types take σ to T σ̄₁
            (
                Some(Pattern::Con { scrutinee_types, con, fields }),
                Some(Descriptor::Term(sigma)),
            ) => self.rule(Rule::FPatCon, goal, || {
                self.well_formed(gamma, sigma)?;
                let scrutinee = self.applied_to_all(gamma, sigma, scrutinee_types)?;
                let types = self.field_types(&self.data.constructor(*con), &scrutinee)?;
                let psi: Vec<Descriptor> = types.into_iter().map(Descriptor::Term).collect();
                rest(&self.patterns(before, fields, &psi)?)
            }),

            (
                Some(Pattern::Literal { scrutinee_types, literal }),
                Some(Descriptor::Term(sigma)),
            ) => self.ext_pat_literal(goal, before, (scrutinee_types, *literal), sigma, &rest),
            (Some(Pattern::As(x, written, inner)), Some(Descriptor::Term(sigma))) => {
                self.ext_pat_as(goal, before, (*x, written, inner), sigma, &rest)
            }

            // No rule applies, so the one that has this premise fails.
            _ => self.reject(CoreErrorKind::Malformed),
        }
    }
}

impl Extended {
    pub(super) fn by_nothing(gamma: &Context) -> Extended {
        Extended { gamma: gamma.clone(), added: 0 }
    }

    pub(super) fn with(&self, entry: Entry) -> Extended {
        Extended { gamma: self.gamma.with(entry), added: self.added + 1 }
    }

    /// The entries added since `before`, outermost first.
    pub(super) fn beyond(&self, before: &Extended) -> Vec<Entry> {
        let mut delta: Vec<Entry> =
            self.gamma.entries().take(self.added - before.added).cloned().collect();
        delta.reverse();
        delta
    }
}
