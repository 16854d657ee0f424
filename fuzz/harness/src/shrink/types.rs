//! Replacements for types.

use mplc_syntax::Name;
use mplc_syntax::surface::{Decl, DeclKind, Ident, Module, Synonym, Type, TypeKind};
use mplc_syntax::types::Specificity;

use super::{shorter, without_one};
use crate::build::{self, node};
use crate::walk::Node;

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

/// Types that must agree can only shrink together: the equal ones, or those of one shape, since two
/// that agree may still differ in their names.
pub fn replaced_everywhere(module: &mut Module) -> Vec<Module> {
    let mut candidates = Vec::new();
    for class_of in [Type::clone, shape] {
        let mut classes = Vec::new();
        each_type(Node::Block(&mut module.declarations), |ty| {
            let class = class_of(ty);
            if !classes.contains(&class) {
                classes.push(class);
            }
        });
        for mut class in classes {
            for choice in 0..smaller_types(&mut class).len() {
                let mut candidate = module.clone();
                each_type(Node::Block(&mut candidate.declarations), |ty| {
                    if class_of(ty) == class {
                        *ty = smaller_types(ty).swap_remove(choice);
                    }
                });
                candidates.push(candidate);
            }
        }
    }
    candidates
}

/// The type without the names and the specificity of its variables.
fn shape(ty: &Type) -> Type {
    let (mut shape, blank) = (ty.clone(), Name::new("_"));
    each_type(Node::Type(&mut shape), |part| match &mut part.node {
        TypeKind::Var(name) => *name = blank,
        TypeKind::Forall(binders, _) => binders.fill((Specificity::Specified, node(blank))),
        _ => {}
    });
    shape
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
