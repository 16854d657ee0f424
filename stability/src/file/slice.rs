//! A top-level binding with only as much of its file as it needs.
//!
//! An edit is judged by the binding that it is in: if that keeps its type and its behaviour, so does
//! the rest of the file.

use std::collections::BTreeSet;

use mplc_syntax::surface::{Decl, DeclKind, Ident};
use mplc_syntax::{Name, Spanned};
use rustc_hash::FxHashMap;

use crate::scope::{Space, Tree, defined};

pub struct Slice {
    /// One name, or the variables of a pattern binding.
    pub names: Vec<Name>,
    /// Its equations, signature and fixity.
    pub own: Vec<Decl>,
    /// The file's types, and the bindings that it mentions directly or not.
    pub needed: Vec<Decl>,
}

impl Slice {
    /// The whole program, with these declarations for the binding's own.
    pub fn with(&self, own: &[Decl]) -> Vec<Decl> {
        [&self.needed, own].concat()
    }

    /// The whole program, unedited.
    pub fn program(&self) -> Vec<Decl> {
        self.with(&self.own)
    }

    pub fn bytes(&self) -> u64 {
        self.needed.iter().chain(&self.own).map(|decl| decl.span.range().len() as u64).sum()
    }
}

#[derive(Default)]
pub struct Bindings {
    types: Vec<Decl>,
    /// In source order, each with the names that it defines.
    bindings: Vec<(Vec<Name>, Vec<Decl>)>,
    index: FxHashMap<Name, usize>,
}

impl Bindings {
    pub fn of(decls: &[Decl]) -> Bindings {
        let mut all = Bindings::default();
        for names in decls.iter().map(defined) {
            if names.first().is_some_and(|name| !all.index.contains_key(name)) {
                all.index.extend(names.iter().map(|name| (*name, all.bindings.len())));
                all.bindings.push((names, Vec::new()));
            }
        }
        for decl in decls {
            let part = |kind: DeclKind| Spanned::new(decl.span, kind);
            let owner = |name: &Ident| all.index.get(&name.node).copied();
            let parts = match &decl.node {
                DeclKind::Data(_) | DeclKind::Synonym(_) => vec![(None, decl.clone())],
                DeclKind::Signature(names, ty) => (names.iter())
                    .filter(|name| owner(name).is_some())
                    .map(|name| (owner(name), part(DeclKind::Signature(vec![*name], ty.clone()))))
                    .collect(),
                DeclKind::Fixity(fixity, names) => (names.iter())
                    .map(|name| (owner(name), part(DeclKind::Fixity(*fixity, vec![*name]))))
                    .collect(),
                _ => Vec::from_iter(
                    defined(decl).first().map(|name| (Some(all.index[name]), decl.clone())),
                ),
            };
            for (owner, part) in parts {
                owner.map_or(&mut all.types, |index| &mut all.bindings[index].1).push(part);
            }
        }
        all
    }

    pub fn count(&self) -> usize {
        self.bindings.len()
    }

    pub fn slice(&self, binding: usize) -> Slice {
        let mut reached = BTreeSet::from([binding]);
        let mut pending = vec![binding];
        while let Some(next) = pending.pop() {
            let free = self.bindings[next].1.free_names(Space::Term);
            let mentioned = free.filter_map(|name| self.index.get(&name).copied());
            pending.extend(mentioned.filter(|index| reached.insert(*index)));
        }
        reached.remove(&binding);
        let needed = self.types.iter().chain(reached.iter().flat_map(|it| &self.bindings[*it].1));
        let (names, own) = self.bindings[binding].clone();
        Slice { names, own, needed: needed.cloned().collect() }
    }
}
