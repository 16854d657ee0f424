//! Whether a program keeps to the paper's grammar, of which alone the properties speak.

use mplc_syntax::scoped::{Arg, Decl, Expr, ExprKind, Head, Pattern, PatternKind, Program};

/// Annotated binders, `@_` and literals are allowed; recursion, branching, and type variables that a
/// signature or a pattern's annotation brings into scope are not.
pub(super) fn is_kernel(program: &Program) -> bool {
    program.declarations.iter().all(decl)
}

fn decl(decl: &Decl) -> bool {
    let Decl::Binding(binding) = decl else { return false };
    binding.signature.as_ref().is_none_or(|signature| signature.scoped == 0)
        && binding
            .equations
            .iter()
            .all(|each| each.patterns.iter().all(pattern) && expr(&each.body))
}

fn expr(this: &Expr) -> bool {
    match &this.node {
        ExprKind::App(head, arguments) => {
            let head_is_kernel = match head {
                Head::Annotated(it) => it.signature.scoped == 0 && expr(&it.expr),
                Head::Expr(inner) => expr(inner),
                Head::Var(_) | Head::Con(_) | Head::Primitive(_) | Head::Literal(_) => true,
            };
            head_is_kernel
                && arguments.iter().all(|each| !matches!(each, Arg::Term(term) if !expr(term)))
        }
        ExprKind::Abs(_, body) | ExprKind::TyAbs(_, body) => expr(body),
        ExprKind::AnnotatedAbs(binder, body) => binder.annotation.guessed.is_empty() && expr(body),
        ExprKind::Let(bound, body) => decl(bound) && expr(body),
        ExprKind::Match(_) | ExprKind::Case(..) | ExprKind::Guard(_) | ExprKind::Section(..) => {
            false
        }
    }
}

fn pattern(this: &Pattern) -> bool {
    match &this.node {
        PatternKind::Var(_) | PatternKind::TyVar(_) | PatternKind::Literal(_) => true,
        PatternKind::Con { fields, .. } => fields.iter().all(pattern),
        PatternKind::Annotated(inner, annotation) => {
            annotation.guessed.is_empty() && matches!(inner.node, PatternKind::Var(_))
        }
        PatternKind::As(..) => false,
    }
}
