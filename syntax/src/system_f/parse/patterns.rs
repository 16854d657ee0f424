//! Patterns. A variable without a type gets the one that its place in the argument has.

use super::tokens::Tokens;
use super::{Parsed, Parser, fail, syntax_error};
use crate::data::Con;
use crate::error::{FrontErrorKind, Namespace};
use crate::parse::token::Kind;
use crate::system_f::Pattern;
use crate::types::Unknown;
use crate::{Name, Span, Type};

fn constructed(con: Con, fields: Vec<Pattern>) -> Pattern {
    Pattern::Con { scrutinee_types: Vec::new(), con, fields }
}

impl Parser<'_> {
    /// A whole argument, whose descriptor is `described`.
    pub(super) fn argument_pattern(
        &mut self,
        described: &Type,
        parse: fn(&mut Self) -> Parsed<Pattern>,
    ) -> Parsed<Pattern> {
        let start = self.tokens.span();
        let mut pattern = parse(self)?;
        if !self.untyped.is_empty() {
            self.supply_types(&mut pattern, Some(described), start)?;
            self.untyped.clear();
        }
        self.scope.evident.enter_pattern(&pattern);
        Ok(pattern)
    }

    fn supply_types(
        &mut self,
        pattern: &mut Pattern,
        described: Option<&Type>,
        start: Span,
    ) -> Parsed<()> {
        if let Pattern::Var(_, ty) | Pattern::As(_, ty, _) = pattern
            && let Type::Unknown(Unknown(index)) = *ty
        {
            let span = self.untyped[index as usize];
            let Some(described) = described else {
                let message = "this variable gets no type, as a constructor around it does not \
                               build the type that is matched";
                return syntax_error(span, message);
            };
            self.check_derived(described, span)?;
            *ty = described.clone();
        }
        match pattern {
            Pattern::As(_, _, inner) => self.supply_types(inner, described, start),
            Pattern::Con { scrutinee_types, con, fields } if !fields.is_empty() => {
                let types = self
                    .derive(start, |it, data| it.fields(*con, scrutinee_types, described?, data))?;
                let types = types.unwrap_or_default();
                (fields.iter_mut().enumerate()).try_for_each(|(index, field)| {
                    self.supply_types(field, types.get(index), start)
                })
            }
            _ => Ok(()),
        }
    }

    pub(super) fn pattern(&mut self) -> Parsed<Pattern> {
        self.nested(|this| {
            let start = this.tokens.span();
            let left = this.pattern_operand()?;
            let Some(operator) = this.tokens.word_if(Tokens::infix_word, true)? else {
                return Ok(left);
            };
            let con = this.scope.constructor(operator)?;
            let right = if con == Con::Cons { this.pattern()? } else { this.pattern_operand()? };
            this.saturated(start, con, vec![left, right])
        })
    }

    fn pattern_operand(&mut self) -> Parsed<Pattern> {
        let start = self.tokens.span();
        if self.tokens.is_at_negative_number() {
            return self.literal_pattern();
        }
        let Some(con) = self.pattern_constructor()? else { return self.pattern_atom() };
        let mut fields = Vec::new();
        while self.tokens.kind().starts_atom() {
            fields.push(self.pattern_atom()?);
        }
        self.saturated(start, con, fields)
    }

    fn pattern_constructor(&mut self) -> Parsed<Option<Con>> {
        let word = self.tokens.word_if(Tokens::prefix_word, true)?;
        match word {
            Some(word) => self.scope.constructor(word).map(Some),
            None => Ok(self.tokens.tuple_constructor()?.map(Con::Tuple)),
        }
    }

    fn saturated(&self, start: Span, con: Con, fields: Vec<Pattern>) -> Parsed<Pattern> {
        let (expected, found) = (self.data.constructor(con).fields.len(), fields.len());
        if expected == found {
            return Ok(constructed(con, fields));
        }
        let name = match con {
            Con::Declared { name, .. } => name,
            Con::Nil => Name::new("[]"),
            Con::Cons => Name::new(":"),
            Con::Tuple(width) => {
                Name::new(&format!("({})", ",".repeat(width.saturating_sub(1).into())))
            }
        };
        let kind =
            FrontErrorKind::Arity { namespace: Namespace::Constructor, name, expected, found };
        fail(start.to(self.tokens.previous_span()), kind)
    }

    fn literal_pattern(&mut self) -> Parsed<Pattern> {
        if self.tokens.kind() == Kind::String {
            return syntax_error(
                self.tokens.span(),
                "a string is no pattern: write a list of characters",
            );
        }
        Ok(Pattern::Literal { scrutinee_types: Vec::new(), literal: self.tokens.literal()? })
    }

    pub(super) fn pattern_atom(&mut self) -> Parsed<Pattern> {
        let start = self.tokens.span();
        let pattern = if let Some(binder) = self.binder_if_any()? {
            let ty = Type::Unknown(Unknown(self.untyped.len() as u32));
            self.untyped.push(binder.span);
            Pattern::Var(self.scope.enter(binder), ty)
        } else if let Some(con) = self.pattern_constructor()? {
            self.saturated(start, con, Vec::new())?
        } else if self.tokens.kind().is_literal() {
            self.literal_pattern()?
        } else if self.tokens.eat(Kind::OpenBracket) {
            self.nested(Self::list_pattern)?
        } else if self.tokens.eat(Kind::OpenParen) {
            self.nested(|this| this.parenthesised_pattern(start))?
        } else {
            return self.tokens.unexpected("a pattern");
        };
        match pattern {
            Pattern::Var(var, ty) if self.tokens.eat(Kind::AsAt) => {
                Ok(Pattern::As(var, ty, Box::new(self.nested(|this| this.pattern_atom())?)))
            }
            _ => Ok(pattern),
        }
    }

    /// A pattern between brackets or commas, where `x :: σ` needs no parentheses of its own.
    fn pattern_item(&mut self) -> Parsed<Pattern> {
        let position = self.tokens.position();
        let binder = self.binder_if_any()?;
        if let Some(binder) = binder.filter(|_| self.tokens.kind() == Kind::DoubleColon) {
            let ty = self.annotation()?;
            return Ok(Pattern::Var(self.scope.enter(binder), ty));
        }
        self.tokens.seek(position);
        self.pattern()
    }

    fn list_pattern(&mut self) -> Parsed<Pattern> {
        let mut items = Vec::new();
        if !self.tokens.eat(Kind::CloseBracket) {
            items = self.separated(|this| this.descend().and_then(|()| this.pattern_item()))?;
            self.tokens.expect(Kind::CloseBracket, "`,` or `]`")?;
        }
        let nil = constructed(Con::Nil, Vec::new());
        Ok(items.into_iter().rfold(nil, |tail, item| constructed(Con::Cons, vec![item, tail])))
    }

    fn parenthesised_pattern(&mut self, start: Span) -> Parsed<Pattern> {
        if matches!(self.tokens.kind(), Kind::TypeAt | Kind::LooseAt) {
            return self.instantiated_pattern();
        }
        let mut items = self.separated(Self::pattern_item)?;
        self.tokens.expect(Kind::CloseParen, "`,` or `)`")?;
        let width = self.tokens.tuple_width(items.len(), start)?;
        Ok(if width == 1 { items.remove(0) } else { constructed(Con::Tuple(width), items) })
    }

    /// `@σ̄ → π)`.
    fn instantiated_pattern(&mut self) -> Parsed<Pattern> {
        let mut types = Vec::new();
        while self.tokens.eat_at() {
            self.descend()?;
            types.push(self.type_atom()?);
        }
        self.tokens.expect(Kind::Arrow, "`@` or `->`")?;
        let start = self.tokens.span();
        let mut pattern = self.pattern()?;
        match &mut pattern {
            Pattern::Con { scrutinee_types, .. } | Pattern::Literal { scrutinee_types, .. }
                if scrutinee_types.is_empty() =>
            {
                *scrutinee_types = types;
            }
            _ => {
                let span = start.to(self.tokens.previous_span());
                return syntax_error(span, "only a constructor or a literal can follow the types");
            }
        }
        self.tokens.expect(Kind::CloseParen, "`)`")?;
        Ok(pattern)
    }
}
