//! Edits to written types.

use mplc_syntax::Name;
use mplc_syntax::surface::{Ident, Type, TypeKind};
use mplc_syntax::types::Specificity::{self, Inferred, Specified};

use super::Parts;
use crate::build::{self, node};
use crate::generate::state::Generator;

type Binders = Box<[(Specificity, Ident)]>;

fn forall(binders: Binders, body: Type) -> Type {
    node(TypeKind::Forall(binders, Box::new(body)))
}

impl Generator {
    pub(super) fn flip_specificity(&mut self, ty: &mut Type) -> Option<()> {
        let TypeKind::Forall(binders, _) = &mut ty.node else { return None };
        let (specificity, _) = &mut binders[self.choices.within(0..=binders.len() - 1)];
        *specificity = if *specificity == Specified { Inferred } else { Specified };
        Some(())
    }

    /// For GHC no edit adds a `forall` or a brace, since the node may stand where it allows neither.
    pub(super) fn edit_type(&mut self, ty: &mut Type, parts: &Parts) -> Option<()> {
        let is_free = !self.dialect.is_ghc();
        match (&mut ty.node, self.choices.within(0..=4)) {
            (TypeKind::Forall(..), 0) if is_free => return self.flip_specificity(ty),
            (TypeKind::Forall(binders, _), 1) if binders.len() > 1 => binders.rotate_left(1),
            (TypeKind::Forall(_, body), 2) => *ty = (**body).clone(),
            (TypeKind::Forall(binders, body), _) => {
                let TypeKind::Arrow(from, to) = &body.node else { return None };
                if !is_free && binders.iter().any(|(specificity, _)| *specificity == Inferred) {
                    return None;
                }
                *ty = build::arrow_type((**from).clone(), forall(binders.clone(), (**to).clone()));
            }
            (TypeKind::Arrow(from, to), roll) => match (&from.node, &to.node) {
                (_, TypeKind::Forall(binders, body)) if roll > 0 => {
                    *ty = forall(
                        binders.clone(),
                        build::arrow_type((**from).clone(), (**body).clone()),
                    );
                }
                (TypeKind::Forall(binders, body), _) if roll > 1 => {
                    *ty = forall(
                        binders.clone(),
                        build::arrow_type((**body).clone(), (**to).clone()),
                    );
                }
                _ if roll < 2 => std::mem::swap(from, to),
                _ => return None,
            },
            (TypeKind::Var(name), 0..=3) => *name = *self.choices.pick(&parts.type_variables)?,
            (_, 0) => *ty = node(TypeKind::Var(*self.choices.pick(&parts.type_variables)?)),
            (_, 1 | 4) if is_free => {
                *ty = forall(Box::new([(Specified, node(Name::new("z")))]), ty.clone());
            }
            _ => return None,
        }
        Some(())
    }
}
