//! Lowers System F terms and wrappers.

use std::sync::Arc;

use mplc_syntax::Var;
use mplc_syntax::system_f::{Binding, Case, Descriptor, Pattern, Term};

use super::{Key, Lowering, address, phrase};
use crate::derivation::{CoreArg, Wrapper};
use crate::validate::tree::Id;
use crate::validate::{Reason, Stop};

impl<'d> Lowering<'d> {
    pub fn term(&mut self, term: &'d Term) -> Result<Id, Stop> {
        Ok(match term {
            Term::Var(x) => phrase!(self, Var, self.var(*x)),
            Term::Con(con) => phrase!(self, Con, self.con(*con)),
            Term::Primitive(primitive) => self.primitive(*primitive),
            Term::Literal(literal) => phrase!(self, Literal, self.literal(*literal)),
            Term::App(function, argument) => {
                phrase!(self, App, self.shared(function)?, self.shared(argument)?)
            }
            Term::Abs(x, ty, body) => {
                phrase!(self, Abs, self.var(*x), self.ty(ty)?, self.shared(body)?)
            }
            Term::TyApp(function, ty) => phrase!(self, TyApp, self.shared(function)?, self.ty(ty)?),
            Term::TyAbs(a, body) => phrase!(self, TyAbs, self.ty_var(*a), self.shared(body)?),
            Term::Case(case) => {
                self.memoised(Key::Case(address(&**case)), |this| this.case(case))?
            }
            Term::LetRec(bindings, body) => {
                let lower = |this: &mut Self| this.each(&**bindings, Self::core_binding);
                let bindings = self.memoised(Key::Bindings(address(&**bindings)), lower)?;
                phrase!(self, LetRec, bindings, self.shared(body)?)
            }
            Term::Unwrap(con, inner) => phrase!(self, Unwrap, self.con(*con), self.shared(inner)?),
            Term::At(_, inner) => self.shared(inner)?,
        })
    }

    fn shared(&mut self, term: &'d Arc<Term>) -> Result<Id, Stop> {
        self.memoised(Key::Term(address(&**term)), |this| this.term(term))
    }

    fn case(&mut self, case: &'d Case) -> Result<Id, Stop> {
        let branches = self.each(&case.branches, |this, branch| {
            let patterns = this.core_patterns(&branch.patterns, &case.descriptors)?;
            let fallthrough = this.each(&branch.fallthrough, |this, (k, ty)| {
                Ok(phrase!(this, TermEntry, this.var(*k), this.ty(ty)?))
            })?;
            Ok(phrase!(this, Branch, patterns, fallthrough, this.term(&branch.body)?))
        })?;
        Ok(phrase!(self, Case, self.each(&case.descriptors, Self::descriptor)?, branches))
    }

    pub fn core_binding(&mut self, binding: &'d Binding) -> Result<Id, Stop> {
        let x = self.var(binding.var);
        Ok(phrase!(self, Binding, x, self.ty(&binding.ty)?, self.term(&binding.term)?))
    }

    pub fn descriptor(&mut self, descriptor: &'d Descriptor) -> Result<Id, Stop> {
        Ok(match descriptor {
            Descriptor::Term(ty) => phrase!(self, TermDescriptor, self.ty(ty)?),
            Descriptor::Type(a) => phrase!(self, TypeDescriptor, self.ty_var(*a)),
        })
    }

    /// A type pattern takes its variable from the descriptor at its position.
    pub fn core_patterns(
        &mut self,
        patterns: &'d [Pattern],
        descriptors: &'d [Descriptor],
    ) -> Result<Id, Stop> {
        self.each(patterns.iter().enumerate(), |this, (position, pattern)| {
            match (pattern, descriptors.get(position)) {
                (Pattern::Type, Some(Descriptor::Type(a))) => {
                    Ok(phrase!(this, CoreTypePattern, this.ty_var(*a)))
                }
                _ => this.core_pattern(pattern),
            }
        })
    }

    fn core_pattern(&mut self, pattern: &'d Pattern) -> Result<Id, Stop> {
        Ok(match pattern {
            Pattern::Var(x, ty) => phrase!(self, CoreVarPattern, self.var(*x), self.ty(ty)?),
            Pattern::Type => return Err(Reason::Shape.into()),
            Pattern::Con { scrutinee_types, con, fields } => {
                let (con, fields) = (self.con(*con), self.each(fields, Self::core_pattern)?);
                phrase!(self, CoreConPattern, con, fields, self.each(scrutinee_types, Self::ty)?)
            }
            Pattern::Literal { scrutinee_types, literal } => {
                let types = self.each(scrutinee_types, Self::ty)?;
                phrase!(self, CoreLiteralPattern, self.literal(*literal), types)
            }
            Pattern::As(x, ty, inner) => {
                phrase!(self, CoreAsPattern, self.var(*x), self.ty(ty)?, self.core_pattern(inner)?)
            }
        })
    }

    pub fn core_argument(&mut self, argument: &'d CoreArg) -> Result<Id, Stop> {
        Ok(match argument {
            CoreArg::Term(term) => phrase!(self, TermArg, self.term(term)?),
            CoreArg::Type(ty) => phrase!(self, TypeArg, self.ty(ty)?),
        })
    }

    pub fn wrapper(&mut self, wrapper: &'d Wrapper) -> Result<Id, Stop> {
        let inner = |this: &mut Self, inner: &'d Arc<Wrapper>| {
            this.memoised(Key::Wrapper(address(&**inner)), |this| this.wrapper(inner))
        };
        Ok(match wrapper {
            Wrapper::Hole => phrase!(self, Hole),
            Wrapper::TyApp(ty, rest) => {
                phrase!(self, TyAppWrapper, inner(self, rest)?, self.ty(ty)?)
            }
            Wrapper::TyAbs(a, rest) => {
                phrase!(self, TyAbsWrapper, self.ty_var(*a), inner(self, rest)?)
            }
            Wrapper::Eta(_, ty, rest) => {
                phrase!(self, EtaWrapper, self.ty(ty)?, inner(self, rest)?)
            }
        })
    }

    /// θ, or failure.
    pub fn outcome(&mut self, bound: Option<&'d [(Var, Term)]>) -> Result<Id, Stop> {
        let Some(bound) = bound else { return Ok(phrase!(self, Fail)) };
        self.each(bound, |this, (x, term)| Ok(phrase!(this, Bound, this.var(*x), this.term(term)?)))
    }
}
