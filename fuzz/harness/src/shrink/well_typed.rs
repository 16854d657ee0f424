//! Shrinking that is meant to keep a program well typed, for when its rejection is the finding.

use mplc_syntax::surface::{Decl, DeclKind, Expr, ExprKind, Module};

use super::parts::{owners, subexpressions};
use super::{Shrinker, without_one};
use crate::build;
use crate::walk::{self, Node, owner};

/// As [`shrink`](super::shrink), but it only drops declarations, stubs bindings that have a
/// signature, and cuts a binding down to an annotated part of it.
pub fn shrink_well_typed(module: Module, still_fails: impl FnMut(&Module) -> bool) -> Module {
    let mut shrinker = Shrinker::new(module, still_fails);
    while candidates(&mut shrinker.best).into_iter().any(|it| shrinker.offer(it)) {}
    shrinker.best
}

fn candidates(module: &mut Module) -> Vec<Module> {
    let mut smaller =
        vec![Module { declarations: module.declarations.clone(), ..Module::default() }];
    let (mut edits, mut index) = (Vec::new(), 0);
    walk::for_each(module, |node| {
        if let Node::Block(block) = node {
            edits.extend(without_one_declaration(block).into_iter().map(|it| (index, it)));
        }
        index += 1;
    });
    edits.extend(with_simpler_binding(&module.declarations).into_iter().map(|it| (0, it)));
    for (index, new) in edits {
        let mut candidate = module.clone();
        walk::at(&mut candidate, index, |node| {
            if let Node::Block(block) = node {
                *block = new;
            }
        });
        smaller.push(candidate);
    }
    smaller
}

/// A binding goes whole, with its share of a signature.
fn without_one_declaration(block: &[Decl]) -> Vec<Vec<Decl>> {
    let without = |name| {
        let mut rest: Vec<Decl> =
            block.iter().filter(|it| owner(it) != Some(name)).cloned().collect();
        rest.retain_mut(|decl| {
            let DeclKind::Signature(names, _) = &mut decl.node else { return true };
            names.retain(|it| it.node != name);
            !names.is_empty()
        });
        rest
    };
    let is_whole = |decl: &Decl| {
        matches!(decl.node, DeclKind::Data(_) | DeclKind::Synonym(_) | DeclKind::PatternBinding(..))
    };
    let others = without_one(block).zip(block.iter().rev()).filter(|(_, decl)| is_whole(decl));
    owners(block).into_iter().map(without).chain(others.map(|(rest, _)| rest)).collect()
}

fn with_simpler_binding(block: &[Decl]) -> Vec<Vec<Decl>> {
    let mut smaller = Vec::new();
    for name in owners(block) {
        let (mut own, rest): (Vec<Decl>, Vec<Decl>) =
            block.iter().cloned().partition(|decl| owner(decl) == Some(name));
        let place = block.iter().take_while(|decl| owner(decl) != Some(name)).count();
        let (before, after) = rest.split_at(place);
        let define = |body: Expr| [build::equation(name, Vec::new(), build::plain(body))];
        if let Some(signature) = own.iter().find(|it| matches!(it.node, DeclKind::Signature(..))) {
            smaller.push(
                [before, std::slice::from_ref(signature), &define(build::undefined()), after]
                    .concat(),
            );
        }
        let parts = subexpressions(Node::Block(&mut own)).into_iter();
        let annotated = parts.filter(|part| matches!(part.node, ExprKind::Annotated(..)));
        smaller.extend(annotated.map(|part| [before, &define(part), after].concat()));
    }
    smaller
}
