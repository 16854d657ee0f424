//! Γ.

use mplc_spec::derivation::{self, Entry, Pending};
use mplc_syntax::system_f::Binding;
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
    /// How many entries were added one at a time. It tells where a Δ starts.
    length: usize,
    /// How many places for pending entries a lookup may have to pass.
    pub(super) places: usize,
}

impl Context {
    pub(super) fn of_top_level(entries: derivation::Context) -> Context {
        Context {
            entries,
            type_variables: List::default(),
            assumed: List::default(),
            length: 0,
            places: 0,
        }
    }

    /// `Γ, x : σ`, for a variable that a λ or a pattern binds.
    pub(super) fn with_term(&self, x: Var, sigma: &Type) -> Context {
        self.with_entry(Entry::Term(x, sigma.clone())).mentioning(sigma)
    }

    /// `Γ, x : σ`, for a declared variable.
    pub(super) fn with_declared(&self, x: Var, sigma: &Type) -> Context {
        self.with_entry(Entry::Term(x, sigma.clone()))
    }

    /// `Γ, x̄ : σ̄`, for declared variables.
    pub(super) fn with_bindings(&self, bindings: &[Binding]) -> Context {
        bindings.iter().fold(self.clone(), |gamma, b| gamma.with_declared(b.var, &b.ty))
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

    /// The Δ for which this is `outer, Δ`.
    pub(super) fn beyond(&self, outer: &Context) -> Vec<Entry> {
        let mut delta: Vec<Entry> =
            self.entries.entries().take(self.length - outer.length).cloned().collect();
        delta.reverse();
        delta
    }

    fn with_entry(&self, entry: Entry) -> Context {
        Context {
            entries: self.entries.with(entry),
            type_variables: self.type_variables.clone(),
            assumed: self.assumed.clone(),
            length: self.length + 1,
            places: self.places,
        }
    }
}
