//! Replacements for types.

use mplc_syntax::surface::{Decl, DeclKind, Ident, Module, Synonym, Type, TypeKind};
use mplc_syntax::types::Specificity;

use super::{shorter, without_one};
use crate::build::{self, node};
use crate::walk::{self, Node};

fn each_type(root: Node, mut visit: impl FnMut(&mut Type)) {
    root.for_each(|node| {
        if let Node::Type(ty) = node {
            visit(ty);
        }
    });
}

pub fn smaller_types(ty: &mut Type) -> Vec<Type> {
    let mut smaller = vec![build::unit_type()];
    each_type(Node::Type(ty), |part| smaller.push(part.clone()));
    match &ty.node {
        TypeKind::Forall(binders, body) => {
            let forall = |binders: Vec<(Specificity, Ident)>| {
                node(TypeKind::Forall(binders.into(), body.clone()))
            };
            smaller.extend(shorter(binders).map(forall));
            smaller.push(forall(
                binders.iter().map(|&(_, name)| (Specificity::Specified, name)).collect(),
            ));
        }
        TypeKind::Tuple(items) if items.len() > 2 => {
            smaller.extend(without_one(items).map(|rest| node(TypeKind::Tuple(rest.into()))));
        }
        _ => {}
    }
    smaller
}

/// Types that must agree can only shrink together.
pub fn replaced_everywhere(module: &mut Module) -> Vec<Module> {
    let mut types = Vec::new();
    each_type(Node::Block(&mut module.declarations), |ty| {
        if !types.contains(ty) {
            types.push(ty.clone());
        }
    });
    let mut candidates = Vec::new();
    for mut old in types {
        for new in smaller_types(&mut old).into_iter().filter(|new| *new != old) {
            let mut candidate = module.clone();
            walk::for_each(&mut candidate, |node| match node {
                Node::Type(ty) if *ty == old => *ty = new.clone(),
                _ => {}
            });
            candidates.push(candidate);
        }
    }
    candidates
}

/// The block with one synonym written out, for each synonym.
pub fn without_synonyms(block: &[Decl]) -> Vec<Vec<Decl>> {
    let expand = |(at, decl): (usize, &Decl)| {
        let DeclKind::Synonym(synonym) = &decl.node else { return None };
        let mut is_recursive = false;
        each_type(Node::Type(&mut synonym.body.clone()), |part| {
            is_recursive |= matches!(&part.node, TypeKind::Con(name, _) if *name == synonym.name);
        });
        let mut rest = [&block[..at], &block[at + 1..]].concat();
        (!is_recursive).then(|| {
            each_type(Node::Block(&mut rest), |ty| expand_once(ty, synonym));
            rest
        })
    };
    block.iter().enumerate().filter_map(expand).collect()
}

fn expand_once(ty: &mut Type, synonym: &Synonym) {
    let TypeKind::Con(name, arguments) = &ty.node else { return };
    if *name != synonym.name {
        return;
    }
    let mut body = synonym.body.clone();
    // The walk goes on into each argument put in, whose variables are not parameters.
    let mut to_skip: usize = 0;
    each_type(Node::Type(&mut body), |part| {
        let mut pairs = synonym.parameters.iter().zip(arguments);
        if to_skip == 0
            && let Some((_, argument)) =
                pairs.find(|(name, _)| part.node == TypeKind::Var(name.node))
        {
            *part = argument.clone();
            each_type(Node::Type(part), |_| to_skip += 1);
        }
        to_skip = to_skip.saturating_sub(1);
    });
    *ty = body;
}
