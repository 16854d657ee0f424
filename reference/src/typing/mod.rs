//! Typing with elaboration: Figures 2 to 5, in the form that Appendix D.1 gives them.
//!
//! | Judgement | File |
//! |---|---|
//! | `Γ ⊢ᴴ h ⇒ σ ⇝ t` | [`head`] |
//! | `Γ ⊢ e ⇒ η ⇝ t` | [`infer`] |
//! | `Γ ⊢ e ⇐ σ ⇝ t` | [`check`] |
//! | `Γ ⊢ᴬ arḡ ⇐ σ ⇒ σ′ ⇝ arḡF` | [`arguments`] |
//! | `Γ ⊢ decl ⇒ Γ′ ⇝ x : σ = t` | [`declaration`], with its premises over [`equations`] |
//! | `Γ ⊢ᴾ π̄ ⇒ ψ̄; Δ` and `Γ ⊢ᴾ π̄ ⇐ σ ⇒ σ′; Δ` | [`patterns`] |
//! | `Γ ⊢ σ ⟶inst δ ρ ⇝ ṫ` | [`instantiate`] |
//! | `Γ ⊢ σ ⟶skol δ ρ; Γ′ ⇝ ṫ` | [`skolemise`] |
//! | `type(ψ̄; σ ∼ σ′)` | [`telescope`] |
//!
//! The `Ext-` rules are in [`ext`]. Where a rule guesses a monotype, the code makes one of the
//! [`unknowns`]; where it writes the same type twice, the code calls [`unify`].

mod arguments;
mod check;
mod context;
mod declaration;
mod equations;
mod ext;
mod failure;
mod goal;
mod head;
mod infer;
mod instantiate;
mod list;
mod patterns;
mod program;
mod resolve;
mod skolemise;
mod telescope;
mod unify;
mod unknowns;
mod wrapper;

use std::cell::{Cell, RefCell};

use mplc_spec::{Flavour, Rule};
use mplc_syntax::scoped::Program;
use mplc_syntax::{Limit, Limits, TyVar, Type};
use rustc_hash::FxHashMap;

use self::failure::Judged;
use self::unknowns::Guess;
use crate::log::{Goal, Log};
use crate::supply::Supply;
use crate::top_level::TopLevel;

/// Wrappers and long spines make a term deeper than the recursion that builds it, and its depth is
/// measured only when it is finished. Until then the number of rules applied bounds it, and a level
/// of [`Limits::nesting`] has stack enough to drop what this many build.
const RULES_A_LEVEL: usize = 16;

/// The work of building a rule's part of the term, which is kept until the program is finished.
const ELABORATION: usize = 4;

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
            most_rules: limits.nesting.saturating_mul(RULES_A_LEVEL),
            supply: Supply::of_type_nodes(limits, unused_id.into()),
            log,
        }
    }

    /// Every variable that the program has or typing has made has an id below this.
    pub(crate) fn unused_id(&self) -> u64 {
        self.supply.unused_id()
    }

    /// Applies a rule. An error that `premises` itself raises is blamed on it.
    fn rule<Output>(
        &self,
        rule: Rule,
        goal: impl Goal<'p, Output>,
        premises: impl FnOnce() -> Judged<Output>,
    ) -> Judged<Output> {
        if self.rules_applied.replace(self.rules_applied.get() + 1) > self.most_rules {
            return Err(Limit::Nesting.into());
        }
        self.supply.spend(ELABORATION)?;
        self.log.rule(&self.supply, rule, goal, premises)
    }
}
