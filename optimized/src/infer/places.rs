//! Recording where a failure would come from.
//!
//! Only primitives and the `case`s that may run out of branches get a place. One on every term
//! would double the size and the depth of the program.

use mplc_syntax::Span;
use mplc_syntax::data::Con;
use mplc_syntax::scoped::{Equation, Pattern, PatternKind};

use super::draft::{Draft, Term, TermId};

impl Draft {
    pub(super) fn at(&mut self, place: Span, term: TermId) -> TermId {
        self.term(|| Term::At(place, term))
    }

    /// The `case` of these equations, with its place if it needs one.
    #[inline]
    pub(super) fn case_at(&mut self, place: Span, equations: &[Equation], case: TermId) -> TermId {
        if self.builds_terms() && !is_plainly_exhaustive(equations) {
            self.at(place, case)
        } else {
            case
        }
    }
}

/// Whether the last equation takes anything, or these are the two sides of an `if`.
fn is_plainly_exhaustive(equations: &[Equation]) -> bool {
    let binds = |it: &Pattern| matches!(it.node, PatternKind::Var(_) | PatternKind::TyVar(_));
    let takes = |equation: &Equation, truth: bool| match &*equation.patterns {
        [Pattern { node: PatternKind::Con { con, .. }, .. }] => {
            *con == Con::bool(truth) && equation.fallthrough.is_none()
        }
        _ => false,
    };
    match equations {
        [yes, no] if takes(yes, true) && takes(no, false) => true,
        [.., last] => last.patterns.iter().all(binds) && last.fallthrough.is_none(),
        [] => false,
    }
}
