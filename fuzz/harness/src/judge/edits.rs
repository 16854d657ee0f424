//! For each known difference that has one, the edit that takes it out of a program.

use mplc_syntax::surface::visit_mut::{VisitMut, walk_type};
use mplc_syntax::surface::{
    Argument, Body, Chain, Decl, DeclKind, Entity, Expr, ExprKind, Import, Module, Operand,
    Operator, OperatorKind, PatternKind, Type, TypeKind,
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
        (Difference::AnnotatedPatternBinding, Node::Block(block)) => {
            *block = std::mem::take(block).into_iter().flat_map(with_signature).collect()
        }
        (Difference::RecursivePatternBinding, Node::Block(block)) => {
            let uses: Vec<_> = block.iter_mut().filter_map(split_off_right_side).collect();
            block.extend(uses);
        }
        (Difference::RightSection, Node::Expr(expr)) => expand_section(expr),
        (Difference::Dollar, Node::Expr(expr)) => apply_directly(expr),
        (Difference::PatternTypeArgument, Node::Pattern(pattern)) => {
            if let PatternKind::Constructor { type_arguments, .. } = &mut pattern.node {
                type_arguments.iter_mut().for_each(walk::blank_variables);
            }
        }
        _ => {}
    });
}

/// Whether the difference is taken out by changing only what GHC makes of the program.
pub fn keeps_our_types(difference: Difference) -> bool {
    use Difference::*;
    matches!(
        difference,
        RepresentationArgument
            | AnnotatedPatternBinding
            | InfixApplication
            | RightSection
            | Dollar
            | Kinds
    )
}

fn is_dollar(name: Name) -> bool {
    ["$", "Prelude.$"].contains(&name.as_str())
}

fn function(operator: &Operator) -> Expr {
    node(match operator.node {
        OperatorKind::Var(name) => ExprKind::Var(name),
        OperatorKind::Con(name) => ExprKind::Con(name),
    })
}

fn expression(chain: Chain<Operand>) -> Expr {
    let is_lone = chain.rest.is_empty() && chain.first.negation.is_none();
    if is_lone { chain.first.expr } else { node(ExprKind::Infix(Box::new(chain))) }
}

/// `f $ x` becomes `f x`.
fn apply_directly(expr: &mut Expr) {
    let is_split = |(operator, _): &(Operator, _)| matches!(operator.node, OperatorKind::Var(name) if is_dollar(name));
    if let ExprKind::Infix(chain) = &mut expr.node
        && let Some(at) = chain.rest.iter().position(is_split)
    {
        let mut rest = chain.rest.split_off(at);
        let argument = expression(Chain { first: rest.remove(0).1, rest });
        *expr = build::call(expression((**chain).clone()), [argument]);
    }
}

/// ``(`f` b)`` becomes `\a -> f a b`.
fn expand_section(expr: &mut Expr) {
    if let ExprKind::RightSection(operator, chain) = &expr.node {
        let left = Name::new("left'operand");
        let call =
            build::call(function(operator), [build::var(left), expression((**chain).clone())]);
        *expr = build::lambda(build::var_pattern(left), call);
    }
}

/// `π = e` becomes `π = undefined`. This gives the rest of it, `() = case e of π -> ()`.
fn split_off_right_side(decl: &mut Decl) -> Option<Decl> {
    let DeclKind::PatternBinding(pattern, rhs) = &mut decl.node else { return None };
    let mut rhs = std::mem::replace(rhs, build::plain(build::undefined()));
    let bodies = match &mut rhs.body {
        Body::Plain(body) => vec![body],
        Body::Guarded(arms) => arms.iter_mut().map(|arm| &mut arm.body).collect(),
    };
    for body in bodies {
        *body = build::case(walk::take(body), (**pattern).clone(), build::unit());
    }
    Some(node(DeclKind::PatternBinding(Box::new(node(PatternKind::Tuple(Box::new([])))), rhs)))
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
        && matches!(head.node, ExprKind::Var(name) if is_dollar(name))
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
        let call =
            build::call(function(operator), operands.iter().map(|operand| operand.expr.clone()));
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

/// `(x :: σ) = e` becomes `x :: σ; x = e`. Any other pattern is bound to a new such variable.
fn with_signature(decl: Decl) -> Vec<Decl> {
    let DeclKind::PatternBinding(pattern, rhs) = &decl.node else { return vec![decl] };
    let PatternKind::Annotated(inner, ty) = &pattern.node else { return vec![decl] };
    let (name, rest) = match inner.node {
        PatternKind::Var(name) => (name, None),
        _ => {
            let name = Name::new(&format!("whole'{}", decl.span.start));
            let rest = DeclKind::PatternBinding(inner.clone(), build::plain(build::var(name)));
            (name, Some(node(rest)))
        }
    };
    let equation = build::equation(name, Vec::new(), rhs.clone());
    [build::signature(name, (**ty).clone()), equation].into_iter().chain(rest).collect()
}

/// The name of an equation that has no term pattern.
fn variable(decl: &Decl) -> Option<Name> {
    let DeclKind::Equation { name, patterns, .. } = &decl.node else { return None };
    patterns.iter().all(|it| matches!(it.node, PatternKind::TypeBinder(_))).then_some(name.node)
}
