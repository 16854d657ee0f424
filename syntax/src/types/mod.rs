//! Types after scoping, as the source language and System F both use them (Figure 1).
//!
//! The tree has no `==` and no operations: substitution and equality are each engine's own work.

mod visitor;

use std::sync::Arc;

pub use visitor::{visit, visit_mut};

use crate::{Name, TyVar};

/// T.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TyCon {
    Int,
    Char,
    List,
    /// `Tuple(0)` is `()`.
    Tuple(u8),
    /// Declarations are numbered from 0, the prelude's first.
    Declared {
        id: u32,
        name: Name,
    },
}

impl TyCon {
    /// The prelude's first declaration, which `if`, guards and primitives rely on.
    pub fn bool() -> TyCon {
        TyCon::Declared { id: 0, name: Name::new("Bool") }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Specificity {
    /// `∀a`: open to `@σ` and `@a`.
    Specified,
    /// `∀{a}`.
    Inferred,
}

/// σ. Subtrees may be shared, so a type can be exponentially larger than the memory it takes: a
/// walk must remember nodes by address or count against a limit.
#[derive(Clone, Debug)]
pub enum Type {
    Var(TyVar),
    Con(TyCon, Arc<[Type]>),
    Arrow(Arc<Arrow>),
    Forall(Arc<Forall>),
    /// A monotype not yet guessed. Outside an engine it occurs only in errors and failed derivations.
    Unknown(Unknown),
}

#[derive(Clone, Debug)]
pub struct Arrow {
    pub from: Type,
    pub to: Type,
}

#[derive(Clone, Debug)]
pub struct Forall {
    pub specificity: Specificity,
    pub binder: TyVar,
    pub body: Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Unknown(pub u32);

impl Type {
    pub fn con(con: TyCon, arguments: impl IntoIterator<Item = Type>) -> Type {
        Type::Con(con, arguments.into_iter().collect())
    }

    pub fn unit() -> Type {
        Type::con(TyCon::Tuple(0), [])
    }

    pub fn arrow(from: Type, to: Type) -> Type {
        Type::Arrow(Arc::new(Arrow { from, to }))
    }

    pub fn forall(specificity: Specificity, binder: TyVar, body: Type) -> Type {
        Type::Forall(Arc::new(Forall { specificity, binder, body }))
    }
}
