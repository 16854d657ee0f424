//! Replacing what stands for a type by that type: the source's variables, and solved unknowns.

use std::sync::Arc;

use mplc_syntax::system_f::{Binding, Branch, Case, Descriptor, Pattern, Term};
use mplc_syntax::{Limit, Type};

use super::Typer;
use crate::types::map_parts;

/// What becomes of an unknown that has no solution.
#[derive(Clone, Copy)]
pub(super) enum Unsolved {
    Stays,
    BecomesUnit,
}

/// Puts the solutions found so far into types and terms.
pub(super) struct Resolver<'t, 'p>(pub(super) &'t Typer<'p>, pub(super) Unsolved);

impl Typer<'_> {
    /// The type that a written one stands for.
    pub(super) fn read(&self, written: &Type) -> Result<Type, Limit> {
        if let Type::Var(a) = written
            && let Some(sigma) = self.written.borrow().get(a)
        {
            return Ok(sigma.clone());
        }
        map_parts(&self.supply, written, |part| self.read(part))
    }

    /// σ without solved unknowns.
    pub(super) fn resolve(&self, sigma: &Type) -> Result<Type, Limit> {
        Resolver(self, Unsolved::Stays).ty(sigma)
    }
}

impl Resolver<'_, '_> {
    pub(super) fn ty(&self, sigma: &Type) -> Result<Type, Limit> {
        match (self.0.expose(sigma)?, self.1) {
            (Type::Unknown(_), Unsolved::BecomesUnit) => Ok(Type::unit()),
            (sigma, _) => map_parts(&self.0.supply, &sigma, |part| self.ty(part)),
        }
    }

    pub(super) fn binding(&self, binding: &Binding) -> Result<Binding, Limit> {
        Ok(Binding { var: binding.var, ty: self.ty(&binding.ty)?, term: self.term(&binding.term)? })
    }

    pub(super) fn term(&self, t: &Term) -> Result<Term, Limit> {
        let _level = self.0.supply.descend(1)?;
        Ok(match t {
            Term::Var(_) | Term::Con(_) | Term::Primitive(_) | Term::Literal(_) => t.clone(),
            Term::App(t1, t2) => Term::app(self.term(t1)?, self.term(t2)?),
            Term::Abs(x, sigma, t1) => Term::abs(*x, self.ty(sigma)?, self.term(t1)?),
            Term::TyApp(t1, sigma) => Term::ty_app(self.term(t1)?, self.ty(sigma)?),
            Term::TyAbs(a, t1) => Term::ty_abs(*a, self.term(t1)?),
            Term::Case(case) => self.case(case)?,
            Term::LetRec(bindings, t1) => {
                Term::LetRec(self.each(bindings, Self::binding)?.into(), Arc::new(self.term(t1)?))
            }
            Term::Unwrap(k, t1) => Term::Unwrap(*k, Arc::new(self.term(t1)?)),
            Term::At(span, t1) => Term::At(*span, Arc::new(self.term(t1)?)),
        })
    }

    fn case(&self, case: &Case) -> Result<Term, Limit> {
        let descriptors = self.each(&case.descriptors, |this, psi| match psi {
            Descriptor::Term(sigma) => this.ty(sigma).map(Descriptor::Term),
            Descriptor::Type(a) => Ok(Descriptor::Type(*a)),
        })?;
        Ok(Term::case(descriptors, self.each(&case.branches, Self::branch)?))
    }

    fn branch(&self, branch: &Branch) -> Result<Branch, Limit> {
        Ok(Branch {
            patterns: self.each(&branch.patterns, Self::pattern)?,
            fallthrough: match &branch.fallthrough {
                Some((k, sigma)) => Some((*k, self.ty(sigma)?)),
                None => None,
            },
            body: self.term(&branch.body)?,
        })
    }

    fn pattern(&self, pattern: &Pattern) -> Result<Pattern, Limit> {
        let _level = self.0.supply.descend(1)?;
        Ok(match pattern {
            Pattern::Var(x, sigma) => Pattern::Var(*x, self.ty(sigma)?),
            Pattern::Type => Pattern::Type,
            Pattern::Con { scrutinee_types, con, fields } => Pattern::Con {
                scrutinee_types: self.each(scrutinee_types, Self::ty)?,
                con: *con,
                fields: self.each(fields, Self::pattern)?,
            },
            Pattern::Literal { scrutinee_types, literal } => Pattern::Literal {
                scrutinee_types: self.each(scrutinee_types, Self::ty)?,
                literal: *literal,
            },
            Pattern::As(x, sigma, inner) => {
                Pattern::As(*x, self.ty(sigma)?, Box::new(self.pattern(inner)?))
            }
        })
    }

    fn each<T>(
        &self,
        items: &[T],
        resolve: impl Fn(&Self, &T) -> Result<T, Limit>,
    ) -> Result<Vec<T>, Limit> {
        items.iter().map(|item| resolve(self, item)).collect()
    }
}
