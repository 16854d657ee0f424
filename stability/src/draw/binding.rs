//! Declarations and patterns.

use mplc_harness::build;
use mplc_harness::generate::Choices;
use mplc_syntax::data::TyCon;
use mplc_syntax::surface::{Decl, Expr, Pattern, PatternKind};
use mplc_syntax::types::Specificity;
use mplc_syntax::{Name, TyVar, Type, prelude};

use super::{Generator, Head};
use crate::scope::{Space, nth_name};
use crate::similarity::equation;
use crate::types::{constructors, fields, has_forall, substitute};
use crate::written::spelling;

/// How a binding is written.
#[derive(Clone, Copy)]
pub struct Form {
    pub is_signed: bool,
    pub equations: usize,
    /// The most that an equation has.
    pub patterns: usize,
    pub has_constructors: bool,
    /// Whether a specified quantifier that comes next gets an `@a`. All equations must agree.
    pub names_types: bool,
}

impl Form {
    pub fn any(choices: &mut Choices) -> Form {
        Form {
            is_signed: choices.percent(40),
            equations: choices.weighted(&[(6, 1), (3, 2), (1, 3)]),
            patterns: choices.weighted(&[(4, 0), (3, 1), (2, 2), (1, 3)]),
            has_constructors: true,
            names_types: choices.percent(60),
        }
    }
}

impl Generator {
    pub fn binding(&mut self, name: Name, ty: &Type, form: Form, size: usize) -> Vec<Decl> {
        let signature = self.write(ty).filter(|_| form.is_signed);
        let mut decls = Vec::from_iter(signature.map(|ty| build::signature(name, ty)));
        for _ in 0..form.equations {
            let (patterns, body) = self.clause(ty, form, size.div_ceil(form.equations));
            // Haskell allows several equations only with patterns.
            let is_last = !self.has_types && patterns.is_empty();
            decls.push(equation(name, patterns, body));
            if is_last {
                break;
            }
        }
        decls
    }

    /// An equation whose patterns are term and type variables.
    pub fn over_variables(&mut self, size: usize) -> (Vec<Pattern>, Expr) {
        let (ty, any) = (self.function_hint(3), Form::any(&mut self.choices));
        self.clause(&ty, Form { patterns: any.patterns + 1, has_constructors: false, ..any }, size)
    }

    fn clause(&mut self, ty: &Type, form: Form, size: usize) -> (Vec<Pattern>, Expr) {
        self.scoped(|generator| {
            let mut patterns = Vec::new();
            let mut rest = ty.clone();
            while patterns.len() < form.patterns {
                rest = match &rest {
                    Type::Forall(forall) => {
                        let is_specified = forall.specificity == Specificity::Specified;
                        let (binder, pattern) = generator
                            .type_binder(generator.has_types && form.names_types && is_specified);
                        patterns.extend(pattern);
                        substitute(&forall.body, &[(forall.binder, binder)])
                    }
                    Type::Arrow(arrow) if form.has_constructors => {
                        patterns.push(generator.pattern(&arrow.from));
                        arrow.to.clone()
                    }
                    Type::Arrow(arrow) => {
                        patterns.push(generator.variable_binder(&arrow.from));
                        arrow.to.clone()
                    }
                    _ => break,
                };
            }
            (patterns, generator.term(&rest, size))
        })
    }

    /// A new type variable, with the `@a` that names it.
    pub fn type_binder(&mut self, is_named: bool) -> (Type, Option<Pattern>) {
        let name = is_named.then(|| nth_name(Space::Type, self.named.len()));
        let var = TyVar { name, ..self.type_variable() };
        self.named.extend(name.map(|_| var));
        (Type::Var(var), name.map(|_| build::node(PatternKind::TypeBinder(name))))
    }

    pub fn variable_binder(&mut self, ty: &Type) -> Pattern {
        let name = self.local_name();
        self.variables.push(Head { expr: build::var(name), ty: ty.clone() });
        let is_annotated = self.choices.percent(if has_forall(ty) { 50 } else { 25 });
        match self.write(ty).filter(|_| is_annotated) {
            Some(written) => build::annotated_pattern(build::var_pattern(name), written),
            None => build::var_pattern(name),
        }
    }

    fn pattern(&mut self, ty: &Type) -> Pattern {
        let Type::Con(con, arguments) = ty else { return self.variable_binder(ty) };
        let options = constructors(&prelude::program().data, *con);
        let (true, Some(constructor)) = (self.choices.percent(50), self.choices.pick(&options))
        else {
            return self.variable_binder(ty);
        };
        let fields: Vec<_> =
            fields(constructor, arguments).iter().map(|ty| self.pattern(ty)).collect();
        if let TyCon::Tuple(_) = con {
            return build::node(PatternKind::Tuple(fields.into()));
        }
        let visible = if self.choices.percent(25) { arguments.len() } else { 0 };
        let types = arguments[..visible].iter().map_while(|ty| self.write(ty));
        build::constructor_pattern(spelling(constructor.con), types.collect(), fields)
    }
}
