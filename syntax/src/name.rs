//! Names as written, and variables as told apart by scope.

use std::fmt;
use std::hash::{Hash, Hasher};

use symbol_table::GlobalSymbol;

use crate::Span;

/// An interned spelling. Its hash depends on the order of interning, so no output may depend on the
/// order of a hash table keyed by names.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name(GlobalSymbol);

impl Name {
    pub fn new(spelling: &str) -> Name {
        Name(GlobalSymbol::new(spelling))
    }

    pub fn as_str(self) -> &'static str {
        self.0.as_str()
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

/// A term variable. The id is its identity; the name is a hint for printing.
#[derive(Clone, Copy, Debug, Eq)]
pub struct Var {
    pub id: u32,
    /// `None` for `_` and for variables that desugaring or elaboration invents.
    pub name: Option<Name>,
}

impl PartialEq for Var {
    fn eq(&self, other: &Var) -> bool {
        self.id == other.id
    }
}

impl Hash for Var {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

/// A type variable. The id is its identity. A renamed copy, such as a skolem, keeps the name and
/// site of the binder it came from, so that a message can use the one and point at the other.
#[derive(Clone, Copy, Debug, Eq)]
pub struct TyVar {
    pub id: u32,
    /// `None` for `_` and for generalised variables.
    pub name: Option<Name>,
    /// The written binder, or the first occurrence of an implicitly quantified variable.
    pub site: Span,
}

impl TyVar {
    pub fn anonymous(id: u32) -> TyVar {
        TyVar { id, name: None, site: Span::NOWHERE }
    }
}

impl PartialEq for TyVar {
    fn eq(&self, other: &TyVar) -> bool {
        self.id == other.id
    }
}

impl Hash for TyVar {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}
