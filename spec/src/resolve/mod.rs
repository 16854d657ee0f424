//! From a [`Module`] to a [`Program`]: scope, fixity, synonyms, dependency order and sugar.

use crate::Limits;
use crate::error::FrontError;
use crate::scoped::Program;
use crate::syntax::Module;

/// A top-level binding with an error becomes [`Broken`](crate::scoped::Decl::Broken), so that the
/// rest can still be typed.
pub fn resolve(_module: Module, _limits: &Limits) -> (Program, Vec<FrontError>) {
    todo!()
}
