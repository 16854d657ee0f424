//! Expressions.

use super::pattern::PatternPosition;
use super::{Doc, INDENT, Printer, parenthesised_if};
use crate::surface::{Alternative, Argument, Chain, Expr, ExprKind, Operand, Pattern, PatternKind};

/// Each takes fewer forms without parentheses than the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Position {
    /// What follows cannot continue an expression or a type.
    Last,
    /// Before `::`, or as a guard: what follows could be read as part of a λ or an annotation.
    Followed,
    Operand,
    Argument,
}

impl<'a> Printer<'a> {
    pub(super) fn expr(&self, expr: &Expr, position: Position) -> Doc<'a> {
        let needs_parentheses = match &expr.node {
            ExprKind::App(..) => position == Position::Argument,
            ExprKind::Infix(_) => position > Position::Followed,
            ExprKind::Annotated(..) => position > Position::Last,
            _ => position > Position::Last && is_open_ended(expr),
        };
        let inner = if needs_parentheses { Position::Last } else { position };
        parenthesised_if(needs_parentheses, self.deeper(|| self.bare_expr(expr, inner)))
    }

    fn bare_expr(&self, expr: &Expr, position: Position) -> Doc<'a> {
        let last = |expr: &Expr| self.expr(expr, Position::Last);
        match &expr.node {
            ExprKind::Var(name) | ExprKind::Con(name) => self.prefix_name(*name),
            ExprKind::Literal(literal) => self.literal(*literal),
            ExprKind::App(function, arguments) => self.application(function, arguments),
            ExprKind::Head(inner) => last(inner).enclose("(| ", " |)"),
            ExprKind::Annotated(inner, ty) => {
                self.annotated(self.expr(inner, Position::Followed), ty)
            }
            ExprKind::Lambda(patterns, body) => self.lambda(patterns, body),
            ExprKind::LambdaCase(alternatives) => self.matching(self.text("\\case"), alternatives),
            ExprKind::Let(..) => self.lets(expr),
            ExprKind::If(_) => self.conditionals(expr),
            ExprKind::Case(scrutinee, alternatives) => {
                self.matching(last(scrutinee).nest(INDENT).enclose("case ", " of"), alternatives)
            }
            ExprKind::Tuple(items) if items.is_empty() => self.text("()"),
            ExprKind::Tuple(items) => self.bracketed(("(", ")"), items.iter().map(last)),
            ExprKind::List(items) => self.bracketed(("[", "]"), items.iter().map(last)),
            ExprKind::Range(from, to) => {
                self.applied(last(from).append(" .."), to.as_deref().map(last)).brackets()
            }
            ExprKind::Infix(chain) => self.chain(chain, position),
            ExprKind::LeftSection(chain, operator) => {
                let operands = self.chain(chain, Position::Followed);
                operands.append(" ").append(self.operator(operator)).parens()
            }
            ExprKind::RightSection(operator, chain) => {
                let operands = self.chain(chain, Position::Last);
                self.operator(operator).append(" ").append(operands).parens()
            }
        }
    }

    fn application(&self, function: &Expr, arguments: &[Argument]) -> Doc<'a> {
        let arguments = arguments.iter().map(|argument| match argument {
            Argument::Term(term) => self.expr(term, Position::Argument),
            Argument::Type(ty) => self.type_argument(ty),
        });
        self.applied(self.expr(function, Position::Argument), arguments)
    }

    fn chain(&self, chain: &Chain<Operand>, position: Position) -> Doc<'a> {
        let operand = |operand: &Operand, is_last: bool| {
            if operand.negation.is_some() {
                self.text("-").append(self.expr(&operand.expr, Position::Operand))
            } else if is_last && position == Position::Last && is_open_ended(&operand.expr) {
                self.expr(&operand.expr, Position::Last)
            } else {
                self.expr(&operand.expr, Position::Operand)
            }
        };
        let rest = chain.rest.iter().zip(1..).map(|((operator, right), count): (_, usize)| {
            self.operator(operator).append(" ").append(operand(right, count == chain.rest.len()))
        });
        self.applied(operand(&chain.first, chain.rest.is_empty()), rest)
    }

    fn lambda(&self, patterns: &[Pattern], body: &Expr) -> Doc<'a> {
        // GHC would read `\@` as an operator.
        let starts_with_at =
            patterns.first().is_some_and(|first| matches!(first.node, PatternKind::TypeBinder(_)));
        let parameters = self.joined(self.parameters(patterns), self.line());
        self.text(if starts_with_at { "\\ " } else { "\\" })
            .append(parameters.nest(INDENT).group())
            .append(" ->")
            .append(self.body(body))
    }

    /// What follows `=` or `->`. A λ or a `case` starts on the same line, and breaks within itself.
    pub(super) fn body(&self, body: &Expr) -> Doc<'a> {
        let doc = self.expr(body, Position::Last);
        match &body.node {
            ExprKind::LambdaCase(_) => self.text(" ").append(doc),
            ExprKind::Lambda(_, inner) if !matches!(inner.node, ExprKind::Lambda(..)) => {
                self.text(" ").append(doc)
            }
            ExprKind::Case(scrutinee, _) if matches!(scrutinee.node, ExprKind::Var(_)) => {
                self.text(" ").append(doc)
            }
            _ => self.line().append(doc).nest(INDENT).group(),
        }
    }

    fn matching(&self, opening: Doc<'a>, alternatives: &[Alternative]) -> Doc<'a> {
        let items = alternatives.iter().map(|Alternative { pattern, rhs }| {
            self.with_rhs(self.pattern(pattern, PatternPosition::Whole), " ->", rhs)
        });
        opening.append(self.line().append(self.block_items(items)).nest(INDENT)).group()
    }

    /// A `let` and those in its body, in one column.
    fn lets(&self, mut expr: &Expr) -> Doc<'a> {
        let mut doc = self.text("");
        while let ExprKind::Let(declarations, body) = &expr.node {
            // `in` ends the block, so that one declaration needs no braces even on one line.
            let block = match &**declarations {
                [] => self.text("{}"),
                [only] => self.declaration(only).align(),
                _ if self.is_phrase => self.joined(
                    declarations.iter().map(|decl| self.declaration(decl)),
                    self.text("; "),
                ),
                _ => self.declarations(declarations).align().group(),
            };
            doc = doc.append("let ").append(block).append(self.line()).append("in ");
            expr = body;
        }
        doc.append(self.expr(expr, Position::Last).nest(INDENT)).align().group()
    }

    /// An `if` and those in its `else`, in one column.
    fn conditionals(&self, mut expr: &Expr) -> Doc<'a> {
        let part = |expr: &Expr| self.expr(expr, Position::Last).nest(INDENT);
        let mut doc = self.text("");
        while let ExprKind::If(parts) = &expr.node {
            let [condition, consequent, alternative]: &[Expr; 3] = parts;
            doc = doc.append("if ").append(part(condition)).append(self.line());
            doc = doc.append("then ").append(part(consequent)).append(self.line()).append("else ");
            expr = alternative;
        }
        doc.append(part(expr)).align().group()
    }
}

/// Reaches as far to the right as it can.
fn is_open_ended(expr: &Expr) -> bool {
    matches!(
        expr.node,
        ExprKind::Lambda(..)
            | ExprKind::LambdaCase(_)
            | ExprKind::Let(..)
            | ExprKind::If(_)
            | ExprKind::Case(..)
    )
}
