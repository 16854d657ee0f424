//! Pattern synthesis and checking (Figure 4).

use mplc_spec::Rule;
use mplc_spec::derivation::Wrapper;
use mplc_syntax::data::Con;
use mplc_syntax::scoped::{Pattern, PatternKind, WrittenType};
use mplc_syntax::system_f::Pattern as PatternF;
use mplc_syntax::types::Forall;
use mplc_syntax::types::Specificity::Inferred;
use mplc_syntax::{Limit, TyVar, Type};

use super::elaborate::type_arguments;
use super::rows::{Column, Row};
use super::{Context, Judged, Typer, goal};
use crate::substitution::Substitution;
use crate::types::constructor_body;

impl<'p> Typer<'p> {
    /// `Γ ⊢ᴾ π̄ ⇒ ψ̄; Δ ⇝ π̄F : ψ̄F`
    pub(super) fn infer_patterns(
        &self,
        gamma: &Context,
        patterns: &'p [Pattern],
        column: Column<'_>,
    ) -> Judged<Row> {
        let goal = goal::infer_patterns(gamma, patterns);
        let infer_rest = |gamma: &_| self.infer_patterns(gamma, &patterns[1..], column.next());
        match patterns.first().map(|first| &first.node) {
            // Γ ⊢ᴾ · ⇒ ·; · ⇝ · : ·
            None => self.rule(Rule::PatInfEmpty, goal, || Ok(Row::empty(gamma))),

            // Γ ⊢ᴾ x, π̄ ⇒ τ₁, ψ̄; x : τ₁, Δ ⇝ x : τ₁, π̄F
            Some(PatternKind::Var(x)) => self.rule(Rule::PatInfVar, goal, || {
                let tau1 = self.guess(gamma)?;
                let rest = infer_rest(&gamma.with_term(*x, &tau1))?;
                Ok(rest.after_term(PatternF::Var(*x, tau1.clone()), tau1))
            }),

            // Γ ⊢ᴾ (K @σ̄₁ π̄), π̄′ ⇒ T τ̄, ψ̄; Δ₁, Δ₂ ⇝ (K π̄F₁), π̄F₂
            Some(PatternKind::Con { con, type_arguments, fields }) => {
                self.rule(Rule::PatInfCon, goal, || {
                    let k = self.constructor_at(gamma, *con, type_arguments)?;
                    let (result, row) =
                        self.check_patterns(gamma, fields, &k, Column::default())?;
                    // The result must be `T τ̄`. Only a monotype is equal to a guess.
                    self.unify(&result, &self.guess(gamma)?)?;
                    let rest = infer_rest(&row.gamma)?;
                    Ok(rest.after_term(constructor(&Wrapper::Hole, *con, row), result))
                })
            }

            // Γ ⊢ᴾ @a, π̄ ⇒ @a, ψ̄; a, Δ ⇝ @a, π̄F
            Some(PatternKind::TyVar(a)) => self.rule(Rule::PatInfTyVar, goal, || {
                let a = self.bind_type_pattern(*a, column);
                Ok(infer_rest(&gamma.with_type(a))?.after_type(a))
            }),

            _ => self.ext_infer_patterns(gamma, patterns, column),
        }
    }

