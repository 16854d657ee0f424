//! Reduces a failing program, on its syntax tree.
//!
//! Each node offers some replacements. One is kept if the program gets lighter and still fails, and
//! passes are made until none is. The replacements know nothing of scope or types: the caller's
//! test refuses those that fail in another way.

mod bindings;
mod expressions;
mod parts;
mod rename;
mod types;
mod well_typed;

use mplc_syntax::surface::{
    Body, Decl, DeclKind, Expr, ExprKind, Module, Pattern, PatternKind, Rhs, Type, TypeKind,
};
use mplc_syntax::types::Specificity;

pub use well_typed::shrink_well_typed;

use crate::build;
use crate::walk::{self, Node};

/// How often the caller's test is run, at most.
const MOST_TESTS: usize = 20_000;

/// A smaller program for which `still_fails` holds; the same one for the same input.
pub fn shrink(module: Module, still_fails: impl FnMut(&Module) -> bool) -> Module {
    let mut shrinker = Shrinker::new(module, still_fails);
    while shrinker.pass() {}
    let renamed = rename::tidy(shrinker.best.clone());
    if (shrinker.still_fails)(&renamed) { renamed } else { shrinker.best }
}

struct Shrinker<F> {
    best: Module,
    weight: usize,
    still_fails: F,
    tests: usize,
}

impl<F: FnMut(&Module) -> bool> Shrinker<F> {
    fn new(mut module: Module, still_fails: F) -> Self {
        Shrinker { weight: weight(&mut module), best: module, still_fails, tests: 0 }
    }

    /// Whether anything was gained.
    fn pass(&mut self) -> bool {
        let before = self.weight;
        self.offer(Module { declarations: self.best.declarations.clone(), ..Module::default() });
        let mut index = 0;
        while self.tests < MOST_TESTS
            && let Some(improved) = self.reduce_node(index)
        {
            index += usize::from(!improved);
        }
        if self.weight == before {
            // These reach across the program, and are many.
            for candidates in [bindings::isolated, types::replaced_everywhere] {
                while candidates(&mut self.best).into_iter().any(|it| self.offer(it)) {}
            }
        }
        self.weight < before
    }

    /// `None` past the last node.
    fn reduce_node(&mut self, index: usize) -> Option<bool> {
        let replacements = walk::at(&mut self.best, index, Replacement::all)?;
        Some(replacements.into_iter().any(|replacement| {
            let mut candidate = self.best.clone();
            walk::at(&mut candidate, index, |node| replacement.put(node));
            self.offer(candidate)
        }))
    }

    fn offer(&mut self, mut candidate: Module) -> bool {
        walk::normalise(&mut candidate);
        let weight = weight(&mut candidate);
        if weight >= self.weight || self.tests >= MOST_TESTS {
            return false;
        }
        self.tests += 1;
        let fails = (self.still_fails)(&candidate);
        if fails {
            (self.best, self.weight) = (candidate, weight);
        }
        fails
    }
}

enum Replacement {
    Block(Vec<Decl>),
    Decl(Decl),
    Rhs(Rhs),
    Expr(Expr),
    Pattern(Pattern),
    Type(Type),
}

impl Replacement {
    /// The boldest come first.
    fn all(node: Node) -> Vec<Replacement> {
        fn each<T>(items: Vec<T>, wrap: fn(T) -> Replacement) -> Vec<Replacement> {
            items.into_iter().map(wrap).collect()
        }
        match node {
            Node::Block(block) => each(bindings::smaller_blocks(block), Replacement::Block),
            Node::Decl(decl) => each(bindings::smaller_declarations(decl), Replacement::Decl),
            Node::Rhs(rhs) => each(expressions::smaller_bodies(rhs), Replacement::Rhs),
            Node::Expr(expr) => each(expressions::smaller_expressions(expr), Replacement::Expr),
            Node::Pattern(it) => each(expressions::smaller_patterns(it), Replacement::Pattern),
            Node::Type(ty) => each(types::smaller_types(ty), Replacement::Type),
            Node::Operator(_) => Vec::new(),
        }
    }

    fn put(self, node: Node) {
        match (self, node) {
            (Replacement::Block(new), Node::Block(old)) => *old = new,
            (Replacement::Decl(new), Node::Decl(old)) => *old = new,
            (Replacement::Rhs(new), Node::Rhs(old)) => *old = new,
            (Replacement::Expr(new), Node::Expr(old)) => *old = new,
            (Replacement::Pattern(new), Node::Pattern(old)) => *old = new,
            (Replacement::Type(new), Node::Type(old)) => *old = new,
            _ => unreachable!("a node is offered replacements of its own sort"),
        }
    }
}

/// What there is to read. Whatever takes a line of its own counts for most.
fn weight(module: &mut Module) -> usize {
    let mut total = 8 * (module.imports.len() + usize::from(module.header.is_some()));
    total += 4 * module.declarations.len();
    walk::for_each(module, |node| {
        total += match node {
            Node::Block(_) => 0,
            Node::Decl(decl) => match &decl.node {
                DeclKind::Data(data) => 12 + data.parameters.len() + 3 * data.constructors.len(),
                DeclKind::Signature(names, _) => 11 + names.len(),
                _ => 12,
            },
            Node::Rhs(rhs) => match &rhs.body {
                Body::Plain(_) => 2 + 4 * rhs.wheres.len(),
                Body::Guarded(arms) => 2 + 4 * rhs.wheres.len() + 8 * arms.len(),
            },
            Node::Expr(expr) if *expr == build::unit() => 1,
            Node::Expr(expr) if *expr == build::undefined() => 2,
            Node::Expr(expr) => match expr.node {
                ExprKind::Infix(_) | ExprKind::Case(..) | ExprKind::LambdaCase(_) => 6,
                _ => 3,
            },
            Node::Operator(_) => 3,
            Node::Pattern(pattern) => 3 - usize::from(pattern.node == PatternKind::Wildcard),
            Node::Type(ty) if *ty == build::unit_type() => 1,
            Node::Type(ty) => match &ty.node {
                TypeKind::Forall(binders, _) => binders
                    .iter()
                    .map(|(it, _)| 2 + usize::from(*it == Specificity::Inferred))
                    .sum(),
                _ => 2,
            },
        };
    });
    total
}

/// The list without one item, for each item, last first.
fn without_one<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    (0..items.len()).rev().map(|at| [&items[..at], &items[at + 1..]].concat())
}

/// Likewise, for a list that must not become empty.
fn shorter<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    without_one(items).filter(|rest| !rest.is_empty())
}
