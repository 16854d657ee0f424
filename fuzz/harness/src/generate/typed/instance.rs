//! Expressions whose synthesised type instantiates to a given `ρ`.

use std::rc::Rc;

use mplc_spec::flavour::Depth;
use mplc_syntax::surface::{Argument, Expr, ExprKind};
use mplc_syntax::types::Specificity;

use super::Goal;
use super::patterns::Binders;
use crate::build::{self, node};
use crate::generate::features::Feature;
use crate::generate::notation::as_operator;
use crate::generate::scope::Term;
use crate::generate::state::Generator;
use crate::generate::ty::Ty;
use crate::generate::types::Rank;
use crate::generate::write::Nameless;

const ANY_ARITY: usize = usize::MAX;

#[derive(Clone, Copy)]
enum Form {
    Local,
    Library,
    Value,
    Annotated,
    Redex,
    TypeRedex,
    ExtraArgument,
    Section,
    Seq,
    Undefined,
}

/// The variable, or the one call of it that is allowed.
pub fn mention(term: &Term) -> Expr {
    build::call(build::var(term.name), term.argument.map(build::var))
}

/// A quick test that rules out most heads that cannot give `goal`.
fn may_give(head: &Ty, goal: &Ty) -> bool {
    match (head.result(), goal.result()) {
        (Ty::Con(left, _), Ty::Con(right, _)) => left == right,
        (Ty::Var(_), _) if !head.is_mono() => true,
        (left, right) => left == right,
    }
}

impl Generator {
    pub(super) fn instance(&mut self, rho: &Ty, size: usize) -> Expr {
        if self.choices.percent(40)
            && let Some(lambda) = self.lambda_to(rho, size)
        {
            return lambda;
        }
        self.application_to(rho, size)
            .or_else(|| self.lambda_to(rho, size))
            .or_else(|| matches!(rho, Ty::Arrow(..)).then(|| self.annotation(rho, size)).flatten())
            .unwrap_or_else(|| self.undefined_at(rho))
    }

    /// Tm-InfAbs, where instantiation will reach the type of the body.
    fn lambda_to(&mut self, rho: &Ty, size: usize) -> Option<Expr> {
        let Ty::Arrow(from, to) = rho else { return None };
        let reaches = self.flavour.depth == Depth::Deep
            || (self.is_eager() && !matches!(**to, Ty::Forall(..)));
        if !reaches {
            return None;
        }
        self.scoped(|this| {
            let binder = this.synthesised_pattern(from, &mut this.lambda_binders())?;
            let body = this.expr(&mut Goal::Instance((**to).clone()), size.saturating_sub(1));
            Some(this.lambda(binder, body))
        })
    }

    /// The last resort, which has any type.
    pub(super) fn undefined_at(&mut self, rho: &Ty) -> Expr {
        if rho.is_mono() && !self.choices.percent(15) {
            return build::undefined();
        }
        let written = self.write(rho, Nameless::Wildcard).expect("a wildcard fits anywhere");
        build::apply(build::undefined(), [build::type_argument(written)])
    }

