//! Expressions built first and typed as they grow: the synthesis rules, run forwards.

use mplc_spec::flavour::Depth;
use mplc_syntax::Name;
use mplc_syntax::surface::{Argument, Expr, ExprKind, Pattern, PatternKind};
use mplc_syntax::types::Specificity;

use super::Goal;
use super::instance::mention;
use super::patterns::Binders;
use crate::build::{self, node};
use crate::generate::Dialect;
use crate::generate::features::Feature;
use crate::generate::library::convert;
use crate::generate::notation::as_operator;
use crate::generate::scope::Term;
use crate::generate::state::Generator;
use crate::generate::ty::{Former, Ty};
use crate::generate::types::Rank;

#[derive(Clone, Copy)]
enum Form {
    Application,
    Lambda,
    TypeLambda,
    LambdaCase,
    Section,
    Reuse,
    Primitive,
    Seq,
}

#[derive(Clone, Copy)]
enum Head {
    Local,
    Restated,
    Library,
    Constructor,
    Annotated,
    Expr,
    Literal,
    Undefined,
}

impl Generator {
    pub(super) fn synthesised(&mut self, size: usize) -> (Expr, Ty) {
        let room = size.min(1);
        let form = self.choices.weighted(&[
            (30, Form::Application),
            (self.weight(Feature::Lambda, room * 12), Form::Lambda),
            (self.unless_ghc(self.weight(Feature::TypeBinder, room * 5)), Form::TypeLambda),
            (self.weight(Feature::Case, room * 2), Form::LambdaCase),
            (self.weight(Feature::Section, room * 2), Form::Section),
            // Its value has a size of at least one, so without a bound it could go on for ever.
            (self.weight(Feature::Reuse, room * 8).min(24), Form::Reuse),
            (self.weight(Feature::Arithmetic, 2), Form::Primitive),
            (self.weight(Feature::Seq, room * 2), Form::Seq),
        ]);
        match form {
            Form::Application => {
                let (function, ty, rest) = self.head(size);
                let (expr, left) = self.spine_from(function, ty, 15 + 50 * room, rest);
                (expr, self.instantiate_if_eager(left))
            }
            Form::Lambda => {
                let from = self.parameter_type();
                let binder = self.synthesised_pattern(&from, &mut self.lambda_binders());
                let (body, to) = self.infer(size - 1);
                (self.lambda(binder.expect("it can be written"), body), Ty::arrow(from, to))
            }
            Form::TypeLambda => self.type_lambda(size),
            Form::LambdaCase => {
                let (from, mut goal) = (self.parameter_type(), Goal::Any);
                let alternatives = self.alternatives(&from, true, &mut goal, size - 1);
                (node(ExprKind::LambdaCase(alternatives)), Ty::arrow(from, goal.into_type()))
            }
            Form::Section => self.section(size).unwrap_or_else(|| self.synthesised(size - 1)),
            Form::Reuse => self.reuse(size),
            Form::Primitive => self.synthesised_primitive(size),
            Form::Seq => self.synthesised_seq(size - 1),
        }
    }

    pub(super) fn synthesised_primitive(&mut self, size: usize) -> (Expr, Ty) {
        let [int, char] = [Former::Int, Former::Char].map(|former| Ty::con(former, []));
        let ty = self.choices.weighted(&[(6, &int), (1, &char), (3, &Ty::bool())]).clone();
        (self.primitive_call(&ty, size), ty)
    }

    pub(super) fn synthesised_seq(&mut self, size: usize) -> (Expr, Ty) {
        let (forced, ty) = (self.forced(size).unwrap_or_else(build::undefined), self.base_type());
        (build::call(build::named("seq"), [forced, self.check(&ty, 0)]), ty)
    }

    /// A first argument for `seq`: a call that is often partial, with arguments that are often
    /// undefined. Fails if it has no monotype.
    pub(super) fn forced(&mut self, size: usize) -> Option<Expr> {
        let (function, ty) = match self.choices.within(0..=2) {
            0 => self.constructor(),
            1 => {
                let (name, ty) = self.choices.pick(&self.library.primitives)?;
                (build::var(*name), ty.clone())
            }
            _ => {
                let (function, ty, _) = self.head(size);
                (function, ty)
            }
        };
        let wildcard = node(PatternKind::Wildcard);
        let (call, left) = self.spine_towards(function, ty, &[&wildcard; 4], 65, 0);
        // A head that got no argument would be checked, where its type was synthesised.
        let call = match call.node {
            ExprKind::Lambda(..)
            | ExprKind::LambdaCase(_)
            | ExprKind::Let(..)
            | ExprKind::If(_)
            | ExprKind::Case(..) => (!self.dialect.is_ghc()).then(|| build::head(call))?,
            _ => call,
        };
        self.instantiate(&left, self.flavour.depth).is_mono().then_some(call)
    }

