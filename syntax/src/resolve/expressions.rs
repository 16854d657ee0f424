//! Expressions: spines, λs, and the sugar that becomes applications or a `case`.

use smallvec::SmallVec;

use super::build::{apply, atom, call, placeholder, truth};
use super::fixity::{Partial, Pending, Symbol};
use super::names::SPECIAL;
use super::types::Position;
use super::{Resolver, in_place};
use crate::data::Con;
use crate::error::FrontErrorKind;
use crate::primitive::{Literal, Primitive};
use crate::scoped::{AnnotatedBinder, Arg, Equation, Expr, ExprKind, Head, Pattern, PatternKind};
use crate::surface::{self, Argument, Chain, Operand, OperatorKind};
use crate::{Span, Spanned};

/// `λπ. body`, by the simplest form that fits `π`.
fn abstract_over(pattern: Pattern, body: Expr) -> ExprKind {
    match pattern.node {
        PatternKind::Var(var) => ExprKind::Abs(var, Box::new(body)),
        PatternKind::TyVar(var) => ExprKind::TyAbs(var, Box::new(body)),
        PatternKind::Annotated(inner, annotation) if let PatternKind::Var(var) = inner.node => {
            let binder = AnnotatedBinder { span: pattern.span, var, annotation: *annotation };
            ExprKind::AnnotatedAbs(Box::new(binder), Box::new(body))
        }
        _ => ExprKind::Match(Box::new([Equation::alternative(pattern, body)])),
    }
}

enum Operation {
    Binary(Expr, Head),
    Negation(Span),
}

impl Partial for Operation {
    type Operand = Expr;

    fn complete(self, right: Expr, resolver: &mut Resolver) -> Expr {
        match self {
            Operation::Binary(left, head) if resolver.is_special(&head, SPECIAL.apply) => {
                apply(left.span.to(right.span), left, Box::new([Arg::Term(right)]))
            }
            Operation::Binary(left, head) => call(left.span.to(right.span), head, [left, right]),
            Operation::Negation(minus) => match &right.node {
                ExprKind::App(Head::Literal(Literal::Int(n)), arguments)
                    if arguments.is_empty() =>
                {
                    atom(minus.to(right.span), Head::Literal(Literal::Int(n.wrapping_neg())))
                }
                _ => call(minus.to(right.span), resolver.special(SPECIAL.negate), [right]),
            },
        }
    }
}

/// The section that a chain is the operand of.
#[derive(Clone, Copy)]
enum Section {
    None,
    Left(Symbol),
    Right(Symbol),
}

impl Resolver {
    /// Most expressions are a variable. Inlining that case saves 1% of `check`.
    #[inline(always)]
    pub(super) fn expr(&mut self, expr: surface::Expr) -> Expr {
        match expr.node {
            surface::ExprKind::Var(name) => {
                atom(expr.span, self.variable(Spanned::new(expr.span, name)).0)
            }
            _ => self.nested_expr(expr),
        }
    }

    #[inline(never)]
    fn nested_expr(&mut self, expr: surface::Expr) -> Expr {
        let span = expr.span;
        let outside = self.checkpoint();
        let resolved = if self.descend(1, span) { self.compound(expr) } else { placeholder(span) };
        self.restore(outside);
        resolved
    }

