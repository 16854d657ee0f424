//! λ, Λ and `let`.

use std::sync::Arc;

use super::scope::unqualified;
use super::tokens::Tokens;
use super::{Node, Parsed, Parser};
use crate::data::Owner;
use crate::error::Namespace;
use crate::parse::token::Kind;
use crate::system_f::{Binding, Term};
use crate::{Span, Spanned, Type, Var};

impl Parser<'_> {
    /// Takes a variable or `_`, if one is next. It is not yet in scope.
    pub(super) fn binder_if_any(&mut self) -> Parsed<Option<Spanned<Var>>> {
        let (span, name) = if self.tokens.kind() == Kind::Underscore {
            (self.tokens.advance(), None)
        } else if let Some(word) = self.tokens.word_if(Tokens::prefix_word, false)? {
            (word.span, Some(unqualified(word)?))
        } else {
            return Ok(None);
        };
        Ok(Some(Spanned::new(span, self.scope.fresh_variable(name))))
    }

    fn binder(&mut self) -> Parsed<Spanned<Var>> {
        self.binder_if_any()?.map_or_else(|| self.tokens.unexpected("a variable"), Ok)
    }

    /// `:: σ`, after a binder.
    pub(super) fn annotation(&mut self) -> Parsed<Type> {
        self.tokens
            .expect(Kind::DoubleColon, "`::` and a type, which every binder has in System F")?;
        self.ty()
    }

    /// `(x :: σ)`, which comes into scope.
    pub(super) fn annotated_binder(&mut self) -> Parsed<(Var, Type)> {
        self.tokens.expect(Kind::OpenParen, "a binder with its type, as in `(x :: Int)`")?;
        let binder = self.binder()?;
        let ty = self.annotation()?;
        self.tokens.expect(Kind::CloseParen, "`)`")?;
        self.scope.evident.enter(binder.node, &ty, None);
        Ok((self.scope.enter(binder), ty))
    }

    pub(super) fn abstraction(&mut self) -> Parsed<Node> {
        let mut binders = vec![(self.tokens.advance(), self.annotated_binder()?)];
        while self.tokens.kind().starts_atom() {
            binders.push((self.tokens.span(), self.annotated_binder()?));
        }
        self.tokens.expect(Kind::Arrow, "`->`")?;
        let body = self.term()?;
        binders.into_iter().try_rfold(body, |body, (start, (var, ty))| {
            self.node(start, Term::abs(var, ty, body.term), body.height)
        })
    }

    pub(super) fn type_abstraction(&mut self) -> Parsed<Node> {
        let start = self.tokens.advance();
        let mut binders = Vec::new();
        while binders.is_empty() || !self.tokens.eat(Kind::Arrow) {
            if self.tokens.eat(Kind::OpenParen) {
                binders.push(self.type_binder("a type variable")?);
                while !self.tokens.eat(Kind::DoubleColon) {
                    binders.push(self.type_binder("`:: Type`")?);
                }
                if !self.tokens.eat_spelling("Type") {
                    return self.tokens.unexpected("`Type`, the only kind");
                }
                self.tokens.expect(Kind::CloseParen, "`)`")?;
            } else {
                binders.push(self.type_binder(if binders.is_empty() {
                    "a type variable"
                } else {
                    "`->`"
                })?);
            }
        }
        let body = self.term()?;
        binders.into_iter().try_rfold(body, |body, var| {
            self.node(start, Term::ty_abs(var, body.term), body.height)
        })
    }

    pub(super) fn let_in(&mut self) -> Parsed<Node> {
        let start = self.tokens.advance();
        if self.eat_rec() {
            return self.let_rec(start);
        }
        let binder = self.binder()?;
        let (ty, bound) = self.local_definition(binder)?;
        self.tokens.expect(Kind::In, "`in`")?;
        self.scope.evident.enter(binder.node, &ty, None);
        let var = self.scope.enter(binder);
        let body = self.term()?;
        let term = Term::app(Term::abs(var, ty, body.term), bound.term);
        self.node(start, term, bound.height.max(body.height + 1))
    }

    /// Takes `rec`, unless it is the name of a variable that is being defined.
    pub(super) fn eat_rec(&mut self) -> bool {
        !matches!(self.tokens.kind_after(1), Kind::DoubleColon | Kind::Equals)
            && self.tokens.eat_spelling("rec")
    }

    /// `:: σ = t`, or `:: σ` and equations, each after a semicolon.
    fn local_definition(&mut self, binder: Spanned<Var>) -> Parsed<(Type, Node)> {
        let ty = self.annotation()?;
        let name = binder.node.name;
        if let (Some(outer), Some(name)) = (self.inside, name) {
            self.note_owner(Owner::Local(outer, name));
        }
        if self.tokens.eat(Kind::Equals) {
            return Ok((ty, self.term()?));
        }
        let next = |this: &mut Self| match name {
            Some(name) => Ok(this.tokens.eat(Kind::Semicolon) && this.eat_name_of_equation(name)?),
            None => Ok(false),
        };
        let position = self.tokens.position();
        if !next(self)? {
            self.tokens.seek(position);
            return self.tokens.unexpected("`=`, or `;` and an equation of this variable");
        }
        let bound = self.function(binder.span, &ty, next)?;
        Ok((ty, bound))
    }

    fn let_rec(&mut self, start: Span) -> Parsed<Node> {
        let first = self.tokens.position();
        let items = self.tokens.recursive_items();
        let depth = self.scope.variables.depth();
        let mut variables = Vec::new();
        for &item in items.as_deref().unwrap_or(&[first]) {
            self.tokens.seek(item);
            if let Some(binder) = self.binder_if_any()?
                && self.tokens.kind() == Kind::DoubleColon
            {
                let ty = self.annotation()?;
                self.scope.evident.enter(binder.node, &ty, None);
                variables.push(self.scope.enter(binder));
            }
        }
        self.scope.variables.check_distinct(depth, Namespace::Variable)?;
        self.tokens.seek(first);

        let mut variables = variables.into_iter();
        let mut below = 0;
        let mut binding = |this: &mut Self| {
            let written = this.binder()?;
            let (ty, bound) = this.local_definition(written)?;
            below = below.max(bound.height);
            Ok(Binding { var: variables.next().unwrap_or(written.node), ty, term: bound.term })
        };
        let bindings = if items.is_some() { self.block(binding)? } else { vec![binding(self)?] };
        self.tokens.expect(Kind::In, "`in`")?;
        let body = self.term()?;
        self.node(start, Term::LetRec(bindings.into(), Arc::new(body.term)), below.max(body.height))
    }

    /// One or more items in braces, between semicolons. The last may have one after it.
    pub(super) fn block<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        self.tokens.expect(Kind::OpenBrace, "`{`")?;
        let mut items = vec![item(self)?];
        while self.tokens.eat(Kind::Semicolon) && self.tokens.kind() != Kind::CloseBrace {
            items.push(item(self)?);
        }
        self.tokens.expect(Kind::CloseBrace, "`;` or `}`")?;
        Ok(items)
    }
}
