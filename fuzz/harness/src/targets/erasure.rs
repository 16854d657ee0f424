//! Source and System F without their types. A shallow flavour only adds types, so the two are equal.

use mplc_syntax::Var;
use mplc_syntax::data::Con;
use mplc_syntax::primitive::{Literal, Primitive};
use mplc_syntax::scoped::{self, Arg, Equation, ExprKind, Head, PatternKind};
use mplc_syntax::system_f::{Pattern, Term};

/// A term, or a pattern.
#[derive(Debug, PartialEq)]
pub enum Untyped {
    Var(Var),
    Con(Con),
    Primitive(Primitive),
    Literal(Literal),
    App(Box<[Untyped; 2]>),
    Abs(Var, Box<Untyped>),
    /// Each equation's patterns, then its body.
    Equations(Vec<Vec<Untyped>>),
    As(Var, Box<Untyped>),
}

fn app(function: Untyped, argument: Untyped) -> Untyped {
    Untyped::App(Box::new([function, argument]))
}

/// `None` if it has a form that elaboration spells out: recursion, a pattern binding, a guard that
/// falls through, or a section.
pub fn of_declaration(declaration: &scoped::Decl) -> Option<(Var, Untyped)> {
    let scoped::Decl::Binding(binding) = declaration else { return None };
    Some((binding.var, of_equations(&binding.equations)?))
}

fn of_equations(equations: &[Equation]) -> Option<Untyped> {
    let erase = |equation: &Equation| -> Option<Vec<Untyped>> {
        Some(
            equation
                .patterns
                .iter()
                .filter_map(of_source_pattern)
                .chain([of_expr(&equation.body)?])
                .collect(),
        )
    };
    equations.iter().map(erase).collect::<Option<_>>().map(Untyped::Equations)
}

fn of_expr(expr: &scoped::Expr) -> Option<Untyped> {
    Some(match &expr.node {
        ExprKind::App(head, arguments) => {
            let head = match head {
                Head::Var(var) => Untyped::Var(*var),
                Head::Con(con) => Untyped::Con(*con),
                Head::Primitive(primitive) => Untyped::Primitive(*primitive),
                Head::Literal(literal) => Untyped::Literal(*literal),
                Head::Annotated(annotated) => of_expr(&annotated.expr)?,
                Head::Expr(inner) => of_expr(inner)?,
            };
            arguments.iter().try_fold(head, |function, argument| match argument {
                Arg::Term(term) => Some(app(function, of_expr(term)?)),
                Arg::Type(_) => Some(function),
            })?
        }
        ExprKind::Abs(var, body) => Untyped::Abs(*var, Box::new(of_expr(body)?)),
        ExprKind::AnnotatedAbs(binder, body) => Untyped::Abs(binder.var, Box::new(of_expr(body)?)),
        ExprKind::TyAbs(_, body) => of_expr(body)?,
        ExprKind::Let(declaration, body) => {
            let (var, value) = of_declaration(declaration)?;
            app(Untyped::Abs(var, Box::new(of_expr(body)?)), value)
        }
        ExprKind::Match(alternatives) => of_equations(alternatives)?,
        ExprKind::Case(scrutinee, alternatives) => {
            app(of_equations(alternatives)?, of_expr(scrutinee)?)
        }
        ExprKind::Guard(_) | ExprKind::Section(..) => return None,
    })
}

/// `None` for a type pattern.
fn of_source_pattern(pattern: &scoped::Pattern) -> Option<Untyped> {
    Some(match &pattern.node {
        PatternKind::Var(var) => Untyped::Var(*var),
        PatternKind::TyVar(_) => return None,
        PatternKind::Con { con, fields, .. } => {
            fields.iter().filter_map(of_source_pattern).fold(Untyped::Con(*con), app)
        }
        PatternKind::Literal(literal) => Untyped::Literal(*literal),
        PatternKind::As(var, inner) => Untyped::As(*var, Box::new(of_source_pattern(inner)?)),
        PatternKind::Annotated(inner, _) => of_source_pattern(inner)?,
    })
}

/// `None` if it has a form that no kernel program elaborates to.
pub fn of_term(term: &Term) -> Option<Untyped> {
    Some(match term {
        Term::Var(var) => Untyped::Var(*var),
        Term::Con(con) => Untyped::Con(*con),
        Term::Primitive(primitive) => Untyped::Primitive(*primitive),
        Term::Literal(literal) => Untyped::Literal(*literal),
        Term::App(function, argument) => app(of_term(function)?, of_term(argument)?),
        Term::Abs(var, _, body) => Untyped::Abs(*var, Box::new(of_term(body)?)),
        Term::TyApp(inner, _) | Term::TyAbs(_, inner) | Term::At(_, inner) => of_term(inner)?,
        Term::Case(case) => {
            let equations = case.branches.iter().map(|branch| {
                Some(
                    branch
                        .patterns
                        .iter()
                        .filter_map(of_core_pattern)
                        .chain([of_term(&branch.body)?])
                        .collect(),
                )
            });
            Untyped::Equations(equations.collect::<Option<_>>()?)
        }
        Term::LetRec(..) | Term::Unwrap(..) => return None,
    })
}

fn of_core_pattern(pattern: &Pattern) -> Option<Untyped> {
    Some(match pattern {
        Pattern::Var(var, _) => Untyped::Var(*var),
        Pattern::Type => return None,
        Pattern::Con { con, fields, .. } => {
            fields.iter().filter_map(of_core_pattern).fold(Untyped::Con(*con), app)
        }
        Pattern::Literal { literal, .. } => Untyped::Literal(*literal),
        Pattern::As(var, _, inner) => Untyped::As(*var, Box::new(of_core_pattern(inner)?)),
    })
}
