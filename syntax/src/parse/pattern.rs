//! Patterns.

use super::parser::{NIL, Parsed, Parser};
use super::token::Kind;
use crate::Spanned;
use crate::error::Feature;
use crate::surface::{Chain, Ident, Pattern, PatternKind, Type};

impl Parser<'_> {
    /// A pattern that may have an annotation.
    pub fn pattern(&mut self) -> Parsed<Pattern> {
        let start = self.start();
        let pattern = self.infix_pattern()?;
        self.annotate_pattern(start, pattern)
    }

    pub fn annotate_pattern(&mut self, start: u32, pattern: Pattern) -> Parsed<Pattern> {
        if !self.eat(Kind::DoubleColon) {
            return Ok(pattern);
        }
        let ty = self.ty()?;
        Ok(self.finish(start, PatternKind::Annotated(Box::new(pattern), Box::new(ty))))
    }

    pub fn infix_pattern(&mut self) -> Parsed<Pattern> {
        self.nested(|parser| {
            let start = parser.start();
            let first = parser.pattern_operand()?;
            parser.pattern_chain(start, first)
        })
    }

    /// Stops at an operator that is not a constructor, which an infix equation defines.
    pub fn pattern_chain(&mut self, start: u32, first: Pattern) -> Parsed<Pattern> {
        let mut rest = Vec::new();
        while self.at_constructor_operator() {
            rest.push((self.operator()?, self.pattern_operand()?));
        }
        if rest.is_empty() {
            return Ok(first);
        }
        rest.shrink_to_fit();
        Ok(self.finish(start, PatternKind::Infix(Box::new(Chain { first, rest }))))
    }

    pub fn at_constructor_operator(&self) -> bool {
        self.kind == Kind::ConSymbol || (self.kind == Kind::Backtick && self.next_is(Kind::Con))
    }

    pub fn pattern_operand(&mut self) -> Parsed<Pattern> {
        let start = self.start();
        if self.eat(Kind::Minus) {
            if !matches!(self.kind, Kind::Integer | Kind::Float) {
                return self.unexpected("a number");
            }
            let node = PatternKind::Literal(self.literal(-1)?);
            return Ok(self.finish(start, node));
        }
        let atom = self.atomic_pattern()?;
        self.apply_pattern(start, atom)
    }

    /// Gives `atom` its arguments, if it is a bare constructor.
    pub fn apply_pattern(&mut self, start: u32, atom: Pattern) -> Parsed<Pattern> {
        let name = match atom.node {
            PatternKind::Constructor { name, .. } if name.span == self.since(start) => name,
            _ => return Ok(atom),
        };
        let mut type_arguments = Vec::new();
        while self.eat(Kind::TypeAt) {
            type_arguments.push(self.atomic_type()?);
        }
        let base = self.stacks.patterns.len();
        while self.at_atomic_pattern() {
            let field = self.atomic_pattern()?;
            self.stacks.patterns.push(field);
        }
        if self.kind == Kind::TypeAt {
            let message = "a constructor's type arguments come before its fields";
            return self.syntax_error(self.token.span, message);
        }
        let fields: Box<[Pattern]> = self.stacks.patterns.split_off(base).into();
        let type_arguments: Box<[Type]> = type_arguments.into();
        Ok(self.finish(start, PatternKind::Constructor { name, type_arguments, fields }))
    }

    /// The patterns of a λ or an equation.
    pub fn parameters(&mut self) -> Parsed<Vec<Pattern>> {
        let base = self.stacks.patterns.len();
        loop {
            let parameter = if self.kind == Kind::Var {
                let name = self.binder(Kind::Var, "a variable")?;
                if self.kind != Kind::AsAt {
                    self.stacks.patterns.push(variable(name));
                    continue;
                }
                self.variable_pattern(name)?
            } else if self.at_atomic_pattern() {
                self.atomic_pattern()?
            } else if self.kind == Kind::TypeAt {
                self.type_binder()?
            } else {
                return Ok(self.stacks.patterns.split_off(base));
            };
            self.stacks.patterns.push(parameter);
        }
    }

    /// The variables after `Λ`.
    pub fn type_binders(&mut self) -> Parsed<Vec<Pattern>> {
        let mut binders = Vec::new();
        while matches!(self.kind, Kind::Var | Kind::Underscore | Kind::TypeAt) {
            binders.push(self.type_binder()?);
        }
        Ok(binders)
    }

    fn type_binder(&mut self) -> Parsed<Pattern> {
        let start = self.start();
        self.eat(Kind::TypeAt);
        let name = if self.eat(Kind::Underscore) { None } else { Some(self.type_variable()?.node) };
        Ok(self.finish(start, PatternKind::TypeBinder(name)))
    }

    pub fn at_atomic_pattern(&self) -> bool {
        self.kind.starts_atom() || self.at_prefix("!") || self.at_prefix("~")
    }

    fn atomic_pattern(&mut self) -> Parsed<Pattern> {
        let start = self.start();
        let node = match self.kind {
            Kind::Var => {
                let name = self.binder(Kind::Var, "a variable")?;
                return self.variable_pattern(name);
            }
            Kind::Underscore => {
                self.advance();
                PatternKind::Wildcard
            }
            Kind::Con => {
                let name = self.take_name();
                if self.kind == Kind::OpenBrace {
                    return self.unsupported(Feature::Records);
                }
                return Ok(bare_constructor(name));
            }
            kind if kind.is_literal() => PatternKind::Literal(self.literal(1)?),
            Kind::OpenParen => {
                self.advance();
                return self.parenthesised_pattern(start);
            }
            Kind::OpenBracket => return self.list_pattern(),
            _ if self.at_prefix("!") => return self.unsupported(Feature::BangPatterns),
            _ if self.at_prefix("~") => return self.unsupported(Feature::LazyPatterns),
            _ => return self.unexpected("a pattern"),
        };
        Ok(self.finish(start, node))
    }

    /// `x` or `x@π`, after the `x`.
    fn variable_pattern(&mut self, name: Ident) -> Parsed<Pattern> {
        if !self.eat(Kind::AsAt) {
            return Ok(variable(name));
        }
        let inner = self.nested(Self::atomic_pattern)?;
        Ok(self.finish(name.span.start, PatternKind::As(name, Box::new(inner))))
    }

    /// After the `(` at `start`.
    pub fn parenthesised_pattern(&mut self, start: u32) -> Parsed<Pattern> {
        match self.kind {
            Kind::CloseParen => {
                self.advance();
                Ok(self.finish(start, PatternKind::Tuple(Box::default())))
            }
            Kind::Comma => {
                let name = self.tuple_constructor_name(start)?;
                Ok(bare_constructor(self.finish(start, name)))
            }
            Kind::ConSymbol => Ok(bare_constructor(self.symbol_in_parentheses(start)?)),
            Kind::VarSymbol | Kind::Minus if self.next_is(Kind::CloseParen) => {
                let name = self.symbol_binder(start)?;
                self.variable_pattern(name)
            }
            _ => {
                let first = self.pattern()?;
                self.close_pattern(start, first)
            }
        }
    }

    /// The rest of `(+)`, after the `(` at `start`.
    pub fn symbol_in_parentheses(&mut self, start: u32) -> Parsed<Ident> {
        let name = self.take_name().node;
        self.expect(Kind::CloseParen, "`)`")?;
        Ok(self.finish(start, name))
    }

    pub fn symbol_binder(&mut self, start: u32) -> Parsed<Ident> {
        self.refuse_qualified()?;
        self.symbol_in_parentheses(start)
    }

    /// The rest of `(π)` or of a tuple, after its first pattern.
    pub fn close_pattern(&mut self, start: u32, first: Pattern) -> Parsed<Pattern> {
        if self.eat(Kind::CloseParen) {
            return Ok(first);
        }
        let items = self.pattern_items(first, Kind::CloseParen, "`)`")?;
        Ok(self.finish(start, PatternKind::Tuple(items)))
    }

    fn list_pattern(&mut self) -> Parsed<Pattern> {
        let start = self.start();
        self.advance();
        if self.eat(Kind::CloseBracket) {
            return Ok(bare_constructor(self.finish(start, *NIL)));
        }
        let first = self.pattern()?;
        let items = self.pattern_items(first, Kind::CloseBracket, "`]`")?;
        Ok(self.finish(start, PatternKind::List(items)))
    }

    fn pattern_items(
        &mut self,
        first: Pattern,
        closer: Kind,
        expected: &str,
    ) -> Parsed<Box<[Pattern]>> {
        let base = self.stacks.patterns.len();
        self.stacks.patterns.push(first);
        while self.eat(Kind::Comma) {
            let item = self.pattern()?;
            self.stacks.patterns.push(item);
        }
        if self.kind != closer && self.comes_before_closer(Kind::Arrow) {
            return self.unsupported(Feature::ViewPatterns);
        }
        self.expect(closer, expected)?;
        Ok(self.stacks.patterns.split_off(base).into())
    }

    /// Whether a `wanted` token and then the closer of the innermost bracket lie ahead.
    #[cold]
    fn comes_before_closer(&self, wanted: Kind) -> bool {
        let mut depth: usize = 0;
        let mut is_seen = false;
        for kind in std::iter::once(self.kind).chain(self.ahead().map(|token| token.kind)) {
            match kind {
                Kind::Equals => break,
                _ if kind.is_closing() && depth == 0 => return is_seen,
                _ if kind.is_closing() => depth -= 1,
                _ if kind.is_opening() => depth += 1,
                _ => is_seen |= kind == wanted && depth == 0,
            }
        }
        false
    }
}

fn variable(name: Ident) -> Pattern {
    Spanned::new(name.span, PatternKind::Var(name.node))
}

fn bare_constructor(name: Ident) -> Pattern {
    let node =
        PatternKind::Constructor { name, type_arguments: Box::default(), fields: Box::default() };
    Spanned::new(name.span, node)
}
