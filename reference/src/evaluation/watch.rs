//! Showing the steps one at a time, as they are taken.

use std::cell::{Cell, RefCell};
use std::ops::ControlFlow;

use mplc_spec::Rule;
use mplc_syntax::system_f::Term;

use super::{Ending, Evaluated, Evaluator};

/// One `t ↪ t′`.
#[derive(Clone, Copy, Debug)]
pub struct Step<'s> {
    /// From the rule of the whole term to the rule that does the work. There is at least one.
    pub rules: &'s [Rule],
    /// The term that is forced: the whole, a field of a value, or an argument that is being matched.
    pub before: &'s Term,
    /// `None` if the step ends evaluation, in divergence or a match failure.
    pub after: Option<&'s Term>,
    /// Whether the forcing of `before` starts here. If not, it is the result of an earlier step.
    pub is_first: bool,
    /// How many matches wait for `before`. Their own steps come later, when they are complete.
    pub depth: usize,
}

type See<'e> = &'e mut dyn FnMut(Step<'_>) -> ControlFlow<()>;

pub(super) struct Watcher<'e> {
    see: RefCell<See<'e>>,
    /// The rules of the steps under way, outermost first.
    pub(super) rules: RefCell<Vec<Rule>>,
    depth: Cell<usize>,
}

impl<'e> Evaluator<'e> {
    pub(crate) fn watched_by(self, see: See<'e>) -> Self {
        let watcher = Watcher { see: see.into(), rules: RefCell::default(), depth: Cell::new(0) };
        Evaluator { watcher: Some(watcher), ..self }
    }

    /// [`Evaluator::step`], for a step that is not the premise of another.
    pub(super) fn watched_step(&self, t: &Term, is_first: bool) -> Evaluated<Term> {
        let Some(watcher) = &self.watcher else { return self.step(t) };
        let (outer, depth) = (watcher.rules.take(), watcher.depth.get());
        watcher.depth.set(depth + 1);
        let result = self.step(t);
        watcher.depth.set(depth);
        // After a failure the outer steps get no rules back, and so are not shown.
        let rules = watcher.rules.replace(if result.is_ok() { outer } else { Vec::new() });
        let is_taken = matches!(result, Ok(_) | Err(Ending::Diverges | Ending::MatchFailure));
        if is_taken && !rules.is_empty() {
            let after = result.as_ref().ok();
            let step = Step { rules: &rules, before: t, after, is_first, depth };
            if watcher.see.borrow_mut()(step).is_break() {
                return Err(Ending::Interrupted);
            }
        }
        result
    }
}