    fn compound(&mut self, expr: surface::Expr) -> Expr {
        use surface::ExprKind as Written;
        let span = expr.span;
        match expr.node {
            Written::Var(name) => self.named(span, OperatorKind::Var(name)),
            Written::Con(name) => self.named(span, OperatorKind::Con(name)),
            Written::Literal(literal) => atom(span, Head::Literal(literal)),
            Written::App(function, arguments) => self.application(span, *function, arguments),
            Written::Head(inner) => atom(span, Head::Expr(Box::new(self.expr(*inner)))),
            Written::Annotated(inner, ty) => atom(span, self.annotated(*inner, &ty)),
            Written::Lambda(patterns, body) => self.lambda(span, patterns, *body),
            Written::LambdaCase(alternatives) => self.case(span, None, alternatives),
            Written::Let(declarations, body) => self.lets(span, declarations, *body),
            Written::If(parts) => self.conditional(span, *parts),
            Written::Case(scrutinee, alternatives) => {
                self.case(span, Some(*scrutinee), alternatives)
            }
            Written::Tuple(components) => self.tuple(span, components),
            Written::List(items) => self.list(span, items),
            Written::Range(from, to) => self.range(span, *from, to.map(|to| *to)),
            Written::Infix(chain) => Spanned::new(span, self.chain(*chain, Section::None).node),
            Written::LeftSection(chain, operator) => self.left_section(span, *chain, operator),
            Written::RightSection(operator, chain) => self.right_section(span, operator, *chain),
        }
    }

    fn named(&mut self, span: Span, name: OperatorKind) -> Expr {
        atom(span, self.operator(Spanned::new(span, name)).0)
    }

    fn operator(&mut self, operator: surface::Operator) -> (Head, Symbol) {
        let span = operator.span;
        let (name, (head, fixity)) = match operator.node {
            OperatorKind::Var(name) => (name, self.variable(Spanned::new(span, name))),
            OperatorKind::Con(name) => match self.constructor(Spanned::new(span, name)) {
                Some((shape, fixity)) => (name, (Head::Con(shape.con), Some(fixity))),
                None => (name, (Head::Primitive(Primitive::Undefined), None)),
            },
        };
        (head, Symbol { name: Some(name), span, fixity })
    }

    fn application(
        &mut self,
        span: Span,
        function: surface::Expr,
        written: Box<[Argument]>,
    ) -> Expr {
        if let surface::ExprKind::Var(name) = function.node {
            let head = self.variable(Spanned::new(function.span, name)).0;
            return Spanned::new(span, ExprKind::App(head, self.arguments(written)));
        }
        let function = self.nested_expr(function);
        apply(span, function, self.arguments(written))
    }

    fn arguments(&mut self, written: Box<[Argument]>) -> Box<[Arg]> {
        in_place(written, |argument| match argument {
            Argument::Term(term) => Arg::Term(self.expr(term)),
            Argument::Type(ty) => Arg::Type(Box::new(self.written_type(&ty, Position::Argument))),
        })
    }

    fn lambda(
        &mut self,
        span: Span,
        patterns: Box<[surface::Pattern]>,
        body: surface::Expr,
    ) -> Expr {
        if !self.descend(patterns.len().saturating_sub(1), span) {
            return placeholder(span);
        }
        let outside = self.checkpoint();
        let patterns: SmallVec<[Pattern; 2]> =
            patterns.into_iter().map(|pattern| self.parameter(pattern, &outside)).collect();
        let mut expr = self.expr(body);
        for pattern in patterns.into_iter().rev() {
            expr = Spanned::new(pattern.span.to(span), abstract_over(pattern, expr));
        }
        Spanned::new(span, expr.node)
    }

    /// Takes a run of `let … in let …` in one loop.
    fn lets(
        &mut self,
        span: Span,
        declarations: Box<[surface::Decl]>,
        mut body: surface::Expr,
    ) -> Expr {
        let first = self.declarations.len();
        self.open_let(declarations.into_vec());
        while let surface::ExprKind::Let(declarations, inner) = body.node {
            self.open_let(declarations.into_vec());
            body = *inner;
        }
        let body = self.expr(body);
        self.close_lets(first, span, body)
    }

    fn conditional(&mut self, span: Span, [condition, yes, no]: [surface::Expr; 3]) -> Expr {
        let condition = self.expr(condition);
        let yes = Equation::alternative(truth(condition.span, true), self.expr(yes));
        let no = Equation::alternative(truth(condition.span, false), self.expr(no));
        Spanned::new(span, ExprKind::Case(Box::new(condition), Box::new([yes, no])))
    }

