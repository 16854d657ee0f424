//! Replacements for expressions, right-hand sides and patterns.

use mplc_syntax::surface::{
    Alternative, Argument, Body, Chain, Expr, ExprKind, Operator, OperatorKind, Pattern,
    PatternKind, Rhs, Type,
};

use super::bindings::definitions;
use super::parts::{as_expression, subexpressions, substitute, without_first_parameter};
use super::{shorter, without_one};
use crate::build::{self, node};
use crate::walk::Node;

pub fn smaller_expressions(expr: &mut Expr) -> Vec<Expr> {
    let mut smaller = vec![build::unit(), build::undefined()];
    smaller.extend(subexpressions(Node::Expr(expr)).into_iter().skip(1));
    match &expr.node {
        ExprKind::App(head, arguments) => {
            smaller.extend(without_one(arguments).map(|rest| build::apply((**head).clone(), rest)));
            smaller.extend(beta_reduced(head, arguments));
        }
        ExprKind::Lambda(binders, body) => {
            let lambda = |rest: Vec<Pattern>| node(ExprKind::Lambda(rest.into(), body.clone()));
            smaller.extend(shorter(binders).map(lambda));
        }
        ExprKind::Annotated(inner, ty) => {
            if let ExprKind::Lambda(binders, body) = &inner.node
                && let Some(ty) = without_first_parameter(ty)
            {
                smaller.push(build::annotated(
                    node(ExprKind::Lambda(binders[1..].into(), body.clone())),
                    ty,
                ));
            }
        }
        ExprKind::Let(block, body) => {
            for (name, definition, rest) in definitions(block) {
                let mut inlined = build::let_in(rest, (**body).clone());
                substitute(Node::Expr(&mut inlined), name, &definition);
                smaller.push(inlined);
            }
        }
        ExprKind::Case(scrutinee, alternatives) => {
            let case =
                |rest: Vec<Alternative>| node(ExprKind::Case(scrutinee.clone(), rest.into()));
            smaller.extend(shorter(alternatives).map(case));
            smaller
                .extend(as_lambda(alternatives).map(|it| build::call(it, [(**scrutinee).clone()])));
        }
        ExprKind::LambdaCase(alternatives) => {
            smaller
                .extend(shorter(alternatives).map(|rest| node(ExprKind::LambdaCase(rest.into()))));
            smaller.extend(as_lambda(alternatives));
        }
        ExprKind::Tuple(items) if items.len() > 2 => {
            smaller.extend(without_one(items).map(|rest| node(ExprKind::Tuple(rest.into()))));
        }
        ExprKind::List(items) => {
            smaller.extend(shorter(items).map(|rest| node(ExprKind::List(rest.into()))));
        }
        ExprKind::Infix(chain) => {
            let relink =
                |rest| node(ExprKind::Infix(Box::new(Chain { first: chain.first.clone(), rest })));
            smaller.extend(shorter(&chain.rest).map(relink));
            if let [(operator, right)] = &*chain.rest {
                let (left, right) = (chain.first.expr.clone(), right.expr.clone());
                smaller.push(build::call(left.clone(), [right.clone()]));
                smaller.push(build::call(as_function(operator), [left, right]));
            }
        }
        ExprKind::LeftSection(_, operator) | ExprKind::RightSection(operator, _) => {
            smaller.push(as_function(operator));
        }
        _ => {}
    }
    smaller
}

fn as_function(operator: &Operator) -> Expr {
    node(match operator.node {
        OperatorKind::Var(name) => ExprKind::Var(name),
        OperatorKind::Con(name) => ExprKind::Con(name),
    })
}

fn as_lambda(alternatives: &[Alternative]) -> Option<Expr> {
    let [Alternative { pattern, rhs }] = alternatives else { return None };
    Some(build::lambda(pattern.clone(), as_expression(rhs)?))
}

fn beta_reduced(head: &Expr, arguments: &[Argument]) -> Option<Expr> {
    let ExprKind::Lambda(binders, body) = &head.node else { return None };
    let mut rest = node(ExprKind::Lambda(binders[1..].into(), body.clone()));
    if let (PatternKind::Var(name), Argument::Term(argument)) = (&binders[0].node, &arguments[0]) {
        substitute(Node::Expr(&mut rest), *name, argument);
    }
    Some(build::apply(rest, arguments[1..].to_vec()))
}

pub fn smaller_bodies(rhs: &mut Rhs) -> Vec<Rhs> {
    let with = |body: Body| Rhs { body, wheres: rhs.wheres.clone() };
    let Body::Guarded(arms) = &rhs.body else {
        return as_expression(rhs).map(build::plain).into_iter().collect();
    };
    let mut smaller: Vec<Rhs> = shorter(arms).map(|rest| with(Body::Guarded(rest))).collect();
    for (at, arm) in arms.iter().enumerate() {
        smaller.push(with(Body::Plain(arm.body.clone())));
        for qualifiers in shorter(&arm.qualifiers) {
            let mut arms = arms.clone();
            arms[at].qualifiers = qualifiers;
            smaller.push(with(Body::Guarded(arms)));
        }
    }
    smaller.extend(subexpressions(Node::Rhs(rhs)).into_iter().map(build::plain));
    smaller
}

pub fn smaller_patterns(pattern: &mut Pattern) -> Vec<Pattern> {
    let mut smaller = vec![node(PatternKind::Wildcard)];
    Node::Pattern(pattern).for_each(|node| match node {
        Node::Pattern(Pattern { node: PatternKind::As(name, _), .. }) => {
            smaller.push(build::var_pattern(name.node));
        }
        Node::Pattern(inner) => smaller.push(inner.clone()),
        _ => {}
    });
    match &pattern.node {
        PatternKind::Constructor { name, type_arguments, fields } => {
            let name = name.node;
            let rebuild =
                |types: Vec<Type>| build::constructor_pattern(name, types, fields.to_vec());
            smaller.extend(without_one(type_arguments).map(rebuild));
        }
        PatternKind::Tuple(items) if items.len() > 2 => {
            smaller.extend(without_one(items).map(|rest| node(PatternKind::Tuple(rest.into()))));
        }
        PatternKind::List(items) => {
            smaller.extend(shorter(items).map(|rest| node(PatternKind::List(rest.into()))));
        }
        _ => {}
    }
    smaller
}
