//! Where things stand in a file, for messages to point at and repairs to edit.

use std::collections::HashMap;

use mplc_syntax::surface::visit_mut::{self, VisitMut};
use mplc_syntax::surface::{
    Alternative, Argument, Body, Decl, DeclKind, Expr, ExprKind, Ident, Module, OperatorKind,
    Pattern, PatternKind, Rhs, Type, TypeKind,
};
use mplc_syntax::{Name, Span, Spanned, parse};

use crate::unit::Unit;

const EVERYWHERE: Span = Span { start: 0, end: u32::MAX };

#[derive(Default)]
pub struct Outline {
    definitions: Vec<Definition>,
    /// Variables that patterns bind, each with its scope.
    parameters: Vec<(Ident, Span)>,
    constructors: Vec<Ident>,
    expressions: Vec<Spanned<Shape>>,
    /// Each with the place of its constructor.
    constructor_patterns: Vec<Spanned<Span>>,
    foralls: Vec<Span>,
    /// Each with its whole declaration.
    synonyms: Vec<Ident>,
    /// Each declaration, with the place of its last parameter or else its name.
    data_types: Vec<Spanned<Span>>,
    /// The scope of the patterns being visited.
    scope: Span,
}

/// A function or variable, with all that is declared of it.
pub struct Definition {
    pub name: Name,
    scope: Span,
    pub signature: Option<Type>,
    /// Empty if there is only a signature.
    pub equations: Vec<Equation>,
}

pub struct Equation {
    pub span: Span,
    pub name: Span,
    pub patterns: Vec<Span>,
    /// Absent with guards.
    pub body: Option<Span>,
}

pub enum Shape {
    Name(Name),
    /// Also a single operator between its operands.
    Application {
        head: Spanned<Option<Name>>,
        arguments: Vec<Span>,
    },
    /// `f . g . h`.
    Composition(Vec<Span>),
    Other,
}

/// What a name refers to.
pub enum Binder<'a> {
    Definition(&'a Definition),
    Parameter(Span),
    Constructor(Span),
}

fn width(span: Span) -> u32 {
    span.end.saturating_sub(span.start)
}

impl Outline {
    /// The file is parsed again, since keeping its tree would cost every accepted file.
    pub fn of(unit: &Unit) -> Outline {
        let mut outline = Outline { scope: EVERYWHERE, ..Outline::default() };
        outline.visit_module(&mut parse::parse_module(&unit.source.text, &unit.limits).0);
        outline
    }

    /// `None` for the prelude's names.
    pub fn binder(&self, name: Name, at: Span) -> Option<Binder<'_>> {
        let definitions = self.definitions.iter().filter(|definition| definition.name == name);
        let parameters = self.parameters.iter().filter(|(binder, _)| binder.node == name);
        let constructors = self.constructors.iter().filter(|constructor| constructor.node == name);
        (definitions.map(|definition| (definition.scope, Binder::Definition(definition))))
            .chain(parameters.map(|(binder, scope)| (*scope, Binder::Parameter(binder.span))))
            .chain(
                constructors.map(|constructor| (EVERYWHERE, Binder::Constructor(constructor.span))),
            )
            .filter(|(scope, _)| scope.contains(at))
            .min_by_key(|(scope, _)| width(*scope))
            .map(|(_, binder)| binder)
    }

    /// The definitions whose equations or signature hold a place, innermost first.
    pub fn definitions_around(&self, at: Span) -> Vec<&Definition> {
        let holds = |definition: &&Definition| {
            let signature = definition.signature.iter().map(|ty| ty.span);
            definition
                .equations
                .iter()
                .map(|equation| equation.span)
                .chain(signature)
                .any(|span| span.contains(at))
        };
        let mut around: Vec<&Definition> = self.definitions.iter().filter(holds).collect();
        around.sort_by_key(|definition| width(definition.scope));
        around
    }

    /// The expressions that hold a place, innermost first.
    pub fn expressions_around(&self, at: Span) -> impl Iterator<Item = &Spanned<Shape>> {
        self.expressions.iter().rev().filter(move |expression| expression.span.contains(at))
    }

    /// The names used within a place, in order.
    pub fn names_within(&self, area: Span) -> impl Iterator<Item = Ident> {
        self.expressions.iter().filter_map(move |expression| match expression.node {
            Shape::Name(name) if area.contains(expression.span) => {
                Some(Spanned::new(expression.span, name))
            }
            _ => None,
        })
    }

    /// The name that is at a place, or that heads the application there.
    pub fn head_at(&self, at: Span) -> Option<Ident> {
        match &self.expressions_around(at).next().filter(|expression| expression.span == at)?.node {
            Shape::Name(name) => Some(Spanned::new(at, *name)),
            Shape::Application { head, .. } => Some(Spanned::new(head.span, head.node?)),
            Shape::Composition(_) | Shape::Other => None,
        }
    }

    pub fn constructor_of_pattern(&self, at: Span) -> Option<Span> {
        self.constructor_patterns
            .iter()
            .find(|pattern| pattern.span == at)
            .map(|pattern| pattern.node)
    }

    /// The written `forall` type that has a binder at `site`.
    pub fn forall_at(&self, site: Span) -> Option<Span> {
        self.foralls.iter().rev().copied().find(|forall| forall.contains(site))
    }

    pub fn synonym_around(&self, at: Span) -> Option<Name> {
        self.synonyms.iter().find(|synonym| synonym.span.contains(at)).map(|synonym| synonym.node)
    }

    /// Where the data type that holds a place would take one more parameter.
    pub fn data_parameters_around(&self, at: Span) -> Option<Span> {
        self.data_types.iter().find(|data| data.span.contains(at)).map(|data| data.node)
    }

    fn declare(&mut self, declarations: &[Decl], scope: Span) {
        let mut indices = HashMap::new();
        let mut index_of = |definitions: &mut Vec<Definition>, name: Name| {
            *indices.entry(name).or_insert_with(|| {
                definitions.push(Definition {
                    name,
                    scope,
                    signature: None,
                    equations: Vec::new(),
                });
                definitions.len() - 1
            })
        };
        for Decl { span, node } in declarations {
            match node {
                DeclKind::Signature(names, ty) => {
                    for name in names {
                        let index = index_of(&mut self.definitions, name.node);
                        self.definitions[index].signature = Some(ty.clone());
                    }
                }
                DeclKind::Equation { name, patterns, rhs } => {
                    let patterns: Vec<Span> = patterns.iter().map(|pattern| pattern.span).collect();
                    let body = matches!(rhs.body, Body::Plain(_)).then(|| rhs.body.span());
                    let index = index_of(&mut self.definitions, name.node);
                    self.definitions[index].equations.push(Equation {
                        span: *span,
                        name: name.span,
                        patterns,
                        body,
                    });
                }
                DeclKind::Synonym(synonym) => {
                    self.synonyms.push(Spanned::new(*span, synonym.name.node))
                }
                DeclKind::Data(data) => {
                    self.data_types.push(Spanned::new(
                        *span,
                        data.parameters.last().unwrap_or(&data.name).span,
                    ));
                    self.constructors
                        .extend(data.constructors.iter().map(|constructor| constructor.name));
                }
                _ => {}
            }
        }
    }

    fn within(&mut self, scope: Span, visit: impl FnOnce(&mut Outline)) {
        let outer = std::mem::replace(&mut self.scope, scope);
        visit(self);
        self.scope = outer;
    }
}

