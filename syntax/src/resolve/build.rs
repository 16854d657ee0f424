//! The small trees that sugar is made of.

use crate::data::Con;
use crate::primitive::Primitive;
use crate::scoped::{
    Arg, Binding, Equation, Expr, ExprKind, Head, Pattern, PatternKind, Projection, Signature,
};
use crate::{Span, Spanned, Var};

/// A head with no arguments.
pub(super) fn atom(span: Span, head: Head) -> Expr {
    Spanned::new(span, ExprKind::App(head, Box::new([])))
}

/// Stands in for an expression with an error.
pub(super) fn placeholder(span: Span) -> Expr {
    atom(span, Head::Primitive(Primitive::Undefined))
}

pub(super) fn call<const N: usize>(span: Span, head: Head, arguments: [Expr; N]) -> Expr {
    Spanned::new(span, ExprKind::App(head, Box::new(arguments.map(Arg::Term))))
}

/// An application joins the spine of the one that it applies; anything else becomes the head.
pub(super) fn apply(span: Span, function: Expr, arguments: Box<[Arg]>) -> Expr {
    let node = match function.node {
        ExprKind::App(head, earlier) if earlier.is_empty() => ExprKind::App(head, arguments),
        ExprKind::App(head, earlier) => {
            let mut all = earlier.into_vec();
            all.reserve_exact(arguments.len());
            all.extend(arguments);
            ExprKind::App(head, all.into())
        }
        _ => ExprKind::App(Head::Expr(Box::new(function)), arguments),
    };
    Spanned::new(span, node)
}

pub(super) fn construct(span: Span, con: Con, fields: Box<[Pattern]>) -> Pattern {
    Spanned::new(span, PatternKind::Con { con, type_arguments: Box::new([]), fields })
}

/// `True` or `False`.
pub(super) fn truth(span: Span, value: bool) -> Pattern {
    construct(span, Con::bool(value), Box::new([]))
}

impl Equation {
    /// `pattern -> body`.
    pub(super) fn alternative(pattern: Pattern, body: Expr) -> Equation {
        let span = pattern.span.to(body.span);
        Equation { span, patterns: Box::new([pattern]), fallthrough: None, body }
    }
}

/// `var = body`.
pub(super) fn plain_binding(
    var: Var,
    signature: Option<Box<Signature>>,
    span: Span,
    body: Expr,
) -> Binding {
    let equation = Equation { span, patterns: Box::new([]), fallthrough: None, body };
    Binding { var, signature, equations: Box::new([equation]) }
}

/// `case source of pattern -> result`.
pub(super) fn select(source: Expr, pattern: Pattern, result: Head) -> Expr {
    let span = pattern.span;
    let alternative = Equation::alternative(pattern, atom(span, result));
    Spanned::new(span, ExprKind::Case(Box::new(source), Box::new([alternative])))
}

/// The same variable as an ordinary binding, which can have a signature or be recursive.
pub(super) fn by_case(projection: Projection, signature: Option<Box<Signature>>) -> Binding {
    let Projection { var, pattern, selected, source } = projection;
    plain_binding(var, signature, pattern.span, select(source, pattern, Head::Var(selected)))
}
