//! The declarations that any block may have: equations, pattern bindings, signatures and fixities.

use super::parser::{Parsed, Parser};
use super::token::Kind;
use crate::surface::{
    Associativity, Body, Decl, DeclKind, Fixity, Guarded, Ident, Operator, OperatorKind, Pattern,
    PatternKind, Qualifier, Rhs, TypeKind,
};
use crate::{Spanned, literal};

const HIGHEST_PRECEDENCE: u8 = 9;

/// What a binding has before its `=`, guard or `::`.
enum Left {
    /// With at least one pattern.
    Function(Ident, Vec<Pattern>),
    Pattern(Pattern),
}

impl Parser<'_> {
    pub fn local_declarations(&mut self) -> Parsed<Vec<Decl>> {
        let base = self.stacks.declarations.len();
        self.block(|parser| {
            if parser.kind.starts_top_level_form() {
                let message = format!("`{}` belongs at the top level", parser.spelling());
                return parser.syntax_error(parser.token.span, &message);
            }
            let declaration = parser.nested(Self::binding)?;
            parser.stacks.declarations.push(declaration);
            Ok(())
        })?;
        Ok(self.stacks.declarations.split_off(base))
    }

    pub fn binding(&mut self) -> Parsed<Decl> {
        let start = self.start();
        let node = if self.kind.starts_fixity() {
            self.fixity()?
        } else {
            match self.left_side()? {
                Left::Function(name, patterns) => {
                    DeclKind::Equation { name, patterns, rhs: self.rhs(Kind::Equals)? }
                }
                Left::Pattern(Spanned { span, node: PatternKind::Var(name) }) => {
                    self.variable_declaration(Spanned::new(span, name))?
                }
                Left::Pattern(pattern) => {
                    let pattern = Box::new(self.annotate_pattern(start, pattern)?);
                    DeclKind::PatternBinding(pattern, self.rhs(Kind::Equals)?)
                }
            }
        };
        Ok(self.finish(start, node))
    }

    /// `x = e`, `x, y :: σ` or `x :: σ = e`, after the `x`.
    fn variable_declaration(&mut self, name: Ident) -> Parsed<DeclKind> {
        if !matches!(self.kind, Kind::Comma | Kind::DoubleColon) {
            let rhs = self.rhs(Kind::Equals)?;
            return Ok(DeclKind::Equation { name, patterns: Vec::new(), rhs });
        }
        let mut names = vec![name];
        while self.eat(Kind::Comma) {
            names.push(self.variable()?);
        }
        self.expect(Kind::DoubleColon, "`::`")?;
        let ty = self.signature_type()?;
        if names.len() > 1 || !matches!(self.kind, Kind::Equals | Kind::Bar) {
            return Ok(DeclKind::Signature(names, ty));
        }
        // In a pattern's annotation, parentheses mean nothing after all.
        let ty = match ty.node {
            TypeKind::Tuple(inner) if inner.len() == 1 => inner.into_vec().remove(0),
            _ => ty,
        };
        let variable = Spanned::new(name.span, PatternKind::Var(name.node));
        let annotated = PatternKind::Annotated(Box::new(variable), Box::new(ty));
        let pattern = Box::new(self.finish(name.span.start, annotated));
        Ok(DeclKind::PatternBinding(pattern, self.rhs(Kind::Equals)?))
    }

    /// `x` or `(+)`.
    fn variable(&mut self) -> Parsed<Ident> {
        let start = self.start();
        if !self.eat(Kind::OpenParen) {
            self.binder(Kind::Var, "a variable")
        } else if matches!(self.kind, Kind::VarSymbol | Kind::Minus) {
            self.symbol_binder(start)
        } else {
            self.unexpected("an operator")
        }
    }

    /// Reads a pattern until it turns out to be part of a function's left side.
    fn left_side(&mut self) -> Parsed<Left> {
        let start = self.start();
        let first = if self.kind != Kind::OpenParen {
            self.pattern_operand()?
        } else {
            match self.nested(Self::parenthesised_left_side)? {
                Left::Pattern(atom) => self.apply_pattern(start, atom)?,
                function @ Left::Function(..) => return Ok(function),
            }
        };
        if let PatternKind::Var(name) = first.node
            && (self.at_atomic_pattern() || self.kind == Kind::TypeAt)
        {
            return Ok(Left::Function(Spanned::new(first.span, name), self.parameters()?));
        }
        let left = self.pattern_chain(start, first)?;
        if !self.at_operator() {
            return Ok(Left::Pattern(left));
        }
        let name = self.operator_binder()?;
        Ok(Left::Function(name, vec![left, self.infix_pattern()?]))
    }

    /// A pattern in parentheses, or `(f . g) x`.
    fn parenthesised_left_side(&mut self) -> Parsed<Left> {
        let start = self.start();
        self.advance();
        if !self.kind.starts_atom() {
            return self.parenthesised_pattern(start).map(Left::Pattern);
        }
        let inner_start = self.start();
        match self.left_side()? {
            Left::Pattern(inner) => {
                let first = self.annotate_pattern(inner_start, inner)?;
                self.close_pattern(start, first).map(Left::Pattern)
            }
            Left::Function(name, mut patterns) => {
                self.expect(Kind::CloseParen, "`)`")?;
                let more = self.parameters()?;
                if more.is_empty() {
                    let message = "this is not a pattern: only a constructor has arguments";
                    return self.syntax_error(self.since(start), message);
                }
                patterns.extend(more);
                Ok(Left::Function(name, patterns))
            }
        }
    }

    pub fn operator_binder(&mut self) -> Parsed<Ident> {
        let is_qualified = match self.kind {
            Kind::Backtick => self.ahead().next().is_some_and(|token| token.is_qualified),
            _ => self.token.is_qualified,
        };
        let Operator { span, node: OperatorKind::Var(name) | OperatorKind::Con(name) } =
            self.operator()?;
        if is_qualified {
            return self.syntax_error(span, "a qualified name cannot be bound");
        }
        Ok(Spanned::new(span, name))
    }

    fn fixity(&mut self) -> Parsed<DeclKind> {
        let associativity = match self.kind {
            Kind::InfixLeft => Associativity::Left,
            Kind::InfixRight => Associativity::Right,
            _ => Associativity::Neither,
        };
        self.advance();
        let mut precedence = HIGHEST_PRECEDENCE;
        if self.kind == Kind::Integer {
            precedence = match literal::read_natural(self.spelling()).0.map(u8::try_from) {
                Some(Ok(written @ ..=HIGHEST_PRECEDENCE)) => written,
                _ => return self.unexpected("a precedence from 0 to 9"),
            };
            self.advance();
        }
        let mut operators = vec![self.operator_binder()?];
        while self.eat(Kind::Comma) {
            operators.push(self.operator_binder()?);
        }
        Ok(DeclKind::Fixity(Fixity { associativity, precedence }, operators))
    }

    /// `separator` is `=` in an equation and `->` in an alternative.
    pub fn rhs(&mut self, separator: Kind) -> Parsed<Rhs> {
        let expected = if separator == Kind::Equals { "`=`" } else { "`->`" };
        let body = if self.kind == Kind::Bar {
            Body::Guarded(self.guarded(separator, expected)?)
        } else {
            self.expect(separator, expected)?;
            Body::Plain(self.expr()?)
        };
        let wheres = if self.eat(Kind::Where) { self.local_declarations()? } else { Vec::new() };
        Ok(Rhs { body, wheres })
    }

    fn guarded(&mut self, separator: Kind, expected: &str) -> Parsed<Vec<Guarded>> {
        let mut arms = Vec::new();
        while self.eat(Kind::Bar) {
            let mut qualifiers = vec![self.qualifier()?];
            while self.eat(Kind::Comma) {
                qualifiers.push(self.qualifier()?);
            }
            self.expect(separator, expected)?;
            arms.push(Guarded { qualifiers, body: self.expr()? });
        }
        arms.shrink_to_fit();
        Ok(arms)
    }

    fn qualifier(&mut self) -> Parsed<Qualifier> {
        let start = self.start();
        if self.eat(Kind::Let) {
            let declarations = self.local_declarations()?;
            if self.kind == Kind::In {
                return self.let_body(start, declarations).map(Qualifier::Condition);
            }
            return Ok(Qualifier::Let(declarations));
        }
        if !self.at_pattern_guard() {
            return self.expr().map(Qualifier::Condition);
        }
        let pattern = self.pattern()?;
        self.expect(Kind::LeftArrow, "`<-`")?;
        let scrutinee = self.expr()?;
        Ok(Qualifier::Match(pattern, scrutinee))
    }

    /// Looks for a `<-`. The search stops at any `|`, and so before the next guard: it is linear.
    fn at_pattern_guard(&self) -> bool {
        let mut depth: usize = 0;
        let mut is_annotated = false;
        for kind in std::iter::once(self.kind).chain(self.ahead().map(|token| token.kind)) {
            match kind {
                Kind::LeftArrow => return true,
                Kind::Bar | Kind::Equals => break,
                Kind::Comma if depth == 0 => break,
                Kind::Arrow if depth == 0 && !is_annotated => break,
                Kind::DoubleColon => is_annotated |= depth == 0,
                _ if kind.is_opening() => depth += 1,
                _ if kind.is_closing() && depth == 0 => break,
                _ if kind.is_closing() => depth -= 1,
                _ => {}
            }
        }
        false
    }
}
