//! Substitution for the notation, which leaves out types that follow from others. The checkers have
//! their own, and trust nothing that is found with this one.

use smallvec::SmallVec;

use crate::{TyVar, Type};

/// What some variables stand for. A later entry hides an earlier one.
pub type Bindings = SmallVec<[(TyVar, Type); 4]>;

/// What work on types draws from. A result is `None` if the fuel runs out.
#[derive(Default)]
pub struct Supply {
    /// Counts nodes of types as trees. Once it is zero, it stays so.
    pub fuel: usize,
    /// No type variable has this id, or a higher one.
    pub next_id: u32,
}

impl Supply {
    pub fn spend(&mut self, amount: usize) -> Option<()> {
        self.fuel = self.fuel.saturating_sub(amount);
        (self.fuel > 0).then_some(())
    }

    /// A new variable with the same name and site.
    pub fn fresh(&mut self, like: TyVar) -> TyVar {
        self.next_id += 1;
        TyVar { id: self.next_id - 1, ..like }
    }

    /// Renames the binders that it passes, so that none captures.
    pub fn substitute(&mut self, ty: &Type, bindings: &mut Bindings) -> Option<Type> {
        if bindings.is_empty() {
            return Some(ty.clone());
        }
        self.spend(1 + bindings.len() / 16)?;
        Some(match ty {
            Type::Var(var) => bound(*var, bindings).unwrap_or(ty).clone(),
            Type::Con(con, arguments) if !arguments.is_empty() => {
                let arguments =
                    arguments.iter().map(|argument| self.substitute(argument, bindings));
                Type::con(*con, arguments.collect::<Option<SmallVec<[Type; 4]>>>()?)
            }
            Type::Con(..) | Type::Unknown(_) => ty.clone(),
            Type::Arrow(arrow) => Type::arrow(
                self.substitute(&arrow.from, bindings)?,
                self.substitute(&arrow.to, bindings)?,
            ),
            Type::Forall(forall) => {
                let binder = self.fresh(forall.binder);
                bindings.push((forall.binder, Type::Var(binder)));
                let body = self.substitute(&forall.body, bindings);
                bindings.pop();
                Type::forall(forall.specificity, binder, body?)
            }
        })
    }

    /// What `ty` has in the first place where `pattern` has `var`.
    pub fn find<'t>(
        &mut self,
        var: TyVar,
        pattern: &Type,
        ty: &'t Type,
        reach: Reach,
    ) -> Option<&'t Type> {
        self.spend(1)?;
        match (pattern, ty) {
            (Type::Var(other), _) => (*other == var).then_some(ty),
            (Type::Con(con, patterns), Type::Con(other, types)) if con == other => patterns
                .iter()
                .zip(types.iter())
                .find_map(|(pattern, ty)| self.find(var, pattern, ty, reach)),
            (Type::Arrow(pattern), Type::Arrow(ty)) => self
                .find(var, &pattern.from, &ty.from, reach)
                .or_else(|| self.find(var, &pattern.to, &ty.to, reach)),
            (Type::Forall(pattern), Type::Forall(ty)) if reach == Reach::Everywhere => {
                self.find(var, &pattern.body, &ty.body, reach)
            }
            _ => None,
        }
    }
}

/// Where [`Supply::find`] looks. What it finds under a `∀` may mention the bound variable.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    OutsideQuantifiers,
    Everywhere,
}

fn bound(var: TyVar, bindings: &Bindings) -> Option<&Type> {
    bindings.iter().rfind(|(other, _)| *other == var).map(|(_, ty)| ty)
}

/// The type of a function as it takes its arguments. Substitution waits until a part is asked for.
pub struct Instance {
    ty: Type,
    bindings: Bindings,
}

impl Instance {
    pub fn of(ty: Type) -> Instance {
        Instance { ty, bindings: Bindings::new() }
    }

    /// Only the root is sure to need no substitution.
    pub fn root(&mut self) -> &Type {
        if let Type::Var(var) = self.ty
            && let Some(ty) = bound(var, &self.bindings)
        {
            *self = Instance::of(ty.clone());
        }
        &self.ty
    }

    /// Takes a type argument, if that is next.
    pub fn apply(&mut self, argument: Type) -> Option<()> {
        let Type::Forall(forall) = self.root().clone() else { return None };
        self.bindings.push((forall.binder, argument));
        self.ty = forall.body.clone();
        Some(())
    }

    /// Takes a term argument, if that is next.
    pub fn skip_parameter(&mut self) -> Option<()> {
        let Type::Arrow(arrow) = self.root() else { return None };
        self.ty = arrow.to.clone();
        Some(())
    }

    /// The type of the term argument that is next.
    pub fn parameter(&mut self, supply: &mut Supply) -> Option<Type> {
        let Type::Arrow(arrow) = self.root().clone() else { return None };
        supply.substitute(&arrow.from, &mut self.bindings)
    }

    /// What is left of the type.
    pub fn rest(&mut self, supply: &mut Supply) -> Option<Type> {
        supply.substitute(&self.ty, &mut self.bindings)
    }
}
