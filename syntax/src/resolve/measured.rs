//! Types that know how large they are once synonyms are unfolded.

use std::sync::Arc;

use smallvec::SmallVec;

use crate::types::{Specificity, TyCon};
use crate::{TyVar, Type};

/// A type with the measures of the tree that it unfolds to.
#[derive(Clone)]
pub(super) struct Measured {
    pub ty: Type,
    pub size: usize,
    pub depth: usize,
}

pub(super) type Arguments = SmallVec<[Measured; 2]>;

impl Measured {
    pub fn var(var: TyVar) -> Measured {
        Measured { ty: Type::Var(var), size: 1, depth: 1 }
    }

    pub fn con(con: TyCon, arguments: Arguments) -> Measured {
        let size: usize = arguments.iter().fold(1, |size, it| size.saturating_add(it.size));
        let depth = 1 + arguments.iter().map(|it| it.depth).max().unwrap_or(0);
        // From a slice the length is known, so that the list is allocated once; from none, never.
        let parts = match arguments.as_slice() {
            [] => Arc::default(),
            all => all.iter().map(|it| it.ty.clone()).collect(),
        };
        Measured { ty: Type::Con(con, parts), size, depth }
    }

    pub fn arrow(from: Measured, to: Measured) -> Measured {
        Measured {
            size: from.size.saturating_add(to.size).saturating_add(1),
            depth: 1 + from.depth.max(to.depth),
            ty: Type::arrow(from.ty, to.ty),
        }
    }

    pub fn forall(specificity: Specificity, binder: TyVar, body: Measured) -> Measured {
        Measured {
            size: body.size.saturating_add(1),
            depth: body.depth + 1,
            ty: Type::forall(specificity, binder, body.ty),
        }
    }

    /// Stands in for a type with an error.
    pub fn placeholder() -> Measured {
        Measured::con(TyCon::Tuple(0), Arguments::new())
    }
}

pub(super) struct Synonym {
    /// They have consecutive ids.
    pub parameters: Vec<TyVar>,
    /// All but those that `type Result = Either String` leaves out.
    pub written_parameters: usize,
    pub body: Measured,
}

impl Synonym {
    pub fn arity(&self) -> usize {
        self.parameters.len()
    }
}

/// A copy of `ty`, as a tree, with some of its free variables replaced.
pub(super) fn substitute(ty: &Type, replacement: &impl Fn(TyVar) -> Option<Measured>) -> Measured {
    match ty {
        Type::Var(var) => replacement(*var).unwrap_or_else(|| Measured::var(*var)),
        Type::Con(con, arguments) => {
            Measured::con(*con, arguments.iter().map(|it| substitute(it, replacement)).collect())
        }
        Type::Arrow(it) => {
            Measured::arrow(substitute(&it.from, replacement), substitute(&it.to, replacement))
        }
        Type::Forall(it) => {
            Measured::forall(it.specificity, it.binder, substitute(&it.body, replacement))
        }
        Type::Unknown(_) => unreachable!("a written type has no unknowns"),
    }
}
