//! Signatures: implicit quantification, and the variables that scope over a body.
//!
//! Whether a body mentions its signature's variables is known only once it is resolved. So a leading
//! `@b` is first an ordinary binder; if it turns out to rename a scoped variable it is removed, and
//! a last pass over the top-level definition replaces its uses.

use rustc_hash::FxHashMap;

use super::Resolver;
use super::build::placeholder;
use super::measured::{Measured, substitute};
use super::types::{Position, TypeVariable};
use crate::scoped::visit_mut::VisitMut;
use crate::scoped::{Annotated, Decl, Equation, Expr, ExprKind, Head, PatternKind, Signature};
use crate::surface::{self, TypeKind};
use crate::types::{Forall, Specificity};
use crate::{Span, Spanned, TyVar, Type};

/// The quantifiers at the top of a type, outermost first.
fn quantifiers(ty: &Type) -> impl Iterator<Item = &Forall> {
    fn top(ty: &Type) -> Option<&Forall> {
        if let Type::Forall(forall) = ty { Some(forall) } else { None }
    }
    std::iter::successors(top(ty), |forall| top(&forall.body))
}

/// The scoped variables that `@` binders can name, in order.
fn nameable(signature: &Signature) -> impl Iterator<Item = TyVar> {
    quantifiers(&signature.ty)
        .take(signature.scoped as usize)
        .filter(|forall| forall.specificity == Specificity::Specified)
        .map(|forall| forall.binder)
}

impl Resolver {
    /// So far, none of its variables is scoped.
    pub(super) fn signature(&mut self, written: &surface::Type) -> Box<Signature> {
        let position = match &written.node {
            TypeKind::Forall(binders, _) => {
                let last = binders.last().map_or(written.span, |(_, name)| name.span);
                Position::ClosedSignature(written.span.to(last))
            }
            _ => Position::OpenSignature,
        };
        let (body, implicit) = self.whole_type(written, position);
        let ty = (implicit.into_iter())
            .rfold(body, |body, binder| Type::forall(Specificity::Specified, binder, body));
        Box::new(Signature { ty, scoped: 0, span: written.span })
    }

    /// Resolves a body in the scope of the signature's written outer `forall`, and sets
    /// [`Signature::scoped`].
    pub(super) fn under_signature<T>(
        &mut self,
        written: &surface::Type,
        signature: &mut Signature,
        body: impl FnOnce(&mut Resolver) -> T,
    ) -> T {
        let mark = self.type_variables.mark();
        if let TypeKind::Forall(binders, _) = &written.node {
            for (&(_, name), forall) in binders.iter().zip(quantifiers(&signature.ty)) {
                let variable = TypeVariable { var: forall.binder, is_mentioned: false };
                self.type_variables.bind(name, variable);
            }
        }
        self.enclosing_signatures.push(Spanned::new(signature.span, signature.ty.clone()));
        let resolved = body(self);
        self.enclosing_signatures.pop();
        if self.type_variables.since(mark).any(|variable| variable.is_mentioned) {
            signature.scoped = self.type_variables.since(mark).len() as u32;
        }
        self.type_variables.unbind_since(mark);
        resolved
    }

    /// `e :: σ`.
    pub(super) fn annotated(&mut self, expr: surface::Expr, written: &surface::Type) -> Head {
        let mut signature = self.signature(written);
        let mut expr = self.under_signature(written, &mut signature, |it| it.expr(expr));
        self.remove_renaming_lambdas(nameable(&signature), &mut expr);
        Head::Annotated(Box::new(Annotated { expr, signature: *signature }))
    }

    pub(super) fn remove_renaming_patterns(
        &mut self,
        signature: &Signature,
        equation: &mut Equation,
    ) {
        let mut scoped = nameable(signature);
        let mut removed = 0;
        while let Some(Spanned { node: PatternKind::TyVar(alias), .. }) =
            equation.patterns.get(removed)
            && let Some(original) = scoped.next()
        {
            self.aliases.insert(*alias, original);
            removed += 1;
        }
        if removed > 0 {
            equation.patterns =
                std::mem::take(&mut equation.patterns).into_iter().skip(removed).collect();
        }
        if equation.patterns.is_empty() {
            self.remove_renaming_lambdas(scoped, &mut equation.body);
        }
    }

    fn remove_renaming_lambdas(
        &mut self,
        scoped: impl Iterator<Item = TyVar>,
        mut expr: &mut Expr,
    ) {
        for original in scoped {
            expr = under_lets(expr);
            let ExprKind::TyAbs(alias, body) = &mut expr.node else { return };
            self.aliases.insert(*alias, original);
            *expr = std::mem::replace(body, placeholder(Span::NOWHERE));
        }
    }
}

fn under_lets(mut expr: &mut Expr) -> &mut Expr {
    while matches!(expr.node, ExprKind::Let(..)) {
        let ExprKind::Let(_, body) = &mut expr.node else { unreachable!("it was just matched") };
        expr = body;
    }
    expr
}

pub(super) fn replace_aliases(declarations: &mut [Decl], aliases: &mut FxHashMap<TyVar, TyVar>) {
    if !aliases.is_empty() {
        let mut aliases = Aliases(std::mem::take(aliases));
        declarations.iter_mut().for_each(|declaration| aliases.visit_decl(declaration));
    }
}

/// The walk that replaces each alias by the variable that it names.
struct Aliases(FxHashMap<TyVar, TyVar>);

impl VisitMut for Aliases {
    fn visit_type(&mut self, ty: &mut Type) {
        *ty = substitute(ty, &|var| self.0.get(&var).copied().map(Measured::var)).ty;
    }
}
