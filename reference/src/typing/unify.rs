//! Making two types equal by solving unknowns.

use std::iter::zip;

use mplc_spec::error::{TypeErrorDetail, TypeErrorKind};
use mplc_syntax::types::{Forall, Unknown};
use mplc_syntax::{Limit, Span, TyVar, Type};
use rustc_hash::FxHashSet;

use super::Typer;
use super::failure::{Fault, Judged};
use super::unknowns::{Guess, Scope};
use crate::types::{parts, same_constructor};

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
    /// Makes the types equal, or fails the rule.
    pub(super) fn unify(&self, found: &Type, expected: &Type) -> Judged<()> {
        self.unify_at(None, found, expected)
    }

    /// The same, where the error may belong to a part of the rule's goal.
    pub(super) fn unify_at(&self, part: Option<Span>, found: &Type, expected: &Type) -> Judged<()> {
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
        Err(Fault::Differ(kind, detail, part).into())
    }

    /// The σ₁ and σ₂ for which σ is `σ₁ → σ₂`. An unknown becomes an arrow of two unknowns.
    pub(super) fn as_arrow(&self, sigma: &Type) -> Judged<(Type, Type)> {
        match self.expose(sigma)? {
            Type::Arrow(arrow) => Ok((arrow.from.clone(), arrow.to.clone())),
            Type::Unknown(alpha) => {
                let scope = self.scope(alpha);
                let (tau1, tau2) = (self.guess_within(&scope)?, self.guess_within(&scope)?);
                self.set_state(alpha, Guess::Solved(Type::arrow(tau1.clone(), tau2.clone())));
                Ok((tau1, tau2))
            }
            Type::Var(_) | Type::Con(..) | Type::Forall(_) => Err(Fault::NoArrow.into()),
        }
    }

    /// σ as `∀a.σ′`. No unknown stands for such a type.
    pub(super) fn as_forall<'t>(&self, sigma: &'t Type) -> Judged<&'t Forall> {
        if let Type::Forall(forall) = sigma { Ok(forall) } else { Err(Fault::NoForall.into()) }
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
            _ if same_constructor(&found, &expected) => {
                let mut clashes =
                    zip(parts(&found), parts(&expected)).map(|(l, r)| self.first_clash(l, r));
                return clashes.find_map(Result::transpose).transpose();
            }
            (Type::Forall(left), Type::Forall(right)) if left.specificity == right.specificity => {
                // The variable is fresh, so it is in the scope of no unknown.
                let (a, right) = self.open_fresh(right)?;
                return self.first_clash(&self.open(left, &Type::Var(a))?, &right);
            }
            _ => Some(Reason::Mismatch),
        };
        Ok(reason.map(|reason| Box::new(Clash { reason, found, expected })))
    }

    /// Solves an open unknown with σ, or says why not.
    fn solve(&self, alpha: Unknown, sigma: &Type) -> Result<Option<Reason>, Limit> {
        if !self.is_monotype(sigma)? {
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
            let allowed: FxHashSet<_> = scope.iter().copied().collect();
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
