//! `case`, `if`, alternatives and guards.

use mplc_spec::flavour::Depth;
use mplc_syntax::surface::{Alternative, Body, Expr, ExprKind, Guarded, Qualifier, Rhs};

use super::Goal;
use super::instance::mention;
use super::patterns::{Binders, Reach};
use crate::build::{self, node};
use crate::generate::scope::Term;
use crate::generate::state::Generator;
use crate::generate::ty::Ty;

impl Generator {
    /// Runs `branches` on the goal that they see: when checking, it is skolemised first.
    fn branching<T>(
        &mut self,
        goal: &mut Goal,
        branches: impl FnOnce(&mut Self, &mut Goal) -> T,
    ) -> T {
        self.scoped(|this| match goal {
            Goal::Check(ty) => {
                let mut inner = Goal::Check(this.skolemise(ty, Depth::Shallow));
                branches(this, &mut inner)
            }
            _ => branches(this, goal),
        })
    }

    pub(super) fn case(&mut self, goal: &mut Goal, size: usize) -> Expr {
        self.branching(goal, |this, goal| {
            let (scrutinee, ty) = this.scrutinee(size / 3);
            let alternatives = this.alternatives(&ty, false, goal, size - 1 - size / 3);
            node(ExprKind::Case(Box::new(scrutinee), alternatives))
        })
    }

    pub(super) fn conditional(&mut self, goal: &mut Goal, size: usize) -> Expr {
        goal.share_between_branches();
        self.branching(goal, |this, goal| {
            let condition = this.condition(size / 3);
            let parts = [condition, this.expr(goal, size / 3), this.expr(goal, size / 3)];
            node(ExprKind::If(Box::new(parts)))
        })
    }

    fn condition(&mut self, size: usize) -> Expr {
        self.expr(&mut Goal::Instance(Ty::bool()), size)
    }

    /// An expression, and the type that it settles to.
    fn scrutinee(&mut self, size: usize) -> (Expr, Ty) {
        let is_data = |(_, ty): &(&Term, &Ty)| matches!(ty.body(), Ty::Con(..));
        let locals: Vec<(&Term, &Ty)> = self.scope.terms().filter(is_data).collect();
        if let Some((term, ty)) = self.choices.pick_recent(&locals)
            && self.choices.percent(50)
        {
            let (expr, ty) = (mention(term), (*ty).clone());
            return (expr, self.instantiate(&ty, Depth::Shallow));
        }
        let mut goal = if self.choices.percent(60) {
            Goal::Instance(self.guess_data())
        } else {
            Goal::Settled
        };
        (self.expr(&mut goal, size), goal.into_type())
    }

    /// For an argument of type `ty`, which the patterns either check against or synthesise.
    pub(super) fn alternatives(
        &mut self,
        ty: &Ty,
        is_synthesised: bool,
        goal: &mut Goal,
        size: usize,
    ) -> Box<[Alternative]> {
        let count = self.choices.one_of([1, 1, 2, 2, 2, 3]);
        if count > 1 {
            goal.share_between_branches();
        }
        let mut alternative = |this: &mut Self, index: usize| {
            let mut binders = this.branch_binders(index + 1 == count);
            let pattern = if is_synthesised {
                this.synthesised_pattern(ty, &mut binders).expect("it can be written")
            } else {
                this.pattern(ty, &mut binders)
            };
            Alternative { pattern, rhs: this.rhs(goal, size / count) }
        };
        (0..count).map(|index| self.scoped(|this| alternative(this, index))).collect()
    }

    /// A body, perhaps with guards and a `where`, whose names stay in scope.
    pub(super) fn rhs(&mut self, goal: &mut Goal, mut size: usize) -> Rhs {
        let mut wheres = Vec::new();
        if size >= 2 && self.sugar(12) {
            wheres = self.subtree(|this| this.local_block(size / 2));
            size -= size / 2 + 1;
        }
        if !self.sugar(if size == 0 { 5 } else { 14 }) {
            return Rhs { body: Body::Plain(self.expr(goal, size)), wheres };
        }
        // Whether a lone guard settles its body depends on what follows its equation.
        let fewest = if matches!(goal, Goal::Any) { 2 } else { 1 };
        let count = self.choices.within(fewest..=2);
        goal.share_between_branches();
        let arms = self.branching(goal, |this, goal| {
            let mut arm = |this: &mut Self, index: usize| {
                let qualifiers = if index > 0 && this.choices.percent(60) {
                    vec![Qualifier::Condition(build::named("otherwise"))]
                } else {
                    this.subtree(|this| this.qualifiers(size / 3))
                };
                Guarded { qualifiers, body: this.expr(goal, size / (count + 1)) }
            };
            (0..count).map(|index| this.scoped(|this| arm(this, index))).collect()
        });
        Rhs { body: Body::Guarded(arms), wheres }
    }

    fn qualifiers(&mut self, size: usize) -> Vec<Qualifier> {
        let mut qualifiers = Vec::new();
        if self.choices.percent(12) {
            qualifiers.push(Qualifier::Let(self.local_block(size)));
        }
        for _ in 0..self.choices.one_of([1, 1, 1, 2]) {
            qualifiers.push(if self.choices.percent(60) {
                Qualifier::Condition(self.condition(size))
            } else {
                let (scrutinee, ty) = self.scrutinee(size);
                Qualifier::Match(
                    self.pattern(&ty, &mut Binders::reaching(Reach::Anything)),
                    scrutinee,
                )
            });
        }
        qualifiers
    }
}
