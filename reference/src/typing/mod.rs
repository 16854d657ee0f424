//! Typing with elaboration: Figures 2 to 5, in the form that Appendix D.1 gives them.
//!
//! | Judgement | File |
//! |---|---|
//! | `Γ ⊢ᴴ h ⇒ σ`, `Γ ⊢ e ⇒ η`, `Γ ⊢ e ⇐ σ` and `Γ ⊢ᴬ arḡ ⇐ σ ⇒ σ′` | [`expressions`] |
//! | `Γ ⊢ decl ⇒ Γ′ ⇝ x : σ = t` | [`declaration`] |
//! | `Γ ⊢ᴾ π̄ ⇒ ψ̄; Δ` and `Γ ⊢ᴾ π̄ ⇐ σ ⇒ σ′; Δ` | [`patterns`] |
//! | `Γ ⊢ σ ⟶inst δ ρ ⇝ ṫ` | [`instantiate`] |
//! | `Γ ⊢ σ ⟶skol δ ρ; Γ′ ⇝ ṫ` | [`skolemise`] |
//! | `type(ψ̄; σ ∼ σ′)` | [`telescope`] |
//!
//! The `Ext-` rules are in [`ext`]. Where a rule guesses a monotype, the code makes one of the
//! [`unknowns`]; where it writes the same type twice, the code calls [`unify`]. A premise that does
//! not hold becomes an error in [`failure`]. A term that can fail gets one of the [`places`].

mod context;
mod declaration;
mod elaborate;
mod expressions;
mod ext;
mod failure;
mod goal;
mod instantiate;
mod list;
mod patterns;
mod places;
mod program;
mod resolve;
mod rows;
mod skolemise;
mod telescope;
mod unify;
mod unknowns;

use std::cell::{Cell, RefCell};

use mplc_spec::{Flavour, Rule};
use mplc_syntax::scoped::Program;
use mplc_syntax::types::Forall;
use mplc_syntax::{Limit, Limits, TyVar, Type};
use rustc_hash::FxHashMap;

use self::context::Context;
use self::failure::{Judged, Site};
use self::unknowns::Guess;
use crate::log::{Goal, Log};
use crate::substitution::open;
use crate::supply::Supply;
use crate::top_level::TopLevel;
use crate::types::is_monotype;

/// How many rules a declaration may apply for each level of [`Limits::nesting`]. Wrappers and long
/// spines make a term deeper than the recursion that builds it, and its depth is measured only when
/// it is finished. This bound ensures that there is stack enough to drop it before then.
const RULES_PER_LEVEL: usize = 16;

/// The work of building a rule's part of the term, which is kept until the program is finished.
const ELABORATION_COST: usize = 4;

/// The typing of one program in one flavour.
pub(crate) struct Typer<'p> {
    program: &'p Program,
    flavour: Flavour,
    top_level: TopLevel,
    /// The substitution that unification builds, indexed by unknown.
    guesses: RefCell<Vec<Guess>>,
    /// What a type variable of the source stands for, where that is not itself.
    written: RefCell<FxHashMap<TyVar, Type>>,
    /// How many rules the current top-level declaration has applied, and how many it may.
    rules_applied: Cell<usize>,
    most_rules: usize,
    supply: Supply,
    pub(crate) log: Log<'p>,
}

impl<'p> Typer<'p> {
    pub(crate) fn new(
        program: &'p Program,
        flavour: Flavour,
        limits: &Limits,
        log: Log<'p>,
    ) -> Typer<'p> {
        let unused_id = program.variable_count.max(program.type_variable_count);
        Typer {
            program,
            flavour,
            top_level: TopLevel::new(&log),
            guesses: RefCell::default(),
            written: RefCell::default(),
            rules_applied: Cell::new(0),
            most_rules: limits.nesting.saturating_mul(RULES_PER_LEVEL),
            supply: Supply::of_type_nodes(limits, unused_id.into()),
            log,
        }
    }

    /// Every variable that the program has or typing has made has an id below this.
    pub(crate) fn unused_id(&self) -> u64 {
        self.supply.unused_id()
    }

    /// Applies a rule. An error that `premises` itself raises is blamed on it, at its goal,
    /// and a term that can fail gets the place of that goal.
    fn rule<Output: places::Output>(
        &self,
        rule: Rule,
        goal: impl Goal<'p, Output>,
        premises: impl FnOnce() -> Judged<Output>,
    ) -> Judged<Output> {
        if self.rules_applied.replace(self.rules_applied.get() + 1) > self.most_rules {
            return Err(Limit::Nesting.into());
        }
        self.supply.spend(ELABORATION_COST)?;
        let mut result = self.log.rule(&self.supply, rule, goal, premises);
        if let Ok(output) = &mut result {
            places::record(output, || goal(None));
        }
        result.map_err(|failure| failure.within(rule, &|| Site::of(goal(None))))
    }

    /// `[σ/a] σ′`, for `∀a.σ′`.
    fn open(&self, forall: &Forall, sigma: &Type) -> Result<Type, Limit> {
        open(&self.supply, forall, sigma)
    }

    /// A fresh `a`, and the σ for which the type is `∀a.σ`.
    fn open_fresh(&self, forall: &Forall) -> Result<(TyVar, Type), Limit> {
        let a = self.supply.rename(forall.binder)?;
        Ok((a, self.open(forall, &Type::Var(a))?))
    }

    fn is_monotype(&self, sigma: &Type) -> Result<bool, Limit> {
        is_monotype(&self.supply, sigma)
    }
}
