//! Expressions.

use mplc_harness::build;
use mplc_syntax::data::TyCon;
use mplc_syntax::surface::{Expr, ExprKind, Pattern};
use mplc_syntax::types::Specificity;
use mplc_syntax::{Type, prelude};

use super::binding::Form;
use super::{Generator, Head};
use crate::similarity::wrap;
use crate::types::{constructors, fields, has_forall, substitute};
use crate::written::spelling;

#[derive(Clone, Copy)]
enum TermForm {
    /// A λ, a Λ or a constructor, as the type suggests.
    Introduction,
    OwnVariable,
    Library,
    Undefined,
    Let,
    Annotation,
    HeadBrackets,
    Redex,
}

impl Generator {
    pub fn term(&mut self, want: &Type, size: usize) -> Expr {
        self.scoped(|generator| {
            let drawn = (0..4).find_map(|_| generator.attempt(want, size));
            drawn.unwrap_or_else(|| generator.undefined(want))
        })
    }

    fn attempt(&mut self, want: &Type, size: usize) -> Option<Expr> {
        let larger = |weight: usize| if size > 1 { weight } else { 0 };
        let typed = |weight: usize| if self.has_types { weight } else { 0 };
        let way = self.choices.weighted(&[
            (10, TermForm::Introduction),
            (if size > 0 { 14 } else { 6 }, TermForm::OwnVariable),
            (if size > 0 { 7 } else { 0 }, TermForm::Library),
            (typed(3), TermForm::Undefined),
            (larger(2), TermForm::Let),
            (larger(typed(2)), TermForm::Annotation),
            (larger(typed(1)), TermForm::HeadBrackets),
            (larger(1), TermForm::Redex),
        ]);
        let (first, second) = self.choices.split(size);
        match way {
            TermForm::Introduction => self.introduction(want, size.saturating_sub(1)),
            TermForm::OwnVariable => {
                let head = self.choices.pick_recent(&self.variables)?.clone();
                self.application(head, want, size)
            }
            TermForm::Library => {
                let head = self.choices.pick(self.library)?.clone();
                self.application(head, want, size)
            }
            TermForm::Undefined => Some(self.undefined(want)),
            TermForm::Let => {
                let (name, ty, form) =
                    (self.local_name(), self.hint(2), Form::any(&mut self.choices));
                let decls = self.binding(name, &ty, form, first);
                self.variables.push(Head { expr: build::var(name), ty });
                Some(build::let_in(decls, self.term(want, second)))
            }
            TermForm::Annotation => {
                let ty = if self.choices.percent(60) { want.clone() } else { self.hint(2) };
                let written = self.write(&ty)?;
                let expr = build::annotated(self.term(&ty, first), written);
                self.application(Head { expr, ty }, want, second)
            }
            TermForm::HeadBrackets => Some(build::head(self.term(want, size - 1))),
            TermForm::Redex => {
                let from = self.hint(1);
                let ty = Type::arrow(from.clone(), want.clone());
                let function = self.scoped(|generator| generator.introduction(&ty, first))?;
                Some(build::call(function, [self.term(&from, second)]))
            }
        }
    }

    fn undefined(&mut self, want: &Type) -> Expr {
        let is_visible = self.choices.percent(if has_forall(want) { 70 } else { 15 });
        let argument = self.write(want).filter(|_| is_visible).map(build::type_argument);
        build::apply(build::undefined(), argument)
    }

    fn introduction(&mut self, want: &Type, size: usize) -> Option<Expr> {
        match want {
            Type::Forall(forall) => {
                let is_named = self.has_types
                    && forall.specificity == Specificity::Specified
                    && self.choices.percent(60);
                let (binder, pattern) = self.type_binder(is_named);
                let body = substitute(&forall.body, &[(forall.binder, binder)]);
                Some(abstraction(pattern, self.term(&body, size)))
            }
            Type::Arrow(arrow) => {
                let pattern = self.variable_binder(&arrow.from);
                Some(abstraction(Some(pattern), self.term(&arrow.to, size)))
            }
            Type::Con(TyCon::Tuple(_), components) => {
                let components = components.iter().map(|ty| self.term(ty, size / 2));
                Some(build::node(ExprKind::Tuple(components.collect())))
            }
            Type::Con(con, arguments) => {
                let options = constructors(&prelude::program().data, *con);
                let constructor = self.choices.pick(&options)?;
                let head = build::node(ExprKind::Con(spelling(constructor.con)));
                let types =
                    arguments.iter().filter(|ty| has_forall(ty)).flat_map(|ty| self.write(ty));
                let head = build::apply(head, types.map(build::type_argument));
                let fields = fields(constructor, arguments);
                Some(build::call(head, fields.iter().map(|ty| self.term(ty, size / fields.len()))))
            }
            Type::Var(_) | Type::Unknown(_) => None,
        }
    }
}

/// Joins the binder to a λ that starts the body.
fn abstraction(binder: Option<Pattern>, body: Expr) -> Expr {
    match body.node {
        ExprKind::Lambda(others, inner) => wrap(binder.into_iter().chain(others).collect(), *inner),
        _ => wrap(binder.into_iter().collect(), body),
    }
}
