//! The steps that a context can take from a type, and the terms that it passes as arguments.

use mplc_syntax::data::{Con, Constructor, DataTypes, TyCon};
use mplc_syntax::primitive::{Literal, Primitive};
use mplc_syntax::system_f::{Descriptor, Pattern, Term};
use mplc_syntax::{Name, TyVar, Type, Var};

use super::{Context, Step, branch};
use crate::scope::{Space, nth_name};
use crate::types::{constructors, fields, is_small, substitute};

/// How deep constructors and λs nest in an argument, above its undefined leaves.
const DEPTH: usize = 2;
/// How many constructors of a type are built or taken apart.
const MAX_CONSTRUCTORS: usize = 4;

pub struct Arguments<'a> {
    data: &'a DataTypes,
    next_id: u32,
    /// The variables of the λs around the term being built.
    scope: Vec<(Var, Type)>,
}

impl<'a> Arguments<'a> {
    pub fn new(data: &'a DataTypes, first_id: u32) -> Arguments<'a> {
        Arguments { data, next_id: first_id, scope: Vec::new() }
    }

    /// Each way to go one step further from a path that has reached this type, and the type there.
    pub fn steps(&mut self, path: &Context, ty: &Type) -> Vec<(Context, Type)> {
        self.steps_within(path, ty, DEPTH)
    }

    fn steps_within(&mut self, path: &Context, ty: &Type, depth: usize) -> Vec<(Context, Type)> {
        let mut steps = Vec::new();
        match ty {
            Type::Arrow(arrow) => {
                let arguments = self.defined(&arrow.from, depth);
                for argument in [undefined(&arrow.from)].into_iter().chain(arguments) {
                    steps.push((path.then(Step::Apply(argument)), arrow.to.clone()));
                }
            }
            Type::Con(con, arguments) => {
                for constructor in constructors(self.data, *con).iter().take(MAX_CONSTRUCTORS) {
                    let fields = fields(constructor, arguments);
                    for (index, field) in fields.iter().enumerate() {
                        let selected = self.named_variable();
                        let pattern =
                            self.pattern(constructor.con, &fields, Some((index, selected)));
                        let selector = Term::case(
                            vec![Descriptor::Term(ty.clone())],
                            vec![branch(pattern, Term::Var(selected))],
                        );
                        steps.push((path.then(Step::PassTo(selector)), field.clone()));
                    }
                }
            }
            Type::Var(_) | Type::Forall(_) | Type::Unknown(_) => {}
        }
        steps.retain(|(_, reached)| is_small(reached));
        steps
    }

    /// Terms of the type other than `undefined`.
    fn defined(&mut self, ty: &Type, depth: usize) -> Vec<Term> {
        match ty {
            _ if !is_small(ty) => Vec::new(),
            Type::Var(wanted) => (self.scope.iter())
                .filter(|(_, ty)| matches!(ty, Type::Var(var) if var == wanted))
                .map(|(var, _)| Term::Var(*var))
                .collect(),
            Type::Con(TyCon::Int, _) => [0, 1].map(|n| Term::Literal(Literal::Int(n))).into(),
            Type::Con(TyCon::Char, _) => vec![Term::Literal(Literal::Char('a'))],
            Type::Con(con, arguments) => {
                (constructors(self.data, *con).iter().take(MAX_CONSTRUCTORS))
                    .flat_map(|constructor| self.constructed(constructor, arguments, depth))
                    .collect()
            }
            Type::Forall(forall) => {
                let binder = TyVar::anonymous(self.variable(None).id);
                let body = substitute(&forall.body, &[(forall.binder, Type::Var(binder))]);
                self.defined(&body, depth).into_iter().map(|t| Term::ty_abs(binder, t)).collect()
            }
            Type::Arrow(arrow) if depth > 0 => self.functions(&arrow.from, &arrow.to, depth - 1),
            Type::Arrow(_) | Type::Unknown(_) => Vec::new(),
        }
    }

    fn one_defined(&mut self, ty: &Type, depth: usize) -> Term {
        self.defined(ty, depth).pop().unwrap_or_else(|| undefined(ty))
    }

    /// The constructor with undefined fields, and with defined ones.
    fn constructed(
        &mut self,
        constructor: &Constructor,
        arguments: &[Type],
        depth: usize,
    ) -> Vec<Term> {
        let head = arguments.iter().cloned().fold(Term::Con(constructor.con), Term::ty_app);
        let fields = fields(constructor, arguments);
        let mut terms = vec![fields.iter().map(undefined).fold(head.clone(), Term::app)];
        if depth > 0 && !fields.is_empty() {
            let defined = fields.iter().map(|ty| self.one_defined(ty, depth - 1));
            terms.push(defined.fold(head, Term::app));
        }
        terms
    }

    /// Functions that ignore their argument, that force it, and that force one step into it.
    fn functions(&mut self, from: &Type, to: &Type, depth: usize) -> Vec<Term> {
        let parameter = self.named_variable();
        self.scope.push((parameter, from.clone()));
        let result = self.one_defined(to, depth);
        let (path, reached) = Context::default().instantiated(from.clone());
        let further = self.steps_within(&path, &reached, depth).pop();
        self.scope.pop();

        let strict = [(path, reached)].into_iter().chain(further).map(|(path, ty)| {
            path.forcing(&ty, result.clone(), to.clone()).plug(Term::Var(parameter))
        });
        let bodies = [undefined(to)].into_iter().chain(strict).chain([result.clone()]);
        bodies.map(|body| Term::abs(parameter, from.clone(), body)).collect()
    }

    /// A pattern that ignores every field but the selected one.
    pub fn pattern(
        &mut self,
        con: Con,
        fields: &[Type],
        selected: Option<(usize, Var)>,
    ) -> Pattern {
        let field = |(index, ty): (usize, &Type)| match selected {
            Some((chosen, var)) if chosen == index => Pattern::Var(var, ty.clone()),
            _ => Pattern::Var(self.variable(None), ty.clone()),
        };
        let fields = fields.iter().enumerate().map(field).collect();
        Pattern::Con { scrutinee_types: Vec::new(), con, fields }
    }

    pub fn variable(&mut self, name: Option<Name>) -> Var {
        self.next_id += 1;
        Var { id: self.next_id, name }
    }

    fn named_variable(&mut self) -> Var {
        self.variable(Some(nth_name(Space::Term, self.scope.len())))
    }
}

fn undefined(ty: &Type) -> Term {
    Term::ty_app(Term::Primitive(Primitive::Undefined), ty.clone())
}
