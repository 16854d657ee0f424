//! The side conditions on types: well-formedness and equality. System F ignores specificity.

use mplc_spec::derivation::{Context, Entry};
use mplc_spec::error::CoreErrorKind;
use mplc_syntax::data::Constructor;
use mplc_syntax::{Limit, TyVar, Type, Var};

use super::{Checked, Checker, reject};
use crate::substitution::{Substitution, open};
use crate::top_level::find_in;
use crate::types::{parts, same_constructor};

/// The σ₁ and σ₂ for which σ is `σ₁ → σ₂`.
pub(super) fn as_arrow(sigma: Type) -> Checked<(Type, Type)> {
    match sigma {
        Type::Arrow(arrow) => Ok((arrow.from.clone(), arrow.to.clone())),
        _ => reject(CoreErrorKind::NotAFunction(sigma)),
    }
}

impl Checker<'_> {
    /// `x : σ ∈ Γ`
    pub(super) fn look_up(&self, gamma: &Context, x: Var) -> Checked<Type> {
        match find_in(&self.supply, gamma, x)?.or_else(|| self.top_level.get(x)) {
            Some(sigma) => Ok(sigma.clone()),
            None => reject(CoreErrorKind::Unbound(x)),
        }
    }

    /// `a ∈ Γ`
    pub(super) fn is_bound(&self, gamma: &Context, a: TyVar) -> Result<bool, Limit> {
        let is_a = |entry: &Entry| matches!(entry, Entry::Type(b) if *b == a).then_some(());
        Ok(self.supply.search(gamma.entries(), is_a)?.is_some())
    }

    /// Every free variable of σ is in Γ, and it has no unknown.
    pub(super) fn well_formed(&self, gamma: &Context, sigma: &Type) -> Checked<()> {
        let _level = self.supply.descend(1)?;
        match sigma {
            Type::Var(a) if self.is_bound(gamma, *a)? => Ok(()),
            Type::Var(a) => reject(CoreErrorKind::UnboundTypeVariable(*a)),
            Type::Unknown(_) => reject(CoreErrorKind::Unsolved),
            Type::Forall(forall) => {
                self.well_formed(&gamma.with(Entry::Type(forall.binder)), &forall.body)
            }
            Type::Con(..) | Type::Arrow(_) => {
                parts(sigma).try_for_each(|part| self.well_formed(gamma, part))
            }
        }
    }

    pub(super) fn same(&self, found: &Type, expected: &Type) -> Checked<()> {
        if self.equal(found, expected)? {
            return Ok(());
        }
        reject(CoreErrorKind::Mismatch { found: found.clone(), expected: expected.clone() })
    }

    fn equal(&self, left: &Type, right: &Type) -> Result<bool, Limit> {
        let _level = self.supply.descend(1)?;
        match (left, right) {
            (Type::Var(a), Type::Var(b)) => Ok(a == b),
            _ if same_constructor(left, right) => {
                for (left, right) in parts(left).zip(parts(right)) {
                    if !self.equal(left, right)? {
                        return Ok(false);
                    }
                }
                Ok(parts(left).count() == parts(right).count())
            }
            (Type::Forall(left), Type::Forall(right)) => {
                let a = Type::Var(self.supply.fresh_ty_var()?);
                self.equal(&open(&self.supply, left, &a)?, &open(&self.supply, right, &a)?)
            }
            _ => Ok(false),
        }
    }

    /// The type of `t σ₂`, where `t : σ`.
    pub(super) fn applied(&self, gamma: &Context, sigma: &Type, sigma2: &Type) -> Checked<Type> {
        let Type::Forall(forall) = sigma else {
            return reject(CoreErrorKind::NotPolymorphic(sigma.clone()));
        };
        self.well_formed(gamma, sigma2)?;
        Ok(open(&self.supply, forall, sigma2)?)
    }

    /// The type of `t σ̄`, where `t : σ`.
    pub(super) fn applied_to_all(
        &self,
        gamma: &Context,
        sigma: &Type,
        types: &[Type],
    ) -> Checked<Type> {
        types.iter().try_fold(sigma.clone(), |sigma, next| self.applied(gamma, &sigma, next))
    }

    /// `[σ̄₁/ā₀] σ̄₀`, for `K : ā₀; σ̄₀; T` and a σ that must be `T σ̄₁`.
    pub(super) fn field_types(&self, k: &Constructor, sigma: &Type) -> Checked<Vec<Type>> {
        let arguments = match sigma {
            Type::Con(con, arguments) if *con == k.result => arguments,
            _ => return reject(CoreErrorKind::WrongScrutinee(sigma.clone())),
        };
        self.supply.spend(arguments.len() + k.fields.len())?;
        let pairs = k.parameters.iter().copied().zip(arguments.iter().cloned());
        let mut substitution = Substitution::of_types(&self.supply, pairs);
        k.fields.iter().map(|field| Ok(substitution.in_type(field)?)).collect()
    }
}
