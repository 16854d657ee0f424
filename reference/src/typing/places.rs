//! The places that a failed run points at. Elaboration puts them around the terms that can fail.

use mplc_spec::derivation::{Declaration, Judgement, Wrapper};
use mplc_syntax::primitive::Primitive;
use mplc_syntax::scoped::{Equation, ExprKind, Head, Pattern, PatternKind};
use mplc_syntax::system_f::{Binding, Term};
use mplc_syntax::{Span, Type};

use super::context::Context;
use super::elaborate::CoreArgs;
use super::rows::Row;

/// The output of a judgement.
pub(super) trait Output {
    /// The one term that it elaborates to, if there is one.
    fn term(&mut self) -> Option<&mut Term> {
        None
    }
}

impl Output for Term {
    fn term(&mut self) -> Option<&mut Term> {
        Some(self)
    }
}

impl Output for Binding {
    fn term(&mut self) -> Option<&mut Term> {
        Some(&mut self.term)
    }
}

impl<First, Last: Output> Output for (First, Last) {
    fn term(&mut self) -> Option<&mut Term> {
        self.1.term()
    }
}

impl Output for Type {}
impl Output for Row {}
impl Output for CoreArgs {}
impl Output for Wrapper {}
impl Output for Vec<Binding> {}
impl Output for (Type, Context, Wrapper) {}

/// Marks the term of an output with the place of its goal, if the goal has one.
pub(super) fn record<'p>(output: &mut impl Output, goal: impl FnOnce() -> Option<Judgement<'p>>) {
    if let Some(t) = output.term()
        && let Some(span) = goal().as_ref().and_then(place)
    {
        *t = Term::At(span, t.clone().into());
    }
}

fn place(goal: &Judgement<'_>) -> Option<Span> {
    match *goal {
        Judgement::Infer { expr, .. } | Judgement::Check { expr, .. } => {
            let can_fail = match &expr.node {
                // It is checked by way of synthesis, which has marked it.
                ExprKind::App(Head::Primitive(p), _) | ExprKind::Section(Head::Primitive(p), _) => {
                    *p != Primitive::Seq && matches!(goal, Judgement::Infer { .. })
                }
                ExprKind::Match(equations) | ExprKind::Case(_, equations) => can_fail(equations),
                _ => false,
            };
            can_fail.then_some(expr.span)
        }
        Judgement::Declare { declaration: Declaration::Binding(binding), .. }
        | Judgement::Member { binding, .. } => {
            can_fail(&binding.equations).then(|| binding.equations[0].span)
        }
        Judgement::Declare { declaration: Declaration::Projection(projection), .. } => {
            Some(projection.pattern.span)
        }
        _ => None,
    }
}

/// `false` if one of the equations takes anything, and has no guard to fall through.
fn can_fail(equations: &[Equation]) -> bool {
    let binds = |it: &Pattern| matches!(it.node, PatternKind::Var(_) | PatternKind::TyVar(_));
    !equations.iter().any(|it| it.fallthrough.is_none() && it.patterns.iter().all(binds))
}
