//! Substitution in types and in System F terms.
//!
//! Every binder that it passes is renamed to a fresh variable, so nothing is ever captured.

use std::sync::Arc;

use mplc_syntax::system_f::{Binding, Branch, Descriptor, Pattern, Term};
use mplc_syntax::types::Forall;
use mplc_syntax::{Limit, TyVar, Type, Var};

use crate::supply::Supply;
use crate::types::map_parts;

/// The work of copying a node of a term, or a quantifier.
const COPY_COST: usize = 4;

/// `[σ̄/ā][t̄/x̄]`, all at once. A later pair hides an earlier one for the same variable.
pub(crate) struct Substitution<'s> {
    supply: &'s Supply,
    types: Vec<(TyVar, Type)>,
    terms: Vec<(Var, Term)>,
}

/// `[σ/a] σ′`, for `∀a.σ′`.
pub(crate) fn open(supply: &Supply, forall: &Forall, sigma: &Type) -> Result<Type, Limit> {
    Substitution::of_types(supply, [(forall.binder, sigma.clone())]).in_type(&forall.body)
}

impl<'s> Substitution<'s> {
    pub(crate) fn empty(supply: &'s Supply) -> Self {
        Substitution { supply, types: Vec::new(), terms: Vec::new() }
    }

    pub(crate) fn of_types(
        supply: &'s Supply,
        types: impl IntoIterator<Item = (TyVar, Type)>,
    ) -> Self {
        Substitution { types: types.into_iter().collect(), ..Substitution::empty(supply) }
    }

    pub(crate) fn of_terms(
        supply: &'s Supply,
        terms: impl IntoIterator<Item = (Var, Term)>,
    ) -> Self {
        Substitution { terms: terms.into_iter().collect(), ..Substitution::empty(supply) }
    }

    pub(crate) fn in_type(&mut self, sigma: &Type) -> Result<Type, Limit> {
        match sigma {
            _ if self.types.is_empty() => Ok(sigma.clone()),
            Type::Var(a) => Ok(self.look_up(&self.types, a)?.unwrap_or(sigma).clone()),
            Type::Forall(forall) => self.in_scope(|this| {
                let _level = this.supply.descend(COPY_COST)?;
                let a = this.pass_type_binder(forall.binder)?;
                Ok(Type::forall(forall.specificity, a, this.in_type(&forall.body)?))
            }),
            _ => map_parts(self.supply, sigma, |part| self.in_type(part)),
        }
    }

    pub(crate) fn in_term(&mut self, t: &Term) -> Result<Term, Limit> {
        let _level = self.supply.descend(COPY_COST)?;
        self.in_scope(|this| {
            Ok(match t {
                _ if this.types.is_empty() && this.terms.is_empty() => t.clone(),
                Term::Var(x) => this.look_up(&this.terms, x)?.unwrap_or(t).clone(),
                Term::Con(_) | Term::Primitive(_) | Term::Literal(_) => t.clone(),
                Term::App(t1, t2) => Term::app(this.in_term(t1)?, this.in_term(t2)?),
                Term::Abs(x, sigma, t1) => {
                    Term::abs(this.pass_binder(*x)?, this.in_type(sigma)?, this.in_term(t1)?)
                }
                Term::TyApp(t1, sigma) => Term::ty_app(this.in_term(t1)?, this.in_type(sigma)?),
                Term::TyAbs(a, t1) => Term::ty_abs(this.pass_type_binder(*a)?, this.in_term(t1)?),
                Term::Case(case) => this.in_case(&case.descriptors, &case.branches, 0)?,
                Term::LetRec(bindings, t1) => {
                    Term::LetRec(this.in_bindings(bindings)?, Arc::new(this.in_term(t1)?))
                }
                Term::Unwrap(k, t1) => Term::Unwrap(*k, Arc::new(this.in_term(t1)?)),
                Term::At(span, t1) => Term::At(*span, Arc::new(this.in_term(t1)?)),
            })
        })
    }

    /// In `case π̄ᵢ : ψ̄ → tᵢ`, without its first `skip` columns.
    pub(crate) fn in_case(
        &mut self,
        descriptors: &[Descriptor],
        branches: &[Branch],
        skip: usize,
    ) -> Result<Term, Limit> {
        self.in_matched_case(descriptors, branches.iter().map(|b| (Vec::new(), b)), skip)
    }

