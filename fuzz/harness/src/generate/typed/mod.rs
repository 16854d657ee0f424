//! Programs that are well typed by construction: the rules of one flavour, run backwards.
//!
//! Wherever a rule guesses a monotype, the generator picks one, so each program comes with a
//! declarative derivation and a complete algorithm must accept it. The algorithm may find a more
//! general type for a binding, but only by inferred variables, which every use instantiates.

mod bindings;
mod branches;
mod check;
mod equations;
mod instance;
mod literals;
mod matching;
mod observe;
mod patterns;
mod program;
mod recursion;
mod reuse;
mod spine;
mod synthesise;

use mplc_spec::flavour::{Depth, Eagerness};
use mplc_syntax::surface::Expr;

use super::features::Feature;
use super::state::Generator;
use super::tape::Part;
use super::ty::Ty;
use crate::build;

/// What an expression is for. Building one turns `Any` into `Found`, and `Instantiated` into the
/// `Instance` that later branches must then meet.
#[derive(Clone)]
enum Goal {
    /// `e ⇐ σ`.
    Check(Ty),
    /// `e ⇒ η`, where `η` instantiates to this `ρ`.
    Instance(Ty),
    /// `e ⇒ η`, for any `η`.
    Any,
    /// Likewise, in a place that instantiates `η`.
    Instantiated,
    Found(Ty),
}

impl Goal {
    fn into_type(self) -> Ty {
        match self {
            Goal::Check(ty) | Goal::Instance(ty) | Goal::Found(ty) => ty,
            Goal::Any | Goal::Instantiated => unreachable!("an expression has been built for it"),
        }
    }

    /// Several branches are each instantiated, and must agree.
    fn share_between_branches(&mut self) {
        if matches!(self, Goal::Any) {
            *self = Goal::Instantiated;
        }
    }
}

#[derive(Clone, Copy)]
enum Form {
    Let,
    Case,
    If,
    Other,
}

impl Generator {
    /// `size` is roughly the number of compound expressions to spend.
    fn expr(&mut self, goal: &mut Goal, size: usize) -> Expr {
        let part = match goal {
            Goal::Check(_) => Part::Checked,
            Goal::Instance(_) => Part::Instance,
            _ => Part::Synthesised,
        };
        let mut build = |this: &mut Self| {
            this.scoped(|this| this.sized(part, size, |this, size| this.any_form(goal, size)))
        };
        if part == Part::Synthesised {
            return build(self);
        }
        // Guesses made below here are either solved by the goal or never reach the type.
        let unguessable = std::mem::take(&mut self.unguessable);
        let expr = build(self);
        self.unguessable = unguessable;
        expr
    }

    fn any_form(&mut self, goal: &mut Goal, size: usize) -> Expr {
        let room = usize::from(size >= 2);
        let form = self.choices.weighted(&[
            (self.weight(Feature::Let, room * 6), Form::Let),
            (self.weight(Feature::Case, room * 4), Form::Case),
            (self.weight(Feature::Case, room), Form::If),
            (20, Form::Other),
        ]);
        match (form, &*goal) {
            (Form::Let, _) => {
                let (left, right) = self.choices.split(size);
                let declarations = self.local_block(left);
                build::let_in(declarations, self.expr(goal, right))
            }
            (Form::Case, _) => self.case(goal, size),
            (Form::If, _) => self.conditional(goal, size),
            (Form::Other, Goal::Check(ty)) => self.checked(ty, size),
            (Form::Other, Goal::Instance(ty)) => self.instance(ty, size),
            (Form::Other, Goal::Any) => {
                let (expr, ty) = self.synthesised(size);
                *goal = Goal::Found(ty);
                expr
            }
            (Form::Other, Goal::Instantiated) => {
                let (expr, ty) = self.synthesised(size);
                *goal = Goal::Instance(self.instantiate(&ty, self.flavour.depth));
                expr
            }
            (Form::Other, Goal::Found(_)) => unreachable!("a lone branch is built once"),
        }
    }

    fn check(&mut self, ty: &Ty, size: usize) -> Expr {
        self.expr(&mut Goal::Check(ty.clone()), size)
    }

    fn infer(&mut self, size: usize) -> (Expr, Ty) {
        let mut goal = Goal::Any;
        (self.expr(&mut goal, size), goal.into_type())
    }

    fn instantiate(&mut self, ty: &Ty, depth: Depth) -> Ty {
        ty.open(depth, &mut || self.guess())
    }

    fn skolemise(&mut self, ty: &Ty, depth: Depth) -> Ty {
        ty.open(depth, &mut || Ty::Var(self.skolem()))
    }

    fn is_eager(&self) -> bool {
        self.flavour.eagerness == Eagerness::Eager
    }

    fn instantiate_if_eager(&mut self, ty: Ty) -> Ty {
        if self.is_eager() { self.instantiate(&ty, self.flavour.depth) } else { ty }
    }
}