    /// The type of a synthesised parameter: a guess, or a type for an annotation to give.
    pub(super) fn parameter_type(&mut self) -> Ty {
        let size = self.choices.one_of([0, 1, 1, 2, 3]);
        let written = if self.unguessable.is_empty() { 22 } else { 65 };
        // Figure 1 has no annotated binders.
        if self.choices.percent(written) && self.dialect != Dialect::Bare {
            self.writable_type(Rank::Poly, size)
        } else if self.choices.percent(20) {
            Ty::arrow(self.guess(), self.guess())
        } else if self.choices.percent(25) {
            self.guess_data()
        } else {
            self.guess()
        }
    }

    pub(super) fn guess_data(&mut self) -> Ty {
        let data = self.some_data_type();
        Ty::con(data.former, data.parameters.iter().map(|_| self.guess()))
    }

    /// Tm-InfTyAbs.
    pub(super) fn type_lambda(&mut self, size: usize) -> (Expr, Ty) {
        let (expr, ty) = self.scoped(|this| {
            let variable = this.skolem();
            this.unguessable.push(variable);
            let binder = this.type_binder(variable, &mut Binders::default());
            let (body, ty) = this.infer(size);
            (this.lambda(binder, body), Ty::forall(Specificity::Specified, variable, ty))
        });
        (expr, self.instantiate_if_eager(ty))
    }

    pub(super) fn library_function(&mut self) -> (Name, Ty) {
        loop {
            let (name, ty) =
                self.choices.pick(&self.library.functions).expect("there is a prelude");
            if !self.scope.has_term(*name) {
                return (*name, ty.clone());
            }
        }
    }

    fn constructor(&mut self) -> (Expr, Ty) {
        let data = self.some_data_type();
        let chosen = self.choices.pick(&data.constructors).expect("it has one");
        (node(ExprKind::Con(chosen.name)), data.type_of(chosen))
    }

    /// A head, its type, and what is left of `size` for its arguments.
    fn head(&mut self, size: usize) -> (Expr, Ty, usize) {
        let locals: Vec<(&Term, &Ty)> = self.scope.terms().collect();
        let local =
            self.choices.pick_recent(&locals).map(|(term, ty)| (mention(term), (*ty).clone()));
        let head = self.choices.weighted(&[
            (50 * usize::from(local.is_some()), Head::Local),
            (self.weight(Feature::Reuse, 6 * usize::from(local.is_some())), Head::Restated),
            (self.weight(Feature::Library, 22), Head::Library),
            (self.weight(Feature::Constructors, 12), Head::Constructor),
            (self.weight(Feature::Annotation, 10 * size.min(1)), Head::Annotated),
            (self.weight(Feature::Redex, 8 * size.min(1)), Head::Expr),
            (3, Head::Literal),
            (1, Head::Undefined),
        ]);
        let (left, right) = self.choices.split(size);
        let (function, ty) = match head {
            Head::Local => local.expect("it has weight"),
            Head::Restated => {
                let (expr, ty) = local.expect("it has weight");
                self.restate(expr.clone(), &ty).unwrap_or((expr, ty))
            }
            Head::Library => {
                let (name, ty) = self.library_function();
                (build::var(name), ty)
            }
            Head::Constructor => self.constructor(),
            Head::Annotated => {
                let type_size = self.choices.within(1..=4);
                let ty = self.signature_type(type_size);
                return (self.annotation(&ty, left).expect("it can be written"), ty, right);
            }
            Head::Expr => {
                let (inner, ty) = self.infer(left + 1 - usize::from(right == 0));
                // Without the brackets an application would join the spine. That is all one to GHC.
                let stands_apart = self.dialect.is_ghc()
                    || matches!(
                        inner.node,
                        ExprKind::Lambda(..) | ExprKind::Let(..) | ExprKind::Case(..)
                    );
                let is_bracketed = !stands_apart || self.beyond_ghc(15);
                return (if is_bracketed { build::head(inner) } else { inner }, ty, right);
            }
            Head::Literal if self.sugar(40) => {
                let string = self.string();
                (node(ExprKind::Literal(string)), convert(&string.ty()))
            }
            Head::Literal => {
                let ty = Ty::con(self.choices.one_of([Former::Int, Former::Char]), []);
                (self.literal_of(&ty, 0).expect("both have literals"), ty)
            }
            Head::Undefined => {
                let variable = self.fresh();
                (
                    build::undefined(),
                    Ty::forall(Specificity::Specified, variable, Ty::Var(variable)),
                )
            }
        };
        (function, ty, left + right)
    }

