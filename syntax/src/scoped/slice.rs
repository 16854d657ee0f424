//! As much of a program as typing some of its variables takes.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::visit::{self, Visit};
use super::{Binding, Decl, Group, Head, Program};
use crate::Var;

impl Program {
    /// The definitions of the top-level variables `wanted`, and of what they depend on. In it, each
    /// of them and each variable without a signature gets the verdict that it gets in the whole.
    ///
    /// A dependency that has a signature is left as a [`Decl::Broken`] with that signature, so the
    /// slice can be typed but not run.
    pub fn slice(&self, wanted: impl IntoIterator<Item = Var>) -> Program {
        let mut slicer = Slicer {
            wanted: wanted.into_iter().collect(),
            is_mentioned: vec![false; self.variable_count as usize],
        };
        // Backwards, so that a variable's users are met before it is.
        let mut declarations = Vec::new();
        for declaration in self.declarations.iter().rev() {
            slicer.declaration(declaration, &mut declarations);
        }
        declarations.reverse();
        let top_level = self.top_level.iter().filter(|var| slicer.needs(var.node));
        Program {
            data: Arc::clone(&self.data),
            synonyms: self.synonyms.clone(),
            declarations,
            top_level: top_level.copied().collect(),
            ..*self
        }
    }
}

struct Slicer {
    wanted: FxHashSet<Var>,
    /// By id, whether a definition that is kept mentions the variable.
    is_mentioned: Vec<bool>,
}

impl Slicer {
    /// Adds what is needed of a declaration, last part first.
    fn declaration(&mut self, declaration: &Decl, kept: &mut Vec<Decl>) {
        match declaration {
            Decl::Binding(binding) if self.keep(std::slice::from_ref(binding)) => {
                kept.push(declaration.clone());
            }
            Decl::Binding(binding) => kept.extend(self.signature_alone(binding)),
            Decl::Recursive(groups) => {
                let mut needed: Vec<Group> =
                    groups.iter().rev().filter(|it| self.keep(it.bindings())).cloned().collect();
                needed.reverse();
                kept.extend((!needed.is_empty()).then_some(Decl::Recursive(needed)));
                kept.extend(declaration.bindings().flat_map(|it| self.signature_alone(it)));
            }
            Decl::Projection(projection) if self.needs(projection.var) => {
                self.visit_decl(declaration);
                kept.push(declaration.clone());
            }
            Decl::Broken(var, _) if self.needs(*var) => kept.push(declaration.clone()),
            Decl::Projection(_) | Decl::Broken(..) => {}
        }
    }

    fn needs(&self, var: Var) -> bool {
        self.is_mentioned[var.id as usize] || self.wanted.contains(&var)
    }

    /// Whether the equations of bindings that are typed together are needed. If so, so is all that
    /// they mention.
    fn keep(&mut self, bindings: &[Binding]) -> bool {
        let is_kept = bindings.iter().any(|binding| match binding.signature {
            Some(_) => self.wanted.contains(&binding.var),
            None => self.needs(binding.var),
        });
        if is_kept {
            bindings.iter().for_each(|binding| self.visit_binding(binding));
        }
        is_kept
    }

    fn signature_alone(&self, Binding { var, signature, .. }: &Binding) -> Option<Decl> {
        let ty = &signature.as_ref()?.ty;
        (self.needs(*var) && !self.wanted.contains(var))
            .then(|| Decl::Broken(*var, Some(ty.clone())))
    }
}

impl Visit<'_> for Slicer {
    fn visit_head(&mut self, head: &Head) {
        if let Head::Var(var) = head {
            self.is_mentioned[var.id as usize] = true;
        }
        visit::walk_head(self, head);
    }
}
