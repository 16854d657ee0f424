//! Equations and alternatives: their `where`, and guards that fall through without copying code.

use super::build::{atom, placeholder, truth};
use super::names::SPECIAL;
use super::types::Position;
use super::{Resolver, in_place};
use crate::data::Con;
use crate::scoped::{Decl, Equation, Expr, ExprKind, Guard, Head, Pattern, PatternKind};
use crate::surface::{self, Body, Qualifier};
use crate::{Span, Spanned, Var};

/// `| steps = body`.
struct Arm {
    steps: Vec<Step>,
    body: Expr,
}

enum Step {
    /// `π <- e`. A condition has the pattern `True`.
    Test(Pattern, Expr),
    Let(Decl),
}

/// Where a failed test goes.
enum Failure {
    /// Nowhere: it is a match failure.
    Final,
    /// To the equations below, through a variable that is made when first needed.
    Below(Option<Var>),
}

impl Failure {
    fn variable(&self) -> Option<Var> {
        match self {
            Failure::Final => None,
            Failure::Below(var) => *var,
        }
    }
}

impl Resolver {
    pub(super) fn equation(
        &mut self,
        span: Span,
        written: Vec<surface::Pattern>,
        rhs: surface::Rhs,
        has_next: bool,
    ) -> Equation {
        let outside = self.checkpoint();
        let patterns = in_place(written, |it| self.parameter(it, &outside));
        let (body, fallthrough) = self.right_hand_side(rhs, has_next);
        self.restore(outside);
        Equation { span, patterns, fallthrough, body }
    }

    pub(super) fn alternative(
        &mut self,
        written: surface::Alternative,
        has_next: bool,
    ) -> Equation {
        let outside = self.checkpoint();
        let span = written.pattern.span.to(written.rhs.body.span());
        let pattern = self.pattern(written.pattern, &outside, Position::Annotation);
        let (body, fallthrough) = self.right_hand_side(written.rhs, has_next);
        self.restore(outside);
        Equation { span, patterns: Box::new([pattern]), fallthrough, body }
    }

    fn right_hand_side(&mut self, rhs: surface::Rhs, has_next: bool) -> (Expr, Option<Var>) {
        let first = self.declarations.len();
        self.open_let(rhs.wheres);
        let mut failure = if has_next { Failure::Below(None) } else { Failure::Final };
        let span = rhs.body.span();
        let body = match rhs.body {
            Body::Plain(expr) => self.expr(expr),
            Body::Guarded(arms) => self.guarded(span, arms, &mut failure),
        };
        (self.close_lets(first, span, body), failure.variable())
    }

    fn guarded(
        &mut self,
        span: Span,
        written: Vec<surface::Guarded>,
        failure: &mut Failure,
    ) -> Expr {
        let mut arms = Vec::with_capacity(written.len());
        for arm in written {
            if !self.descend(1, arm.body.span) {
                return placeholder(span);
            }
            arms.push(self.arm(arm));
        }
        let Some(last) = arms.pop() else { return placeholder(span) };
        let last = match !arms.is_empty() && self.always_holds(&last) {
            true => last.body,
            false => self.run_steps(last, failure),
        };
        arms.into_iter().rfold(last, |rest, arm| self.arm_or_else(arm, rest))
    }

    fn arm(&mut self, arm: surface::Guarded) -> Arm {
        let outside = self.checkpoint();
        let mut steps = Vec::with_capacity(arm.qualifiers.len());
        if self.descend(arm.qualifiers.len(), arm.body.span) {
            arm.qualifiers.into_iter().for_each(|it| self.qualifier(it, &mut steps));
        }
        let body = self.expr(arm.body);
        self.restore(outside);
        Arm { steps, body }
    }

    fn qualifier(&mut self, qualifier: Qualifier, steps: &mut Vec<Step>) {
        match qualifier {
            Qualifier::Condition(condition) => {
                steps.push(Step::Test(truth(condition.span, true), self.expr(condition)));
            }
            Qualifier::Match(pattern, scrutinee) => {
                let scrutinee = self.expr(scrutinee);
                let outside = self.checkpoint();
                steps.push(Step::Test(
                    self.pattern(pattern, &outside, Position::Annotation),
                    scrutinee,
                ));
            }
            Qualifier::Let(declarations) => {
                let first = self.declarations.len();
                self.open_let(declarations);
                steps.extend(self.declarations.drain(first..).map(Step::Let));
            }
        }
    }

    /// `| otherwise` or `| True`.
    fn always_holds(&self, arm: &Arm) -> bool {
        let [Step::Test(pattern, scrutinee)] = arm.steps.as_slice() else { return false };
        let (PatternKind::Con { con, type_arguments, .. }, ExprKind::App(head, arguments)) =
            (&pattern.node, &scrutinee.node)
        else {
            return false;
        };
        *con == Con::bool(true)
            && type_arguments.is_empty()
            && arguments.is_empty()
            && (matches!(head, Head::Con(it) if it == con)
                || self.is_special(head, SPECIAL.otherwise))
    }

    fn run_steps(&mut self, arm: Arm, failure: &mut Failure) -> Expr {
        arm.steps.into_iter().rfold(arm.body, |body, step| match step {
            Step::Let(declaration) => {
                Spanned::new(body.span, ExprKind::Let(Box::new(declaration), Box::new(body)))
            }
            Step::Test(pattern, scrutinee) => {
                let span = pattern.span.to(body.span);
                let node = match failure {
                    Failure::Final => {
                        let only = Equation::alternative(pattern, body);
                        ExprKind::Case(Box::new(scrutinee), Box::new([only]))
                    }
                    Failure::Below(var) => {
                        let otherwise = *var.get_or_insert_with(|| self.fresh_var(None));
                        ExprKind::Guard(Box::new(Guard { pattern, scrutinee, body, otherwise }))
                    }
                };
                Spanned::new(span, node)
            }
        })
    }

    /// One test makes a `case` of its own. Several share the `rest` as the second alternative of a
    /// `case ()`, which they fall through to.
    fn arm_or_else(&mut self, mut arm: Arm, rest: Expr) -> Expr {
        let is_alone = arm.steps.len() == 1;
        let (scrutinee, first) =
            match arm.steps.pop_if(|step| is_alone && matches!(step, Step::Test(..))) {
                Some(Step::Test(pattern, scrutinee)) => {
                    (scrutinee, Equation::alternative(pattern, arm.body))
                }
                _ => {
                    let mut failure = Failure::Below(None);
                    let body = self.run_steps(arm, &mut failure);
                    let unit = atom(body.span, Head::Con(Con::Tuple(0)));
                    let first = Equation::alternative(self.anything(body.span), body);
                    (unit, Equation { fallthrough: failure.variable(), ..first })
                }
            };
        let span = first.span.to(rest.span);
        let second = Equation::alternative(self.anything(rest.span), rest);
        Spanned::new(span, ExprKind::Case(Box::new(scrutinee), Box::new([first, second])))
    }
}