    /// Adds arguments, each with the given chance, and gives the type that is left.
    pub(super) fn spine_from(
        &mut self,
        function: Expr,
        ty: Ty,
        percent: usize,
        size: usize,
    ) -> (Expr, Ty) {
        self.spine_towards(function, ty, &[], percent, size)
    }

    /// Likewise, with first arguments that match the patterns `aims`.
    pub(super) fn spine_towards(
        &mut self,
        function: Expr,
        mut ty: Ty,
        aims: &[&Pattern],
        percent: usize,
        mut size: usize,
    ) -> (Expr, Ty) {
        let mut aims = aims.iter().copied();
        let takes_types = self.takes_types(&function);
        let mut arguments = Vec::new();
        loop {
            ty = match &ty {
                Ty::Forall(Specificity::Inferred, binder, body) => {
                    body.substitute(*binder, &self.guess())
                }
                Ty::Forall(_, binder, body)
                    if takes_types && self.chance(Feature::TypeArgument, 28) =>
                {
                    let (written, argument) = self.free_type_argument();
                    arguments.push(build::type_argument(written));
                    body.substitute(*binder, &argument)
                }
                _ if matches!(ty.body(), Ty::Arrow(..))
                    && self.choices.percent(percent)
                    && !self.is_full() =>
                {
                    let share = self.choices.within(size / 3..=size);
                    size -= share;
                    let (argument, rest) = self.term_argument(&ty, aims.next(), share);
                    arguments.push(Argument::Term(argument));
                    rest
                }
                _ => return (self.application(function, arguments), ty),
            };
        }
    }

    /// Arg-Inst for each leading quantifier, and Arg-App.
    fn term_argument(&mut self, ty: &Ty, aim: Option<&Pattern>, size: usize) -> (Expr, Ty) {
        // A variable passed as `a` solves the guess for `a` at once, so its type may be unguessable.
        if let Ty::Arrow(from, to) = ty.body()
            && size == 0
            && aim.is_none()
        {
            let locals: Vec<(&Term, &Ty)> =
                self.scope.terms().filter(|it| it.1.is_mono()).collect();
            if let Some((term, given)) = self.choices.pick_recent(&locals) {
                let (argument, given) = (mention(term), (*given).clone());
                if let Some(rest) = self.solve_for(ty, from, &given, to) {
                    return (argument, rest);
                }
            }
        }
        let Ty::Arrow(from, to) = self.instantiate(ty, Depth::Shallow) else {
            unreachable!("it is a function")
        };
        let argument = match aim {
            Some(pattern) => self.detail(|this| this.matching(pattern, &from)),
            None => self.check(&from, size),
        };
        (argument, (*to).clone())
    }

    /// Ext-InfSection.
    fn section(&mut self, size: usize) -> Option<(Expr, Ty)> {
        let (function, ty, _) = self.head(0);
        let is_minus = function.node == ExprKind::Var(Name::new("-"));
        let operator = as_operator(&function).filter(|_| !is_minus)?;
        let Ty::Arrow(first, rest) = self.instantiate(&ty, Depth::Shallow) else { return None };
        let is_plain = matches!(&*rest, Ty::Arrow(_, to) if !matches!(**to, Ty::Forall(..)));
        // From 9.2, GHC fits the operator to `a -> b -> c`.
        if !matches!(rest.body(), Ty::Arrow(..))
            || (self.dialect == Dialect::GhcWithBinders && !is_plain)
        {
            return None;
        }
        let (operand, mut left) = self.term_argument(&rest, None, size - 1);
        while let Ty::Forall(Specificity::Inferred, binder, body) = &left {
            left = body.substitute(*binder, &self.guess());
        }
        let ty = Ty::arrow((*first).clone(), self.instantiate_if_eager(left));
        Some((node(ExprKind::RightSection(operator, build::lone_operand(operand))), ty))
    }
}
