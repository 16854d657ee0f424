//! Guessed monotypes: making them, finding them in a type, and generalising over them.

use mplc_syntax::types::{Specificity, Unknown};
use mplc_syntax::{Limit, TyVar, Type};
use rustc_hash::FxHashSet;

use super::list::List;
use super::{Context, Typer};
use crate::types::parts;

/// The type variables that an unknown may mention.
pub(super) type Scope = List<TyVar>;

/// What is known of an unknown.
#[derive(Clone)]
pub(super) enum Guess {
    Open(Scope),
    Solved(Type),
}

impl Typer<'_> {
    /// The τ that a rule guesses under Γ.
    pub(super) fn guess(&self, gamma: &Context) -> Result<Type, Limit> {
        self.guess_within(&gamma.type_variables)
    }

    pub(super) fn guess_within(&self, scope: &Scope) -> Result<Type, Limit> {
        self.supply.spend(1)?;
        let mut guesses = self.guesses.borrow_mut();
        let alpha = Unknown(u32::try_from(guesses.len()).map_err(|_| Limit::TypeSize)?);
        guesses.push(Guess::Open(scope.clone()));
        Ok(Type::Unknown(alpha))
    }

    pub(super) fn state(&self, alpha: Unknown) -> Guess {
        self.guesses.borrow()[alpha.0 as usize].clone()
    }

    pub(super) fn set_state(&self, alpha: Unknown, guess: Guess) {
        self.guesses.borrow_mut()[alpha.0 as usize] = guess;
    }

    /// The scope of an open unknown.
    pub(super) fn scope(&self, alpha: Unknown) -> Scope {
        match self.state(alpha) {
            Guess::Open(scope) => scope,
            Guess::Solved(_) => Scope::default(),
        }
    }

    /// σ, or its solution if it is a solved unknown.
    pub(super) fn expose(&self, sigma: &Type) -> Result<Type, Limit> {
        let mut sigma = sigma.clone();
        while let Type::Unknown(alpha) = sigma
            && let Guess::Solved(tau) = self.state(alpha)
        {
            self.supply.spend(1)?;
            sigma = tau;
        }
        Ok(sigma)
    }

    /// Shows `visit` each type variable and open unknown in σ, left to right.
    pub(super) fn each_leaf(
        &self,
        sigma: &Type,
        visit: &mut impl FnMut(&Type) -> Result<(), Limit>,
    ) -> Result<(), Limit> {
        let _level = self.supply.descend(1)?;
        match self.expose(sigma)? {
            leaf @ (Type::Var(_) | Type::Unknown(_)) => visit(&leaf),
            sigma => parts(&sigma).try_for_each(|part| self.each_leaf(part, visit)),
        }
    }

    /// The open unknowns of some types, in order of first occurrence.
    pub(super) fn open_unknowns<'t>(
        &self,
        types: impl IntoIterator<Item = &'t Type>,
    ) -> Result<Vec<Unknown>, Limit> {
        let mut seen = FxHashSet::default();
        let mut found = Vec::new();
        for sigma in types {
            self.each_leaf(sigma, &mut |leaf| {
                if let Type::Unknown(alpha) = *leaf
                    && seen.insert(alpha)
                {
                    found.push(alpha);
                }
                Ok(())
            })?;
        }
        Ok(found)
    }

    /// Leaves an open unknown only the type variables that `keep` accepts.
    pub(super) fn narrow(
        &self,
        alpha: Unknown,
        keep: impl Fn(&TyVar) -> bool,
    ) -> Result<(), Limit> {
        let scope = self.scope(alpha);
        self.supply.spend(scope.iter().count())?;
        if !scope.iter().all(&keep) {
            self.set_state(alpha, Guess::Open(scope.iter().copied().filter(keep).collect()));
        }
        Ok(())
    }

    /// Builds `∀a.σ`. The unknowns still open in σ can no longer be solved with `a`, so no unknown
    /// ever hides a bound variable from substitution.
    pub(super) fn close(&self, a: TyVar, sigma: &Type) -> Result<Type, Limit> {
        for alpha in self.open_unknowns([sigma])? {
            self.narrow(alpha, |&b| b != a)?;
        }
        Ok(Type::forall(Specificity::Specified, a, self.resolve(sigma)?))
    }

    /// `fv(σ) \ fv(Γ)`, in order of first occurrence.
    pub(super) fn generalisable(
        &self,
        gamma: &Context,
        sigma: &Type,
    ) -> Result<Vec<Unknown>, Limit> {
        let mut unknowns = self.open_unknowns([sigma])?;
        if !unknowns.is_empty() {
            let of_gamma: FxHashSet<_> =
                self.open_unknowns(gamma.assumed.iter())?.into_iter().collect();
            unknowns.retain(|alpha| !of_gamma.contains(alpha));
        }
        Ok(unknowns)
    }

    /// Solves each unknown with a fresh type variable, unless this has been done already.
    pub(super) fn name_unknowns(&self, unknowns: &[Unknown]) -> Result<Vec<TyVar>, Limit> {
        self.supply.allow_depth(unknowns.len())?;
        let name = |&alpha: &Unknown| {
            if let Guess::Solved(Type::Var(a)) = self.state(alpha) {
                return Ok(a);
            }
            let a = self.supply.fresh_ty_var()?;
            self.set_state(alpha, Guess::Solved(Type::Var(a)));
            Ok(a)
        };
        unknowns.iter().map(name).collect()
    }
}
