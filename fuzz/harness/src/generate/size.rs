//! How large a program is.

use mplc_syntax::surface::visit::{self, Visit};
use mplc_syntax::surface::{Decl, Expr, Module, Operator, Pattern, Type};

/// How many declarations, expressions, operators, patterns and types there are.
pub fn size(module: &Module) -> usize {
    let mut count = Count(0);
    count.visit_module(module);
    count.0
}

struct Count(usize);

impl Visit<'_> for Count {
    fn visit_decl(&mut self, decl: &Decl) {
        self.0 += 1;
        visit::walk_decl(self, decl);
    }

    fn visit_expr(&mut self, expr: &Expr) {
        self.0 += 1;
        visit::walk_expr(self, expr);
    }

    fn visit_operator(&mut self, _: &Operator) {
        self.0 += 1;
    }

    fn visit_pattern(&mut self, pattern: &Pattern) {
        self.0 += 1;
        visit::walk_pattern(self, pattern);
    }

    fn visit_type(&mut self, ty: &Type) {
        self.0 += 1;
        visit::walk_type(self, ty);
    }
}
