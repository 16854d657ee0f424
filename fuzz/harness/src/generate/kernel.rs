//! Whether a program keeps to the paper's calculus.

use mplc_syntax::scoped::visit::{self, Visit};
use mplc_syntax::scoped::{Binding, Decl, Expr, ExprKind, Head, Pattern, PatternKind, Program};

/// Annotated binders, `@_` and literals are allowed. Recursion, branching in expressions, and type
/// variables that a signature or a pattern's annotation brings into scope are not.
pub fn is_kernel(program: &Program) -> bool {
    let mut search = Search { found_extension: false };
    program.declarations.iter().for_each(|decl| search.visit_decl(decl));
    !search.found_extension
}

struct Search {
    found_extension: bool,
}

impl Visit<'_> for Search {
    fn visit_decl(&mut self, decl: &Decl) {
        self.found_extension |= !matches!(decl, Decl::Binding(_));
        visit::walk_decl(self, decl);
    }

    fn visit_binding(&mut self, binding: &Binding) {
        self.found_extension |= binding.signature.as_ref().is_some_and(|it| it.scoped > 0);
        visit::walk_binding(self, binding);
    }

    fn visit_expr(&mut self, expr: &Expr) {
        self.found_extension |= match &expr.node {
            ExprKind::App(Head::Annotated(annotated), _) => annotated.signature.scoped > 0,
            ExprKind::App(..) | ExprKind::Abs(..) | ExprKind::TyAbs(..) | ExprKind::Let(..) => {
                false
            }
            ExprKind::AnnotatedAbs(binder, _) => !binder.annotation.guessed.is_empty(),
            ExprKind::Match(_)
            | ExprKind::Case(..)
            | ExprKind::Guard(_)
            | ExprKind::Section(..) => true,
        };
        visit::walk_expr(self, expr);
    }

    fn visit_pattern(&mut self, pattern: &Pattern) {
        self.found_extension |= match &pattern.node {
            PatternKind::Var(_) | PatternKind::TyVar(_) => false,
            PatternKind::Con { .. } | PatternKind::Literal(_) => false,
            PatternKind::Annotated(inner, annotation) => {
                !(annotation.guessed.is_empty() && matches!(inner.node, PatternKind::Var(_)))
            }
            PatternKind::As(..) => true,
        };
        visit::walk_pattern(self, pattern);
    }
}
