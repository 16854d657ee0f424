//! Expressions.
//!
//! The rarer forms are never inlined, so that their locals do not swell the frames that every level
//! of nesting pays for.

use super::parser::{NIL, Parsed, Parser};
use super::token::Kind;
use crate::Spanned;
use crate::error::Feature;
use crate::surface::visit_mut::{VisitMut, walk_expr};
use crate::surface::{
    Alternative, Argument, Chain, Decl, Expr, ExprKind, Operand, Operator, OperatorKind,
};

impl Parser<'_> {
    pub fn expr(&mut self) -> Parsed<Expr> {
        self.expr_or_section(false)
    }

    /// Just inside a parenthesis, an expression may stop after an operator, as a left section.
    fn expr_or_section(&mut self, may_be_section: bool) -> Parsed<Expr> {
        self.nested(|parser| {
            let start = parser.start();
            if parser.kind == Kind::Minus {
                let first = parser.operand()?;
                return parser.after_operand(start, first, may_be_section);
            }
            // Not taken out of its result unless more follows, which spares most expressions a copy.
            let first = parser.unsigned_operand();
            if !parser.at_operator() && parser.kind != Kind::DoubleColon {
                return first;
            }
            parser.after_operand(start, Operand { negation: None, expr: first? }, may_be_section)
        })
    }

    #[inline(never)]
    fn after_operand(&mut self, start: u32, first: Operand, may_be_section: bool) -> Parsed<Expr> {
        let expr = if first.negation.is_some() || self.at_operator() {
            self.infix(start, first, may_be_section)?
        } else {
            first.expr
        };
        if self.kind == Kind::DoubleColon { self.annotated(start, expr) } else { Ok(expr) }
    }

    #[inline(never)]
    fn annotated(&mut self, start: u32, expr: Expr) -> Parsed<Expr> {
        self.advance();
        let ty = self.signature_type()?;
        Ok(self.finish(start, ExprKind::Annotated(Box::new(expr), Box::new(ty))))
    }

    #[inline(never)]
    fn infix(&mut self, start: u32, first: Operand, may_be_section: bool) -> Parsed<Expr> {
        let mut chain = Box::new(Chain { first, rest: Vec::new() });
        let node = match self.extend_chain(&mut chain, may_be_section)? {
            Some(dangling) => ExprKind::LeftSection(chain, dangling),
            None => ExprKind::Infix(chain),
        };
        Ok(self.finish(start, node))
    }

    /// Gives the last operator if the chain is a left section.
    fn extend_chain(
        &mut self,
        chain: &mut Chain<Operand>,
        may_be_section: bool,
    ) -> Parsed<Option<Operator>> {
        while self.at_operator() {
            let operator = self.operator()?;
            if may_be_section && self.kind == Kind::CloseParen {
                return Ok(Some(operator));
            }
            if chain.rest.is_empty() {
                chain.rest.reserve_exact(1);
            }
            chain.rest.push((operator, self.operand()?));
        }
        Ok(None)
    }

    fn operand(&mut self) -> Parsed<Operand> {
        let minus = self.token.span;
        let negation = self.eat(Kind::Minus).then(|| Spanned::new(minus, ()));
        Ok(Operand { negation, expr: self.unsigned_operand()? })
    }

    fn unsigned_operand(&mut self) -> Parsed<Expr> {
        match self.kind {
            Kind::Lambda | Kind::BigLambda => self.lambda(),
            Kind::Let => self.let_in(),
            Kind::If => self.conditional(),
            Kind::Case => self.case(),
            _ => self.application(),
        }
    }

    #[inline(never)]
    fn lambda(&mut self) -> Parsed<Expr> {
        let start = self.start();
        let binds_types = self.kind == Kind::BigLambda;
        let is_greek = self.spelling() != "\\";
        self.advance();
        if !binds_types && self.eat(Kind::Case) {
            let alternatives = self.alternatives(start)?;
            return Ok(self.finish(start, ExprKind::LambdaCase(alternatives)));
        }
        if self.at_word("cases") && self.ahead().next().is_some_and(|t| t.kind == Kind::OpenBrace) {
            return self.unsupported(Feature::LambdaCases);
        }
        let patterns = if binds_types { self.type_binders() } else { self.parameters() }?;
        if patterns.is_empty() {
            return self.unexpected(if binds_types { "a type variable" } else { "a pattern" });
        }
        if !(is_greek && self.eat_dot()) {
            self.expect(Kind::Arrow, "`->`")?;
        }
        let body = self.expr()?;
        Ok(self.finish(start, ExprKind::Lambda(patterns.into(), Box::new(body))))
    }

    #[inline(never)]
    fn let_in(&mut self) -> Parsed<Expr> {
        let start = self.start();
        self.advance();
        let declarations = self.local_declarations()?;
        self.let_body(start, declarations)
    }

    pub fn let_body(&mut self, start: u32, declarations: Vec<Decl>) -> Parsed<Expr> {
        self.expect(Kind::In, "`in`")?;
        let body = self.expr()?;
        Ok(self.finish(start, ExprKind::Let(declarations.into(), Box::new(body))))
    }

    #[inline(never)]
    fn conditional(&mut self) -> Parsed<Expr> {
        let start = self.start();
        self.advance();
        if self.kind == Kind::Bar || (self.kind == Kind::OpenBrace && self.next_is(Kind::Bar)) {
            return self.unsupported_at(self.since(start), Feature::MultiWayIf);
        }
        let parts =
            [self.expr()?, self.branch(Kind::Then, "`then`")?, self.branch(Kind::Else, "`else`")?];
        Ok(self.finish(start, ExprKind::If(Box::new(parts))))
    }

    /// Haskell 2010 allows a semicolon, written or implied, before `then` and `else`.
    fn branch(&mut self, keyword: Kind, expected: &str) -> Parsed<Expr> {
        if self.token.kind == keyword || (self.kind == Kind::Semicolon && self.next_is(keyword)) {
            self.eat_separator();
        }
        self.expect(keyword, expected)?;
        self.expr()
    }

    #[inline(never)]
    fn case(&mut self) -> Parsed<Expr> {
        let start = self.start();
        self.advance();
        let scrutinee = Box::new(self.expr()?);
        self.expect(Kind::Of, "`of`")?;
        let alternatives = self.alternatives(start)?;
        Ok(self.finish(start, ExprKind::Case(scrutinee, alternatives)))
    }

    fn alternatives(&mut self, start: u32) -> Parsed<Box<[Alternative]>> {
        let has_braces = self.token.kind == Kind::OpenBrace;
        let mut alternatives = Vec::new();
        self.block(|parser| {
            let pattern = parser.infix_pattern()?;
            let rhs = parser.rhs(Kind::Arrow)?;
            alternatives.push(Alternative { pattern, rhs });
            Ok(())
        })?;
        if !alternatives.is_empty() {
            Ok(alternatives.into())
        } else if has_braces {
            self.unsupported_at(self.since(start), Feature::EmptyCase)
        } else {
            self.unexpected("a case alternative")
        }
    }

    fn application(&mut self) -> Parsed<Expr> {
        let start = self.start();
        if self.kind == Kind::Var {
            let Spanned { span, node: name } = self.take_name();
            let variable = || Spanned::new(span, ExprKind::Var(name));
            if self.kind.ends_application() {
                return Ok(variable());
            }
            return self.applied(start, Box::new(variable()));
        }
        let function = self.atom()?;
        if self.kind.ends_application() {
            return Ok(function);
        }
        self.has_split_spine |= matches!(function.node, ExprKind::App(..));
        self.applied(start, Box::new(function))
    }

    fn applied(&mut self, start: u32, function: Box<Expr>) -> Parsed<Expr> {
        let arguments = self.arguments()?;
        Ok(self.finish(start, ExprKind::App(function, arguments)))
    }

    fn arguments(&mut self) -> Parsed<Box<[Argument]>> {
        let base = self.stacks.arguments.len();
        while !self.kind.ends_application() {
            // The commonest argument goes straight to its place, not through three results.
            if self.kind == Kind::Var {
                let Spanned { span, node: name } = self.take_name();
                self.stacks.arguments.push(Argument::Term(Spanned::new(span, ExprKind::Var(name))));
            } else {
                let argument = self.argument()?;
                self.stacks.arguments.push(argument);
            }
        }
        Ok(self.stacks.arguments.split_off(base).into())
    }

    fn argument(&mut self) -> Parsed<Argument> {
        match self.kind {
            Kind::TypeAt => {
                self.advance();
                Ok(Argument::Type(Box::new(self.atomic_type()?)))
            }
            Kind::AsAt => {
                self.syntax_error(self.token.span, "a type argument needs a space before its `@`")
            }
            Kind::OpenBrace => self.unsupported(Feature::Records),
            Kind::Do => self.unsupported(Feature::DoBlocks),
            Kind::Lambda | Kind::BigLambda | Kind::Let | Kind::If | Kind::Case => {
                self.unsupported(Feature::BlockArguments)
            }
            _ => self.atom().map(Argument::Term),
        }
    }

    fn atom(&mut self) -> Parsed<Expr> {
        let start = self.start();
        let node = match self.kind {
            Kind::Var => ExprKind::Var(self.take_name().node),
            Kind::Con => ExprKind::Con(self.take_name().node),
            kind if kind.is_literal() => ExprKind::Literal(self.literal(1)?),
            Kind::OpenParen => return self.parenthesised(),
            Kind::OpenBracket => self.bracketed()?,
            Kind::OpenHead => self.head()?,
            _ => return self.no_expression(),
        };
        Ok(self.finish(start, node))
    }

    #[cold]
    fn no_expression(&mut self) -> Parsed<Expr> {
        match self.kind {
            Kind::Do => self.unsupported(Feature::DoBlocks),
            Kind::Underscore => self.unsupported(Feature::TypedHoles),
            _ if self.at_prefix("?") => self.unsupported(Feature::ImplicitParameters),
            _ if self.at_prefix("$") => self.unsupported(Feature::TemplateHaskell),
            _ => self.unexpected("an expression"),
        }
    }

    #[inline(never)]
    fn head(&mut self) -> Parsed<ExprKind> {
        self.advance();
        let inner = self.expr()?;
        self.expect(Kind::CloseHead, "`|)`")?;
        Ok(ExprKind::Head(Box::new(inner)))
    }

    #[inline(never)]
    fn parenthesised(&mut self) -> Parsed<Expr> {
        let start = self.start();
        self.advance();
        let is_negation = self.kind == Kind::Minus && !self.next_is(Kind::CloseParen);
        let node = match self.kind {
            Kind::CloseParen => ExprKind::Tuple(Box::default()),
            Kind::Comma => {
                let node = ExprKind::Con(self.tuple_constructor_name(start)?);
                return Ok(self.finish(start, node));
            }
            _ if self.at_operator() && !is_negation => self.nested(Self::after_operator)?,
            _ => {
                let first = self.expr_or_section(true)?;
                if self.kind == Kind::Comma {
                    ExprKind::Tuple(self.items(first, Kind::CloseParen)?)
                } else if let ExprKind::LeftSection(_, operator) = &first.node
                    && operator.span.end == self.previous_end
                {
                    // These are the section's own parentheses, so its span takes them in.
                    first.node
                } else {
                    self.expect(Kind::CloseParen, "`)`")?;
                    return Ok(first);
                }
            }
        };
        self.expect(Kind::CloseParen, "`)`")?;
        Ok(self.finish(start, node))
    }

    /// The inside of `(+)` or of `(+ 1)`.
    #[inline(never)]
    fn after_operator(&mut self) -> Parsed<ExprKind> {
        let is_symbol = self.kind.is_symbol();
        let operator = self.operator()?;
        if is_symbol && self.kind == Kind::CloseParen {
            return Ok(match operator.node {
                OperatorKind::Var(name) => ExprKind::Var(name),
                OperatorKind::Con(name) => ExprKind::Con(name),
            });
        }
        let mut chain = Box::new(Chain { first: self.operand()?, rest: Vec::new() });
        self.extend_chain(&mut chain, false)?;
        Ok(ExprKind::RightSection(operator, chain))
    }

    #[inline(never)]
    fn bracketed(&mut self) -> Parsed<ExprKind> {
        self.advance();
        if self.eat(Kind::CloseBracket) {
            return Ok(ExprKind::Con(*NIL));
        }
        if self.kind == Kind::Bar {
            return self.unsupported(Feature::TemplateHaskell);
        }
        let first = self.expr()?;
        let node = if self.eat(Kind::DotDot) {
            let is_open = self.kind == Kind::CloseBracket;
            let to = if is_open { None } else { Some(Box::new(self.expr()?)) };
            ExprKind::Range(Box::new(first), to)
        } else {
            ExprKind::List(self.items(first, Kind::CloseBracket)?)
        };
        match self.kind {
            Kind::Bar => return self.unsupported(Feature::ListComprehensions),
            Kind::DotDot => return self.unsupported(Feature::SteppedRanges),
            _ => self.expect(Kind::CloseBracket, "`]`")?,
        }
        Ok(node)
    }

    /// The items of a tuple or a list, up to its `closer`.
    #[inline(never)]
    fn items(&mut self, first: Expr, closer: Kind) -> Parsed<Box<[Expr]>> {
        let base = self.stacks.exprs.len();
        self.stacks.exprs.push(first);
        while self.kind == Kind::Comma {
            let comma = self.token.span;
            self.advance();
            if closer == Kind::CloseParen && matches!(self.kind, Kind::Comma | Kind::CloseParen) {
                return self.unsupported_at(comma, Feature::TupleSections);
            }
            let item = self.expr()?;
            self.stacks.exprs.push(item);
        }
        Ok(self.stacks.exprs.split_off(base).into())
    }
}

/// Makes `(f x) y` the one spine `f x y`. Doing so at each `)` would copy the arguments of
/// `((f x) y) z` once for each parenthesis.
pub(super) struct JoinSpines;

impl VisitMut for JoinSpines {
    fn visit_expr(&mut self, expr: &mut Expr) {
        if let ExprKind::App(function, arguments) = &mut expr.node {
            let mut earlier = Vec::new();
            while let ExprKind::App(inner, inner_arguments) = &mut function.node {
                earlier.push(std::mem::take(inner_arguments));
                let vacant = Spanned::nowhere(ExprKind::Tuple(Box::default()));
                **function = std::mem::replace(inner, vacant);
            }
            if !earlier.is_empty() {
                let last = std::mem::take(arguments);
                *arguments = earlier.into_iter().rev().flatten().chain(last).collect();
            }
        }
        walk_expr(self, expr);
    }
}
