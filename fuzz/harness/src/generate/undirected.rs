//! Programs that are well scoped and otherwise arbitrary.
//!
//! Most are ill typed, but they owe nothing to the typed generator's reading of the rules. Their
//! bindings are small, since each is judged on its own and reports only its first error.

use mplc_syntax::Name;
use mplc_syntax::primitive::Literal;
use mplc_syntax::surface::{
    Alternative, Argument, Body, Decl, DeclKind, Expr, ExprKind, Guarded, OperatorKind, Pattern,
    PatternKind, Qualifier, Rhs, Type, TypeKind,
};

use super::features::Feature;
use super::scope::{BINDERS, GLOBALS, GUESS_NAMES, LOCALS, TYPE_BINDERS};
use super::state::Generator;
use super::tape::Part;
use super::ty::{Former, Ty};
use super::types::Rank;
use crate::build::{self, node};

#[derive(Clone, Copy)]
enum Form {
    Apply,
    Lambda,
    TypeLambda,
    Let,
    Annotated,
    Head,
    Tuple,
    Case,
    LambdaCase,
    Section,
}

impl Generator {
    pub fn undirected_bindings(&mut self, size: usize) -> Vec<Decl> {
        // Only a program with no error at all is elaborated, so many have just one binding to get right.
        let count = self.choices.one_of([1, 1, 2, 3, 4, 5, 6]);
        let mut taken = Vec::new();
        let mut names: Vec<Name> =
            (1..count).map(|_| self.distinct_name(&GLOBALS, &mut taken)).collect();
        names.push(Name::new("main"));
        self.any_block(&names, size / count.max(3) + 1)
    }

    /// The scope wants a type for each name, and nothing here looks at it.
    fn bind_untyped(&mut self, name: Name) {
        self.scope.bind(name, Ty::con(Former::Tuple, []));
    }

    fn any_block(&mut self, names: &[Name], size: usize) -> Vec<Decl> {
        let is_recursive = self.sugar(20);
        for &name in names {
            if is_recursive { self.bind_untyped(name) } else { self.scope.hide(name) }
        }
        let mut declarations = Vec::new();
        for &name in names {
            declarations.extend(self.scoped(|this| {
                this.sized(Part::Binding, size, |this, size| this.any_binding(name, size))
            }));
            self.bind_untyped(name);
        }
        declarations
    }

    fn any_local_block(&mut self, size: usize) -> Vec<Decl> {
        let count = if self.sugar(20) { 2 } else { 1 };
        let mut taken = Vec::new();
        let names: Vec<Name> =
            (0..count).map(|_| self.distinct_name(&LOCALS, &mut taken)).collect();
        self.any_block(&names, size / count)
    }

    fn any_binding(&mut self, name: Name, size: usize) -> Vec<Decl> {
        if self.sugar(6) {
            let pair = [build::var_pattern(name), node(PatternKind::Wildcard)];
            let pattern = node(PatternKind::Tuple(Box::new(pair)));
            return vec![node(DeclKind::PatternBinding(Box::new(pattern), self.any_rhs(size)))];
        }
        let mut declarations = Vec::new();
        if self.chance(Feature::Signature, 40) {
            declarations.push(build::signature(name, self.any_signature()));
            if self.choices.percent(60) {
                declarations.push(build::equation(name, vec![], build::plain(build::undefined())));
                return declarations;
            }
        }
        let arity = self.count(Feature::ManyArguments, [0, 0, 0, 1, 1, 2, 3]);
        let shape: Vec<bool> = (0..arity).map(|_| self.chance(Feature::TypeBinder, 20)).collect();
        let is_several = if arity == 0 { self.beyond_ghc(15) } else { self.choices.percent(25) };
        let count = if is_several { self.count(Feature::ManyBranches, [2, 2, 3]) } else { 1 };
        for _ in 0..count {
            declarations.push(self.branch(size / count, |this, size| {
                let mut taken = Vec::new();
                let pattern = |&is_type: &bool| {
                    if is_type != this.beyond_ghc(4) {
                        this.any_type_binder(&mut taken)
                    } else {
                        this.any_pattern(&mut taken, 2)
                    }
                };
                let patterns: Vec<Pattern> = shape.iter().map(pattern).collect();
                build::equation(name, patterns, this.any_rhs(size))
            }));
        }
        declarations
    }

