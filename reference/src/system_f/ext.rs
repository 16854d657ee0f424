//! The `Ext-` rules of System F typing.

use std::slice;

use mplc_spec::Rule;
use mplc_spec::derivation::{Context, Entry};
use mplc_spec::error::CoreErrorKind::{Malformed, WrongScrutinee};
use mplc_syntax::Type;
use mplc_syntax::primitive::Literal;
use mplc_syntax::system_f::{Descriptor, Pattern, Term};

use super::{Checked, Checker, goal, reject};

impl Checker<'_> {
    /// `Γ ⊢ t : σ`
    pub(super) fn ext_term(&self, gamma: &Context, t: &Term) -> Checked<Type> {
        let goal = goal::term(gamma, t);
        match t {
            // Γ ⊢ literal : τ
            Term::Literal(literal) => self.rule(Rule::ExtFTmLiteral, goal, || Ok(literal.ty())),

            // Γ ⊢ primitive : σ
            Term::Primitive(p) => self.rule(Rule::ExtFTmPrimitive, goal, || Ok(p.ty())),

            // Γ ⊢ letrec xᵢ : σᵢ = tᵢ in t : σ
            Term::LetRec(bindings, t) => self.rule(Rule::ExtFTmLetRec, goal, || {
                let gamma1 =
                    gamma.with_all(bindings.iter().map(|b| Entry::Term(b.var, b.ty.clone())));
                self.bindings(&gamma1, bindings).map_err(|(_, failure)| failure)?;
                self.term(&gamma1, t)
            }),

            // Γ ⊢ unwrap K t : [σ̄/ā] σ, for a newtype's K : ā; σ; T and t : T σ̄
            Term::Unwrap(con, t) => self.rule(Rule::ExtFTmUnwrap, goal, || {
                let k = self.data.constructor(*con);
                if !k.is_newtype {
                    return reject(Malformed);
                }
                let field = self.field_types(&k, &self.term(gamma, t)?)?.pop();
                field.map_or_else(|| reject(Malformed), Ok)
            }),

            // A place in a file has no rule.
            Term::At(_, inner) => {
                let _level = self.supply.descend(1)?;
                self.term(gamma, inner).map_err(|failure| failure.within(t))
            }

            _ => unreachable!("the paper has a rule"),
        }
    }

    /// `Γ ⊢ᴾ π̄F : ψ̄F; Δ`
    pub(super) fn ext_patterns(
        &self,
        gamma: &Context,
        patterns: &[Pattern],
        descriptors: &[Descriptor],
    ) -> Checked<Context> {
        let goal = goal::patterns(gamma, patterns, descriptors);
        let rest = |after: &Context| self.patterns(after, &patterns[1..], &descriptors[1..]);
        match (patterns, descriptors) {
            // Γ ⊢ᴾ literal, π̄F : σ, ψ̄F; Δ, where the pattern's types take σ to the literal's type
            (
                [Pattern::Literal { scrutinee_types, literal }, ..],
                [Descriptor::Term(sigma), ..],
            ) => self.rule(Rule::ExtFPatLiteral, goal, || {
                self.well_formed(gamma, sigma)?;
                can_match(*literal, self.applied_to_all(gamma, sigma, scrutinee_types)?)?;
                rest(gamma)
            }),

            // Γ ⊢ᴾ (x : σ)@πF, π̄F : σ, ψ̄F; Δ₁, x : σ, Δ₂
            ([Pattern::As(x, written, inner), ..], [Descriptor::Term(sigma), ..]) => {
                self.rule(Rule::ExtFPatAs, goal, || {
                    self.same(written, sigma)?;
                    let gamma1 = self.patterns(gamma, slice::from_ref(inner), &descriptors[..1])?;
                    rest(&gamma1.with(Entry::Term(*x, sigma.clone())))
                })
            }

            // No rule applies, so the one that has this premise fails.
            _ => reject(Malformed),
        }
    }
}

/// The literal is an `Int` or a `Char`, and the scrutinee has its type.
fn can_match(literal: Literal, scrutinee: Type) -> Checked<()> {
    match (literal, &scrutinee, literal.ty()) {
        (Literal::String(_), ..) => reject(Malformed),
        (_, Type::Con(found, _), Type::Con(expected, _)) if *found == expected => Ok(()),
        _ => reject(WrongScrutinee(scrutinee)),
    }
}
