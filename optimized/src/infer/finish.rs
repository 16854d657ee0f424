//! From a draft to System F, once a top-level binding has been typed.

use std::sync::Arc;

use mplc_syntax::data::Con;
use mplc_syntax::system_f::{Binding, Branch, Descriptor, Pattern, Term};
use mplc_syntax::{Limit, Limits, Type};

use super::draft::{self, Definition, Draft, PatternId, TermId};
use crate::types::{self, Exporter, Ty, Types};

pub(super) struct Finisher<'a, 'p> {
    pub(super) draft: &'a Draft,
    pub(super) types: &'a mut Types<'p>,
    pub(super) exporter: &'a mut Exporter,
    pub(super) limits: &'a Limits,
}

impl Finisher<'_, '_> {
    pub(super) fn term(&mut self, id: TermId, depth: usize) -> Result<Term, Limit> {
        if depth > self.limits.nesting {
            return Err(Limit::Nesting);
        }
        let depth = depth + 1;
        Ok(match *self.draft.term_at(id) {
            draft::Term::Var(var) => Term::Var(var),
            draft::Term::Con(con) => Term::Con(con),
            draft::Term::Primitive(primitive) => Term::Primitive(primitive),
            draft::Term::Literal(literal) => Term::Literal(literal),
            draft::Term::App(function, argument) => {
                Term::App(self.subterm(function, depth)?, self.subterm(argument, depth)?)
            }
            draft::Term::Abs(var, ty, body) => {
                Term::Abs(var, self.annotation(ty)?, self.subterm(body, depth)?)
            }
            draft::Term::TyApp(function, ty) => {
                Term::TyApp(self.subterm(function, depth)?, self.annotation(ty)?)
            }
            draft::Term::TyAbs(variable, body) => {
                let binder = self.exporter.bind(self.types, variable);
                let body = self.subterm(body, depth)?;
                self.exporter.unbind(variable);
                Term::TyAbs(binder, body)
            }
            draft::Term::Case(ref descriptors, ref branches) => {
                self.case(descriptors, branches, depth)?
            }
            draft::Term::LetRec(ref definitions, body) => Term::LetRec(
                self.each(definitions, |this, definition| this.binding(definition, depth))?.into(),
                self.subterm(body, depth)?,
            ),
            draft::Term::At(span, term) => Term::At(span, self.subterm(term, depth)?),
            draft::Term::Member(term) => {
                self.exporter.forget_scratch();
                Arc::unwrap_or_clone(self.subterm(term, depth)?)
            }
        })
    }

    /// A node is allocated before its parts, so that later walks read memory in order.
    #[inline(never)]
    fn subterm(&mut self, id: TermId, depth: usize) -> Result<Arc<Term>, Limit> {
        let mut node = Arc::new(Term::Con(Con::Nil));
        *Arc::get_mut(&mut node).expect("the node is new") = self.term(id, depth)?;
        Ok(node)
    }

    #[inline(never)]
    fn case(
        &mut self,
        descriptors: &[types::Descriptor],
        branches: &[draft::Branch],
        depth: usize,
    ) -> Result<Term, Limit> {
        let case = Term::case(
            self.each(descriptors, Self::descriptor)?,
            self.each(branches, |this, branch| this.branch(branch, depth))?,
        );
        for variable in descriptors.iter().filter_map(|descriptor| descriptor.variable()) {
            self.exporter.unbind(variable);
        }
        Ok(case)
    }

    fn binding(&mut self, definition: &Definition, depth: usize) -> Result<Binding, Limit> {
        let Definition { var, ty, term } = *definition;
        Ok(Binding { var, ty: self.ty(ty)?, term: self.term(term, depth)? })
    }

    fn descriptor(&mut self, descriptor: &types::Descriptor) -> Result<Descriptor, Limit> {
        Ok(match *descriptor {
            types::Descriptor::Term(ty) => Descriptor::Term(self.ty(ty)?),
            types::Descriptor::Type(rigid) => {
                Descriptor::Type(self.exporter.bind(self.types, rigid))
            }
        })
    }

    fn branch(&mut self, branch: &draft::Branch, depth: usize) -> Result<Branch, Limit> {
        Ok(Branch {
            patterns: self.each(&branch.patterns, Self::pattern)?,
            fallthrough: match branch.fallthrough {
                Some((var, ty)) => Some((var, self.ty(ty)?)),
                None => None,
            },
            body: self.term(branch.body, depth)?,
        })
    }

    /// A core pattern is no deeper than its source, so it needs no check of depth.
    fn pattern(&mut self, id: &PatternId) -> Result<Pattern, Limit> {
        Ok(match *self.draft.pattern_at(*id) {
            draft::Pattern::Var(var, ty) => Pattern::Var(var, self.ty(ty)?),
            draft::Pattern::Type => Pattern::Type,
            draft::Pattern::Con { ref scrutinee_types, con, ref fields } => Pattern::Con {
                scrutinee_types: self.each(scrutinee_types, |this, &ty| this.ty(ty))?,
                con,
                fields: self.each(fields, Self::pattern)?,
            },
            draft::Pattern::Literal { ref scrutinee_types, literal } => Pattern::Literal {
                scrutinee_types: self.each(scrutinee_types, |this, &ty| this.ty(ty))?,
                literal,
            },
            draft::Pattern::As(var, ty, inner) => {
                Pattern::As(var, self.ty(ty)?, Box::new(self.pattern(&inner)?))
            }
        })
    }

    fn ty(&mut self, ty: Ty) -> Result<Type, Limit> {
        self.exporter.export(self.types, ty)
    }

    fn annotation(&mut self, ty: Ty) -> Result<Arc<Type>, Limit> {
        self.exporter.annotation(self.types, ty)
    }

    /// Unlike `collect` into a `Result`, this allocates exactly once.
    fn each<Drafted, Finished>(
        &mut self,
        items: &[Drafted],
        finish: impl Fn(&mut Self, &Drafted) -> Result<Finished, Limit>,
    ) -> Result<Vec<Finished>, Limit> {
        let mut finished = Vec::with_capacity(items.len());
        for item in items {
            finished.push(finish(self, item)?);
        }
        Ok(finished)
    }
}