    /// A head with arguments, which is also what Tm-CheckInf takes.
    pub(super) fn application_to(&mut self, rho: &Ty, size: usize) -> Option<Expr> {
        if size == 0 {
            return self.leaf_to(rho);
        }
        let mono = usize::from(rho.is_mono());
        let form = self.choices.weighted(&[
            (40, Form::Local),
            (self.weight(Feature::Library, 16), Form::Library),
            (self.weight(Feature::Constructors, 16), Form::Value),
            (self.weight(Feature::Annotation, 10), Form::Annotated),
            (self.weight(Feature::Redex, 7), Form::Redex),
            (self.unless_ghc(self.weight(Feature::TypeBinder, 2)), Form::TypeRedex),
            (self.weight(Feature::Library, mono * 3), Form::ExtraArgument),
            (self.weight(Feature::Section, mono * 4), Form::Section),
            (self.weight(Feature::Seq, mono * 4), Form::Seq),
            (usize::from(rho.is_mono() || !self.dialect.is_ghc()), Form::Undefined),
        ]);
        let expr = match form {
            Form::Local => self.local_to(rho, ANY_ARITY, size),
            Form::Library => self.library_to(rho, ANY_ARITY, size),
            Form::Value => self.value_of(rho, size),
            Form::Annotated => self.annotated_to(rho, size),
            Form::Redex => self.redex_to(rho, size),
            Form::TypeRedex => Some(self.type_redex_to(rho, size)),
            Form::ExtraArgument => self.over_applied_to(rho, size),
            Form::Section => self.section_to(rho, size),
            Form::Seq => self.seq_to(rho, size),
            Form::Undefined => Some(self.undefined_at(rho)),
        };
        expr.or_else(|| self.local_to(rho, ANY_ARITY, size))
            .or_else(|| self.value_of(rho, size))
            .or_else(|| self.library_to(rho, ANY_ARITY, size))
    }

    fn leaf_to(&mut self, rho: &Ty) -> Option<Expr> {
        if rho.is_mono() && self.chance(Feature::Undefined, 2) {
            return Some(self.bottom());
        }
        let local = self.choices.percent(88).then(|| self.local_to(rho, 0, 0)).flatten();
        local.or_else(|| match rho {
            Ty::Con(..) => self.value_of(rho, 0),
            Ty::Arrow(..) => self.library_to(rho, 0, 0),
            // A call may be the only way to a type variable's value, and its argument may need another.
            _ if !self.in_leaf_call => {
                self.in_leaf_call = true;
                let call = self.local_to(rho, 2, 0);
                self.in_leaf_call = false;
                call
            }
            _ => self.local_to(rho, 0, 0),
        })
    }

    pub(super) fn local_to(&mut self, rho: &Ty, arity: usize, size: usize) -> Option<Expr> {
        let fitting = self.scope.terms().filter(|(_, ty)| may_give(ty, rho));
        let mut heads: Vec<(Term, Ty)> = fitting.map(|(it, ty)| (it.clone(), ty.clone())).collect();
        for _ in 0..heads.len().min(5) {
            let (term, ty) = heads.remove(self.choices.recent_index(heads.len()));
            if let Some(expr) = self.spine_to(mention(&term), &ty, rho, arity, size) {
                return Some(expr);
            }
        }
        None
    }

    fn library_to(&mut self, rho: &Ty, arity: usize, size: usize) -> Option<Expr> {
        (0..3).find_map(|_| {
            let (name, ty) = self.library_function();
            may_give(&ty, rho).then(|| self.spine_to(build::var(name), &ty, rho, arity, size))?
        })
    }

    /// A literal, or a constructor with or without its fields.
    fn value_of(&mut self, rho: &Ty, size: usize) -> Option<Expr> {
        if let Some(literal) = self.literal_of(rho, size) {
            return Some(literal);
        }
        let data = self.declaration_of(rho.result())?;
        // Without room only the first constructor is sure to end, but a few others do no harm.
        let may_recurse = size > 0 || (self.choices.percent(40) && !self.is_full());
        let last = if may_recurse { data.constructors.len() - 1 } else { 0 };
        let constructor = &data.constructors[self.choices.recent_index(last + 1)];
        let function = node(ExprKind::Con(constructor.name));
        self.spine_to(function, &data.type_of(constructor), rho, ANY_ARITY, size)
    }

    /// `(e :: σ) arḡ`, for a `σ` made by abstracting from the goal.
    fn annotated_to(&mut self, rho: &Ty, size: usize) -> Option<Expr> {
        let mut ty = rho.clone();
        for _ in 0..self.count(Feature::ManyQuantifiers, [1, 1, 2, 2, 3]) {
            ty = if self.choices.percent(65) {
                self.abstract_part(ty)
            } else {
                self.add_argument(ty)
            };
        }
        if self.dialect.is_ghc() && !ty.has_only_outer_braces() {
            return None;
        }
        let (left, right) = self.choices.split(size);
        let function = self.annotation(&ty, left)?;
        self.spine_to(function, &ty, rho, ANY_ARITY, right)
    }

