//! Trying a repair, on only as much of the file as it can affect.
//!
//! The edited declarations are checked first, against the types already known for what they use.
//! Wherever a type comes out changed, its users join them and all are checked again. When no changed
//! type has a user outside, the rest of the file fares as it did.

mod excerpt;
mod graph;
mod patch;
mod written;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use mplc_spec::Flavour;
use mplc_spec::engine::Typing;
use mplc_syntax::{Limits, Name, Span, Type};
use rustc_hash::FxHashSet;

use super::{Edit, Repair};
use crate::diagnostics::declarations::Declarations;
use crate::unit::Unit;
use excerpt::{Excerpt, Outcome};
use graph::Graph;
use patch::Patch;
use written::written;

/// After so many rounds a change is taken to reach every user, direct or not.
const CAUTIOUS_ROUNDS: usize = 2;

/// Tries repairs on one file.
pub struct Trials<'a> {
    unit: &'a Unit,
    graph: Graph<'a>,
    flavour: Flavour,
    limits: Limits,
    /// The repairs that were followed through the whole file. Several errors may propose one.
    finished: Vec<(Vec<Edit>, Outcome)>,
}

impl<'a> Trials<'a> {
    pub fn new(
        unit: &'a Unit,
        file: &'a Declarations,
        typing: &Typing,
        flavour: Flavour,
        limits: Limits,
    ) -> Trials<'a> {
        let graph = Graph::new(file, unit, typing);
        Trials { unit, graph, flavour, limits, finished: Vec::new() }
    }

    /// Whether the edited file has fewer errors, accepts `culprit`, which has the error `at`, and
    /// accepts all that it did before.
    pub fn passes(&mut self, repair: &Repair, at: Span, culprit: Option<Name>) -> bool {
        if self.outcome(repair).is_none() {
            let outcome = self.follow(repair, at, culprit);
            self.finished.extend(outcome.map(|outcome| (repair.edits.clone(), outcome)));
        }
        self.outcome(repair).is_some_and(|outcome| {
            let was_accepted =
                |name| self.graph.variables.get(name).is_some_and(|it| it.is_accepted);
            outcome.has_fewer_errors
                && self.accepts(outcome, culprit)
                && outcome.variables.iter().all(|(name, it)| it.is_accepted || !was_accepted(name))
        })
    }

    /// The type that a repair which passes gives to its culprit.
    pub fn type_after(&self, repair: &Repair, culprit: Name) -> Option<&Type> {
        self.outcome(repair)?.variables.get(&culprit)?.ty.as_ref()
    }

    fn outcome(&self, repair: &Repair) -> Option<&Outcome> {
        self.finished.iter().find(|(edits, _)| *edits == repair.edits).map(|(_, outcome)| outcome)
    }

    /// A name that is not at the top level needs no verdict.
    fn accepts(&self, outcome: &Outcome, name: Option<Name>) -> bool {
        name.and_then(|name| outcome.variables.get(&name).or(self.graph.variables.get(&name)))
            .is_none_or(|variable| variable.is_accepted)
    }

    /// The outcome for all that the repair affects. Most proposals do not even help the culprit, so
    /// that is found out first, from its dependencies alone.
    fn follow(&self, repair: &Repair, at: Span, culprit: Option<Name>) -> Option<Outcome> {
        let graph = &self.graph;
        let patch = Patch::of(repair, self.unit, graph.file)?;
        let at_fault = graph.owner(graph.file.around(at)?);
        let is_dependency = graph.dependencies(at_fault);
        let is_dependency = |item: u32| is_dependency[item as usize];

        let mut items: FxHashSet<u32> =
            patch.replaced.clone().map(|at| graph.owner(at)).chain([at_fault]).collect();
        // A definition with a scope error may turn out to be recursive through those that it blocks.
        let blocking: Vec<u32> =
            items.iter().copied().filter(|&item| graph.item(item).lacks_type).collect();
        self.add_users(&blocking, &mut items, is_dependency, false);

        let outcome = self.check(&mut items, &patch)?;
        let outcome = self.propagate(outcome, &mut items, &patch, is_dependency)?;
        if !self.accepts(&outcome, culprit) {
            return None;
        }
        self.propagate(outcome, &mut items, &patch, |_| true)
    }

    fn check(&self, items: &mut FxHashSet<u32>, patch: &Patch) -> Option<Outcome> {
        Excerpt::new(items, patch, &self.graph, self.unit).check(self.flavour, &self.limits)
    }

    /// Adds items and checks again, until they include every relevant user of what has changed.
    fn propagate(
        &self,
        mut outcome: Outcome,
        items: &mut FxHashSet<u32>,
        patch: &Patch,
        is_relevant: impl Fn(u32) -> bool + Copy,
    ) -> Option<Outcome> {
        for round in 0.. {
            let is_left_out = |&user: &u32| is_relevant(user) && !items.contains(&user);
            let has_user_outside =
                |&item: &u32| self.graph.item(item).users.iter().any(is_left_out);
            let changed = |&item: &u32| self.has_changed(item, &outcome);
            if !items.iter().copied().filter(has_user_outside).any(|item| changed(&item)) {
                break;
            }
            let changed: Vec<u32> = items.iter().copied().filter(changed).collect();
            self.add_users(&changed, items, is_relevant, round >= CAUTIOUS_ROUNDS);
            outcome = self.check(items, patch)?;
        }
        Some(outcome)
    }

    /// Whether its users may see a difference.
    fn has_changed(&self, item: u32, outcome: &Outcome) -> bool {
        let write = |ty| written(ty, &self.unit.program.data);
        self.graph.item(item).declares_type
            || self.graph.variables_of(item).any(|(name, before)| {
                match (&before.ty, outcome.variables.get(&name).and_then(|it| it.ty.as_ref())) {
                    (None, None) => false,
                    (Some(old), Some(new)) => write(old).is_none_or(|old| Some(old) != write(new)),
                    _ => true,
                }
            })
    }

    /// Adds the users of the changed items. To save rounds it goes on through those that are likely
    /// to change in turn, or with `is_thorough` through all.
    fn add_users(
        &self,
        changed: &[u32],
        items: &mut FxHashSet<u32>,
        is_relevant: impl Fn(u32) -> bool,
        is_thorough: bool,
    ) {
        let graph = &self.graph;
        let users = |item: u32| {
            let relevant = graph.item(item).users.iter().filter(|&&user| is_relevant(user));
            relevant.map(|&user| Reverse((graph.item(user).order, user)))
        };
        let mut changing: FxHashSet<u32> = changed.iter().copied().collect();
        let mut seen = changing.clone();
        let mut pending: BinaryHeap<_> = changed.iter().flat_map(|&item| users(item)).collect();
        while let Some(Reverse((order, next))) = pending.pop() {
            if !seen.insert(next) {
                continue;
            }
            items.insert(next);
            let item = graph.item(next);
            let still_blocks = |used: &u32| {
                let dependency = graph.item(*used);
                dependency.lacks_type && dependency.order < order && !changing.contains(used)
            };
            let is_unblocked = item.lacks_type
                && graph.errors_in(&item.declarations) == 0
                && !item.uses.iter().any(still_blocks);
            if is_thorough || is_unblocked || item.declares_type {
                changing.insert(next);
                pending.extend(users(next));
            }
        }
    }
}
