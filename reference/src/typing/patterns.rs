//! Pattern synthesis and checking (Figure 4).

use std::collections::VecDeque;

use mplc_spec::Rule;
use mplc_spec::derivation::Wrapper;
use mplc_spec::error::TypeErrorKind::UnexpectedTypeBinder;
use mplc_syntax::data::{Con, Constructor};
use mplc_syntax::scoped::{Pattern, PatternKind, WrittenType};
use mplc_syntax::system_f::{Descriptor, Pattern as PatternF};
use mplc_syntax::types::Forall;
use mplc_syntax::types::Specificity::Inferred;
use mplc_syntax::{Limit, TyVar, Type};

use super::context::Context;
use super::failure::Judged;
use super::wrapper::type_arguments;
use super::{Typer, goal};
use crate::substitution::{Substitution, open};
use crate::types::constructor_body;

/// `Δ ⇝ π̄F : ψ̄F`. The source's ψ̄ is the same list as ψ̄F.
pub(super) struct Patterns {
    /// `Γ, Δ`, which is the only use that a rule has for Δ.
    pub(super) gamma: Context,
    pub(super) core: VecDeque<PatternF>,
    pub(super) descriptors: VecDeque<Descriptor>,
}

impl<'p> Typer<'p> {
    /// `Γ ⊢ᴾ π̄ ⇒ ψ̄; Δ ⇝ π̄F : ψ̄F`
    pub(super) fn infer_patterns(
        &self,
        gamma: &Context,
        patterns: &'p [Pattern],
        column: Column<'_>,
    ) -> Judged<Patterns> {
        let goal = goal::infer_patterns(gamma, patterns);
        let [first, rest @ ..] = patterns else {
            // Γ ⊢ᴾ · ⇒ ·; · ⇝ · : ·
            return self.rule(Rule::PatInfEmpty, goal, || Ok(Patterns::none(gamma)));
        };
        let infer_rest = |gamma: &Context| self.infer_patterns(gamma, rest, column.next());
        match &first.node {
            // Γ ⊢ᴾ x, π̄ ⇒ τ₁, ψ̄; x : τ₁, Δ ⇝ x : τ₁, π̄F
            PatternKind::Var(x) => self.rule(Rule::PatInfVar, goal, || {
                let tau1 = self.guess(gamma)?;
                let rest = infer_rest(&gamma.with_term(*x, &tau1))?;
                Ok(rest.after_term(PatternF::Var(*x, tau1.clone()), tau1))
            }),

            // Γ ⊢ᴾ (K @σ̄₁ π̄), π̄′ ⇒ T τ̄, ψ̄; Δ₁, Δ₂ ⇝ (K π̄F₁), π̄F₂
            PatternKind::Con { con, type_arguments, fields } => {
                self.rule(Rule::PatInfCon, goal, || {
                    let k = self.program.data.constructor(*con);
                    let (result, fields) = self.check_fields(gamma, &k, type_arguments, fields)?;
                    // The result must be `T τ̄`. Only a monotype is equal to a guess.
                    self.unify(&result, &self.guess(gamma)?, first.span)?;
                    let rest = infer_rest(&fields.gamma)?;
                    Ok(rest.after_term(constructor(&Wrapper::Hole, *con, fields), result))
                })
            }

            // Γ ⊢ᴾ @a, π̄ ⇒ @a, ψ̄; a, Δ ⇝ @a, π̄F
            PatternKind::TyVar(a) => self.rule(Rule::PatInfTyVar, goal, || {
                let a = self.bind_type_pattern(*a, column);
                Ok(infer_rest(&gamma.with_type(a))?.after_type(a))
            }),

            PatternKind::Literal(literal) => {
                self.ext_pat_inf_literal(goal, gamma, *literal, &infer_rest)
            }
            PatternKind::As(x, inner) => self.ext_pat_inf_as(goal, gamma, *x, inner, &infer_rest),
            PatternKind::Annotated(inner, written) => {
                self.ext_pat_inf_ann(goal, gamma, inner, written, &infer_rest)
            }
        }
    }

