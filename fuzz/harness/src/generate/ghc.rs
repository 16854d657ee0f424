//! The differences from GHC that are easier to find in a finished program than to avoid in building it.

use mplc_syntax::surface::visit::{self, Visit};
use mplc_syntax::surface::{
    Argument, Decl, DeclKind, Expr, ExprKind, Module, Pattern, PatternKind, Type, TypeKind,
};
use mplc_syntax::{Name, Spanned};

use crate::walk::{self, Node};

/// Whether it has
/// - a type argument with a `forall`, or one of a pattern with a variable;
/// - an `@a` where GHC has no `forall` for it;
/// - a synonym that binds a variable and does not use it.
pub fn has_known_difference(module: &Module) -> bool {
    let mut search = Search::default();
    search.visit_module(module);
    walk::for_each(&mut module.clone(), |node| {
        search.found |= matches!(node, Node::Block(block) if infers_a_binder(block));
    });
    search.found
}

fn is_type_binder(pattern: &Pattern) -> bool {
    matches!(pattern.node, PatternKind::TypeBinder(_))
}

fn infers_a_binder(block: &[Decl]) -> bool {
    let declares = |name: Name, decl: &Decl| {
        matches!(decl.node, DeclKind::Signature(..)) && decl.declared_names().contains(&name)
    };
    block.iter().any(|decl| {
        matches!(&decl.node, DeclKind::Equation { name, patterns, .. }
            if patterns.iter().any(is_type_binder) && !block.iter().any(|it| declares(name.node, it)))
    })
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Place {
    #[default]
    Elsewhere,
    Synonym(Name),
    Argument,
    PatternArgument,
}

#[derive(Default)]
struct Search {
    found: bool,
    /// Of the type that is being visited.
    place: Place,
    /// The `forall` binders around this point, and whether each is used.
    binders: Vec<(Name, bool)>,
    /// The synonyms that hide a `forall`.
    polymorphic: Vec<Name>,
}

impl Search {
    fn visit_type_in(&mut self, place: Place, ty: &Type) {
        self.place = place;
        self.visit_type(ty);
        self.place = Place::Elsewhere;
    }

    /// An argument or an annotated expression, which GHC checks without first skolemising.
    fn visit_checked(&mut self, expr: &Expr) {
        match expr.node {
            ExprKind::Lambda(..) => visit::walk_expr(self, expr),
            _ => self.visit_expr(expr),
        }
    }

    fn note_polytype(&mut self) {
        match self.place {
            Place::Elsewhere => {}
            Place::Synonym(name) => self.polymorphic.push(name),
            Place::Argument | Place::PatternArgument => self.found = true,
        }
    }
}

impl Visit<'_> for Search {
    fn visit_decl(&mut self, decl: &Decl) {
        match &decl.node {
            DeclKind::Synonym(it) => self.visit_type_in(Place::Synonym(it.name.node), &it.body),
            _ => visit::walk_decl(self, decl),
        }
    }

    fn visit_expr(&mut self, expr: &Expr) {
        match &expr.node {
            ExprKind::Lambda(patterns, _) if is_type_binder(&patterns[0]) => self.found = true,
            ExprKind::Annotated(inner, _) => self.visit_checked(inner),
            ExprKind::App(function, arguments) => {
                self.visit_expr(function);
                for argument in arguments {
                    match argument {
                        Argument::Term(term) => self.visit_checked(term),
                        Argument::Type(ty) => self.visit_type_in(Place::Argument, ty),
                    }
                }
            }
            _ => visit::walk_expr(self, expr),
        }
    }

    fn visit_pattern(&mut self, pattern: &Pattern) {
        if let PatternKind::Constructor { type_arguments, .. } = &pattern.node {
            type_arguments.iter().for_each(|ty| self.visit_type_in(Place::PatternArgument, ty));
        }
        visit::walk_pattern(self, pattern);
    }

    fn visit_type(&mut self, ty: &Type) {
        let outer = self.binders.len();
        match &ty.node {
            _ if self.place == Place::Elsewhere => return,
            TypeKind::Forall(binders, _) => {
                self.note_polytype();
                self.binders.extend(binders.iter().map(|&(_, Spanned { node, .. })| (node, false)));
            }
            TypeKind::Con(name, _) if self.polymorphic.contains(&name.node) => self.note_polytype(),
            TypeKind::Var(name) => {
                self.found |= self.place == Place::PatternArgument;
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