    /// The same, where each branch comes with a further substitution of its own.
    pub(crate) fn in_matched_case<'t>(
        &mut self,
        descriptors: &[Descriptor],
        branches: impl IntoIterator<Item = (Vec<(Var, Term)>, &'t Branch)>,
        skip: usize,
    ) -> Result<Term, Limit> {
        self.in_scope(|this| {
            let descriptors = this.in_each(&descriptors[skip..], |this, psi| match psi {
                Descriptor::Term(sigma) => this.in_type(sigma).map(Descriptor::Term),
                Descriptor::Type(a) => this.pass_type_binder(*a).map(Descriptor::Type),
            })?;
            let branches = branches.into_iter().map(|(own, branch)| {
                this.in_scope(|this| {
                    this.terms.extend(own);
                    this.in_branch(branch, skip)
                })
            });
            Ok(Term::case(descriptors, branches.collect::<Result<_, Limit>>()?))
        })
    }

    fn in_branch(&mut self, branch: &Branch, skip: usize) -> Result<Branch, Limit> {
        self.supply.spend(COPY_COST)?;
        let patterns = branch.patterns.get(skip..).unwrap_or_default();
        let patterns = self.in_each(patterns, Self::in_pattern)?;
        let fallthrough = match &branch.fallthrough {
            Some((k, sigma)) => Some((self.pass_binder(*k)?, self.in_type(sigma)?)),
            None => None,
        };
        Ok(Branch { patterns, fallthrough, body: self.in_term(&branch.body)? })
    }

    fn in_pattern(&mut self, pattern: &Pattern) -> Result<Pattern, Limit> {
        let _level = self.supply.descend(COPY_COST)?;
        Ok(match pattern {
            Pattern::Var(x, sigma) => Pattern::Var(self.pass_binder(*x)?, self.in_type(sigma)?),
            Pattern::Type => Pattern::Type,
            Pattern::Con { scrutinee_types, con, fields } => Pattern::Con {
                scrutinee_types: self.in_each(scrutinee_types, Self::in_type)?,
                con: *con,
                fields: self.in_each(fields, Self::in_pattern)?,
            },
            Pattern::Literal { scrutinee_types, literal } => Pattern::Literal {
                scrutinee_types: self.in_each(scrutinee_types, Self::in_type)?,
                literal: *literal,
            },
            Pattern::As(x, sigma, inner) => {
                let inner = self.in_pattern(inner)?;
                Pattern::As(self.pass_binder(*x)?, self.in_type(sigma)?, Box::new(inner))
            }
        })
    }

    fn in_bindings(&mut self, bindings: &[Binding]) -> Result<Arc<[Binding]>, Limit> {
        let variables = self.in_each(bindings, |this, b| this.pass_binder(b.var))?;
        std::iter::zip(variables, bindings)
            .map(|(var, b)| {
                Ok(Binding { var, ty: self.in_type(&b.ty)?, term: self.in_term(&b.term)? })
            })
            .collect()
    }

    fn in_each<T, U>(
        &mut self,
        items: &[T],
        mut apply: impl FnMut(&mut Self, &T) -> Result<U, Limit>,
    ) -> Result<Vec<U>, Limit> {
        self.supply.spend(items.len() * COPY_COST)?;
        let mut results = Vec::with_capacity(items.len());
        for item in items {
            results.push(apply(self, item)?);
        }
        Ok(results)
    }

    fn look_up<'m, K: PartialEq, V>(
        &self,
        pairs: &'m [(K, V)],
        key: &K,
    ) -> Result<Option<&'m V>, Limit> {
        self.supply.spend(1)?;
        self.supply.search(pairs.iter().rev(), |(other, value)| (other == key).then_some(value))
    }

    fn pass_binder(&mut self, x: Var) -> Result<Var, Limit> {
        let fresh = self.supply.rename_var(x)?;
        self.terms.push((x, Term::Var(fresh)));
        Ok(fresh)
    }

    fn pass_type_binder(&mut self, a: TyVar) -> Result<TyVar, Limit> {
        let fresh = self.supply.rename(a)?;
        self.types.push((a, Type::Var(fresh)));
        Ok(fresh)
    }

    /// Forgets, after `work`, the binders that it passed.
    fn in_scope<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let (types, terms) = (self.types.len(), self.terms.len());
        let result = work(self);
        self.types.truncate(types);
        self.terms.truncate(terms);
        result
    }
}
