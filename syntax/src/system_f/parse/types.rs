//! Types. Every variable needs a binder, and every constructor all its arguments.

use super::scope::unqualified;
use super::tokens::{Tokens, Word};
use super::{Parsed, Parser, fail};
use crate::data::TyCon;
use crate::error::{Feature, FrontErrorKind};
use crate::parse::token::Kind;
use crate::types::Specificity;
use crate::{Name, Spanned, TyVar, Type};

impl Parser<'_> {
    pub(super) fn ty(&mut self) -> Parsed<Type> {
        self.nested(|this| {
            if this.tokens.eat(Kind::Forall) || this.tokens.eat_spelling("forall") {
                return this.scoped(Self::quantified);
            }
            let from = this.applied_type()?;
            if !this.tokens.eat(Kind::Arrow) {
                return Ok(from);
            }
            let to = this.ty()?;
            this.note_node(None, 2);
            Ok(Type::arrow(from, to))
        })
    }

    fn quantified(&mut self) -> Parsed<Type> {
        let mut binders = Vec::new();
        while binders.is_empty() || !self.tokens.eat_spelling(".") {
            self.descend()?;
            if self.tokens.eat(Kind::OpenBrace) {
                binders.push((Specificity::Inferred, self.type_binder("a type variable")?));
                self.tokens.expect(Kind::CloseBrace, "`}`")?;
            } else {
                let wanted = if binders.is_empty() { "a type variable" } else { "`.`" };
                binders.push((Specificity::Specified, self.type_binder(wanted)?));
            }
        }
        let quantify = |body: Type, (specificity, binder): (Specificity, TyVar)| {
            Type::forall(specificity, binder, body)
        };
        Ok(binders.into_iter().rfold(self.ty()?, quantify))
    }

    /// A type variable or `_`, which comes into scope.
    pub(super) fn type_binder(&mut self, wanted: &str) -> Parsed<TyVar> {
        let name = self.type_binder_name(wanted)?;
        Ok(self.scope.bind_type_variable(name))
    }

    pub(super) fn type_binder_name(&mut self, wanted: &str) -> Parsed<Spanned<Option<Name>>> {
        if self.tokens.kind() == Kind::Underscore {
            return Ok(Spanned::new(self.tokens.advance(), None));
        }
        match self.type_variable_word()? {
            Some(word) => Ok(Spanned::new(word.span, Some(unqualified(word)?))),
            None => self.tokens.unexpected(wanted),
        }
    }

    fn type_variable_word(&mut self) -> Parsed<Option<Word>> {
        let is_next = self.tokens.kind() == Kind::Var && self.tokens.spelling() != "forall";
        if is_next { self.tokens.prefix_word() } else { Ok(None) }
    }

    pub(super) fn is_at_type_atom(&self) -> bool {
        matches!(self.tokens.kind(), Kind::Var | Kind::Con | Kind::OpenParen | Kind::OpenBracket)
    }

    pub(super) fn applied_type(&mut self) -> Parsed<Type> {
        if self.tokens.kind() == Kind::Con {
            return self.constructed_type(true);
        }
        let start = self.tokens.span();
        let ty = self.type_atom()?;
        if matches!(ty, Type::Var(_)) && self.is_at_type_atom() {
            return fail(start, FrontErrorKind::Unsupported(Feature::HigherKinds));
        }
        Ok(ty)
    }

    fn constructed_type(&mut self, takes_arguments: bool) -> Parsed<Type> {
        let Some(word) = self.tokens.word_if(Tokens::prefix_word, true)? else {
            return self.tokens.unexpected("a type");
        };
        let meaning = self.scope.type_constructor(word)?;
        let mut arguments = Vec::new();
        while takes_arguments && self.is_at_type_atom() {
            arguments.push(self.type_atom()?);
        }
        self.apply_type(word, meaning, arguments)
    }

    pub(super) fn type_atom(&mut self) -> Parsed<Type> {
        let start = self.tokens.span();
        if let Some(word) = self.type_variable_word()? {
            self.note_node(None, 0);
            Ok(Type::Var(self.scope.type_variable(word)?))
        } else if self.tokens.eat(Kind::OpenBracket) {
            let element = self.ty()?;
            self.tokens.expect(Kind::CloseBracket, "`]`")?;
            self.note_node(None, 1);
            Ok(Type::con(TyCon::List, [element]))
        } else if self.tokens.eat(Kind::OpenParen) {
            let mut components = Vec::new();
            if !self.tokens.eat(Kind::CloseParen) {
                components = self.separated(Self::ty)?;
                self.tokens.expect(Kind::CloseParen, "`,` or `)`")?;
            }
            let width = self.tokens.tuple_width(components.len(), start)?;
            Ok(if width == 1 {
                components.remove(0)
            } else {
                self.note_node(None, components.len());
                Type::con(TyCon::Tuple(width), components)
            })
        } else {
            self.constructed_type(false)
        }
    }

    /// One or more, between commas.
    pub(super) fn separated<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.tokens.eat(Kind::Comma) {
            items.push(item(self)?);
        }
        Ok(items)
    }
}
