//! Whether a program keeps to the paper's grammar, of which alone the properties speak.

use mplc_syntax::scoped::visit::{self, Visit};
use mplc_syntax::scoped::{Decl, Expr, ExprKind, Head, Pattern, PatternKind, Program};

/// Annotated binders, `@_` and literals are allowed; recursion, branching, and type variables that a
/// signature or a pattern's annotation brings into scope are not.
pub fn is_kernel(program: &Program) -> bool {
    let mut check = IsKernel(true);
    program.declarations.iter().for_each(|decl| check.visit_decl(decl));
    check.0
}

struct IsKernel(bool);

impl Visit<'_> for IsKernel {
    fn visit_decl(&mut self, decl: &Decl) {
        self.0 &= matches!(decl, Decl::Binding(it) if it.signature.iter().all(|it| it.scoped == 0));
        visit::walk_decl(self, decl);
    }

    fn visit_expr(&mut self, expr: &Expr) {
        self.0 &= match &expr.node {
            ExprKind::App(Head::Annotated(it), _) => it.signature.scoped == 0,
            ExprKind::App(..) | ExprKind::Abs(..) | ExprKind::TyAbs(..) | ExprKind::Let(..) => true,
            ExprKind::AnnotatedAbs(binder, _) => binder.annotation.guessed.is_empty(),
            _ => false,
        };
        visit::walk_expr(self, expr);
    }

    fn visit_pattern(&mut self, pattern: &Pattern) {
        use PatternKind::{Annotated, Con, Literal, TyVar, Var};
        self.0 &= match &pattern.node {
            Var(_) | TyVar(_) | Literal(_) | Con { .. } => true,
            Annotated(inner, ty) => ty.guessed.is_empty() && matches!(inner.node, Var(_)),
            _ => false,
        };
        visit::walk_pattern(self, pattern);
    }
}
