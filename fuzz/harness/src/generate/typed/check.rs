//! Expressions that check against a type, and annotations, which switch to checking.

use mplc_spec::flavour::Depth;
use mplc_syntax::Name;
use mplc_syntax::surface::{Expr, ExprKind};
use mplc_syntax::types::Specificity;

use super::Goal;
use super::patterns::Binders;
use crate::build::{self, node};
use crate::generate::features::Feature;
use crate::generate::state::Generator;
use crate::generate::ty::{Ty, Variable};

impl Generator {
    pub(super) fn checked(&mut self, ty: &Ty, size: usize) -> Expr {
        if ty.specified_binders() > 0 && self.chance(Feature::TypeBinder, 30) {
            return self.checked_type_lambda(ty, size);
        }
        let is_function = matches!(ty.body(), Ty::Arrow(..));
        if is_function && size > 0 && self.chance(Feature::Lambda, 50) {
            return self.checked_lambda(ty, size);
        }
        // Tm-CheckInf.
        let application = self.scoped(|this| {
            let rho = this.skolemise(ty, this.flavour.depth);
            if size > 0 && this.chance(Feature::Bracket, 7) {
                return Some(build::head(this.expr(&mut Goal::Instance(rho), size - 1)));
            }
            let application = this.application_to(&rho, size);
            application.or_else(|| (!is_function).then(|| this.undefined_at(&rho)))
        });
        application.unwrap_or_else(|| self.checked_lambda(ty, size))
    }

    /// Tm-CheckTyAbs.
    fn checked_type_lambda(&mut self, ty: &Ty, size: usize) -> Expr {
        let mut body = ty.clone();
        let skolem = self.open_to_specified(&mut body);
        let binder = self.type_binder(skolem, &mut Binders::default());
        let body = self.check(&body, size);
        self.lambda(binder, body)
    }

    /// Tm-CheckAbs, Ext-CheckAbsAnn and Ext-CheckMatch.
    fn checked_lambda(&mut self, ty: &Ty, size: usize) -> Expr {
        let Ty::Arrow(from, to) = self.skolemise(ty, Depth::Shallow) else {
            unreachable!("it is a function")
        };
        let mut goal = Goal::Check((*to).clone());
        if size > 0 && self.chance(Feature::Case, 10) {
            return node(ExprKind::LambdaCase(self.alternatives(
                &from,
                false,
                &mut goal,
                size - 1,
            )));
        }
        let binder = self.pattern(&from, &mut self.lambda_binders());
        let body = self.expr(&mut goal, size.saturating_sub(1));
        self.lambda(binder, body)
    }

    /// `e :: σ`, if `σ` can be written here.
    pub(super) fn annotation(&mut self, ty: &Ty, size: usize) -> Option<Expr> {
        let signature = self.write_signature(ty)?;
        let body = self.scoped(|this| {
            let (inner, _) = this.enter_signature(ty, &signature.binders);
            this.check(&inner, size)
        });
        Some(build::annotated(body, signature.written))
    }

    /// Either opens the written outer `forall`, so that the body may name its variables, or keeps
    /// the body from naming them. Gives the type left, and the specified variables opened.
    pub(super) fn enter_signature(&mut self, ty: &Ty, names: &[Name]) -> (Ty, Vec<Variable>) {
        // A Λ for a quantifier left over would be read as another name for one of these.
        if ty.quantifiers().count() != names.len() || !self.sugar(60) {
            names.iter().for_each(|&name| self.scope.hide_type(name));
            return (ty.clone(), Vec::new());
        }
        let mut specified = Vec::new();
        let mut inner = ty.body().clone();
        for ((specificity, binder), &name) in ty.quantifiers().zip(names) {
            let skolem = self.skolem();
            self.scope.name_type(name, Ty::Var(skolem));
            inner = inner.substitute(binder, &Ty::Var(skolem));
            specified.extend((specificity == Specificity::Specified).then_some(skolem));
        }
        (inner, specified)
    }
}
