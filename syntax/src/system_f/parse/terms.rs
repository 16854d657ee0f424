//! Applications, tuples and lists.

use std::sync::Arc;

use super::tokens::{Tokens, Word};
use super::{Component, Node, Parsed, Parser, syntax_error};
use crate::data::Con;
use crate::parse::token::Kind;
use crate::system_f::Term;
use crate::system_f::outer::Global;
use crate::{Span, Type};

impl Parser<'_> {
    pub(super) fn term(&mut self) -> Parsed<Node> {
        self.nested(|this| match this.tokens.kind() {
            Kind::Lambda if this.tokens.kind_after(1) == Kind::Case => this.equations(),
            Kind::Lambda => this.scoped(Self::abstraction),
            Kind::BigLambda => this.scoped(Self::type_abstraction),
            Kind::VarSymbol if this.tokens.spelling() == "/\\" => {
                this.scoped(Self::type_abstraction)
            }
            Kind::Let => this.scoped(Self::let_in),
            Kind::Case => this.case_of(),
            Kind::If => this.conditional(),
            _ => this.operation(),
        })
    }

    /// Whether a term is next that extends as far to the right as it can.
    pub(super) fn is_at_open_term(&self) -> bool {
        let kind = self.tokens.kind();
        matches!(kind, Kind::Lambda | Kind::BigLambda | Kind::Let | Kind::Case | Kind::If)
            || self.tokens.spelling() == "/\\"
    }

    pub(super) fn component(&mut self) -> Parsed<Component> {
        let node = self.term()?;
        let is_annotated = self.tokens.eat(Kind::DoubleColon);
        Ok(Component { node, annotation: is_annotated.then(|| self.ty()).transpose()? })
    }

    pub(super) fn with_type(
        &mut self,
        Component { node, annotation }: Component,
    ) -> Parsed<(Node, Type)> {
        if let Some(ty) = annotation {
            return Ok((node, ty));
        }
        let Some(ty) = self.derive(node.span, |evident, data| evident.type_of(&node.term, data))?
        else {
            let message = "this shows no type, as a function in it has an argument that it does not \
                           take: mend that, or write `term :: type`";
            return syntax_error(node.span, message);
        };
        self.check_derived(&ty, node.span)?;
        Ok((node, ty))
    }

    /// The list of `items` and then `tail`.
    fn in_front(&self, items: Vec<(Node, Type)>, tail: Node) -> Parsed<Node> {
        items.into_iter().try_rfold(tail, |tail, (item, ty)| {
            let cons = Term::app(Term::ty_app(Term::Con(Con::Cons), ty), item.term);
            self.node(item.span, Term::app(cons, tail.term), tail.height.max(item.height + 1))
        })
    }

    pub(super) fn application(&mut self) -> Parsed<Component> {
        let start = self.tokens.span();
        let mut head = self.atom()?;
        loop {
            let (term, below) = if self.tokens.eat_at() {
                let function = head.without_annotation()?;
                (Term::ty_app(function.term, self.type_atom()?), function.height)
            } else if self.tokens.kind().starts_atom() {
                let function = head.without_annotation()?;
                let argument = self.atom()?.without_annotation()?;
                (Term::app(function.term, argument.term), function.height.max(argument.height))
            } else if let Kind::Lambda | Kind::BigLambda | Kind::Let | Kind::Case | Kind::If =
                self.tokens.kind()
            {
                let message = format!(
                    "an argument that starts with `{}` needs parentheses",
                    self.tokens.spelling()
                );
                return syntax_error(self.tokens.span(), message);
            } else {
                return Ok(head);
            };
            head = Component::bare(self.node(start, term, below)?);
        }
    }

    /// What a name stands for, unless it is `unwrap`.
    pub(super) fn named(&self, word: Word) -> Parsed<Option<Term>> {
        if word.is_constructor {
            return Ok(Some(Term::Con(self.scope.constructor(word)?)));
        }
        Ok(match self.scope.variable(word)? {
            Global::Var(var) => Some(Term::Var(var)),
            Global::Primitive(primitive) => Some(Term::Primitive(primitive)),
            Global::Unwrap => None,
        })
    }

    fn atom(&mut self) -> Parsed<Component> {
        let start = self.tokens.span();
        let leaf = if let Some(word) = self.tokens.prefix_word()? {
            match self.named(word)? {
                Some(term) => term,
                None => return self.nested(|this| this.unwrapping(start)).map(Component::bare),
            }
        } else if let Some(width) = self.tokens.tuple_constructor()? {
            Term::Con(Con::Tuple(width))
        } else if self.tokens.kind().is_literal() {
            Term::Literal(self.tokens.literal()?)
        } else if self.tokens.eat(Kind::OpenParen) {
            return self.nested(|this| this.parenthesised(start));
        } else if !self.tokens.eat(Kind::OpenBracket) {
            return self.tokens.unexpected("a term");
        } else if self.tokens.eat(Kind::CloseBracket) {
            Term::Con(Con::Nil)
        } else {
            return self.nested(|this| this.list(start)).map(Component::bare);
        };
        self.node(start, leaf, 0).map(Component::bare)
    }

    fn unwrapping(&mut self, start: Span) -> Parsed<Node> {
        let Some(word) = self.tokens.word_if(Tokens::prefix_word, true)? else {
            return self.tokens.unexpected("the constructor of a newtype");
        };
        let con = self.scope.constructor(word)?;
        let inner = self.atom()?.without_annotation()?;
        self.node(start, Term::Unwrap(con, Arc::new(inner.term)), inner.height)
    }

    fn parenthesised(&mut self, start: Span) -> Parsed<Component> {
        let mut components = self.separated(Self::component)?;
        self.tokens.expect(Kind::CloseParen, "`,` or `)`")?;
        let width = self.tokens.tuple_width(components.len(), start)?;
        if width == 1 {
            return Ok(components.remove(0));
        }
        self.tuple(start, width, components).map(Component::bare)
    }

    fn tuple(&mut self, start: Span, width: u8, components: Vec<Component>) -> Parsed<Node> {
        let typed = components.into_iter().map(|component| self.with_type(component));
        let (nodes, types): (Vec<Node>, Vec<Type>) = typed.collect::<Parsed<_>>()?;
        let mut term = types.into_iter().fold(Term::Con(Con::Tuple(width)), Term::ty_app);
        let mut height = usize::from(width) + 1;
        for node in nodes {
            (term, height) = (Term::app(term, node.term), height.max(node.height) + 1);
        }
        self.node(start, term, height - 1)
    }

    fn list(&mut self, start: Span) -> Parsed<Node> {
        let first = self.component()?;
        let (first, element) = self.with_type(first)?;
        let mut items = vec![(first, element.clone())];
        while self.tokens.eat(Kind::Comma) {
            items.push((self.component()?.without_annotation()?, element.clone()));
        }
        self.tokens.expect(Kind::CloseBracket, "`,` or `]`")?;
        let nil = self.node(start, Term::ty_app(Term::Con(Con::Nil), element), 1)?;
        let list = self.in_front(items, nil)?;
        self.node(start, list.term.bare().clone(), list.height - 2)
    }
}
