//! The judgements that occur in no derivation, so that functions can be tested against their rules.

use mplc_syntax::scoped::{Expr, Pattern};
use mplc_syntax::{TyVar, Type};

use super::Stop;
use super::lower::{Fact, Lowering, phrase};
use crate::derivation::Context;
use crate::flavour::Depth;
use crate::ott::Op;

#[derive(Clone, Debug)]
pub enum Auxiliary<'p> {
    /// Figure 5's `Γ ⊢ σ ⟶inst δ ρ`.
    Instantiate { context: Context, depth: Depth, ty: Type, result: Type, guesses: Vec<Type> },
    /// Figure 5's `Γ ⊢ σ ⟶skol δ ρ; Γ′`.
    Skolemise { context: Context, depth: Depth, ty: Type, result: Type, extended: Context },
    /// `binders δ (σ) = ā; ρ`.
    Binders { depth: Depth, ty: Type, variables: Vec<TyVar>, result: Type },
    /// `wrap(π̄; e₁ ∼ e₂)`.
    Wrap { patterns: &'p [Pattern], body: &'p Expr, wrapped: Expr },
    /// `numargs(σ) = m`.
    Numargs { ty: Type, count: usize },
}

impl<'d> Lowering<'d> {
    pub fn auxiliary(&mut self, judgement: &'d Auxiliary<'d>) -> Result<Fact, Stop> {
        let (judgement, parts) = match judgement {
            Auxiliary::Instantiate { context, depth, ty, result, guesses } => {
                let (context, ty) = (self.context(context)?, self.ty(ty)?);
                let (result, guesses) = (self.ty(result)?, self.each(guesses, Self::ty)?);
                (Op::InstantiateAtOnce, vec![context, ty, self.depth(*depth), result, guesses])
            }
            Auxiliary::Skolemise { context, depth, ty, result, extended } => {
                let (context, ty) = (self.context(context)?, self.ty(ty)?);
                let (result, extended) = (self.ty(result)?, self.context(extended)?);
                (Op::SkolemiseAtOnce, vec![context, ty, self.depth(*depth), result, extended])
            }
            Auxiliary::Binders { depth, ty, variables, result } => {
                let variables = self.each(variables, |this, &a| Ok(this.ty_var(a)))?;
                (Op::Binders, vec![self.depth(*depth), self.ty(ty)?, variables, self.ty(result)?])
            }
            Auxiliary::Wrap { patterns, body, wrapped } => {
                (Op::Wrap, vec![self.patterns(patterns)?, self.expr(body)?, self.expr(wrapped)?])
            }
            Auxiliary::Numargs { ty, count } => {
                let zero = phrase!(self, Zero);
                let count = (0..*count).fold(zero, |less, _| phrase!(self, Successor, less));
                (Op::Numargs, vec![self.ty(ty)?, count])
            }
        };
        Ok(Fact { judgement, parts })
    }
}