    fn add_argument(&mut self, ty: Ty) -> Ty {
        let size = self.choices.within(0..=2);
        Ty::arrow(self.writable_type(Rank::Poly, size), ty)
    }

    /// `∀a. a → [a/τ]σ`, for some monotype `τ` in `σ`. The argument supplies a value for `a`.
    fn abstract_part(&mut self, ty: Ty) -> Ty {
        let Some(part) = self.monotype_within(&ty) else { return ty };
        let binder = self.fresh();
        let mut body = ty.replace(&part, &Ty::Var(binder));
        if *body.result() == Ty::Var(binder) && self.choices.percent(80) {
            body = Ty::arrow(Ty::Var(binder), body);
        }
        let specificity = self.choices.weighted(&[
            (self.weight(Feature::Braces, 8), Specificity::Inferred),
            (32, Specificity::Specified),
        ]);
        Ty::forall(specificity, binder, body)
    }

    /// `(\x -> e) e'`.
    fn redex_to(&mut self, rho: &Ty, size: usize) -> Option<Expr> {
        let (left, right) = self.choices.split(size);
        let from = self.parameter_type();
        let function = self.scoped(|this| {
            let binder = this.synthesised_pattern(&from, &mut this.lambda_binders())?;
            Some(build::lambda(binder, this.expr(&mut Goal::Instance(rho.clone()), left)))
        })?;
        let argument = self.check(&from, right);
        Some(self.application(function, vec![Argument::Term(argument)]))
    }

    /// `(\ @a -> e) @σ`. An eager flavour has instantiated `a` before the argument could.
    fn type_redex_to(&mut self, rho: &Ty, size: usize) -> Expr {
        let function = self.scoped(|this| {
            let skolem = this.skolem();
            let binder = this.type_binder(skolem, &mut Binders::default());
            build::lambda(binder, this.expr(&mut Goal::Instance(rho.clone()), size - 1))
        });
        if self.is_eager() {
            return build::head(function);
        }
        let argument = self.writable_type(Rank::Poly, 1);
        build::apply(function, [build::type_argument(self.write_named(&argument))])
    }

    /// `id f x`: more arguments than the head's type shows.
    fn over_applied_to(&mut self, rho: &Ty, size: usize) -> Option<Expr> {
        let (left, right) = self.choices.split(size);
        let from = self.guess();
        let function = self.library_to(&Ty::arrow(from.clone(), rho.clone()), ANY_ARITY, left)?;
        Some(build::call(function, [self.check(&from, right)]))
    }

    /// `seq (f x) e`, which forces no more than it must of a call that is often partial.
    fn seq_to(&mut self, rho: &Ty, size: usize) -> Option<Expr> {
        let forced = self.forced(size / 2)?;
        let arguments = [forced, self.check(rho, (size - 1) / 2)].map(Argument::Term);
        Some(self.application(build::named("seq"), arguments.into()))
    }

    /// Ext-InfSection, at a function whose quantifiers all come first.
    fn section_to(&mut self, rho: &Ty, size: usize) -> Option<Expr> {
        let (name, ty) = self.library_function();
        let (Ty::Arrow(first, rest), Ty::Arrow(..)) = (ty.body(), rho) else { return None };
        let Ty::Arrow(second, result) = &**rest else { return None };
        let rest = Ty::Arrow(Rc::clone(first), Rc::clone(result));
        let operand = self.solve_for(&ty, &rest, rho, second)?;
        let operator = as_operator(&build::var(name)).filter(|_| name.as_str() != "-")?;
        let operand = self.check(&operand, size - 1);
        Some(node(ExprKind::RightSection(operator, build::lone_operand(operand))))
    }
}
