//! `case`, `if`, alternatives and guards.

use mplc_spec::flavour::Depth;
use mplc_syntax::surface::{Alternative, Body, Expr, ExprKind, Guarded, Qualifier, Rhs};

use super::Goal;
use super::instance::mention;
use super::patterns::{Binders, Reach};
use crate::build::{self, node};
use crate::generate::features::Feature;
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
            let (left, right) = this.choices.split(size);
            let (mut scrutinee, ty) = this.scrutinee(left);
            let alternatives = this.alternatives(&ty, false, goal, right);
            // A scrutinee drawn before the patterns seldom reaches the later ones.
            if this.choices.percent(35)
                && this.is_guessable(&ty)
                && let Some(aim) = this.choices.pick(&alternatives)
                && let Some(value) = this.detail(|this| this.constructed_for(&aim.pattern, &ty))
            {
                scrutinee = value;
            }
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

    /// An expression, and its instantiated type.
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
            Goal::Instantiated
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
        let count = self.count(Feature::ManyBranches, [1, 1, 2, 2, 2, 3]);
        if count > 1 {
            goal.share_between_branches();
        }
        let mut alternative = |this: &mut Self, index: usize, size: usize| {
            let mut binders = this.branch_binders(index + 1 == count);
            let pattern = if is_synthesised {
                this.synthesised_pattern(ty, &mut binders).expect("it can be written")
            } else {
                this.pattern(ty, &mut binders)
            };
            Alternative { pattern, rhs: this.rhs(goal, size) }
        };
        (0..count)
            .map(|index| self.branch(size / count, |this, size| alternative(this, index, size)))
            .collect()
    }

    /// A body, perhaps with guards and a `where`, whose names stay in scope.
    pub(super) fn rhs(&mut self, goal: &mut Goal, mut size: usize) -> Rhs {
        let mut wheres = Vec::new();
        if size >= 2 && self.sugar(12) {
            wheres = self.detail(|this| this.local_block(size / 2));
            size -= size / 2 + 1;
        }
        if self.is_full() || !self.chance(Feature::Guards, if size == 0 { 4 } else { 12 }) {
            return Rhs { body: Body::Plain(self.expr(goal, size)), wheres };
        }
        // Whether a lone guard settles its body depends on what follows its equation.
        let fewest = if matches!(goal, Goal::Any) { 2 } else { 1 };
        let count = self.count(Feature::ManyBranches, [fewest, fewest, 2, 2, 3]);
        goal.share_between_branches();
        let arms = self.branching(goal, |this, goal| {
            let mut arm = |this: &mut Self, index: usize| {
                let qualifiers = if index > 0 && this.choices.percent(60) {
                    vec![Qualifier::Condition(build::named("otherwise"))]
                } else {
                    this.detail(|this| this.qualifiers(size / 3))
                };
                Guarded { qualifiers, body: this.expr(goal, size / (count + 1)) }
            };
            (0..count).map(|index| this.scoped(|this| arm(this, index))).collect()
        });
        Rhs { body: Body::Guarded(arms), wheres }
    }

    fn qualifiers(&mut self, size: usize) -> Vec<Qualifier> {
        let mut qualifiers = Vec::new();
        if self.choices.percent(if size == 0 { 4 } else { 20 }) {
            qualifiers.push(Qualifier::Let(self.local_block(size)));
        }
        for _ in 0..self.count(Feature::ManyArguments, [1, 1, 1, 2]) {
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
