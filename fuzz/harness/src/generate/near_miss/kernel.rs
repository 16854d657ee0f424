//! The two ways in which an edit to names can leave the kernel: recursion and scoped variables.

use mplc_syntax::scoped::{Arg, Decl, Expr, ExprKind, Head};

pub fn is_kernel(decl: &Decl) -> bool {
    let Decl::Binding(binding) = decl else { return false };
    binding.signature.as_ref().is_none_or(|signature| signature.scoped == 0)
        && binding.equations.iter().all(|equation| is_kernel_expr(&equation.body))
}

fn is_kernel_expr(expr: &Expr) -> bool {
    match &expr.node {
        ExprKind::App(head, arguments) => {
            let is_kernel_head = match head {
                Head::Annotated(it) => it.signature.scoped == 0 && is_kernel_expr(&it.expr),
                Head::Expr(inner) => is_kernel_expr(inner),
                Head::Var(_) | Head::Con(_) | Head::Primitive(_) | Head::Literal(_) => true,
            };
            is_kernel_head
                && arguments.iter().all(|argument| match argument {
                    Arg::Term(term) => is_kernel_expr(term),
                    Arg::Type(_) => true,
                })
        }
        ExprKind::Abs(_, body) | ExprKind::TyAbs(_, body) => is_kernel_expr(body),
        ExprKind::AnnotatedAbs(binder, body) => {
            binder.annotation.guessed.is_empty() && is_kernel_expr(body)
        }
        ExprKind::Let(decl, body) => is_kernel(decl) && is_kernel_expr(body),
        ExprKind::Match(_) | ExprKind::Case(..) | ExprKind::Guard(_) | ExprKind::Section(..) => {
            false
        }
    }
}
