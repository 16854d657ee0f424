//! Synthesising and checking expressions (Figure 2).

use mplc_spec::Rule;
use mplc_spec::error::TypeErrorKind;
use mplc_spec::flavour::Depth;
use mplc_syntax::scoped::{AnnotatedBinder, Decl, Expr, ExprKind};
use mplc_syntax::types::Specificity;
use mplc_syntax::{Span, TyVar, Var};

use super::draft::{Definition, Term, TermId};
use super::errors::{Blame, Judged, Stop};
use super::{Checker, Typed};
use crate::types::{Cursor, Descriptor, Ty, Tys};

impl Checker<'_> {
    /// `Γ ⊢ e ⇒ η`.
    pub(super) fn infer(&mut self, expr: &Expr) -> Judged<Typed> {
        match &expr.node {
            ExprKind::App(head, arguments) => self.application(expr.span, head, arguments),
            ExprKind::Section(head, operand) => self.section(expr.span, head, operand),
            ExprKind::Abs(var, body) => {
                let parameter = self.unknown();
                self.infer_abstraction(*var, parameter, body)
            }
            ExprKind::AnnotatedAbs(binder, body) => {
                let parameter = self.written(&binder.annotation)?;
                self.infer_abstraction(binder.var, parameter, body)
            }
            ExprKind::TyAbs(variable, body) => self.infer_type_abstraction(*variable, body),
            ExprKind::Let(..) => self.lets(expr, Self::infer),
            ExprKind::Match(alternatives) => {
                self.infer_function(expr.span, alternatives, Rule::ExtInfMatch)
            }
            ExprKind::Case(scrutinee, alternatives) => {
                self.infer_case(expr.span, scrutinee, alternatives)
            }
            ExprKind::Guard(guard) => self.infer_guard(guard),
        }
    }

    /// `Γ ⊢ e ⇐ σ`.
    pub(super) fn check(&mut self, expr: &Expr, expected: Ty) -> Judged<TermId> {
        match &expr.node {
            ExprKind::App(head, arguments) => self.check_inferred(expr.span, expected, |this| {
                this.application(expr.span, head, arguments)
            }),
            ExprKind::Section(head, operand) => self
                .check_inferred(expr.span, expected, |this| this.section(expr.span, head, operand)),
            ExprKind::Abs(var, body) => {
                self.against_arrow(expected, (Rule::TmCheckAbs, expr.span), |this, from, to| {
                    this.check_abstraction(*var, from, body, to)
                })
            }
            ExprKind::AnnotatedAbs(binder, body) => {
                let AnnotatedBinder { span, var, ref annotation } = **binder;
                self.against_arrow(expected, (Rule::ExtCheckAbsAnn, expr.span), |this, from, to| {
                    let written = this.written(annotation)?;
                    this.unify(written, from, (Rule::ExtCheckAbsAnn, span))?;
                    this.check_abstraction(var, written, body, to)
                })
            }
            ExprKind::TyAbs(variable, body) => {
                self.check_type_abstraction(expr.span, *variable, body, expected)
            }
            ExprKind::Let(..) => {
                let body = |this: &mut Self, body: &Expr| {
                    Ok(Typed { ty: expected, term: this.check(body, expected)? })
                };
                Ok(self.lets(expr, body)?.term)
            }
            ExprKind::Match(alternatives) => {
                self.against_arrow(expected, (Rule::ExtCheckMatch, expr.span), |this, from, to| {
                    this.check_alternatives(expr.span, alternatives, from, to)
                })
            }
            ExprKind::Case(scrutinee, alternatives) => {
                self.check_case(expr.span, scrutinee, alternatives, expected)
            }
            ExprKind::Guard(guard) => self.check_guard(expr.span, guard, expected),
        }
    }

    /// Tm-CheckInf.
    fn check_inferred(
        &mut self,
        span: Span,
        expected: Ty,
        infer: impl FnOnce(&mut Self) -> Judged<Typed>,
    ) -> Judged<TermId> {
        self.skolemised(expected, self.flavour.depth, |this, rho| {
            let found = infer(this)?;
            let found = this.instantiate_if_lazy(found)?;
            this.unify(found.ty, rho, (Rule::TmCheckInf, span))?;
            Ok(found.term)
        })
    }

    pub(super) fn abstraction(&mut self, var: Var, parameter: Ty, body: Typed) -> Typed {
        let term = self.draft.term(|| Term::Abs(var, parameter, body.term));
        Typed { ty: self.types.arrow(parameter, body.ty), term }
    }

    fn infer_abstraction(&mut self, var: Var, parameter: Ty, body: &Expr) -> Judged<Typed> {
        self.assume(var, parameter);
        let body = self.infer(body)?;
        Ok(self.abstraction(var, parameter, body))
    }

    fn check_abstraction(&mut self, var: Var, from: Ty, body: &Expr, to: Ty) -> Judged<TermId> {
        self.assume(var, from);
        let body = self.check(body, to)?;
        Ok(self.draft.term(|| Term::Abs(var, from, body)))
    }

    /// The premise `σ skol S σ₁ → σ₂` that every checked λ starts with.
    #[inline(never)]
    fn against_arrow(
        &mut self,
        expected: Ty,
        blame: Blame,
        check: impl FnOnce(&mut Self, Ty, Ty) -> Judged<TermId>,
    ) -> Judged<TermId> {
        self.skolemised(expected, Depth::Shallow, |this, rho| {
            let mut cursor = Cursor::new(rho);
            let Some(from) = cursor.parameter(&mut this.types)? else {
                let start = Cursor::new(expected).checkpoint();
                return this.unexpected_binder(
                    TypeErrorKind::UnexpectedBinder,
                    blame,
                    &cursor,
                    start,
                );
            };
            let to = cursor.rest(&mut this.types)?;
            check(this, from, to)
        })
    }

    /// Tm-InfTyAbs.
    #[inline(never)]
    fn infer_type_abstraction(&mut self, variable: TyVar, body: &Expr) -> Judged<Typed> {
        let quantified = self.scoped(|this| {
            let rigid = this.rigid(variable);
            this.importer.bind(variable, rigid);
            let body = this.infer(body)?;
            let ty = this.types.telescope(&[Descriptor::Type(rigid)], body.ty)?;
            Ok(Typed { ty, term: this.draft.type_abstractions(&[rigid], body.term) })
        })?;
        self.instantiate_if_eager(quantified)
    }

    /// Tm-CheckTyAbs.
    #[inline(never)]
    fn check_type_abstraction(
        &mut self,
        span: Span,
        variable: TyVar,
        body: &Expr,
        expected: Ty,
    ) -> Judged<TermId> {
        self.scoped(|this| {
            let mut cursor = Cursor::new(expected);
            let start = cursor.checkpoint();
            let mut rigids = Tys::new();
            while let Some(specificity) = cursor.quantifier(&mut this.types) {
                let is_named = specificity == Specificity::Specified;
                let like = if is_named { variable } else { cursor.binder(&this.types) };
                let rigid = this.rigid(like);
                cursor.open(&this.types, rigid);
                rigids.push(rigid);
                if is_named {
                    this.importer.bind(variable, rigid);
                    let rest = cursor.rest(&mut this.types)?;
                    let body = this.check(body, rest)?;
                    return Ok(this.draft.type_abstractions(&rigids, body));
                }
            }
            let blame = (Rule::TmCheckTyAbs, span);
            this.unexpected_binder(TypeErrorKind::UnexpectedTypeBinder, blame, &cursor, start)
        })
    }

    /// The `let` rules. A run of `let`s is a loop, so that a long one does not cost fresh stack.
    #[inline(never)]
    fn lets(
        &mut self,
        mut expr: &Expr,
        body: impl FnOnce(&mut Self, &Expr) -> Judged<Typed>,
    ) -> Judged<Typed> {
        enum Local {
            Plain(Definition),
            Recursive(Vec<Definition>),
        }
        let mut locals = Vec::new();
        while let ExprKind::Let(declaration, rest) = &expr.node {
            let local = match &**declaration {
                Decl::Binding(binding) => Local::Plain(self.binding(binding)?),
                Decl::Projection(projection) => Local::Plain(self.projection(projection)?),
                Decl::Recursive(groups) => Local::Recursive(self.recursive(groups)?),
                Decl::Broken(..) => return Err(Stop::Blocked.into()),
            };
            if self.draft.builds_terms() {
                locals.push(local);
            }
            expr = rest;
        }
        let Typed { ty, term } = body(self, expr)?;
        let term = locals.into_iter().rfold(term, |body, local| match local {
            Local::Plain(Definition { var, ty, term }) => {
                let function = self.draft.term(|| Term::Abs(var, ty, body));
                self.draft.term(|| Term::App(function, term))
            }
            Local::Recursive(all) => self.draft.term(|| Term::LetRec(all.into(), body)),
        });
        Ok(Typed { ty, term })
    }
}
