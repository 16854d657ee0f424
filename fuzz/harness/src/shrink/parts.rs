//! Taking syntax apart, as several kinds of replacement need to.

use mplc_syntax::Name;
use mplc_syntax::surface::{Body, Decl, Expr, ExprKind, Rhs, Type, TypeKind};

use crate::build::{self, node};
use crate::walk::{Node, owner};

pub fn subexpressions(root: Node) -> Vec<Expr> {
    let mut found = Vec::new();
    root.for_each(|node| {
        if let Node::Expr(expr) = node {
            found.push(expr.clone());
        }
    });
    found
}

/// Ignores capture. The copies of `replacement` are left as they are.
pub fn substitute(root: Node, name: Name, replacement: &Expr) {
    let mut copy = replacement.clone();
    let size = subexpressions(Node::Expr(&mut copy)).len();
    let mut to_skip = 0;
    root.for_each(|node| match node {
        Node::Expr(_) if to_skip > 0 => to_skip -= 1,
        Node::Expr(expr) if expr.node == ExprKind::Var(name) => {
            *expr = replacement.clone();
            to_skip = size - 1;
        }
        _ => {}
    });
}

pub fn owners(block: &[Decl]) -> Vec<Name> {
    let mut names: Vec<Name> = block.iter().rev().filter_map(owner).collect();
    names.dedup();
    names
}

/// A `where` becomes a `let`. Guards have no such reading.
pub fn as_expression(rhs: &Rhs) -> Option<Expr> {
    let Body::Plain(body) = &rhs.body else { return None };
    Some(build::let_in(rhs.wheres.clone(), body.clone()))
}

/// `∀ā. σ₂`, from `∀ā. σ₁ → σ₂`.
pub fn without_first_parameter(ty: &Type) -> Option<Type> {
    match &ty.node {
        TypeKind::Arrow(_, to) => Some((**to).clone()),
        TypeKind::Forall(binders, body) => {
            Some(node(TypeKind::Forall(binders.clone(), Box::new(without_first_parameter(body)?))))
        }
        _ => None,
    }
}
