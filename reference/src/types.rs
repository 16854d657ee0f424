//! The plain operations on types that every judgement needs.

use mplc_syntax::data::{Con, Constructor, DataTypes};
use mplc_syntax::types::Specificity;
use mplc_syntax::{Limit, TyVar, Type};

use crate::supply::Supply;

/// The immediate parts of a type, left to right.
pub(crate) fn parts(sigma: &Type) -> impl Iterator<Item = &Type> {
    let (listed, others): (&[Type], [Option<&Type>; 2]) = match sigma {
        Type::Var(_) | Type::Unknown(_) => (&[], [None, None]),
        Type::Con(_, arguments) => (arguments, [None, None]),
        Type::Arrow(arrow) => (&[], [Some(&arrow.from), Some(&arrow.to)]),
        Type::Forall(forall) => (&[], [Some(&forall.body), None]),
    };
    listed.iter().chain(others.into_iter().flatten())
}

/// Whether both are arrows, or both apply the same type constructor.
pub(crate) fn same_constructor(left: &Type, right: &Type) -> bool {
    match (left, right) {
        (Type::Con(t1, _), Type::Con(t2, _)) => t1 == t2,
        (Type::Arrow(_), Type::Arrow(_)) => true,
        _ => false,
    }
}

/// The type with `change` applied to its immediate parts, left to right.
pub(crate) fn map_parts(
    supply: &Supply,
    sigma: &Type,
    mut change: impl FnMut(&Type) -> Result<Type, Limit>,
) -> Result<Type, Limit> {
    // One node walked and one built.
    let _level = supply.descend(2)?;
    Ok(match sigma {
        Type::Con(con, arguments) if !arguments.is_empty() => {
            Type::Con(*con, arguments.iter().map(change).collect::<Result<_, Limit>>()?)
        }
        Type::Arrow(arrow) => Type::arrow(change(&arrow.from)?, change(&arrow.to)?),
        Type::Forall(forall) => {
            Type::forall(forall.specificity, forall.binder, change(&forall.body)?)
        }
        Type::Var(_) | Type::Unknown(_) | Type::Con(..) => sigma.clone(),
    })
}

/// Whether σ is a τ. An unknown is one, whatever its solution.
pub(crate) fn is_monotype(supply: &Supply, sigma: &Type) -> Result<bool, Limit> {
    let _level = supply.descend(1)?;
    if matches!(sigma, Type::Forall(_)) {
        return Ok(false);
    }
    for part in parts(sigma) {
        if !is_monotype(supply, part)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// `∀ā.σ` or `∀{ā}.σ`.
pub(crate) fn quantify(specificity: Specificity, variables: &[TyVar], sigma: Type) -> Type {
    variables.iter().rfold(sigma, |body, &a| Type::forall(specificity, a, body))
}

/// `σ̄ → T ā`, for `K : ā; σ̄; T`.
pub(crate) fn constructor_body(supply: &Supply, k: &Constructor) -> Result<Type, Limit> {
    supply.spend(k.parameters.len() + k.fields.len())?;
    supply.allow_depth(k.parameters.len() + k.fields.len())?;
    let result = Type::con(k.result, k.parameters.iter().copied().map(Type::Var));
    Ok(k.fields.iter().rfold(result, |rest, field| Type::arrow(field.clone(), rest)))
}

/// `∀ā.σ̄ → T ā`, for `K : ā; σ̄; T`.
pub(crate) fn constructor_type(supply: &Supply, k: &Constructor) -> Result<Type, Limit> {
    Ok(quantify(Specificity::Specified, &k.parameters, constructor_body(supply, k)?))
}

pub(crate) fn is_newtype(data: &DataTypes, k: Con) -> bool {
    matches!(k, Con::Declared { .. }) && data.constructor(k).is_newtype
}
