//! The record of the rules that a run applies: always their names, and on request the whole tree.

use std::cell::{Cell, RefCell};

use mplc_spec::Rule;
use mplc_spec::derivation::{Derivation, Judgement};
use mplc_syntax::system_f::Descriptor;
use mplc_syntax::{Limit, Type};

use crate::supply::Supply;

/// The work of applying a rule.
const RULE_COST: usize = 4;
/// The further work of keeping a node of a derivation, which is much larger than one of a type.
const DERIVATION_NODE_COST: usize = 16;

/// What a rule sets out to conclude. It becomes a judgement once the output is known, or known to
/// be missing, and only if derivations are being kept.
pub(crate) trait Goal<'p, Output>:
    Fn(Option<&Output>) -> Option<Judgement<'p>> + Copy
{
}

impl<'p, Output, F: Fn(Option<&Output>) -> Option<Judgement<'p>> + Copy> Goal<'p, Output> for F {}

pub(crate) struct Log<'p> {
    keeps_derivations: bool,
    used: [Cell<bool>; Rule::ALL.len()],
    /// The derivations that are not yet a premise of another, oldest first.
    concluded: RefCell<Vec<Derivation<'p>>>,
}

impl<'p> Log<'p> {
    pub(crate) fn of_names() -> Log<'p> {
        Log {
            keeps_derivations: false,
            used: [const { Cell::new(false) }; Rule::ALL.len()],
            concluded: RefCell::default(),
        }
    }

    pub(crate) fn of_derivations() -> Log<'p> {
        Log { keeps_derivations: true, ..Log::of_names() }
    }

    pub(crate) fn keeps_derivations(&self) -> bool {
        self.keeps_derivations
    }

    /// One application of `rule`. The rules that `premises` applies become its children.
    pub(crate) fn rule<Output, Failure: From<Limit>>(
        &self,
        supply: &Supply,
        rule: Rule,
        goal: impl Goal<'p, Output>,
        premises: impl FnOnce() -> Result<Output, Failure>,
    ) -> Result<Output, Failure> {
        let _level = supply.descend(RULE_COST)?;
        let first_premise = self.count();
        let result = premises();
        self.conclude(supply, rule, first_premise, &|| goal(result.as_ref().ok()))?;
        result
    }

    /// Ends an application of `rule` whose premises are the derivations from `first_premise` on.
    pub(crate) fn conclude(
        &self,
        supply: &Supply,
        rule: Rule,
        first_premise: usize,
        conclusion: &dyn Fn() -> Option<Judgement<'p>>,
    ) -> Result<(), Limit> {
        self.note(rule);
        if self.keeps_derivations {
            let premises = self.take_from(first_premise);
            // Once the supply is gone, the rules still open must end without copying their lists.
            supply.spend(DERIVATION_NODE_COST)?;
            if let Some(conclusion) = conclusion() {
                supply.spend(list_items(&conclusion) * RULE_COST)?;
                self.concluded.borrow_mut().push(Derivation { rule, conclusion, premises });
            }
        }
        Ok(())
    }

    /// Counts a rule as used.
    pub(crate) fn note(&self, rule: Rule) {
        self.used[rule as usize].set(true);
    }

    /// How many derivations are concluded and not yet a premise.
    pub(crate) fn count(&self) -> usize {
        self.concluded.borrow().len()
    }

    pub(crate) fn take_from(&self, first: usize) -> Vec<Derivation<'p>> {
        self.concluded.borrow_mut().drain(first..).collect()
    }

    pub(crate) fn take_last(&self) -> Option<Derivation<'p>> {
        self.concluded.borrow_mut().pop()
    }

    pub(crate) fn used(&self) -> impl Iterator<Item = Rule> {
        Rule::ALL.iter().copied().filter(|&rule| self.used[rule as usize].get())
    }
}

/// The length of the lists that a judgement copies. A rule that recurses on one copies it each time.
fn list_items(judgement: &Judgement<'_>) -> usize {
    match judgement {
        Judgement::Arguments { output: Some((_, arguments)), .. } => arguments.len(),
        Judgement::InferPatterns { output: Some(patterns), .. }
        | Judgement::CheckPatterns { output: Some((_, patterns)), .. }
        | Judgement::CorePatterns { patterns, .. } => {
            patterns.bound.len() + patterns.patterns.len()
        }
        Judgement::Telescope { descriptors, .. } => descriptors.len(),
        Judgement::Match { patterns, bound, .. } => {
            patterns.len() + bound.as_ref().map_or(0, Vec::len)
        }
        _ => 0,
    }
}

/// `type(ψ̄; σ ∼ σ′)`, a goal of both source typing and System F typing.
pub(crate) fn telescope_goal<'p>(descriptors: &[Descriptor], result: &Type) -> impl Goal<'p, Type> {
    move |output| {
        let ty = output?.clone();
        Some(Judgement::Telescope { descriptors: descriptors.to_vec(), result: result.clone(), ty })
    }
}
