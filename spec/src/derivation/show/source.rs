//! Writes scoped syntax much as its source had it.

use mplc_syntax::data::Con;
use mplc_syntax::print::spelling::is_operator;
use mplc_syntax::scoped::{
    Annotated, Arg, Binding, Decl, Equation, Expr, ExprKind, Head, Pattern, PatternKind,
};
use mplc_syntax::{TyVar, Type};

use super::pen::{Pen, Place};
use super::types::Origin;
use crate::derivation::{Arguments, Declaration};

impl Pen<'_> {
    pub(super) fn expr(&mut self, expr: &Expr) {
        self.expr_at(expr, Place::Free);
    }

    fn expr_at(&mut self, expr: &Expr, place: Place) {
        match &expr.node {
            ExprKind::App(head, arguments) => self.application(head, arguments, place),
            ExprKind::Section(head, operand) => self.between("(", ")", |pen| {
                match operator(head) {
                    Some(name) => pen.put(name),
                    None => pen.between("`", "`", |pen| pen.head(head)),
                }
                pen.put(" ");
                pen.expr_at(operand, Place::Operand);
            }),
            open => self.parenthesised_if(place > Place::Free, |pen| pen.open_expr(open)),
        }
    }

    /// The forms that reach as far to the right as they can.
    fn open_expr(&mut self, expr: &ExprKind) {
        let body = match expr {
            ExprKind::Abs(x, body) => {
                self.between("\\", " -> ", |pen| pen.variable(*x));
                body
            }
            ExprKind::TyAbs(a, body) => {
                self.between("\\ ", " -> ", |pen| pen.type_binder(*a));
                body
            }
            ExprKind::AnnotatedAbs(binder, body) => {
                self.between("\\(", ") -> ", |pen| {
                    pen.variable(binder.var);
                    pen.annotation(&binder.annotation.ty);
                });
                body
            }
            ExprKind::Let(decl, body) => {
                self.between("let ", " in ", |pen| match &**decl {
                    Decl::Binding(binding) => pen.binding(binding),
                    Decl::Recursive(groups) => pen.declaration(Declaration::Recursive(groups)),
                    Decl::Projection(projection) => {
                        pen.declaration(Declaration::Projection(projection))
                    }
                    Decl::Broken(x, _) => pen.variable(*x),
                });
                body
            }
            ExprKind::Match(alternatives) => {
                return self.between("\\case { ", " }", |pen| pen.alternatives(alternatives));
            }
            ExprKind::Case(scrutinee, alternatives) => {
                self.between("case ", " of ", |pen| pen.expr(scrutinee));
                return self.between("{ ", " }", |pen| pen.alternatives(alternatives));
            }
            ExprKind::Guard(guard) => {
                self.between("if ", " <- ", |pen| pen.pattern(&guard.pattern));
                self.expr(&guard.scrutinee);
                self.between(" then ", " else ", |pen| pen.expr(&guard.body));
                return self.variable(guard.otherwise);
            }
            ExprKind::App(..) | ExprKind::Section(..) => return,
        };
        self.expr(body);
    }

    fn application(&mut self, head: &Head, arguments: &[Arg], place: Place) {
        let are_terms = || arguments.iter().all(|argument| matches!(argument, Arg::Term(_)));
        match (head, arguments, operator(head)) {
            _ if self.is_full() => {}
            (Head::Expr(inner), [], _) => self.between("(| ", " |)", |pen| pen.expr(inner)),
            (_, [], _) => self.head(head),
            (Head::Con(Con::Tuple(width)), _, _)
                if usize::from(*width) == arguments.len() && are_terms() =>
            {
                self.between("(", ")", |pen| pen.arguments(Arguments::Spine(arguments)));
            }
            (_, [Arg::Term(left), Arg::Term(right)], Some(name)) => {
                self.parenthesised_if(place > Place::Free, |pen| {
                    pen.expr_at(left, Place::Operand);
                    pen.put(&format!(" {name} "));
                    let is_list =
                        name == ":" && matches!(right.node, ExprKind::App(Head::Con(Con::Cons), _));
                    pen.expr_at(right, if is_list { Place::Free } else { Place::Operand });
                });
            }
            _ => self.parenthesised_if(place == Place::Argument, |pen| {
                pen.head(head);
                pen.spaced(arguments, |pen, argument| pen.argument(argument, Place::Argument));
            }),
        }
    }

    pub(super) fn head(&mut self, head: &Head) {
        match head {
            Head::Var(x) => self.variable(*x),
            Head::Con(con) => self.constructor(*con),
            Head::Annotated(annotated) => self.between("(", ")", |pen| {
                let Annotated { expr, signature } = &**annotated;
                pen.expr_at(expr, Place::Operand);
                pen.annotation(&signature.ty);
            }),
            Head::Expr(expr) if matches!(expr.node, ExprKind::App(..)) => {
                self.between("(| ", " |)", |pen| pen.expr(expr));
            }
            Head::Expr(expr) => self.expr_at(expr, Place::Argument),
            Head::Primitive(primitive) => self.put(primitive.name()),
            Head::Literal(literal) => self.literal(*literal),
        }
    }

    pub(super) fn arguments(&mut self, arguments: Arguments) {
        match arguments {
            Arguments::Spine(spine) => {
                self.list(spine, |pen, argument| pen.argument(argument, Place::Free))
            }
            Arguments::Operand(operand) => self.expr(operand),
        }
    }

    fn argument(&mut self, argument: &Arg, place: Place) {
        match argument {
            Arg::Term(expr) => self.expr_at(expr, place),
            Arg::Type(written) => self.type_argument(&written.ty, Origin::Source),
        }
    }

    fn annotation(&mut self, ty: &Type) {
        self.put(" :: ");
        self.type_at(ty, Origin::Source, Place::Free);
    }

    fn type_binder(&mut self, a: TyVar) {
        self.type_argument(&Type::Var(a), Origin::Source);
    }

    pub(super) fn declaration(&mut self, declaration: Declaration) {
        match declaration {
            Declaration::Binding(binding) => self.binding(binding),
            Declaration::Projection(projection) => {
                self.pattern(&projection.pattern);
                self.put(" = ");
                self.expr(&projection.source);
            }
            Declaration::Mutual(bindings) => self.separated("; ", bindings, Pen::binding),
            Declaration::Recursive(groups) => {
                self.separated("; ", groups.iter().map(Declaration::from), Pen::declaration);
            }
        }
    }

    pub(super) fn binding(&mut self, binding: &Binding) {
        if let Some(signature) = &binding.signature {
            self.variable(binding.var);
            self.annotation(&signature.ty);
            self.put("; ");
        }
        self.separated("; ", &binding.equations, |pen, equation| {
            pen.variable(binding.var);
            pen.spaced(&equation.patterns, |pen, pattern| pen.pattern_at(pattern, Place::Argument));
            pen.between(" = ", "", |pen| pen.expr(&equation.body));
        });
    }

    fn alternatives(&mut self, alternatives: &[Equation]) {
        self.separated("; ", alternatives, |pen, alternative| {
            pen.separated(" ", &alternative.patterns, Pen::pattern);
            pen.between(" -> ", "", |pen| pen.expr(&alternative.body));
        });
    }

    pub(super) fn pattern(&mut self, pattern: &Pattern) {
        self.pattern_at(pattern, Place::Free);
    }

    fn pattern_at(&mut self, pattern: &Pattern, place: Place) {
        match &pattern.node {
            _ if self.is_full() => {}
            PatternKind::Var(x) => self.variable(*x),
            PatternKind::TyVar(a) => self.type_binder(*a),
            PatternKind::Con { con, type_arguments, fields } => {
                match (con, &**type_arguments, &**fields) {
                    (Con::Tuple(_), [], _) => {
                        self.between("(", ")", |pen| pen.separated(", ", fields, Pen::pattern));
                    }
                    (Con::Cons, [], [first, rest]) => {
                        self.parenthesised_if(place > Place::Free, |pen| {
                            pen.pattern_at(first, Place::Operand);
                            pen.between(" : ", "", |pen| pen.pattern(rest));
                        })
                    }
                    (_, [], []) => self.constructor(*con),
                    _ => self.parenthesised_if(place == Place::Argument, |pen| {
                        pen.constructor(*con);
                        pen.spaced(type_arguments, |pen, written| {
                            pen.type_argument(&written.ty, Origin::Source)
                        });
                        pen.spaced(fields, |pen, field| pen.pattern_at(field, Place::Argument));
                    }),
                }
            }
            PatternKind::Literal(literal) => self.literal(*literal),
            PatternKind::As(x, inner) => {
                self.variable(*x);
                self.between("@", "", |pen| pen.pattern_at(inner, Place::Argument));
            }
            PatternKind::Annotated(inner, written) => self.between("(", ")", |pen| {
                pen.pattern(inner);
                pen.annotation(&written.ty);
            }),
        }
    }
}

/// The spelling of a head that stands between its arguments.
fn operator(head: &Head) -> Option<&'static str> {
    let name = match head {
        Head::Var(x) => x.name?.as_str(),
        Head::Con(Con::Declared { name, .. }) => name.as_str(),
        Head::Con(Con::Cons) => ":",
        _ => return None,
    };
    is_operator(name).then_some(name)
}