    /// `Γ ⊢ᴾ π̄ ⇐ σ ⇒ σ′; Δ ⇝ π̄F : ψ̄F`
    pub(super) fn check_patterns(
        &self,
        gamma: &Context,
        patterns: &'p [Pattern],
        sigma: &Type,
        column: Column<'_>,
    ) -> Judged<(Type, Patterns)> {
        let goal = goal::check_patterns(gamma, patterns, sigma);
        let [first, rest @ ..] = patterns else {
            // Γ ⊢ᴾ · ⇐ σ ⇒ σ; · ⇝ · : ·
            return self
                .rule(Rule::PatCheckEmpty, goal, || Ok((sigma.clone(), Patterns::none(gamma))));
        };
        let met = column.met.unwrap_or(sigma);
        let arrow = || self.arrow_for_binder(sigma, met, first.span);
        let check_rest =
            |gamma: &Context, sigma: &Type| self.check_patterns(gamma, rest, sigma, column.next());
        match (&first.node, sigma) {
            // Γ ⊢ᴾ π̄ ⇐ ∀{a}.σ ⇒ σ′; a, Δ ⇝ @a, π̄F
            (_, Type::Forall(forall)) if forall.specificity == Inferred => {
                self.rule(Rule::PatCheckInfForall, goal, || {
                    self.check_patterns_under(gamma, patterns, forall, column.under(sigma))
                })
            }

            // Γ ⊢ᴾ @a, π̄ ⇐ ∀b.σ₁ ⇒ σ₂; a, Δ ⇝ @a, π̄F
            (PatternKind::TyVar(a), _) => self.rule(Rule::PatCheckTyVar, goal, || {
                let Type::Forall(forall) = sigma else {
                    return self.reject_binder(UnexpectedTypeBinder, met, first.span);
                };
                let a = self.bind_type_pattern(*a, column);
                let (sigma2, rest) =
                    check_rest(&gamma.with_type(a), &open(&self.supply, forall, &Type::Var(a))?)?;
                Ok((sigma2, rest.after_type(a)))
            }),

            // Γ ⊢ᴾ π̄ ⇐ ∀a.σ ⇒ σ′; a, Δ ⇝ @a, π̄F
            (_, Type::Forall(forall)) => self.rule(Rule::PatCheckForall, goal, || {
                self.check_patterns_under(gamma, patterns, forall, column.under(sigma))
            }),

            // Γ ⊢ᴾ x, π̄ ⇐ σ₁ → σ₂ ⇒ σ′; x : σ₁, Δ ⇝ x : σ₁, π̄F
            (PatternKind::Var(x), _) => self.rule(Rule::PatCheckVar, goal, || {
                let (sigma1, sigma2) = arrow()?;
                let (residual, rest) = check_rest(&gamma.with_term(*x, &sigma1), &sigma2)?;
                Ok((residual, rest.after_term(PatternF::Var(*x, sigma1.clone()), sigma1)))
            }),

            // Γ ⊢ᴾ (K @σ̄₁ π̄), π̄′ ⇐ σ₁ → σ₂ ⇒ σ₂′; Δ₁, Δ₂ ⇝ (K π̄F₁), π̄F₂
            (PatternKind::Con { con, type_arguments, fields }, _) => {
                self.rule(Rule::PatCheckCon, goal, || {
                    let (sigma1, sigma2) = arrow()?;
                    let k = self.program.data.constructor(*con);
                    let (rho1, wrapper) = self.instantiate(gamma, self.flavour.depth, &sigma1)?;
                    let (result, fields) = self.check_fields(gamma, &k, type_arguments, fields)?;
                    self.unify(&result, &rho1, first.span)?;
                    let (residual, rest) = check_rest(&fields.gamma, &sigma2)?;
                    Ok((residual, rest.after_term(constructor(&wrapper, *con, fields), sigma1)))
                })
            }

            (PatternKind::Literal(literal), _) => {
                self.ext_pat_check_literal(goal, gamma, *literal, first.span, &arrow, &check_rest)
            }
            (PatternKind::As(x, inner), _) => {
                self.ext_pat_check_as(goal, gamma, *x, inner, &arrow, &check_rest)
            }
            (PatternKind::Annotated(inner, written), _) => self.ext_pat_check_ann(
                goal,
                gamma,
                (inner, written),
                first.span,
                &arrow,
                &check_rest,
            ),
        }
    }

