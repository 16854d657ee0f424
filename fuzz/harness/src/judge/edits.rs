//! For each known difference that has one, the edit that takes it out of a program.

use mplc_syntax::surface::visit_mut::{VisitMut, walk_type};
use mplc_syntax::surface::{
    Argument, Decl, DeclKind, Entity, Expr, ExprKind, Import, Module, OperatorKind, PatternKind,
    Type, TypeKind,
};
use mplc_syntax::types::Specificity;
use mplc_syntax::{Limits, Name, parse};

use super::differences::Difference;
use crate::build::{self, node};
use crate::walk::{self, Node};

/// Leaves the module as it is if the difference has no edit, or does not occur in it.
pub fn remove(difference: Difference, module: &mut Module) {
    if difference == Difference::PreludeNames {
        return hide_own_names(module);
    }
    walk::for_each(module, |node| match (difference, node) {
        (Difference::RepresentationArgument, Node::Expr(expr)) => annotate_dollar(expr),
        (Difference::InfixApplication, Node::Expr(expr)) => make_head_prefix(expr),
        (Difference::NestedSpecificity, Node::Type(ty)) => SpecifyNested(false).visit_type(ty),
        (Difference::PremiseOrder, Node::Decl(Decl { node: DeclKind::Signature(_, ty), .. })) => {
            hoist_quantifiers(ty)
        }
        (Difference::EquationsWithoutPatterns, Node::Block(block)) => block
            .dedup_by(|next, first| variable(next).is_some_and(|it| variable(first) == Some(it))),
        (Difference::PolymorphicPatternBinding, Node::Block(block)) => {
            *block = std::mem::take(block).into_iter().flat_map(with_signature).collect()
        }
        (Difference::PatternTypeArgument, Node::Pattern(pattern)) => {
            if let PatternKind::Constructor { type_arguments, .. } = &mut pattern.node {
                type_arguments.iter_mut().for_each(walk::blank_variables);
            }
        }
        _ => {}
    });
}

fn hide_own_names(module: &mut Module) {
    let entity = |name: Name| match name.as_str().starts_with(char::is_uppercase) {
        true => Entity::Type(node(name), Vec::new()),
        false => Entity::Value(node(name)),
    };
    let names = module.declarations.iter().flat_map(Decl::declared_names);
    let own: Vec<_> = names.filter(|name| !name.as_str().starts_with(':')).map(entity).collect();
    if module.imports.is_empty() {
        module.imports.push(Import::Everything);
    }
    for import in &mut module.imports {
        match import {
            Import::Everything => *import = Import::Hiding(own.clone()),
            Import::Hiding(hidden) => hidden.extend(own.clone()),
            _ => {}
        }
    }
    module.imports.push(Import::Qualified);
}

/// `($) @σ` becomes `(($) :: (a -> b) -> a -> b) @σ`.
fn annotate_dollar(expr: &mut Expr) {
    if let ExprKind::App(head, arguments) = &mut expr.node
        && matches!(head.node, ExprKind::Var(name) if ["$", "Prelude.$"].contains(&name.as_str()))
        && let [Argument::Type(_), ..] = **arguments
    {
        let ty = parse::parse_type("forall a b. (a -> b) -> a -> b", &Limits::default());
        **head = build::annotated(walk::take(head), ty.expect("it is a type"));
    }
}

/// ``(a `f` b) c`` becomes `f a b c`, and ``(a `f`) c`` becomes `f a c`.
fn make_head_prefix(expr: &mut Expr) {
    let ExprKind::App(head, arguments) = &expr.node else { return };
    let (operator, operands) = match &head.node {
        ExprKind::Infix(chain) if let [(operator, right)] = &*chain.rest => {
            (operator, vec![&chain.first, right])
        }
        ExprKind::LeftSection(chain, operator) if chain.rest.is_empty() => {
            (operator, vec![&chain.first])
        }
        _ => return,
    };
    if operands.iter().all(|operand| operand.negation.is_none()) {
        let function = node(match operator.node {
            OperatorKind::Var(name) => ExprKind::Var(name),
            OperatorKind::Con(name) => ExprKind::Con(name),
        });
        let call = build::call(function, operands.iter().map(|operand| operand.expr.clone()));
        *expr = build::apply(call, arguments.clone());
    }
}

/// Takes the braces off every `forall` but an outer one. It holds whether this point is nested.
struct SpecifyNested(bool);

impl VisitMut for SpecifyNested {
    fn visit_type(&mut self, ty: &mut Type) {
        if let (TypeKind::Forall(binders, _), true) = (&mut ty.node, self.0) {
            binders.iter_mut().for_each(|binder| binder.0 = Specificity::Specified);
        }
        walk_type(&mut SpecifyNested(true), ty);
    }
}

/// `σ -> forall a. σ'` becomes `forall a. σ -> σ'`.
fn hoist_quantifiers(ty: &mut Type) {
    match &mut ty.node {
        TypeKind::Forall(_, body) => hoist_quantifiers(body),
        TypeKind::Arrow(from, to) => {
            hoist_quantifiers(to);
            if let TypeKind::Forall(binders, body) = to.node.clone() {
                let mut arrow = build::arrow_type((**from).clone(), *body);
                hoist_quantifiers(&mut arrow);
                ty.node = TypeKind::Forall(binders, Box::new(arrow));
            }
        }
        _ => {}
    }
}

/// `(x :: σ) = e` becomes `x :: σ; x = e`.
fn with_signature(decl: Decl) -> Vec<Decl> {
    if let DeclKind::PatternBinding(pattern, rhs) = &decl.node
        && let PatternKind::Annotated(inner, ty) = &pattern.node
        && let PatternKind::Var(name) = inner.node
    {
        let equation = build::equation(name, Vec::new(), rhs.clone());
        return vec![build::signature(name, (**ty).clone()), equation];
    }
    vec![decl]
}

/// The name of an equation that has no term pattern.
fn variable(decl: &Decl) -> Option<Name> {
    let DeclKind::Equation { name, patterns, .. } = &decl.node else { return None };
    patterns.iter().all(|it| matches!(it.node, PatternKind::TypeBinder(_))).then_some(name.node)
}
