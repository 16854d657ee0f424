//! The `Ext-` rules of `extensions.ott`, which type what Haskell has and the paper lacks.
//!
//! A judgement `j` of the paper ends with one arm that calls `ext_j`, whose arms are the further rules.

mod alternatives;
mod declarations;
mod expressions;
mod patterns;
mod recursion;

use mplc_syntax::scoped::Signature;
use mplc_syntax::{Limit, TyVar, Type};

use super::Typer;

impl Typer<'_> {
    /// A signature's `∀ā.σ`, then the ā that scope over the body, and σ.
    fn read_scoped(&self, signature: &Signature) -> Result<(Type, Vec<TyVar>, Type), Limit> {
        let whole = self.read(&signature.ty)?;
        let (mut variables, mut sigma) = (Vec::new(), whole.clone());
        while let Type::Forall(forall) = &sigma
            && variables.len() < signature.scoped as usize
        {
            variables.push(forall.binder);
            sigma = forall.body.clone();
        }
        Ok((whole, variables, sigma))
    }
}
