//! A synthesised value that is bound and then used, so that a wrong type for it has consequences.

use mplc_syntax::Name;
use mplc_syntax::surface::{Expr, ExprKind, PatternKind};
use mplc_syntax::types::Specificity;

use crate::build::{self, node};
use crate::generate::features::Feature;
use crate::generate::scope::LOCALS;
use crate::generate::state::Generator;
use crate::generate::ty::{Ty, Variable};
use crate::generate::types::Rank;

/// How the value reaches its variable. Only a `let` generalises it.
#[derive(Clone, Copy, PartialEq)]
enum Binder {
    Let,
    Case,
    Lambda,
    Field,
}

impl Generator {
    /// `let x = e in u`, `case e of x -> u` or the like, where `u` uses `x`.
    pub(super) fn reuse(&mut self, size: usize) -> (Expr, Ty) {
        let (left, right) = self.choices.split(size);
        let name = self.distinct_name(&LOCALS, &mut Vec::new());
        self.scope.hide(name);
        let (value, own, synthesised) = self.scoped(|this| {
            let own = this.own_variables();
            let (value, ty) = if this.chance(Feature::TypeBinder, 35) {
                this.detail(|this| this.type_lambda(left.max(1)))
            } else {
                this.infer(left.max(1))
            };
            (value, own, ty)
        });
        let rho = self.scoped(|this| {
            own.iter().for_each(|&variable| this.scope.add_variable(variable));
            this.instantiate(&synthesised, this.flavour.depth)
        });
        // In brackets the value is still synthesised, though it is an argument.
        let as_argument = self.unless_ghc(usize::from(self.is_guessable(&rho)));
        let binder = self.choices.weighted(&[
            (3, Binder::Let),
            (self.if_sugar(3), Binder::Case),
            (2 * as_argument, Binder::Lambda),
            (self.if_sugar(as_argument), Binder::Field),
        ]);
        let ty = if binder == Binder::Let {
            synthesised.generalise(&own)
        } else if self.overgeneralises(70) {
            rho.generalise(&own)
        } else {
            own.iter().fold(rho, |ty, &variable| ty.substitute(variable, &self.guess()))
        };
        self.scope.bind(name, ty.clone());
        let (body, result) = self.use_of(name, ty, right);
        let variable = build::var_pattern(name);
        let expr = match binder {
            Binder::Let => {
                build::let_in(vec![build::equation(name, vec![], build::plain(value))], body)
            }
            Binder::Case => build::case(value, variable, body),
            Binder::Lambda => build::call(build::lambda(variable, body), [build::head(value)]),
            Binder::Field => {
                let width = self.count(Feature::WideTuples, [2, 2, 3]);
                let at = self.choices.within(0..=width - 1);
                let mut fields = vec![build::undefined(); width];
                let mut patterns = vec![node(PatternKind::Wildcard); width];
                (fields[at], patterns[at]) = (build::head(value), variable);
                let tuple = node(ExprKind::Tuple(fields.into()));
                build::case(tuple, node(PatternKind::Tuple(patterns.into())), body)
            }
        };
        (expr, result)
    }

    /// A call of the variable, which is often first held against a written type.
    fn use_of(&mut self, name: Name, ty: Ty, size: usize) -> (Expr, Ty) {
        let restated = self.choices.percent(70).then(|| self.restate(build::var(name), &ty));
        let (function, ty) = restated.flatten().unwrap_or((build::var(name), ty));
        let (call, left) = self.spine_from(function, ty, 55, size);
        (call, self.instantiate_if_eager(left))
    }

    /// `e :: σ`, or `let { y :: σ; y = e } in y`, for a `σ` that is an instance of the type of `e`,
    /// generalised anew. Fails if that cannot be written.
    pub(super) fn restate(&mut self, expr: Expr, ty: &Ty) -> Option<(Expr, Ty)> {
        let mut binders: Vec<Variable> = Vec::new();
        let mut rho = ty.open(self.flavour.depth, &mut || match self.choices.within(0..=5) {
            0 => self.writable_type(Rank::Mono, 1),
            1 if !binders.is_empty() => Ty::Var(binders[0]),
            _ => {
                binders.push(self.fresh());
                Ty::Var(binders[binders.len() - 1])
            }
        });
        self.choices.shuffle(&mut binders);
        let quantify = |body: Ty, binder| Ty::forall(Specificity::Specified, binder, body);
        if self.overgeneralises(50)
            && let Some(part) = self.monotype_within(&rho)
        {
            binders.push(self.fresh());
            rho = rho.replace(&part, &Ty::Var(binders[binders.len() - 1]));
        }
        let sigma = binders.into_iter().fold(rho, quantify);
        let written = self.write_signature(&sigma)?.written;
        if self.choices.percent(70) {
            return Some((build::annotated(expr, written), sigma));
        }
        let name = LOCALS.draw(&mut self.choices, |name| self.scope.has_term(name));
        let block = vec![
            build::signature(name, written),
            build::equation(name, Vec::new(), build::plain(expr)),
        ];
        let head = build::let_in(block, build::var(name));
        // As a head the `let` is synthesised, and its variable instantiated if the flavour is eager.
        Some((head, self.instantiate_if_eager(sigma)))
    }
}
