//! Constructors of syntax trees that keep the invariants of [`mplc_syntax::surface`].

use mplc_syntax::primitive::Literal;
use mplc_syntax::surface::{
    Alternative, Argument, Body, Chain, Decl, DeclKind, Expr, ExprKind, Operand, Operator,
    OperatorKind, Pattern, PatternKind, Rhs, Type, TypeKind,
};
use mplc_syntax::{Name, Spanned};

pub fn node<T>(kind: T) -> Spanned<T> {
    Spanned::nowhere(kind)
}

pub fn var(name: Name) -> Expr {
    node(ExprKind::Var(name))
}

pub fn named(spelling: &str) -> Expr {
    var(Name::new(spelling))
}

pub fn undefined() -> Expr {
    named("undefined")
}

pub fn unit() -> Expr {
    node(ExprKind::Tuple(Box::new([])))
}

pub fn int(value: i64) -> Expr {
    node(ExprKind::Literal(Literal::Int(value)))
}

/// Any `Int`. A literal is never negative, and the least one cannot be negated.
pub fn signed(value: i64) -> Expr {
    match value {
        0.. => int(value),
        i64::MIN => infix(signed(value + 1), node(OperatorKind::Var(Name::new("-"))), int(1)),
        _ => {
            let first = Operand { negation: Some(node(())), expr: int(-value) };
            node(ExprKind::Infix(Box::new(Chain { first, rest: Vec::new() })))
        }
    }
}

/// One spine, even if `function` is already an application.
pub fn apply(function: Expr, arguments: impl IntoIterator<Item = Argument>) -> Expr {
    let (head, mut spine) = match function.node {
        ExprKind::App(head, earlier) => (*head, earlier.into_vec()),
        _ => (function, Vec::new()),
    };
    spine.extend(arguments);
    if spine.is_empty() { head } else { node(ExprKind::App(Box::new(head), spine.into())) }
}

pub fn call(function: Expr, terms: impl IntoIterator<Item = Expr>) -> Expr {
    apply(function, terms.into_iter().map(Argument::Term))
}

pub fn type_argument(ty: Type) -> Argument {
    Argument::Type(Box::new(ty))
}

/// `(| e |)`.
pub fn head(expr: Expr) -> Expr {
    node(ExprKind::Head(Box::new(expr)))
}

pub fn annotated(expr: Expr, ty: Type) -> Expr {
    node(ExprKind::Annotated(Box::new(expr), Box::new(ty)))
}

pub fn lambda(binder: Pattern, body: Expr) -> Expr {
    node(ExprKind::Lambda(Box::new([binder]), Box::new(body)))
}

pub fn let_in(declarations: Vec<Decl>, body: Expr) -> Expr {
    node(ExprKind::Let(declarations.into(), Box::new(body)))
}

/// With one alternative.
pub fn case(scrutinee: Expr, pattern: Pattern, body: Expr) -> Expr {
    let alternative = Alternative { pattern, rhs: plain(body) };
    node(ExprKind::Case(Box::new(scrutinee), Box::new([alternative])))
}

pub fn operand(expr: Expr) -> Operand {
    Operand { negation: None, expr }
}

/// The one operand of a section.
pub fn lone_operand(expr: Expr) -> Box<Chain<Operand>> {
    Box::new(Chain { first: operand(expr), rest: Vec::new() })
}

pub fn infix(left: Expr, operator: Operator, right: Expr) -> Expr {
    let rest = vec![(operator, operand(right))];
    node(ExprKind::Infix(Box::new(Chain { first: operand(left), rest })))
}

pub fn plain(body: Expr) -> Rhs {
    Rhs { body: Body::Plain(body), wheres: Vec::new() }
}

pub fn equation(name: Name, patterns: Vec<Pattern>, rhs: Rhs) -> Decl {
    node(DeclKind::Equation { name: node(name), patterns, rhs })
}

pub fn signature(name: Name, ty: Type) -> Decl {
    node(DeclKind::Signature(vec![node(name)], ty))
}

pub fn var_pattern(name: Name) -> Pattern {
    node(PatternKind::Var(name))
}

pub fn annotated_pattern(pattern: Pattern, ty: Type) -> Pattern {
    node(PatternKind::Annotated(Box::new(pattern), Box::new(ty)))
}

pub fn constructor_pattern(name: Name, type_arguments: Vec<Type>, fields: Vec<Pattern>) -> Pattern {
    let (type_arguments, fields) = (type_arguments.into(), fields.into());
    node(PatternKind::Constructor { name: node(name), type_arguments, fields })
}

pub fn unit_type() -> Type {
    node(TypeKind::Tuple(Box::new([])))
}

pub fn arrow_type(from: Type, to: Type) -> Type {
    node(TypeKind::Arrow(Box::new(from), Box::new(to)))
}
