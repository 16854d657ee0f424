//! Where things stand around one error, for messages to point at and repairs to edit.

use mplc_syntax::surface::visit::{self, Visit};
use mplc_syntax::surface::{
    Alternative, Argument, Body, Decl, DeclKind, Expr, ExprKind, Ident, OperatorKind, Pattern,
    PatternKind, Rhs, Type, TypeKind,
};
use mplc_syntax::{Name, Span, Spanned};
use rustc_hash::{FxHashMap, FxHashSet};

use super::declarations::Declarations;

const EVERYWHERE: Span = Span { start: 0, end: u32::MAX };

/// The top-level definition that has the error, and the declarations of the names that it uses.
pub struct Outline<'a> {
    file: &'a Declarations,
    definitions: Vec<Definition<'a>>,
    /// Variables that patterns bind, each with its scope.
    parameters: Vec<(Ident, Span)>,
    constructors: Vec<Ident>,
    expressions: Vec<Spanned<Shape>>,
    /// Each with the place of its constructor.
    constructor_patterns: Vec<Spanned<Span>>,
    /// The scope of the patterns being visited.
    scope: Span,
}

/// A function or variable, with all that is declared of it.
pub struct Definition<'a> {
    pub name: Name,
    scope: Span,
    pub signature: Option<&'a Type>,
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
    Definition(&'a Definition<'a>),
    Parameter(Span),
    Constructor(Span),
}

fn width(span: Span) -> u32 {
    span.end.saturating_sub(span.start)
}

impl<'a> Outline<'a> {
    pub fn around(file: &'a Declarations, at: Span) -> Outline<'a> {
        let mut own = Vec::from_iter(file.around(at));
        if let Some(&position) = own.first() {
            own.extend(
                file.get(position).declared_names().iter().flat_map(|&it| file.declaring(it)),
            );
        }
        own.sort_unstable();
        own.dedup();
        let mut names = FxHashSet::default();
        own.iter().for_each(|&it| file.get(it).for_each_mention(|name| _ = names.insert(name)));
        let mut relevant = own.clone();
        relevant.extend(names.into_iter().flat_map(|name| file.declaring(name)));
        relevant.sort_unstable();
        relevant.dedup();

        let mut outline = Outline {
            file,
            definitions: Vec::new(),
            parameters: Vec::new(),
            constructors: Vec::new(),
            expressions: Vec::new(),
            constructor_patterns: Vec::new(),
            scope: EVERYWHERE,
        };
        outline.declare(relevant.iter().map(|&position| file.get(position)), EVERYWHERE);
        for position in relevant {
            let decl = file.get(position);
            if own.binary_search(&position).is_ok() {
                outline.visit_decl(decl);
            } else if let DeclKind::PatternBinding(pattern, _) = &decl.node {
                outline.visit_pattern(pattern);
            }
        }
        outline
    }

    /// Whether the file binds a name at a place, even one that is not used there.
    pub fn is_bound(&self, name: Name, at: Span) -> bool {
        self.binder(name, at).is_some() || !self.file.declaring(name).is_empty()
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
    pub fn definitions_around(&self, at: Span) -> Vec<&Definition<'a>> {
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

    /// The written `forall` type that has a binder at `site`, anywhere in the file.
    pub fn forall_at(&self, site: Span) -> Option<Span> {
        let mut search = InnermostForall { site, found: None };
        search.visit_decl(self.declaration_around(site)?);
        search.found
    }

    pub fn synonym_around(&self, at: Span) -> Option<Name> {
        let DeclKind::Synonym(synonym) = &self.declaration_around(at)?.node else { return None };
        Some(synonym.name.node)
    }

    /// Where the data type that holds a place would take one more parameter.
    pub fn data_parameters_around(&self, at: Span) -> Option<Span> {
        let DeclKind::Data(data) = &self.declaration_around(at)?.node else { return None };
        Some(data.parameters.last().unwrap_or(&data.name).span)
    }

    fn declaration_around(&self, at: Span) -> Option<&'a Decl> {
        self.file.around(at).map(|position| self.file.get(position))
    }

    fn declare(&mut self, declarations: impl IntoIterator<Item = &'a Decl>, scope: Span) {
        let mut indices = FxHashMap::default();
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
                        self.definitions[index].signature = Some(ty);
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
                DeclKind::Data(data) => {
                    self.constructors
                        .extend(data.constructors.iter().map(|constructor| constructor.name));
                }
                _ => {}
            }
        }
    }

    fn within(&mut self, scope: Span, visit: impl FnOnce(&mut Self)) {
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

impl<'a> Visit<'a> for Outline<'a> {
    fn visit_decl(&mut self, decl: &'a Decl) {
        let scope =
            if matches!(decl.node, DeclKind::PatternBinding(..)) { self.scope } else { decl.span };
        self.within(scope, |outline| visit::walk_decl(outline, decl));
    }

    fn visit_alternative(&mut self, alternative: &'a Alternative) {
        let last =
            alternative.rhs.wheres.last().map_or(alternative.rhs.body.span(), |decl| decl.span);
        self.within(alternative.pattern.span.to(last), |outline| {
            visit::walk_alternative(outline, alternative)
        });
    }

    fn visit_rhs(&mut self, rhs: &'a Rhs) {
        self.declare(&rhs.wheres, self.scope);
        visit::walk_rhs(self, rhs);
    }

    fn visit_expr(&mut self, expr: &'a Expr) {
        self.expressions.push(Spanned::new(expr.span, shape_of(expr)));
        if let ExprKind::Let(declarations, _) = &expr.node {
            self.declare(declarations, expr.span);
        }
        self.within(expr.span, |outline| visit::walk_expr(outline, expr));
    }

    fn visit_pattern(&mut self, pattern: &'a Pattern) {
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
        visit::walk_pattern(self, pattern);
    }
}

struct InnermostForall {
    site: Span,
    found: Option<Span>,
}

impl Visit<'_> for InnermostForall {
    fn visit_type(&mut self, ty: &Type) {
        if matches!(ty.node, TypeKind::Forall(..)) && ty.span.contains(self.site) {
            self.found = Some(ty.span);
        }
        visit::walk_type(self, ty);
    }
}
