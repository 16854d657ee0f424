//! Small kernel programs, in the shapes that the premises of the properties speak of.
//!
//! A term is drawn with a type in mind, so that most are well typed, but the type is only a hint:
//! nothing here knows the flavour, and the engine alone decides whether a premise holds.

mod application;
mod binding;
mod hint;
mod term;

use std::sync::LazyLock;

use mplc_harness::build;
use mplc_harness::generate::Choices;
use mplc_syntax::data::Constructor;
use mplc_syntax::primitive::Primitive;
use mplc_syntax::surface::{Decl, Expr, ExprKind};
use mplc_syntax::types::Specificity;
use mplc_syntax::{Name, TyVar, Type, prelude};

use crate::property::Property;
use crate::scope::{Space, nth_name};
use crate::similarity::{equation, wrap};
use crate::trial::it;
use binding::Form;

/// A program on which to try the property: up to two helpers, and then `it`.
pub fn program(choices: Choices, property: Property) -> Vec<Decl> {
    use Property::*;
    let mut generator = Generator::new(choices, &KERNEL_LIBRARY, true);
    let helpers = generator.choices.weighted(&[(3, 0), (3, 1), (1, 2)]);
    let mut decls = generator.helpers(helpers);
    let size = generator.choices.within(1..=7);
    let ty = generator.hint(size.min(3));
    let is_checked = generator.choices.percent(50);
    let any = Form::any(&mut generator.choices);
    let unsigned = Form { is_signed: false, ..any };
    let single = Form { equations: 1, ..unsigned };
    decls.extend(match property {
        LetInlining | LetExtraction | LetAtRunTime => generator.outer_let(is_checked, size),
        Signature | SignatureAtRunTime => generator.binding(it(), &ty, unsigned, size),
        SignatureOfOneEquation | Duplication => generator.binding(it(), &ty, single, size),
        OtherSignature => generator.binding(it(), &ty, Form { is_signed: true, ..any }, size),
        PatternInlining | PatternsAtRunTime => {
            let (patterns, body) = generator.over_variables(size);
            vec![equation(it(), patterns, body)]
        }
        PatternExtraction => {
            let (patterns, body) = generator.over_variables(size);
            vec![equation(it(), Vec::new(), wrap(patterns, body))]
        }
        Eta | EtaAtRankOne => {
            let ty = generator.function_hint(size.min(3));
            generator.binding(
                it(),
                &ty,
                Form { is_signed: is_checked, patterns: 0, ..single },
                size,
            )
        }
    });
    decls
}

/// A program as a beginner might write it: a few bindings, with no type written anywhere.
pub fn plain_program(choices: Choices) -> Vec<Decl> {
    let mut generator = Generator::new(choices, &PLAIN_LIBRARY, false);
    let helpers = generator.choices.within(1..=3);
    let mut decls = generator.helpers(helpers);
    let (ty, form) = (generator.hint(2), Form::any(&mut generator.choices));
    decls.extend(generator.binding(it(), &ty, form, 7));
    decls
}

/// A variable or constructor, and the type that it was drawn for.
#[derive(Clone)]
struct Head {
    expr: Expr,
    ty: Type,
}

static KERNEL_LIBRARY: LazyLock<Vec<Head>> =
    LazyLock::new(|| library(&["undefined", "seq", "id", "const", "not", "Just", "Nothing"]));

static PLAIN_LIBRARY: LazyLock<Vec<Head>> = LazyLock::new(|| {
    library(&[
        "id", "const", "not", "fst", "flip", "maybe", "map", "filter", "foldr", "Just", "Nothing",
    ])
});

fn library(names: &[&str]) -> Vec<Head> {
    let program = prelude::program();
    let primitives =
        [Primitive::Undefined, Primitive::Seq].map(|each| (Name::new(each.name()), each.ty()));
    let variables = program.top_level.iter().filter_map(|var| {
        Some((var.node.name?, prelude::signatures().get(var.node.id as usize)?.clone()))
    });
    let variables =
        primitives.into_iter().chain(variables).map(|(name, ty)| (name, ExprKind::Var(name), ty));
    let constructors = program.data.constructors.iter().map(|constructor| {
        let name = crate::written::spelling(constructor.con);
        (name, ExprKind::Con(name), constructor_type(constructor))
    });
    (variables.chain(constructors))
        .filter(|(name, ..)| names.contains(&name.as_str()))
        .map(|(_, kind, ty)| Head { expr: build::node(kind), ty })
        .collect()
}

fn constructor_type(Constructor { parameters, fields, result, .. }: &Constructor) -> Type {
    let built = Type::con(*result, parameters.iter().copied().map(Type::Var));
    let function = fields.iter().rfold(built, |to, from| Type::arrow(from.clone(), to));
    parameters.iter().rfold(function, |body, a| Type::forall(Specificity::Specified, *a, body))
}

struct Generator {
    choices: Choices,
    library: &'static [Head],
    /// Whether types may be written, and quantified.
    has_types: bool,
    /// The program's own variables in scope, the latest last.
    variables: Vec<Head>,
    /// The type variables in scope that an `@a` has named.
    named: Vec<TyVar>,
    /// How many local variables are in scope, counting those that are still being defined.
    depth: usize,
    next_id: u32,
}

impl Generator {
    fn new(choices: Choices, library: &'static [Head], has_types: bool) -> Generator {
        let next_id = prelude::program().type_variable_count;
        let (variables, named) = (Vec::new(), Vec::new());
        Generator { choices, library, has_types, variables, named, depth: 0, next_id }
    }

    fn helpers(&mut self, count: usize) -> Vec<Decl> {
        let mut decls = Vec::new();
        for name in ["f", "g", "h"].map(Name::new).into_iter().take(count) {
            let (ty, form) = (self.function_hint(2), Form::any(&mut self.choices));
            let is_signed = self.choices.percent(80);
            decls.extend(self.binding(name, &ty, Form { is_signed, ..form }, 2));
            self.variables.push(Head { expr: build::var(name), ty });
        }
        decls
    }

    /// `it = let x = e1 in e2`, with a type in mind for `e2` that `x` can help to reach.
    fn outer_let(&mut self, is_checked: bool, size: usize) -> Vec<Decl> {
        let (x, bound) = (self.local_name(), self.hint(3));
        let e1 = self.term(&bound, size / 2 + 1);
        let ty = match self.choices.weighted(&[(3, 0), (5, 1), (2, 2)]) {
            0 => bound.clone(),
            1 => self.result_of(&bound),
            _ => self.hint(2),
        };
        self.variables.push(Head { expr: build::var(x), ty: bound });
        let e2 = self.term(&ty, size);
        let body = build::let_in(vec![equation(x, Vec::new(), e1)], e2);
        let signature = self.write(&ty).filter(|_| is_checked).map(|ty| build::signature(it(), ty));
        signature.into_iter().chain([equation(it(), Vec::new(), body)]).collect()
    }

    /// Runs `inside` on a stream of choices of its own, and then forgets what it bound.
    fn scoped<T>(&mut self, inside: impl FnOnce(&mut Generator) -> T) -> T {
        let (variables, named, depth) = (self.variables.len(), self.named.len(), self.depth);
        let parent = self.choices.enter_subtree();
        let result = inside(self);
        self.choices.leave_subtree(parent);
        self.variables.truncate(variables);
        self.named.truncate(named);
        self.depth = depth;
        result
    }

    fn local_name(&mut self) -> Name {
        self.depth += 1;
        nth_name(Space::Term, self.depth - 1)
    }

    fn type_variable(&mut self) -> TyVar {
        self.next_id += 1;
        TyVar::anonymous(self.next_id)
    }
}
