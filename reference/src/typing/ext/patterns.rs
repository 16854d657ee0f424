//! Literal patterns, as-patterns and annotated patterns.

use std::slice;

use mplc_spec::Rule;
use mplc_syntax::Type;
use mplc_syntax::scoped::{Pattern, PatternKind};
use mplc_syntax::system_f::Pattern as PatternF;

use crate::typing::elaborate::type_arguments;
use crate::typing::rows::{Column, Row};
use crate::typing::{Context, Judged, Typer, goal};

impl<'p> Typer<'p> {
    /// `Γ ⊢ᴾ π̄ ⇒ ψ̄; Δ ⇝ π̄F : ψ̄F`
    pub(in crate::typing) fn ext_infer_patterns(
        &self,
        gamma: &Context,
        patterns: &'p [Pattern],
        column: Column<'_>,
    ) -> Judged<Row> {
        let goal = goal::infer_patterns(gamma, patterns);
        let infer_rest = |gamma: &_| self.infer_patterns(gamma, &patterns[1..], column.next());
        match &patterns[0].node {
            // Γ ⊢ᴾ literal, π̄ ⇒ τ, ψ̄; Δ ⇝ literal, π̄F
            &PatternKind::Literal(literal) => self.rule(Rule::ExtPatInfLiteral, goal, || {
                let core = PatternF::Literal { scrutinee_types: Vec::new(), literal };
                Ok(infer_rest(gamma)?.after_term(core, literal.ty()))
            }),

            // Γ ⊢ᴾ x@π, π̄ ⇒ τ, ψ̄; Δ₁, x : τ, Δ₂ ⇝ (x : τ)@πF, π̄F
            PatternKind::As(x, pattern) => self.rule(Rule::ExtPatInfAs, goal, || {
                let tau = self.guess(gamma)?;
                let (gamma1, core) = self.check_pattern(gamma, pattern, &tau)?;
                let rest = infer_rest(&gamma1.with_term(*x, &tau))?;
                Ok(rest.after_term(PatternF::As(*x, tau.clone(), core.into()), tau))
            }),

            // Γ ⊢ᴾ (π : σ), π̄ ⇒ σ, ψ̄; Δ₁, Δ₂ ⇝ πF, π̄F
            PatternKind::Annotated(pattern, written) => self.rule(Rule::ExtPatInfAnn, goal, || {
                let (sigma, gamma) = self.read_guessing(gamma, written)?;
                let (gamma1, core) = self.check_pattern(&gamma, pattern, &sigma)?;
                Ok(infer_rest(&gamma1)?.after_term(core, sigma))
            }),

            _ => unreachable!("the paper has a rule"),
        }
    }

    /// `Γ ⊢ᴾ π̄ ⇐ σ ⇒ σ′; Δ ⇝ π̄F : ψ̄F`
    pub(in crate::typing) fn ext_check_patterns(
        &self,
        gamma: &Context,
        patterns: &'p [Pattern],
        sigma: &Type,
        column: Column<'_>,
    ) -> Judged<(Type, Row)> {
        let goal = goal::check_patterns(gamma, patterns, sigma);
        let check_rest =
            |gamma: &_, sigma: &_| self.check_patterns(gamma, &patterns[1..], sigma, column.next());
        match &patterns[0].node {
            // Γ ⊢ᴾ literal, π̄ ⇐ σ₁ → σ₂ ⇒ σ′; Δ ⇝ literal, π̄F
            &PatternKind::Literal(literal) => self.rule(Rule::ExtPatCheckLiteral, goal, || {
                let (sigma1, sigma2) = self.as_arrow(sigma)?;
                let (rho1, wrapper) = self.instantiate(gamma, self.flavour.depth, &sigma1)?;
                self.unify(&literal.ty(), &rho1)?;
                let (residual, rest) = check_rest(gamma, &sigma2)?;
                let core = PatternF::Literal { scrutinee_types: type_arguments(&wrapper), literal };
                Ok((residual, rest.after_term(core, sigma1)))
            }),

            // Γ ⊢ᴾ x@π, π̄ ⇐ σ₁ → σ₂ ⇒ σ′; Δ₁, x : σ₁, Δ₂ ⇝ (x : σ₁)@πF, π̄F
            PatternKind::As(x, pattern) => self.rule(Rule::ExtPatCheckAs, goal, || {
                let (sigma1, sigma2) = self.as_arrow(sigma)?;
                let (gamma1, core) = self.check_pattern(gamma, pattern, &sigma1)?;
                let (residual, rest) = check_rest(&gamma1.with_term(*x, &sigma1), &sigma2)?;
                let core = PatternF::As(*x, sigma1.clone(), core.into());
                Ok((residual, rest.after_term(core, sigma1)))
            }),

            // Γ ⊢ᴾ (π : σ₁), π̄ ⇐ σ₁ → σ₂ ⇒ σ′; Δ₁, Δ₂ ⇝ πF, π̄F
            PatternKind::Annotated(pattern, ty) => self.rule(Rule::ExtPatCheckAnn, goal, || {
                let (sigma1, sigma2) = self.as_arrow(sigma)?;
                let (written, gamma) = self.read_guessing(gamma, ty)?;
                self.unify(&written, &sigma1)?;
                let (gamma1, core) = self.check_pattern(&gamma, pattern, &written)?;
                let (residual, rest) = check_rest(&gamma1, &sigma2)?;
                Ok((residual, rest.after_term(core, sigma1)))
            }),

            _ => unreachable!("the paper has a rule"),
        }
    }

    /// Checks π *against* σ: as the only pattern of a function from σ, whose result plays no part.
    pub(super) fn check_against(
        &self,
        gamma: &Context,
        pattern: &'p Pattern,
        sigma: &Type,
    ) -> Judged<Row> {
        let function = Type::arrow(sigma.clone(), Type::unit());
        Ok(self.check_patterns(gamma, slice::from_ref(pattern), &function, Column::default())?.1)
    }

    /// The same, giving `Γ, Δ` and πF.
    pub(super) fn check_pattern(
        &self,
        gamma: &Context,
        pattern: &'p Pattern,
        sigma: &Type,
    ) -> Judged<(Context, PatternF)> {
        let mut row = self.check_against(gamma, pattern, sigma)?;
        Ok((row.gamma, row.patterns.pop_front().expect("one pattern gives one")))
    }
}
