//! Visits and edits the nodes of a syntax tree through one closure.

use mplc_syntax::Name;
use mplc_syntax::surface::visit_mut::{self, VisitMut};
use mplc_syntax::surface::{
    Decl, DeclKind, Expr, ExprKind, Module, Operator, Pattern, Qualifier, Rhs, Type, TypeKind,
};

use crate::build;

pub enum Node<'a> {
    /// The declarations of the top level, a `let` or a `where`.
    Block(&'a mut Vec<Decl>),
    Decl(&'a mut Decl),
    Rhs(&'a mut Rhs),
    Expr(&'a mut Expr),
    Operator(&'a mut Operator),
    Pattern(&'a mut Pattern),
    Type(&'a mut Type),
}

impl Node<'_> {
    /// Calls `visit` on this node and then, in source order, on all that is below it afterwards.
    pub fn for_each(self, visit: impl FnMut(Node)) {
        let mut walker = Walker(visit);
        match self {
            Node::Block(block) => {
                (walker.0)(Node::Block(block));
                block.iter_mut().for_each(|decl| walker.visit_decl(decl));
            }
            Node::Decl(decl) => walker.visit_decl(decl),
            Node::Rhs(rhs) => walker.visit_rhs(rhs),
            Node::Expr(expr) => walker.visit_expr(expr),
            Node::Operator(operator) => walker.visit_operator(operator),
            Node::Pattern(pattern) => walker.visit_pattern(pattern),
            Node::Type(ty) => walker.visit_type(ty),
        }
    }

    /// Runs `edit` on the node that `for_each` reaches after `index` others, if there is one.
    pub fn at<T>(self, index: usize, edit: impl FnOnce(Node) -> T) -> Option<T> {
        let mut passed = 0;
        let mut edit = Some(edit);
        let mut result = None;
        self.for_each(|node| {
            if let Some(edit) = edit.take_if(|_| passed == index) {
                result = Some(edit(node));
            }
            passed += 1;
        });
        result
    }

    pub fn reborrow(&mut self) -> Node<'_> {
        match self {
            Node::Block(block) => Node::Block(block),
            Node::Decl(decl) => Node::Decl(decl),
            Node::Rhs(rhs) => Node::Rhs(rhs),
            Node::Expr(expr) => Node::Expr(expr),
            Node::Operator(operator) => Node::Operator(operator),
            Node::Pattern(pattern) => Node::Pattern(pattern),
            Node::Type(ty) => Node::Type(ty),
        }
    }
}

pub fn for_each(module: &mut Module, visit: impl FnMut(Node)) {
    Node::Block(&mut module.declarations).for_each(visit);
}

pub fn at<T>(module: &mut Module, index: usize, edit: impl FnOnce(Node) -> T) -> Option<T> {
    Node::Block(&mut module.declarations).at(index, edit)
}

/// Restores the invariants that moving subtrees can break.
pub fn normalise(module: &mut Module) {
    for_each(module, |node| match node {
        Node::Expr(expr) => normalise_top(expr),
        Node::Type(ty) => drop_idle_parentheses(ty),
        _ => {}
    });
}

fn normalise_top(expr: &mut Expr) {
    loop {
        // The head comes first, since it may turn out to be an application.
        if let ExprKind::App(head, _) = &mut expr.node {
            normalise_top(head);
        }
        *expr = match &mut expr.node {
            ExprKind::App(head, spine)
                if spine.is_empty() || matches!(head.node, ExprKind::App(..)) =>
            {
                build::apply(take(head), std::mem::take(spine))
            }
            ExprKind::Lambda(binders, body) if binders.is_empty() => take(body),
            ExprKind::Let(block, body) if block.is_empty() => take(body),
            _ => return,
        };
    }
}

/// What stands in the parentheses of `:: (forall a. σ)`, or else the type itself.
pub fn unparenthesised(ty: &Type) -> &Type {
    match &ty.node {
        TypeKind::Tuple(parts) if parts.len() == 1 => &parts[0],
        _ => ty,
    }
}

/// They mean something only around a whole type that begins with `forall`.
fn drop_idle_parentheses(ty: &mut Type) {
    match &mut ty.node {
        TypeKind::Forall(_, body) if matches!(body.node, TypeKind::Tuple(_)) => {
            **body = unparenthesised(body).clone();
        }
        TypeKind::Tuple(parts)
            if parts.len() == 1 && !matches!(parts[0].node, TypeKind::Forall(..)) =>
        {
            *ty = parts[0].clone();
        }
        _ => {}
    }
}

/// Writes `_` for each variable.
pub fn blank_variables(ty: &mut Type) {
    Node::Type(ty).for_each(|node| {
        if let Node::Type(Type { node: kind @ TypeKind::Var(_), .. }) = node {
            *kind = TypeKind::Wildcard;
        }
    });
}

pub fn take(expr: &mut Expr) -> Expr {
    std::mem::replace(expr, build::unit())
}

/// The binding that a declaration is part of, if it is part of just one.
pub fn owner(decl: &Decl) -> Option<Name> {
    match &decl.node {
        DeclKind::Equation { name, .. } => Some(name.node),
        DeclKind::Signature(names, _) | DeclKind::Fixity(_, names) if names.len() == 1 => {
            Some(names[0].node)
        }
        _ => None,
    }
}

struct Walker<F>(F);

impl<F: FnMut(Node)> VisitMut for Walker<F> {
    fn visit_decl(&mut self, decl: &mut Decl) {
        self.0(Node::Decl(decl));
        visit_mut::walk_decl(self, decl);
    }

    fn visit_rhs(&mut self, rhs: &mut Rhs) {
        self.0(Node::Rhs(rhs));
        if !rhs.wheres.is_empty() {
            self.0(Node::Block(&mut rhs.wheres));
        }
        visit_mut::walk_rhs(self, rhs);
    }

    fn visit_qualifier(&mut self, qualifier: &mut Qualifier) {
        if let Qualifier::Let(block) = qualifier {
            self.0(Node::Block(block));
        }
        visit_mut::walk_qualifier(self, qualifier);
    }

    fn visit_expr(&mut self, expr: &mut Expr) {
        self.0(Node::Expr(expr));
        if let ExprKind::Let(declarations, _) = &mut expr.node {
            let mut block = std::mem::take(declarations).into_vec();
            self.0(Node::Block(&mut block));
            *declarations = block.into();
        }
        visit_mut::walk_expr(self, expr);
    }

    fn visit_operator(&mut self, operator: &mut Operator) {
        self.0(Node::Operator(operator));
    }

    fn visit_pattern(&mut self, pattern: &mut Pattern) {
        self.0(Node::Pattern(pattern));
        visit_mut::walk_pattern(self, pattern);
    }

    fn visit_type(&mut self, ty: &mut Type) {
        self.0(Node::Type(ty));
        visit_mut::walk_type(self, ty);
    }
}