    /// Brings the variables of its outer `forall` into scope.
    fn any_signature(&mut self) -> Type {
        let size = self.choices.within(1..=4);
        let ty = self.signature_type(size);
        let signature = self.write_signature(&ty).expect("its variables have names");
        for name in signature.binders {
            if self.dialect.is_kernel() {
                self.scope.hide_type(name);
            } else {
                self.bind_type_name(name);
            }
        }
        signature.written
    }

    fn bind_type_name(&mut self, name: Name) {
        let variable = self.skolem();
        self.scope.name_type(name, Ty::Var(variable));
    }

    fn any_type(&mut self, rank: Rank) -> Type {
        let size = self.choices.one_of([0, 0, 1, 1, 2, 3]);
        let ty = self.writable_type(rank, size);
        self.write_named(&ty)
    }

    fn any_type_argument(&mut self) -> Type {
        if self.choices.percent(20) {
            return node(TypeKind::Wildcard);
        }
        self.any_type(if self.dialect.is_ghc() { Rank::Mono } else { Rank::Poly })
    }

    fn any_type_binder(&mut self, taken: &mut Vec<Name>) -> Pattern {
        let name = self.distinct_name(&TYPE_BINDERS, taken);
        self.bind_type_name(name);
        node(PatternKind::TypeBinder(Some(name)))
    }

    fn any_binder(&mut self, taken: &mut Vec<Name>) -> Pattern {
        let name = self.distinct_name(&BINDERS, taken);
        self.bind_untyped(name);
        let binder = build::var_pattern(name);
        if self.sugar(6) {
            let guess = self.unused_type_name(&GUESS_NAMES);
            self.bind_type_name(guess);
            build::annotated_pattern(binder, node(TypeKind::Var(guess)))
        } else if self.choices.percent(20) {
            build::annotated_pattern(binder, self.any_type(Rank::Poly))
        } else {
            binder
        }
    }

    fn any_pattern(&mut self, taken: &mut Vec<Name>, depth: usize) -> Pattern {
        if depth == 0 || self.choices.percent(65) {
            return self.any_binder(taken);
        }
        if self.sugar(10) {
            return node(PatternKind::Literal(Literal::Char('a')));
        }
        if self.sugar(10) {
            let name = self.distinct_name(&BINDERS, taken);
            self.bind_untyped(name);
            return node(PatternKind::As(node(name), Box::new(self.any_pattern(taken, depth - 1))));
        }
        let data = self.some_data_type();
        let constructor = self.choices.pick(&data.constructors).expect("it has one");
        let explicit = if self.choices.percent(20) && self.has_pattern_type_arguments() {
            data.parameters.len().min(1)
        } else {
            0
        };
        let types: Vec<Type> = (0..explicit).map(|_| self.any_type_argument()).collect();
        let fields = constructor.fields.iter().map(|_| self.any_pattern(taken, depth - 1));
        let fields: Vec<Pattern> = fields.collect();
        self.constructor_pattern(constructor.name, types, fields)
    }

    fn any_rhs(&mut self, size: usize) -> Rhs {
        if !self.chance(Feature::Guards, 12) {
            return build::plain(self.any_expr(size));
        }
        let arm = |this: &mut Self| {
            let scrutinee = this.any_expr(size / 4);
            let qualifier = Qualifier::Match(this.any_pattern(&mut vec![], 1), scrutinee);
            Guarded { qualifiers: vec![qualifier], body: this.any_expr(size / 2) }
        };
        let arms: Vec<Guarded> =
            (0..self.choices.within(1..=2)).map(|_| self.scoped(arm)).collect();
        Rhs { body: Body::Guarded(arms), wheres: Vec::new() }
    }

