//! Turns scoped syntax back into surface syntax, for the source printer.

use mplc_syntax::data::Con;
use mplc_syntax::print::spelling::{constructor_name, is_operator};
use mplc_syntax::print::{Phrase, print_phrase};
use mplc_syntax::scoped::{
    Arg, Binding, Decl, Equation, Expr, ExprKind, Head, Pattern, PatternKind,
};
use mplc_syntax::surface::{
    self, Alternative, Argument, Body, Chain, DeclKind, ExprKind as E, Operand, OperatorKind,
    PatternKind as P, Rhs,
};
use mplc_syntax::{Name, Spanned, TyVar, Type};

use super::pen::Pen;
use super::types::Origin;
use crate::derivation::{Arguments, Declaration};

impl Pen<'_> {
    pub(super) fn expr(&mut self, expr: &Expr) -> String {
        print_phrase(Phrase::Expr(&self.surface_expr(expr)))
    }

    pub(super) fn head(&mut self, head: &Head) -> String {
        print_phrase(Phrase::Expr(&self.surface_head(head)))
    }

    pub(super) fn pattern(&mut self, pattern: &Pattern) -> String {
        print_phrase(Phrase::Pattern(&self.surface_pattern(pattern)))
    }

    pub(super) fn arguments(&mut self, arguments: Arguments) -> String {
        match arguments {
            Arguments::Spine(spine) => self.list(spine, |pen, argument| {
                print_phrase(Phrase::Argument(&pen.surface_argument(argument)))
            }),
            Arguments::Operand(operand) => self.expr(operand),
        }
    }

    pub(super) fn declaration(&mut self, declaration: Declaration) -> String {
        let decls = self.surface_decls(declaration);
        self.separated("; ", &decls, |_, decl| print_phrase(Phrase::Decl(decl)))
    }

    fn surface_expr(&mut self, expr: &Expr) -> surface::Expr {
        Spanned::nowhere(match &expr.node {
            _ if !self.spend() => E::Tuple([].into()),
            ExprKind::App(head, arguments) => self.application(head, arguments),
            ExprKind::Section(head, right) => {
                let operator = operator(head).unwrap_or_else(|| Name::new(&self.head(head)));
                let operand = Chain { first: self.operand(right), rest: vec![] };
                E::RightSection(infix(operator), operand.into())
            }
            ExprKind::Abs(x, body) => {
                let binder = P::Var(self.variable_name(*x));
                self.lambda(binder, body)
            }
            ExprKind::TyAbs(a, body) => {
                let binder = self.type_binder(*a);
                self.lambda(binder, body)
            }
            ExprKind::AnnotatedAbs(binder, body) => {
                let var = Spanned::nowhere(P::Var(self.variable_name(binder.var)));
                let binder = P::Annotated(var.into(), self.written(&binder.annotation.ty).into());
                self.lambda(binder, body)
            }
            ExprKind::Let(decl, body) => {
                let decls = match &**decl {
                    Decl::Binding(binding) => self.surface_decls(Declaration::Binding(binding)),
                    Decl::Recursive(groups) => self.surface_decls(Declaration::Recursive(groups)),
                    Decl::Projection(it) => self.surface_decls(Declaration::Projection(it)),
                    Decl::Broken(..) => vec![],
                };
                E::Let(decls.into(), self.surface_expr(body).into())
            }
            ExprKind::Match(alternatives) => E::LambdaCase(self.alternatives(alternatives)),
            ExprKind::Case(scrutinee, alternatives) => {
                E::Case(self.surface_expr(scrutinee).into(), self.alternatives(alternatives))
            }
            // The rules write `if π <- e then e′ else k`, whose condition no source file can have.
            ExprKind::Guard(guard) => {
                let test =
                    format!("{} <- {}", self.pattern(&guard.pattern), self.expr(&guard.scrutinee));
                let body = self.surface_expr(&guard.body);
                let [test, otherwise] = [Name::new(&test), self.variable_name(guard.otherwise)]
                    .map(|name| Spanned::nowhere(E::Var(name)));
                E::If([test, body, otherwise].into())
            }
        })
    }

    fn lambda(&mut self, binder: P, body: &Expr) -> E {
        E::Lambda([Spanned::nowhere(binder)].into(), self.surface_expr(body).into())
    }

    fn application(&mut self, head: &Head, arguments: &[Arg]) -> E {
        let terms = arguments.iter().filter_map(|argument| match argument {
            Arg::Term(term) => Some(term),
            Arg::Type(_) => None,
        });
        match (head, arguments, operator(head)) {
            (Head::Expr(inner), [], _) => E::Head(self.surface_expr(inner).into()),
            (_, [], _) => self.surface_head(head).node,
            (Head::Con(Con::Tuple(width)), _, _)
                if [arguments.len(), terms.clone().count()] == [usize::from(*width); 2] =>
            {
                E::Tuple(terms.map(|term| self.surface_expr(term)).collect())
            }
            (_, [Arg::Term(left), Arg::Term(right)], Some(name)) => {
                let (first, right) = (self.operand(left), self.operand(right));
                let rest = match right.expr.node {
                    E::Infix(tail) if is_cons(name) && tail.rest[0].0 == infix(name) => {
                        std::iter::once((infix(name), tail.first)).chain(tail.rest).collect()
                    }
                    _ => vec![(infix(name), right)],
                };
                E::Infix(Chain { first, rest }.into())
            }
            _ => {
                let head = self.surface_head(head);
                E::App(head.into(), arguments.iter().map(|it| self.surface_argument(it)).collect())
            }
        }
    }

    fn operand(&mut self, expr: &Expr) -> Operand {
        Operand { negation: None, expr: self.closed(expr) }
    }

    /// In parentheses if it would reach to the right, even where nothing follows.
    fn closed(&mut self, expr: &Expr) -> surface::Expr {
        let surface = self.surface_expr(expr);
        match expr.node {
            ExprKind::App(..) | ExprKind::Section(..) => surface,
            _ => Spanned::nowhere(E::Tuple([surface].into())),
        }
    }

    fn surface_head(&mut self, head: &Head) -> surface::Expr {
        Spanned::nowhere(match head {
            Head::Var(x) => E::Var(self.variable_name(*x)),
            Head::Con(con) => E::Con(Name::new(constructor_name(*con))),
            Head::Annotated(annotated) => {
                let (expr, ty) =
                    (self.closed(&annotated.expr), self.written(&annotated.signature.ty));
                E::Tuple([Spanned::nowhere(E::Annotated(expr.into(), ty.into()))].into())
            }
            Head::Expr(expr) if matches!(expr.node, ExprKind::App(..)) => {
                E::Head(self.surface_expr(expr).into())
            }
            Head::Expr(expr) => self.closed(expr).node,
            Head::Primitive(primitive) => E::Var(Name::new(primitive.name())),
            Head::Literal(literal) => E::Literal(*literal),
        })
    }

    fn surface_argument(&mut self, argument: &Arg) -> Argument {
        match argument {
            Arg::Term(expr) => Argument::Term(self.surface_expr(expr)),
            Arg::Type(written) => Argument::Type(self.written(&written.ty).into()),
        }
    }

    fn written(&mut self, ty: &Type) -> surface::Type {
        self.surface_type(ty, Origin::Source)
    }

    fn type_binder(&mut self, a: TyVar) -> P {
        P::TypeBinder(Some(Name::new(&print_phrase(Phrase::Type(&self.written(&Type::Var(a)))))))
    }

    fn surface_decls(&mut self, declaration: Declaration) -> Vec<surface::Decl> {
        match declaration {
            Declaration::Binding(binding) => self.binding(binding),
            Declaration::Projection(projection) => {
                let pattern = self.surface_pattern(&projection.pattern);
                let rhs = self.rhs(&projection.source);
                vec![Spanned::nowhere(DeclKind::PatternBinding(pattern.into(), rhs))]
            }
            Declaration::Mutual(bindings) => {
                bindings.iter().flat_map(|it| self.binding(it)).collect()
            }
            Declaration::Recursive(groups) => {
                groups.iter().flat_map(|group| self.surface_decls(group.into())).collect()
            }
        }
    }

    fn binding(&mut self, binding: &Binding) -> Vec<surface::Decl> {
        let name = Spanned::nowhere(self.variable_name(binding.var));
        let signature = binding
            .signature
            .as_ref()
            .map(|it| DeclKind::Signature(vec![name], self.written(&it.ty)));
        let equations = binding.equations.iter().map(|equation| DeclKind::Equation {
            name,
            patterns: self.patterns(&equation.patterns),
            rhs: self.rhs(&equation.body),
        });
        signature.into_iter().chain(equations).map(Spanned::nowhere).collect()
    }

    fn alternatives(&mut self, alternatives: &[Equation]) -> Box<[Alternative]> {
        let alternatives = alternatives.iter().map(|alternative| Alternative {
            pattern: self.surface_pattern(&alternative.patterns[0]),
            rhs: self.rhs(&alternative.body),
        });
        alternatives.collect()
    }

    fn rhs(&mut self, body: &Expr) -> Rhs {
        Rhs { body: Body::Plain(self.surface_expr(body)), wheres: vec![] }
    }

    fn patterns(&mut self, patterns: &[Pattern]) -> Vec<surface::Pattern> {
        patterns.iter().map(|pattern| self.surface_pattern(pattern)).collect()
    }

    fn surface_pattern(&mut self, pattern: &Pattern) -> surface::Pattern {
        Spanned::nowhere(match &pattern.node {
            _ if !self.spend() => P::Wildcard,
            PatternKind::Var(x) => P::Var(self.variable_name(*x)),
            PatternKind::TyVar(a) => self.type_binder(*a),
            PatternKind::Con { con, type_arguments, fields } => {
                let name = Name::new(constructor_name(*con));
                match (con, &**type_arguments, &**fields) {
                    (Con::Tuple(_), [], _) => P::Tuple(self.patterns(fields).into()),
                    (Con::Cons, [], [first, tail]) => {
                        let (first, tail) =
                            (self.surface_pattern(first), self.surface_pattern(tail));
                        let rest = match tail.node {
                            P::Infix(tail) => std::iter::once((infix(name), tail.first))
                                .chain(tail.rest)
                                .collect(),
                            _ => vec![(infix(name), tail)],
                        };
                        P::Infix(Chain { first, rest }.into())
                    }
                    _ => P::Constructor {
                        name: Spanned::nowhere(name),
                        type_arguments: type_arguments
                            .iter()
                            .map(|it| self.written(&it.ty))
                            .collect(),
                        fields: self.patterns(fields).into(),
                    },
                }
            }
            PatternKind::Literal(literal) => P::Literal(*literal),
            PatternKind::As(x, inner) => {
                P::As(Spanned::nowhere(self.variable_name(*x)), self.surface_pattern(inner).into())
            }
            PatternKind::Annotated(inner, written) => {
                let (inner, ty) = (self.surface_pattern(inner), self.written(&written.ty));
                P::Tuple([Spanned::nowhere(P::Annotated(inner.into(), ty.into()))].into())
            }
        })
    }
}

/// The name of a head that stands between its arguments.
fn operator(head: &Head) -> Option<Name> {
    let name = match head {
        Head::Var(x) => x.name?,
        Head::Con(con) => Name::new(constructor_name(*con)),
        _ => return None,
    };
    is_operator(name.as_str()).then_some(name)
}

fn is_cons(name: Name) -> bool {
    name.as_str() == constructor_name(Con::Cons)
}

fn infix(name: Name) -> surface::Operator {
    Spanned::nowhere(OperatorKind::Var(name))
}
