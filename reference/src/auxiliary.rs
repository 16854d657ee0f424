//! The relations that no derivation uses: Inst-Inst and Skol-Skol (Figure 5), `binders` and `wrap`
//! (Appendix C), and `numargs` (Figure 7).
//!
//! Typing takes the InstT and SkolT rules of Appendix D.1, which give the same types as the first
//! two, and a wrapper too.

use mplc_spec::flavour::Depth::{self, Deep, Shallow};
use mplc_syntax::scoped::{Expr, ExprKind, Pattern, PatternKind};
use mplc_syntax::{Limit, Limits, TyVar, Type};

use crate::scan;
use crate::substitution::{Substitution, open};
use crate::supply::Supply;
use crate::types::is_monotype;

/// Inst-Inst: `Γ ⊢ σ ⟶inst δ [τ̄/ā] ρ`, where `guess` gives the τ for each of the ā in turn.
pub fn instantiate(
    depth: Depth,
    sigma: &Type,
    mut guess: impl FnMut(TyVar) -> Type,
    limits: &Limits,
) -> Result<Type, Limit> {
    let supply = supply_apart_from(&[], sigma, limits)?;
    let (variables, rho) = binders_with(&supply, depth, sigma)?;
    let guesses: Vec<_> = variables.into_iter().map(|a| (a, guess(a))).collect();
    guesses.iter().try_for_each(|(_, tau)| scan::ty(&supply, tau))?;
    Substitution::of_types(&supply, guesses).in_type(&rho)
}

/// Skol-Skol: `Γ ⊢ σ ⟶skol δ ρ; Γ, ā`, for a Γ of type variables.
pub fn skolemise(
    gamma: &[TyVar],
    depth: Depth,
    sigma: &Type,
    limits: &Limits,
) -> Result<(Type, Vec<TyVar>), Limit> {
    let supply = supply_apart_from(gamma, sigma, limits)?;
    let (variables, rho) = binders_with(&supply, depth, sigma)?;
    Ok((rho, [gamma, &variables].concat()))
}

/// `binders δ (σ) = ā; ρ`. The ā are renamed apart from each other and from the rest of σ.
pub fn binders(depth: Depth, sigma: &Type, limits: &Limits) -> Result<(Vec<TyVar>, Type), Limit> {
    binders_with(&supply_apart_from(&[], sigma, limits)?, depth, sigma)
}

fn binders_with(supply: &Supply, depth: Depth, sigma: &Type) -> Result<(Vec<TyVar>, Type), Limit> {
    let _level = supply.descend(1)?;
    match (depth, sigma) {
        // Bndr-ShallowForall, Bndr-ShallowInfForall, Bndr-DeepForall and Bndr-DeepInfForall
        (_, Type::Forall(forall)) => {
            let a = supply.rename(forall.binder)?;
            let (mut variables, rho) =
                binders_with(supply, depth, &open(supply, forall, &Type::Var(a))?)?;
            variables.insert(0, a);
            Ok((variables, rho))
        }

        // Bndr-ShallowInst
        (Shallow, rho) => Ok((Vec::new(), rho.clone())),

        // Bndr-DeepMono
        (Deep, tau) if is_monotype(supply, tau)? => Ok((Vec::new(), tau.clone())),

        // Bndr-DeepFunction
        (Deep, Type::Arrow(arrow)) => {
            let (variables, rho2) = binders_with(supply, Deep, &arrow.to)?;
            Ok((variables, Type::arrow(arrow.from.clone(), rho2)))
        }

        // Bndr-DeepData
        (Deep, data) => Ok((Vec::new(), data.clone())),
    }
}

/// `wrap(π̄; e₁ ∼ e₂)`. There is no `e₂` if a pattern is more than a term or type variable.
pub fn wrap(patterns: &[Pattern], e1: Expr) -> Option<Expr> {
    // PatWrap-Empty starts the fold.
    patterns.iter().try_rfold(e1, |e2, pattern| {
        let span = pattern.span.to(e2.span);
        match pattern.node {
            // PatWrap-Var
            PatternKind::Var(x) => Some(Expr::new(span, ExprKind::Abs(x, Box::new(e2)))),
            // PatWrap-TyVar
            PatternKind::TyVar(a) => Some(Expr::new(span, ExprKind::TyAbs(a, Box::new(e2)))),
            _ => None,
        }
    })
}

/// `numargs(σ) = m`.
pub fn numargs(sigma: &Type) -> usize {
    match sigma {
        // Numargs-TyVar and Numargs-Con
        Type::Var(_) | Type::Unknown(_) | Type::Con(..) => 0,
        // Numargs-Arrow
        Type::Arrow(arrow) => numargs(&arrow.to) + 1,
        // Numargs-Forall and Numargs-InfForall
        Type::Forall(forall) => numargs(&forall.body),
    }
}

fn supply_apart_from(gamma: &[TyVar], sigma: &Type, limits: &Limits) -> Result<Supply, Limit> {
    let unused_id = gamma.iter().map(|a| u64::from(a.id) + 1).max().unwrap_or(0);
    let supply = Supply::of_type_nodes(limits, unused_id);
    scan::ty(&supply, sigma)?;
    Ok(supply)
}
