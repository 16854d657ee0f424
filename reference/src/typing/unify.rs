//! Making two types equal by solving unknowns.

use mplc_spec::error::{TypeErrorDetail, TypeErrorKind};
use mplc_syntax::types::Unknown;
use mplc_syntax::{Limit, Span, TyVar, Type};
use rustc_hash::FxHashSet;

use super::Typer;
use super::failure::Judged;
use super::unknowns::{Guess, Scope};
use crate::substitution::open;
use crate::types::{is_monotype, parts};

/// Why two types cannot be made equal.
enum Reason {
    Mismatch,
    Impredicative,
    Occurs,
    Escape(TyVar),
}

/// The innermost parts that differ.
struct Clash {
    reason: Reason,
    found: Type,
    expected: Type,
}

impl Typer<'_> {
    /// Makes the types equal, or rejects the program at `span`.
    pub(super) fn unify(&self, found: &Type, expected: &Type, span: Span) -> Judged<()> {
        let Some(clash) = self.first_clash(found, expected)? else { return Ok(()) };
        let (kind, escapee) = match clash.reason {
            Reason::Mismatch => (TypeErrorKind::Mismatch, None),
            Reason::Impredicative => (TypeErrorKind::Impredicative, None),
            Reason::Occurs => (TypeErrorKind::Occurs, None),
            Reason::Escape(a) => (TypeErrorKind::Escape, Some(a)),
        };
        let detail = TypeErrorDetail::Unequal {
            found: self.resolve(found)?,
            expected: self.resolve(expected)?,
            clash: (self.resolve(&clash.found)?, self.resolve(&clash.expected)?),
            escapee,
        };
        self.reject(kind, span, detail)
    }

    /// The σ₁ and σ₂ for which σ is `σ₁ → σ₂`. An unknown becomes an arrow of two unknowns.
    pub(super) fn as_arrow(&self, sigma: &Type) -> Result<Option<(Type, Type)>, Limit> {
        Ok(match self.expose(sigma)? {
            Type::Arrow(arrow) => Some((arrow.from.clone(), arrow.to.clone())),
            Type::Unknown(alpha) => {
                let scope = self.scope(alpha);
                let tau1 = self.guess_within(&scope)?;
                let tau2 = self.guess_within(&scope)?;
                self.set_state(alpha, Guess::Solved(Type::arrow(tau1.clone(), tau2.clone())));
                Some((tau1, tau2))
            }
            Type::Var(_) | Type::Con(..) | Type::Forall(_) => None,
        })
    }

    /// Unifies left to right, as far as it can.
    fn first_clash(&self, found: &Type, expected: &Type) -> Result<Option<Box<Clash>>, Limit> {
        let _level = self.supply.descend(1)?;
        let (found, expected) = (self.expose(found)?, self.expose(expected)?);
        let reason = match (&found, &expected) {
            (Type::Unknown(alpha), Type::Unknown(beta)) if alpha == beta => None,
            (Type::Unknown(alpha), sigma) | (sigma, Type::Unknown(alpha)) => {
                self.solve(*alpha, sigma)?
            }
            (Type::Var(a), Type::Var(b)) if a == b => None,
            (Type::Con(t1, _), Type::Con(t2, _)) if t1 == t2 => {
                return self.first_clash_of_parts(&found, &expected);
            }
            (Type::Arrow(_), Type::Arrow(_)) => {
                return self.first_clash_of_parts(&found, &expected);
            }
            (Type::Forall(left), Type::Forall(right)) if left.specificity == right.specificity => {
                // The variable is fresh, so it is in the scope of no unknown.
                let a = Type::Var(self.supply.rename(right.binder)?);
                let left = open(&self.supply, left, &a)?;
                return self.first_clash(&left, &open(&self.supply, right, &a)?);
            }
            _ => Some(Reason::Mismatch),
        };
        Ok(reason.map(|reason| Box::new(Clash { reason, found, expected })))
    }

    fn first_clash_of_parts(
        &self,
        found: &Type,
        expected: &Type,
    ) -> Result<Option<Box<Clash>>, Limit> {
        for (found, expected) in parts(found).zip(parts(expected)) {
            if let Some(clash) = self.first_clash(found, expected)? {
                return Ok(Some(clash));
            }
        }
        Ok(None)
    }

    /// Solves an open unknown with σ, or says why not.
    fn solve(&self, alpha: Unknown, sigma: &Type) -> Result<Option<Reason>, Limit> {
        if !is_monotype(&self.supply, sigma)? {
            return Ok(Some(Reason::Impredicative));
        }
        let inner = self.open_unknowns([sigma])?;
        if inner.contains(&alpha) {
            return Ok(Some(Reason::Occurs));
        }
        let scope = self.scope(alpha);
        if let Some(a) = self.first_outside(&scope, sigma)? {
            return Ok(Some(Reason::Escape(a)));
        }
        for beta in inner.into_iter().filter(|&beta| !self.scope(beta).is(&scope)) {
            let allowed: FxHashSet<TyVar> = scope.iter().copied().collect();
            self.supply.spend(allowed.len())?;
            self.narrow(beta, |a| allowed.contains(a))?;
        }
        self.set_state(alpha, Guess::Solved(sigma.clone()));
        Ok(None)
    }

    /// The first type variable of τ that is not in `scope`.
    fn first_outside(&self, scope: &Scope, tau: &Type) -> Result<Option<TyVar>, Limit> {
        let mut first = None;
        self.each_leaf(tau, &mut |leaf| {
            if let Type::Var(a) = leaf
                && self.supply.search(scope.iter(), |b| (a == b).then_some(()))?.is_none()
            {
                first.get_or_insert(*a);
            }
            Ok(())
        })?;
        Ok(first)
    }
}