    /// `case`, or with no scrutinee `\case`.
    fn case(
        &mut self,
        span: Span,
        scrutinee: Option<surface::Expr>,
        written: Box<[surface::Alternative]>,
    ) -> Expr {
        let scrutinee = scrutinee.map(|it| Box::new(self.expr(it)));
        let count = written.len();
        if count == 0 {
            let message = "a `case` needs at least one alternative";
            self.report(span, FrontErrorKind::Syntax(message.to_owned()));
        }
        let mut alternatives = Vec::with_capacity(count);
        for alternative in written {
            alternatives.push(self.alternative(alternative, alternatives.len() + 1 < count));
        }
        let node = match scrutinee {
            Some(scrutinee) => ExprKind::Case(scrutinee, alternatives.into()),
            None => ExprKind::Match(alternatives.into()),
        };
        Spanned::new(span, node)
    }

    fn tuple(&mut self, span: Span, components: Box<[surface::Expr]>) -> Expr {
        let con = Con::Tuple(self.tuple_width(components.len(), span));
        let arguments = in_place(components, |it| Arg::Term(self.expr(it)));
        Spanned::new(span, ExprKind::App(Head::Con(con), arguments))
    }

    /// Each tail runs from its first item to the closing bracket.
    fn list(&mut self, span: Span, written: Box<[surface::Expr]>) -> Expr {
        if !self.descend(written.len().saturating_sub(1), span) {
            return placeholder(span);
        }
        let items = in_place(written, |item| self.expr(item));
        let list = items.into_iter().rfold(atom(span, Head::Con(Con::Nil)), |tail, item| {
            call(item.span.to(span), Head::Con(Con::Cons), [item, tail])
        });
        Spanned::new(span, list.node)
    }

    fn range(&mut self, span: Span, from: surface::Expr, to: Option<surface::Expr>) -> Expr {
        let from = self.expr(from);
        match to {
            Some(to) => call(span, self.special(SPECIAL.enum_from_to), [from, self.expr(to)]),
            None => call(span, self.special(SPECIAL.enum_from), [from]),
        }
    }

    fn left_section(
        &mut self,
        span: Span,
        chain: Chain<Operand>,
        operator: surface::Operator,
    ) -> Expr {
        let (head, symbol) = self.operator(operator);
        call(span, head, [self.chain(chain, Section::Left(symbol))])
    }

    fn right_section(
        &mut self,
        span: Span,
        operator: surface::Operator,
        chain: Chain<Operand>,
    ) -> Expr {
        let (head, symbol) = self.operator(operator);
        let operand = self.chain(chain, Section::Right(symbol));
        Spanned::new(span, ExprKind::Section(head, Box::new(operand)))
    }

    fn chain(&mut self, chain: Chain<Operand>, section: Section) -> Expr {
        let Chain { first, rest } = chain;
        let operands = std::iter::once(&first).chain(rest.iter().map(|(_, operand)| operand));
        let operations = rest.len() + operands.filter(|it| it.negation.is_some()).count();
        let already_counted = usize::from(matches!(section, Section::None));
        if !self.descend(operations.saturating_sub(already_counted), first.expr.span) {
            return placeholder(first.expr.span);
        }
        let mut pending =
            Pending::new(if let Section::Right(symbol) = section { Some(symbol) } else { None });
        let mut current = self.operand(first, &mut pending);
        for (operator, operand) in rest {
            let (head, symbol) = self.operator(operator);
            let left = pending.reduce(current, symbol, self);
            pending.push(symbol, Operation::Binary(left, head));
            current = self.operand(operand, &mut pending);
        }
        match section {
            Section::Left(symbol) => pending.finish_before(current, symbol, self),
            Section::None | Section::Right(_) => pending.finish(current, self),
        }
    }

    fn operand(&mut self, operand: Operand, pending: &mut Pending<Operation>) -> Expr {
        if let Some(minus) = operand.negation {
            pending.push_negation(minus.span, Operation::Negation(minus.span), self);
        }
        self.expr(operand.expr)
    }
}
