//! Lowers source syntax.

use mplc_syntax::Type;
use mplc_syntax::scoped::{
    Arg, Binding, Decl, Equation, Expr, ExprKind, Head, Pattern, PatternKind, Signature,
};

use super::{Key, Lowering, address, phrase};
use crate::derivation::{Arguments, Declaration};
use crate::ott::Op;
use crate::validate::tree::Id;
use crate::validate::{Reason, Stop};

impl<'d> Lowering<'d> {
    pub fn expr(&mut self, expr: &'d Expr) -> Result<Id, Stop> {
        self.memoised(Key::Expr(address(expr)), |this| this.expr_kind(&expr.node))
    }

    fn expr_kind(&mut self, expr: &'d ExprKind) -> Result<Id, Stop> {
        Ok(match expr {
            ExprKind::App(head, arguments) => {
                phrase!(self, Application, self.head(head)?, self.each(arguments, Self::argument)?)
            }
            ExprKind::Abs(x, body) => phrase!(self, Lambda, self.var(*x), self.expr(body)?),
            ExprKind::TyAbs(a, body) => {
                phrase!(self, TypeLambda, self.written_binder(*a)?, self.expr(body)?)
            }
            ExprKind::Let(decl, body) => {
                let (op, decl) = match &**decl {
                    Decl::Binding(binding) => (Op::Let, self.binding(binding)?),
                    Decl::Projection(projection) => {
                        (Op::Let, self.declaration(Declaration::Projection(projection))?)
                    }
                    Decl::Recursive(groups) => {
                        let groups = groups.iter().map(Declaration::from);
                        (Op::LetRecursive, self.each(groups, Self::declaration)?)
                    }
                    Decl::Broken(..) => return Err(Reason::Unfinished.into()),
                };
                let body = self.expr(body)?;
                self.make(op, &[decl, body])
            }
            ExprKind::AnnotatedAbs(binder, body) => {
                let ty = self.written(&binder.annotation)?;
                phrase!(self, AnnotatedLambda, self.var(binder.var), ty, self.expr(body)?)
            }
            ExprKind::Match(alternatives) => {
                phrase!(self, LambdaCase, self.each(alternatives, Self::alternative)?)
            }
            ExprKind::Case(scrutinee, alternatives) => {
                let alternatives = self.each(alternatives, Self::alternative)?;
                phrase!(self, CaseOf, self.expr(scrutinee)?, alternatives)
            }
            ExprKind::Guard(it) => {
                let (pattern, scrutinee) = (self.pattern(&it.pattern)?, self.expr(&it.scrutinee)?);
                phrase!(
                    self,
                    Guard,
                    pattern,
                    scrutinee,
                    self.expr(&it.body)?,
                    self.var(it.otherwise)
                )
            }
            ExprKind::Section(head, operand) => {
                phrase!(self, Section, self.head(head)?, self.expr(operand)?)
            }
        })
    }

    pub fn head(&mut self, head: &'d Head) -> Result<Id, Stop> {
        Ok(match head {
            Head::Var(x) => phrase!(self, VarHead, self.var(*x)),
            Head::Con(con) => phrase!(self, ConHead, self.con(*con)),
            Head::Annotated(it) => {
                let (expr, ty) = (self.expr(&it.expr)?, self.signature(&it.signature.ty)?);
                match self.scoped_variables(&it.signature)? {
                    None => phrase!(self, AnnotatedHead, expr, ty),
                    Some(variables) => phrase!(self, ScopedHead, expr, ty, variables),
                }
            }
            Head::Expr(expr) => phrase!(self, ExprHead, self.expr(expr)?),
            Head::Primitive(primitive) => self.primitive(*primitive),
            Head::Literal(literal) => phrase!(self, Literal, self.literal(*literal)),
        })
    }

    fn scoped_variables(&mut self, signature: &'d Signature) -> Result<Option<Id>, Stop> {
        let mut binders = Vec::new();
        let mut ty = &signature.ty;
        while let Type::Forall(forall) = ty
            && binders.len() < signature.scoped as usize
        {
            binders.push(forall.binder);
            ty = &forall.body;
        }
        (!binders.is_empty()).then(|| self.each(binders, Self::written_binder)).transpose()
    }