    /// `Γ ⊢ᴾ π̄ ⇐ σ ⇒ σ′; Δ ⇝ π̄F : ψ̄F`
    pub(super) fn check_patterns(
        &self,
        gamma: &Context,
        patterns: &'p [Pattern],
        sigma: &Type,
        column: Column<'_>,
    ) -> Judged<(Type, Row)> {
        let goal = goal::check_patterns(gamma, patterns, sigma);
        let check_rest =
            |gamma: &_, sigma: &_| self.check_patterns(gamma, &patterns[1..], sigma, column.next());
        // Γ, a ⊢ᴾ π̄ ⇐ σ ⇒ σ′; Δ, for ∀a.σ or ∀{a}.σ
        let check_under = |forall: &Forall| {
            let a = column.variable(self.supply.rename(forall.binder)?);
            let sigma = self.open(forall, &Type::Var(a))?;
            let (residual, rest) =
                self.check_patterns(&gamma.with_type(a), patterns, &sigma, column.next())?;
            Ok((residual, rest.after_type(a)))
        };
        match (patterns.first().map(|first| &first.node), sigma) {
            // Γ ⊢ᴾ · ⇐ σ ⇒ σ; · ⇝ · : ·
            (None, _) => {
                self.rule(Rule::PatCheckEmpty, goal, || Ok((sigma.clone(), Row::empty(gamma))))
            }

            // Γ ⊢ᴾ π̄ ⇐ ∀{a}.σ ⇒ σ′; a, Δ ⇝ @a, π̄F
            (_, Type::Forall(forall)) if forall.specificity == Inferred => {
                self.rule(Rule::PatCheckInfForall, goal, || check_under(forall))
            }

            // Γ ⊢ᴾ @a, π̄ ⇐ ∀b.σ₁ ⇒ σ₂; a, Δ ⇝ @a, π̄F
            (Some(PatternKind::TyVar(a)), _) => self.rule(Rule::PatCheckTyVar, goal, || {
                let forall = self.as_forall(sigma)?;
                let a = self.bind_type_pattern(*a, column);
                let sigma1 = self.open(forall, &Type::Var(a))?;
                let (sigma2, rest) = check_rest(&gamma.with_type(a), &sigma1)?;
                Ok((sigma2, rest.after_type(a)))
            }),

            // Γ ⊢ᴾ π̄ ⇐ ∀a.σ ⇒ σ′; a, Δ ⇝ @a, π̄F
            (_, Type::Forall(forall)) => {
                self.rule(Rule::PatCheckForall, goal, || check_under(forall))
            }

            // Γ ⊢ᴾ x, π̄ ⇐ σ₁ → σ₂ ⇒ σ′; x : σ₁, Δ ⇝ x : σ₁, π̄F
            (Some(PatternKind::Var(x)), _) => self.rule(Rule::PatCheckVar, goal, || {
                let (sigma1, sigma2) = self.as_arrow(sigma)?;
                let (residual, rest) = check_rest(&gamma.with_term(*x, &sigma1), &sigma2)?;
                Ok((residual, rest.after_term(PatternF::Var(*x, sigma1.clone()), sigma1)))
            }),

            // Γ ⊢ᴾ (K @σ̄₁ π̄), π̄′ ⇐ σ₁ → σ₂ ⇒ σ₂′; Δ₁, Δ₂ ⇝ (K π̄F₁), π̄F₂
            (Some(PatternKind::Con { con, type_arguments, fields }), _) => {
                self.rule(Rule::PatCheckCon, goal, || {
                    let (sigma1, sigma2) = self.as_arrow(sigma)?;
                    let (rho1, wrapper) = self.instantiate(gamma, self.flavour.depth, &sigma1)?;
                    let k = self.constructor_at(gamma, *con, type_arguments)?;
                    let (result, row) =
                        self.check_patterns(gamma, fields, &k, Column::default())?;
                    self.unify(&result, &rho1)?;
                    let (residual, rest) = check_rest(&row.gamma, &sigma2)?;
                    Ok((residual, rest.after_term(constructor(&wrapper, *con, row), sigma1)))
                })
            }

            _ => self.ext_check_patterns(gamma, patterns, sigma, column),
        }
    }

    /// `[σ̄₁, τ̄₀/ā₀] (σ̄₀ → T ā₀)`, for `K : ā₀; σ̄₀; T`, the written σ̄₁ and guessed τ̄₀.
    fn constructor_at(
        &self,
        gamma: &Context,
        con: Con,
        written: &[WrittenType],
    ) -> Result<Type, Limit> {
        let k = self.program.data.constructor(con);
        let mut arguments = Vec::new();
        for (index, &a) in k.parameters.iter().enumerate() {
            arguments.push(match written.get(index) {
                Some(sigma1) => (a, self.read_guessing(gamma, sigma1)?.0),
                None => (a, self.guess(gamma)?),
            });
        }
        Substitution::of_types(&self.supply, arguments)
            .in_type(&constructor_body(&self.supply, &k)?)
    }

    /// The variable that `@a` binds, which the source's `a` stands for from here on.
    fn bind_type_pattern(&self, a: TyVar, column: Column<'_>) -> TyVar {
        let shared = column.variable(a);
        self.written.borrow_mut().insert(a, Type::Var(shared));
        shared
    }
}

/// `K π̄F`, whose scrutinee is first instantiated as by `wrapper`.
fn constructor(wrapper: &Wrapper, con: Con, fields: Row) -> PatternF {
    PatternF::Con { scrutinee_types: type_arguments(wrapper), con, fields: fields.patterns.into() }
}
