//! The differences from GHC that are easier to find in a finished program than to avoid in building it.

use mplc_syntax::primitive::Literal;
use mplc_syntax::surface::visit::{self, Visit};
use mplc_syntax::surface::{Argument, Decl, DeclKind, Expr, ExprKind, Module, Type, TypeKind};
use mplc_syntax::{Name, Spanned};

/// Whether it has a number that is not annotated `Int`, a type argument of `undefined`, or a synonym
/// that binds a variable and does not use it.
pub fn has_known_difference(module: &Module) -> bool {
    let mut search = Search::default();
    search.visit_module(module);
    search.found
}

#[derive(Default)]
struct Search {
    found: bool,
    in_synonym: bool,
    /// The `forall` binders around this point, and whether each is used.
    binders: Vec<(Name, bool)>,
}

fn is_number(expr: &Expr) -> bool {
    matches!(expr.node, ExprKind::Literal(Literal::Int(_)))
}

impl Visit<'_> for Search {
    fn visit_decl(&mut self, decl: &Decl) {
        self.in_synonym = matches!(decl.node, DeclKind::Synonym(_));
        visit::walk_decl(self, decl);
    }

    fn visit_expr(&mut self, expr: &Expr) {
        let is_int =
            |ty: &Type| matches!(&ty.node, TypeKind::Con(name, _) if name.node.as_str() == "Int");
        match &expr.node {
            ExprKind::Annotated(inner, ty) if is_number(inner) && is_int(ty) => return,
            ExprKind::App(function, arguments) if let [Argument::Type(_), ..] = **arguments => {
                self.found |= function.node == ExprKind::Var(Name::new("undefined"));
            }
            _ => self.found |= is_number(expr),
        }
        visit::walk_expr(self, expr);
    }

    fn visit_type(&mut self, ty: &Type) {
        let outer = self.binders.len();
        match &ty.node {
            _ if !self.in_synonym => return,
            TypeKind::Forall(binders, _) => {
                self.binders.extend(binders.iter().map(|&(_, Spanned { node, .. })| (node, false)));
            }
            TypeKind::Var(name) => {
                if let Some((_, is_used)) = self.binders.iter_mut().rfind(|(it, _)| it == name) {
                    *is_used = true;
                }
            }
            _ => {}
        }
        visit::walk_type(self, ty);
        self.found |= self.binders.drain(outer..).any(|(_, is_used)| !is_used);
    }
}
