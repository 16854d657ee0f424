//! Γ.

use mplc_spec::derivation::{self, Entry, Pending};
use mplc_syntax::system_f::{Binding, Term};
use mplc_syntax::{TyVar, Type, Var};

use super::list::List;

#[derive(Clone)]
pub(super) struct Context {
    pub(super) entries: derivation::Context,
    /// The type variables among the entries: those that a guess made here may mention.
    pub(super) type_variables: List<TyVar>,
    /// The types that hold every unknown of Γ. That of a declared variable is not among them, since
    /// an unknown is left in it only if Γ mentions that unknown already.
    pub(super) assumed: List<Type>,
    /// How many of [`Context::with_pending`]'s places a lookup may have to pass.
    pub(super) places: usize,
}

impl Context {
    pub(super) fn of_top_level(entries: derivation::Context) -> Context {
        Context { entries, type_variables: List::default(), assumed: List::default(), places: 0 }
    }

    /// `Γ, x : σ`, for a variable that a λ or a pattern binds.
    pub(super) fn with_term(&self, x: Var, sigma: &Type) -> Context {
        self.with_entry(Entry::Term(x, sigma.clone())).mentioning(sigma)
    }

    /// `Γ, x : σ`, for a declared variable.
    pub(super) fn with_declared(&self, x: Var, sigma: &Type) -> Context {
        self.with_entry(Entry::Term(x, sigma.clone()))
    }

    /// `Γ, x : σ ⇝ x : σ = t`, the conclusion of a declaration.
    pub(super) fn declaring(&self, x: Var, sigma: Type, t: Term) -> (Context, Binding) {
        (self.with_declared(x, &sigma), Binding { var: x, ty: sigma, term: t })
    }

    /// `Γ, a`.
    pub(super) fn with_type(&self, a: TyVar) -> Context {
        Context { type_variables: self.type_variables.with(a), ..self.with_entry(Entry::Type(a)) }
    }

    /// `Γ, ā`.
    pub(super) fn with_types(&self, variables: &[TyVar]) -> Context {
        variables.iter().fold(self.clone(), |gamma, &a| gamma.with_type(a))
    }

    /// Γ, where the unknowns of σ are not to be generalised.
    pub(super) fn mentioning(self, sigma: &Type) -> Context {
        Context { assumed: self.assumed.with(sigma.clone()), ..self }
    }

    /// Γ, with a place for entries that a derivation shows but that are known only later.
    pub(super) fn with_pending(&self) -> (Context, Pending) {
        let (entries, pending) = self.entries.with_pending();
        (Context { entries, places: self.places + 1, ..self.clone() }, pending)
    }

    fn with_entry(&self, entry: Entry) -> Context {
        Context {
            entries: self.entries.with(entry),
            type_variables: self.type_variables.clone(),
            assumed: self.assumed.clone(),
            places: self.places,
        }
    }
}