    pub fn arguments(&mut self, arguments: Arguments<'d>) -> Result<Id, Stop> {
        match arguments {
            Arguments::Spine(spine) => self.each(spine, Self::argument),
            Arguments::Operand(operand) => {
                self.each([operand], |this, expr| Ok(phrase!(this, TermArg, this.expr(expr)?)))
            }
        }
    }

    fn argument(&mut self, argument: &'d Arg) -> Result<Id, Stop> {
        Ok(match argument {
            Arg::Term(expr) => phrase!(self, TermArg, self.expr(expr)?),
            Arg::Type(ty) if ty.guessed.is_empty() => phrase!(self, TypeArg, self.written(ty)?),
            Arg::Type(ty) => phrase!(self, WildcardArg, self.written(ty)?),
        })
    }

    pub fn declaration(&mut self, decl: Declaration<'d>) -> Result<Id, Stop> {
        Ok(match decl {
            Declaration::Binding(binding) => self.binding(binding)?,
            Declaration::Projection(it) => {
                let (x, y) = (self.var(it.var), self.var(it.selected));
                phrase!(self, Projection, x, y, self.pattern(&it.pattern)?, self.expr(&it.source)?)
            }
            Declaration::Mutual(bindings) => {
                phrase!(self, Mutual, self.each(bindings, Self::binding)?)
            }
            Declaration::Recursive(groups) => {
                let groups = groups.iter().map(Declaration::from);
                phrase!(self, Recursive, self.each(groups, Self::declaration)?)
            }
        })
    }

    pub fn binding(&mut self, binding: &'d Binding) -> Result<Id, Stop> {
        let x = self.var(binding.var);
        let equations = self.each(&binding.equations, |this, equation| {
            let patterns = this.patterns(&equation.patterns)?;
            let fallthrough = this.fallthrough(equation)?;
            Ok(phrase!(this, Equation, x, patterns, fallthrough, this.expr(&equation.body)?))
        })?;
        let Some(signature) = &binding.signature else {
            return Ok(phrase!(self, Unsigned, equations));
        };
        let ty = self.signature(&signature.ty)?;
        Ok(match self.scoped_variables(signature)? {
            None => phrase!(self, Signed, x, ty, equations),
            Some(variables) => phrase!(self, Scoped, x, ty, variables, equations),
        })
    }

    fn alternative(&mut self, alternative: &'d Equation) -> Result<Id, Stop> {
        let [pattern] = &*alternative.patterns else { return Err(Reason::Shape.into()) };
        let (pattern, fallthrough) = (self.pattern(pattern)?, self.fallthrough(alternative)?);
        Ok(phrase!(self, Alternative, pattern, fallthrough, self.expr(&alternative.body)?))
    }

    fn fallthrough(&mut self, equation: &Equation) -> Result<Id, Stop> {
        self.each(equation.fallthrough, |this, k| Ok(this.var(k)))
    }

    pub fn patterns(&mut self, patterns: &'d [Pattern]) -> Result<Id, Stop> {
        self.each(patterns, Self::pattern)
    }

    fn pattern(&mut self, pattern: &'d Pattern) -> Result<Id, Stop> {
        Ok(match &pattern.node {
            PatternKind::Var(x) => phrase!(self, VarPattern, self.var(*x)),
            PatternKind::TyVar(a) => phrase!(self, TypePattern, self.written_binder(*a)?),
            PatternKind::Con { con, type_arguments, fields } => {
                let types = self.each(type_arguments, Self::written)?;
                phrase!(self, ConPattern, self.con(*con), types, self.patterns(fields)?)
            }
            PatternKind::Literal(literal) => phrase!(self, LiteralPattern, self.literal(*literal)),
            PatternKind::As(x, inner) => {
                phrase!(self, AsPattern, self.var(*x), self.pattern(inner)?)
            }
            PatternKind::Annotated(inner, ty) => {
                phrase!(self, AnnotatedPattern, self.pattern(inner)?, self.written(ty)?)
            }
        })
    }
}
