//! The names that a tree declares and mentions, with no regard to scope.

use smallvec::SmallVec;

use super::visit::{self, Visit};
use super::{
    Decl, DeclKind, Expr, ExprKind, Ident, Operator, OperatorKind, Pattern, PatternKind, Type,
    TypeKind,
};
use crate::Name;

impl Decl {
    /// Those that it defines, or gives a signature or a fixity. A type comes before its constructors.
    pub fn declared_names(&self) -> SmallVec<[Name; 2]> {
        match &self.node {
            DeclKind::Equation { name, .. } => [name.node].into_iter().collect(),
            DeclKind::Synonym(synonym) => [synonym.name.node].into_iter().collect(),
            DeclKind::Data(data) => {
                let constructors =
                    data.constructors.iter().map(|constructor| constructor.name.node);
                [data.name.node].into_iter().chain(constructors).collect()
            }
            DeclKind::Signature(names, _)
            | DeclKind::Fixity(_, names)
            | DeclKind::Broken(names) => names.iter().map(|name| name.node).collect(),
            DeclKind::PatternBinding(pattern, _) => pattern.variables().collect(),
        }
    }

    /// Reports each use of a variable, a constructor or a type, whatever binds it.
    pub fn for_each_mention(&self, report: impl FnMut(Name)) {
        Mentions(report).visit_decl(self);
    }
}

impl Expr {
    /// As [`Decl::for_each_mention`].
    pub fn for_each_mention(&self, report: impl FnMut(Name)) {
        Mentions(report).visit_expr(self);
    }
}

impl Pattern {
    /// The term variables that it binds, left to right.
    pub fn binders(&self) -> Vec<Ident> {
        let mut binders = Binders(Vec::new());
        binders.visit_pattern(self);
        binders.0
    }

    pub fn variables(&self) -> impl Iterator<Item = Name> + use<> {
        self.binders().into_iter().map(|binder| binder.node)
    }
}

struct Binders(Vec<Ident>);

impl Visit<'_> for Binders {
    fn visit_pattern(&mut self, pattern: &Pattern) {
        match pattern.node {
            PatternKind::Var(name) => self.0.push(Ident::new(pattern.span, name)),
            PatternKind::As(name, _) => self.0.push(name),
            _ => {}
        }
        visit::walk_pattern(self, pattern);
    }
}

struct Mentions<F>(F);

impl<F: FnMut(Name)> Visit<'_> for Mentions<F> {
    fn visit_expr(&mut self, expr: &Expr) {
        match expr.node {
            ExprKind::Var(name) | ExprKind::Con(name) => self.0(name),
            _ => visit::walk_expr(self, expr),
        }
    }

    fn visit_operator(&mut self, operator: &Operator) {
        let (OperatorKind::Var(name) | OperatorKind::Con(name)) = operator.node;
        self.0(name);
    }

    fn visit_pattern(&mut self, pattern: &Pattern) {
        if let PatternKind::Constructor { name, .. } = pattern.node {
            self.0(name.node);
        }
        visit::walk_pattern(self, pattern);
    }

    fn visit_type(&mut self, ty: &Type) {
        if let TypeKind::Con(name, _) = ty.node {
            self.0(name.node);
        }
        visit::walk_type(self, ty);
    }
}
