//! The places in a binding where a similarity might fit.

use std::mem::{replace, take};

use mplc_harness::build;
use mplc_syntax::surface::visit_mut::{self, VisitMut};
use mplc_syntax::surface::{Argument, Body, Decl, DeclKind, Expr, ExprKind, Qualifier, Rhs};
use mplc_syntax::{Name, Span};
use rustc_hash::FxHashSet;

use super::slice::Slice;
use crate::scope::{Role, Space, Tree, defined};

/// Each site takes a few checks of its slice, however large that is. `place` counts [`each_place`].
#[derive(Clone, Copy, Debug)]
pub enum Site {
    /// The binding itself.
    Binding(Name),
    /// The uses of another top-level binding, at the first of them.
    Use(Name, Span),
    /// A local binding.
    Local { place: usize, name: Name },
    /// A whole expression.
    Expr { place: usize },
    /// The head of an expression with this many of its arguments.
    Prefix { place: usize, arguments: usize },
}

/// The slice is left as it was: only the walk that edits it can number its places.
pub fn sites(slice: &mut Slice) -> Vec<Site> {
    let mut sites: Vec<_> = slice.names.iter().copied().map(Site::Binding).collect();
    let mut unused: FxHashSet<_> = slice.needed.iter().flat_map(defined).collect();
    for it in slice.own.occurrences() {
        if (it.space, it.role) == (Space::Term, Role::Free) && unused.remove(it.name) {
            sites.push(Site::Use(*it.name, it.span));
        }
    }
    each_place(&mut slice.own, |place, found| match found {
        Place::Expr(expr) => {
            let length = if let ExprKind::App(_, spine) = &expr.node { spine.len() } else { 0 };
            sites.push(Site::Expr { place });
            sites.extend((0..=length).map(|arguments| Site::Prefix { place, arguments }));
        }
        Place::Block { block, .. } => {
            let mut names: Vec<_> = (block.wheres.iter())
                .filter(|decl| matches!(decl.node, DeclKind::Equation { .. }))
                .flat_map(defined)
                .collect();
            names.dedup();
            sites.extend(names.into_iter().map(|name| Site::Local { place, name }));
        }
    });
    sites
}

pub enum Place<'a> {
    /// Any expression but the head of an application.
    Expr(&'a mut Expr),
    /// Local declarations. Those of a guard come without the rest of their scope.
    Block { block: &'a mut Rhs, has_scope: bool },
}

/// Numbers the places from 0, each before those inside it.
fn each_place(decls: &mut [Decl], mut each: impl FnMut(usize, Place)) {
    let mut count = 0;
    decls.visit_mut(&mut Places(|place: Place| {
        each(count, place);
        count += 1;
    }));
}

/// Runs `edit` on the place with this number.
pub fn at_place<T>(
    decls: &mut [Decl],
    place: usize,
    mut edit: impl FnMut(Place) -> Option<T>,
) -> Option<T> {
    let mut result = None;
    each_place(decls, |index, here| {
        if index == place {
            result = edit(here);
        }
    });
    result
}

struct Places<F>(F);

impl<F: FnMut(Place)> VisitMut for Places<F> {
    fn visit_rhs(&mut self, rhs: &mut Rhs) {
        (self.0)(Place::Block { block: rhs, has_scope: true });
        visit_mut::walk_rhs(self, rhs);
    }

    fn visit_qualifier(&mut self, qualifier: &mut Qualifier) {
        if let Qualifier::Let(decls) = qualifier {
            let mut block = Rhs { body: Body::Plain(build::unit()), wheres: take(decls) };
            (self.0)(Place::Block { block: &mut block, has_scope: false });
            *decls = block.wheres;
        }
        visit_mut::walk_qualifier(self, qualifier);
    }

    fn visit_expr(&mut self, expr: &mut Expr) {
        (self.0)(Place::Expr(expr));
        self.inside(expr);
    }
}

impl<F: FnMut(Place)> Places<F> {
    fn inside(&mut self, expr: &mut Expr) {
        match &mut expr.node {
            ExprKind::App(head, spine) => {
                self.inside(head);
                for argument in spine {
                    if let Argument::Term(term) = argument {
                        self.visit_expr(term);
                    }
                }
            }
            ExprKind::Let(decls, body) => {
                let scope = Body::Plain(replace(&mut **body, build::unit()));
                let mut block = Rhs { body: scope, wheres: take(decls).into_vec() };
                self.visit_rhs(&mut block);
                if let Body::Plain(scope) = block.body {
                    (*decls, **body) = (block.wheres.into(), scope);
                }
            }
            _ => visit_mut::walk_expr(self, expr),
        }
    }
}