    fn any_alternatives(&mut self, size: usize) -> Box<[Alternative]> {
        let count = self.count(Feature::ManyBranches, [1, 1, 2]);
        let alternative = |this: &mut Self, size| Alternative {
            pattern: this.any_pattern(&mut Vec::new(), 2),
            rhs: this.any_rhs(size),
        };
        (0..count).map(|_| self.branch(size / count, alternative)).collect()
    }

    fn any_variable(&mut self) -> Name {
        let names: Vec<Name> = self.scope.terms().map(|(term, _)| term.name).collect();
        match self.choices.pick_recent(&names) {
            Some(&name) if self.choices.percent(75) => name,
            _ => self.choices.pick(&self.library.functions).expect("there is a prelude").0,
        }
    }

    fn any_leaf(&mut self) -> Expr {
        match self.choices.within(0..=15) {
            0 => build::undefined(),
            1 => node(ExprKind::Literal(Literal::Char('a'))),
            2 | 3 => {
                let data = self.some_data_type();
                let chosen = self.choices.pick(&data.constructors).expect("it has one");
                self.application(node(ExprKind::Con(chosen.name)), Vec::new())
            }
            _ => build::var(self.any_variable()),
        }
    }

    fn any_expr(&mut self, size: usize) -> Expr {
        self.sized(Part::Undirected, size, |this, size| {
            if size == 0 { this.any_leaf() } else { this.scoped(|this| this.any_compound(size)) }
        })
    }

    fn any_compound(&mut self, size: usize) -> Expr {
        let (left, right) = self.choices.split(size);
        let form = self.choices.weighted(&[
            (12, Form::Apply),
            (self.weight(Feature::Lambda, 7), Form::Lambda),
            (self.unless_ghc(self.weight(Feature::TypeBinder, 2)), Form::TypeLambda),
            (self.weight(Feature::Let, 4), Form::Let),
            (self.weight(Feature::Annotation, 2), Form::Annotated),
            (self.weight(Feature::Bracket, 1), Form::Head),
            (self.weight(Feature::Constructors, 2), Form::Tuple),
            (self.weight(Feature::Case, 2), Form::Case),
            (self.weight(Feature::Case, 1), Form::LambdaCase),
            (self.weight(Feature::Section, 1), Form::Section),
        ]);
        match form {
            Form::Apply => {
                let function = self.any_expr(left / 2);
                let argument =
                    if self.chance(Feature::TypeArgument, 18) && self.takes_types(&function) {
                        build::type_argument(self.any_type_argument())
                    } else {
                        Argument::Term(self.any_expr(right))
                    };
                build::apply(function, [argument])
            }
            Form::Lambda => build::lambda(self.any_binder(&mut vec![]), self.any_expr(size - 1)),
            Form::TypeLambda => {
                build::lambda(self.any_type_binder(&mut vec![]), self.any_expr(size - 1))
            }
            Form::Let => build::let_in(self.any_local_block(left), self.any_expr(right)),
            Form::Annotated => {
                let written = self.any_signature();
                build::annotated(self.any_expr(size / 2), written)
            }
            Form::Head => build::head(self.any_expr(size - 1)),
            Form::Tuple => {
                node(ExprKind::Tuple(Box::new([self.any_expr(left), self.any_expr(right)])))
            }
            Form::Case => {
                node(ExprKind::Case(Box::new(self.any_expr(left)), self.any_alternatives(right)))
            }
            Form::LambdaCase => node(ExprKind::LambdaCase(self.any_alternatives(size - 1))),
            Form::Section => {
                let operator = match self.any_variable() {
                    // `(- e)` is a negation.
                    minus if minus.as_str() == "-" => OperatorKind::Con(Name::new(":")),
                    name => OperatorKind::Var(name),
                };
                let operand = self.any_expr(right);
                node(ExprKind::RightSection(node(operator), build::lone_operand(operand)))
            }
        }
    }
}