    /// The premise `Γ, a ⊢ᴾ π̄ ⇐ σ ⇒ σ′; Δ`, for `∀a.σ`. The skolem has no name in the source.
    fn check_patterns_under(
        &self,
        gamma: &Context,
        patterns: &'p [Pattern],
        forall: &Forall,
        column: Column<'_>,
    ) -> Judged<(Type, Patterns)> {
        let a = column.shared_as(self.supply.rename(forall.binder)?);
        let sigma = open(&self.supply, forall, &Type::Var(a))?;
        let column = Column { met: column.met, ..column.next() };
        let (residual, rest) =
            self.check_patterns(&gamma.with_type(a), patterns, &sigma, column)?;
        Ok((residual, rest.after_type(a)))
    }

    /// The premise `Γ ⊢ᴾ π̄ ⇐ [σ̄₁, τ̄₀/ā₀] (σ̄₀ → T ā₀) ⇒ σ; Δ₁`, for `K : ā₀; σ̄₀; T`.
    fn check_fields(
        &self,
        gamma: &Context,
        k: &Constructor,
        written: &[WrittenType],
        fields: &'p [Pattern],
    ) -> Judged<(Type, Patterns)> {
        let argument = |(index, &a): (usize, &TyVar)| match written.get(index) {
            Some(sigma1) => Ok((a, self.read_guessing(gamma, sigma1)?.0)),
            None => Ok((a, self.guess(gamma)?)),
        };
        let arguments: Vec<(TyVar, Type)> =
            k.parameters.iter().enumerate().map(argument).collect::<Result<_, Limit>>()?;
        let sigma = Substitution::of_types(&self.supply, arguments)
            .in_type(&constructor_body(&self.supply, k)?)?;
        self.check_patterns(gamma, fields, &sigma, Column::default())
    }

    /// The variable that `@a` binds, which the source's `a` stands for from here on.
    fn bind_type_pattern(&self, a: TyVar, column: Column<'_>) -> TyVar {
        let shared = column.shared_as(a);
        self.written.borrow_mut().insert(a, Type::Var(shared));
        shared
    }
}

/// `K π̄F`, whose scrutinee is first instantiated as by `wrapper`.
fn constructor(wrapper: &Wrapper, con: Con, fields: Patterns) -> PatternF {
    PatternF::Con { scrutinee_types: type_arguments(wrapper), con, fields: fields.core.into() }
}

impl Patterns {
    fn none(gamma: &Context) -> Patterns {
        Patterns { gamma: gamma.clone(), core: VecDeque::new(), descriptors: VecDeque::new() }
    }

    /// `πF, π̄F : σ, ψ̄F`.
    pub(super) fn after_term(mut self, pattern: PatternF, sigma: Type) -> Patterns {
        self.core.push_front(pattern);
        self.descriptors.push_front(Descriptor::Term(sigma));
        self
    }

    /// `@a, π̄F : @a, ψ̄F`.
    fn after_type(mut self, a: TyVar) -> Patterns {
        self.core.push_front(PatternF::Type);
        self.descriptors.push_front(Descriptor::Type(a));
        self
    }
}

/// Where some patterns stand in their equation.
#[derive(Clone, Copy, Default)]
pub(super) struct Column<'t> {
    /// The first equation's descriptors from here on, if this is a later equation.
    above: &'t [Descriptor],
    /// For an error: the type that the next pattern met, if it has been skolemised since.
    met: Option<&'t Type>,
}

impl<'t> Column<'t> {
    pub(super) fn below(above: &'t [Descriptor]) -> Self {
        Column { above, met: None }
    }

    fn next(self) -> Self {
        Column::below(self.above.get(1..).unwrap_or_default())
    }

    fn under(self, sigma: &'t Type) -> Self {
        Column { met: self.met.or(Some(sigma)), ..self }
    }

    /// Type descriptors at the same position are one variable: that of the first equation, under
    /// the name of `a`.
    fn shared_as(self, a: TyVar) -> TyVar {
        match self.above.first() {
            Some(Descriptor::Type(first)) => TyVar { id: first.id, ..a },
            _ => a,
        }
    }
}