fn shape_of(expr: &Expr) -> Shape {
    let name_of = |expr: &Expr| match expr.node {
        ExprKind::Var(name) | ExprKind::Con(name) => Some(name),
        _ => None,
    };
    match &expr.node {
        ExprKind::App(head, arguments) => {
            let span_of = |argument: &Argument| match argument {
                Argument::Term(term) => term.span,
                Argument::Type(ty) => ty.span,
            };
            Shape::Application {
                head: Spanned::new(head.span, name_of(head)),
                arguments: arguments.iter().map(span_of).collect(),
            }
        }
        ExprKind::Infix(chain) => {
            let operands =
                [&chain.first].into_iter().chain(chain.rest.iter().map(|(_, operand)| operand));
            let arguments: Vec<Span> = operands.map(|operand| operand.expr.span).collect();
            let compose = OperatorKind::Var(Name::new("."));
            match chain.rest.as_slice() {
                [] => Shape::Other,
                rest if rest.iter().all(|(operator, _)| operator.node == compose) => {
                    Shape::Composition(arguments)
                }
                [
                    (Spanned { span, node: OperatorKind::Var(name) | OperatorKind::Con(name) }, _),
                ] => Shape::Application { head: Spanned::new(*span, Some(*name)), arguments },
                _ => Shape::Other,
            }
        }
        _ => name_of(expr).map_or(Shape::Other, Shape::Name),
    }
}

impl VisitMut for Outline {
    fn visit_module(&mut self, module: &mut Module) {
        self.declare(&module.declarations, EVERYWHERE);
        visit_mut::walk_module(self, module);
    }

    fn visit_decl(&mut self, decl: &mut Decl) {
        let scope =
            if matches!(decl.node, DeclKind::PatternBinding(..)) { self.scope } else { decl.span };
        self.within(scope, |outline| visit_mut::walk_decl(outline, decl));
    }

    fn visit_alternative(&mut self, alternative: &mut Alternative) {
        let last =
            alternative.rhs.wheres.last().map_or(alternative.rhs.body.span(), |decl| decl.span);
        self.within(alternative.pattern.span.to(last), |outline| {
            visit_mut::walk_alternative(outline, alternative)
        });
    }

    fn visit_rhs(&mut self, rhs: &mut Rhs) {
        self.declare(&rhs.wheres, self.scope);
        visit_mut::walk_rhs(self, rhs);
    }

    fn visit_expr(&mut self, expr: &mut Expr) {
        self.expressions.push(Spanned::new(expr.span, shape_of(expr)));
        if let ExprKind::Let(declarations, _) = &expr.node {
            self.declare(declarations, expr.span);
        }
        self.within(expr.span, |outline| visit_mut::walk_expr(outline, expr));
    }

    fn visit_pattern(&mut self, pattern: &mut Pattern) {
        match &pattern.node {
            PatternKind::Var(name) => {
                self.parameters.push((Spanned::new(pattern.span, *name), self.scope))
            }
            PatternKind::As(binder, _) => self.parameters.push((*binder, self.scope)),
            PatternKind::Constructor { name, .. } => {
                self.constructor_patterns.push(Spanned::new(pattern.span, name.span))
            }
            _ => {}
        }
        visit_mut::walk_pattern(self, pattern);
    }

    fn visit_type(&mut self, ty: &mut Type) {
        if matches!(ty.node, TypeKind::Forall(..)) {
            self.foralls.push(ty.span);
        }
        visit_mut::walk_type(self, ty);
    }
}
