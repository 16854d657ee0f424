//! The `Ext-` rules of System F typing.

use std::slice;

use mplc_spec::Rule;
use mplc_spec::derivation::{Context, Entry};
use mplc_spec::error::CoreErrorKind;
use mplc_syntax::data::Con;
use mplc_syntax::primitive::{Literal, Primitive};
use mplc_syntax::system_f::{Binding, Descriptor, Pattern, Term};
use mplc_syntax::{Type, Var};

use super::patterns::Extended;
use super::{Checked, Checker};
use crate::log::Goal;

/// The premise for the later patterns.
type Rest<'r> = &'r dyn Fn(&Extended) -> Checked<Extended>;

impl Checker<'_> {
    /// `Γ ⊢ literal : τ`
    pub(super) fn ext_literal(
        &self,
        goal: impl Goal<'static, Type>,
        literal: Literal,
    ) -> Checked<Type> {
        self.rule(Rule::ExtFTmLiteral, goal, || Ok(literal.ty()))
    }

    /// `Γ ⊢ primitive : σ`
    pub(super) fn ext_primitive(
        &self,
        goal: impl Goal<'static, Type>,
        p: Primitive,
    ) -> Checked<Type> {
        self.rule(Rule::ExtFTmPrimitive, goal, || Ok(p.ty()))
    }

    /// `Γ ⊢ letrec xᵢ : σᵢ = tᵢ in t : σ`
    pub(super) fn ext_let_rec(
        &self,
        goal: impl Goal<'static, Type>,
        gamma: &Context,
        bindings: &[Binding],
        t: &Term,
    ) -> Checked<Type> {
        self.rule(Rule::ExtFTmLetRec, goal, || {
            let gamma1 = gamma.with_all(bindings.iter().map(|b| Entry::Term(b.var, b.ty.clone())));
            self.bindings(&gamma1, bindings, Rule::ExtFTmLetRec).map_err(|(_, failure)| failure)?;
            self.term(&gamma1, t)
        })
    }

    /// `Γ ⊢ unwrap K t : [σ̄/ā] σ`, for a newtype's `K : ā; σ; T` and `t : T σ̄`
    pub(super) fn ext_unwrap(
        &self,
        goal: impl Goal<'static, Type>,
        gamma: &Context,
        con: Con,
        t: &Term,
    ) -> Checked<Type> {
        self.rule(Rule::ExtFTmUnwrap, goal, || {
            let k = self.data.constructor(con);
            if !k.is_newtype {
                return self.reject(CoreErrorKind::Malformed);
            }
            let field = self.field_types(&k, &self.term(gamma, t)?)?.pop();
            field.map_or_else(|| self.reject(CoreErrorKind::Malformed), Ok)
        })
    }

    /// `Γ ⊢ᴾ literal, π̄F : σ, ψ̄F; Δ`, where the pattern's types take σ to the literal's type
    pub(super) fn ext_pat_literal(
        &self,
        goal: impl Goal<'static, Extended>,
        before: &Extended,
        (scrutinee_types, literal): (&[Type], Literal),
        sigma: &Type,
        rest: Rest<'_>,
    ) -> Checked<Extended> {
        self.rule(Rule::ExtFPatLiteral, goal, || {
            self.well_formed(&before.gamma, sigma)?;
            let scrutinee = self.applied_to_all(&before.gamma, sigma, scrutinee_types)?;
            match (literal, &scrutinee, literal.ty()) {
                (Literal::String(_), ..) => self.reject(CoreErrorKind::Malformed),
                (_, Type::Con(found, _), Type::Con(expected, _)) if *found == expected => {
                    rest(before)
                }
                _ => self.reject(CoreErrorKind::WrongScrutinee(scrutinee)),
            }
        })
    }

    /// `Γ ⊢ᴾ (x : σ)@πF, π̄F : σ, ψ̄F; Δ₁, x : σ, Δ₂`
    pub(super) fn ext_pat_as(
        &self,
        goal: impl Goal<'static, Extended>,
        before: &Extended,
        (x, written, inner): (Var, &Type, &Pattern),
        sigma: &Type,
        rest: Rest<'_>,
    ) -> Checked<Extended> {
        self.rule(Rule::ExtFPatAs, goal, || {
            self.same(written, sigma)?;
            let after =
                self.patterns(before, slice::from_ref(inner), &[Descriptor::Term(sigma.clone())])?;
            rest(&after.with(Entry::Term(x, sigma.clone())))
        })
    }
}
