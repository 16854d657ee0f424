//! The tokens of a file, a declaration at a time. They are those of the source language.

use rustc_hash::FxHashMap;

use super::{Parsed, syntax_error};
use crate::data::WIDEST_TUPLE;
use crate::literal::{read_char, read_natural, read_string};
use crate::parse::characters::diagnose;
use crate::parse::lexer::Lexer;
use crate::parse::token::{Kind, Token};
use crate::primitive::Literal;
use crate::print::spelling::QUALIFIER;
use crate::{Name, Span};

/// A name as it is written.
#[derive(Clone, Copy)]
pub struct Word {
    pub name: Name,
    /// It has `Prelude.` before it.
    pub is_qualified: bool,
    pub is_constructor: bool,
    pub span: Span,
}

pub struct Tokens<'a> {
    text: &'a str,
    /// Each declaration is followed by a [`Kind::End`].
    tokens: Vec<Token>,
    at: usize,
    /// Where each declaration starts.
    declarations: Vec<usize>,
    /// For the `{` of each `rec {`, where its items start.
    recursive_items: FxHashMap<usize, Vec<usize>>,
}

impl<'a> Tokens<'a> {
    pub fn of(text: &'a str) -> Parsed<Tokens<'a>> {
        let mut all = Tokens {
            text,
            tokens: Vec::new(),
            at: 0,
            declarations: Vec::new(),
            recursive_items: FxHashMap::default(),
        };
        let mut lexer = Lexer::new(text);
        let mut open_braces = Vec::new();
        loop {
            let token = lexer.next_token();
            let last = all.tokens.last().copied();
            let starts_declaration = token.indent == 1 && !token.kind.is_closing();
            if let Some(last) = last.filter(|_| starts_declaration || token.kind == Kind::End) {
                let span = Span { start: last.span.end, end: last.span.end };
                all.tokens.push(Token { kind: Kind::End, span, ..token });
            }
            let index = all.tokens.len();
            match token.kind {
                Kind::End => return Ok(all),
                Kind::Invalid => return Err(diagnose(text, token.span)),
                Kind::UnclosedComment => {
                    return syntax_error(token.span, "this comment is not closed");
                }
                _ if starts_declaration || last.is_none() => all.declarations.push(index),
                Kind::OpenBrace => {
                    open_braces.push(index);
                    if last.is_some_and(|last| &text[last.span.range()] == "rec") {
                        all.recursive_items.insert(index, vec![index + 1]);
                    }
                }
                Kind::Semicolon => {
                    let items = open_braces.last().and_then(|at| all.recursive_items.get_mut(at));
                    items.into_iter().for_each(|items| items.push(index + 1));
                }
                Kind::CloseBrace => drop(open_braces.pop()),
                _ => {}
            }
            all.tokens.push(token);
        }
    }

    /// Where each declaration starts whose first token is of a wanted kind.
    pub fn declarations(&self, is_wanted: impl Fn(Kind) -> bool) -> Vec<usize> {
        self.declarations.iter().copied().filter(|&at| is_wanted(self.tokens[at].kind)).collect()
    }

    /// Where the items start, if this is the `{` of `rec {`.
    pub fn recursive_items(&mut self) -> Option<Vec<usize>> {
        self.recursive_items.remove(&self.at)
    }

    pub fn starts_declaration(&self) -> bool {
        self.declarations.binary_search(&self.at).is_ok()
    }

    pub fn position(&self) -> usize {
        self.at
    }

    pub fn seek(&mut self, position: usize) {
        self.at = position;
    }

    pub fn kind(&self) -> Kind {
        self.tokens[self.at].kind
    }

    pub fn kind_after(&self, distance: usize) -> Kind {
        self.tokens.get(self.at + distance).map_or(Kind::End, |token| token.kind)
    }

    pub fn span(&self) -> Span {
        self.tokens[self.at].span
    }

    pub fn previous_span(&self) -> Span {
        self.tokens[self.at - 1].span
    }

    pub fn spelling(&self) -> &'a str {
        &self.text[self.span().range()]
    }

    /// Takes a token that the caller has seen not to be the end.
    pub fn advance(&mut self) -> Span {
        self.at += 1;
        self.previous_span()
    }

    pub fn eat(&mut self, kind: Kind) -> bool {
        // Adding the comparison to `at` and also returning it is miscompiled by rustc 1.95 with `-O`:
        // https://github.com/rust-lang/rust/issues/158206
        if self.kind() != kind {
            return false;
        }
        self.at += 1;
        true
    }

    /// Takes a word or symbol that only this place reserves.
    pub fn eat_spelling(&mut self, spelling: &str) -> bool {
        self.spelling() == spelling && self.eat(self.kind())
    }

    /// Takes the `@` before a type.
    pub fn eat_at(&mut self) -> bool {
        self.eat(Kind::TypeAt) || self.eat(Kind::LooseAt) || self.eat(Kind::AsAt)
    }

    pub fn expect(&mut self, kind: Kind, wanted: &str) -> Parsed<()> {
        if self.eat(kind) { Ok(()) } else { self.unexpected(wanted) }
    }

    pub fn expect_end(&self) -> Parsed<()> {
        if self.kind() == Kind::End {
            Ok(())
        } else {
            self.unexpected("the end of the declaration")
        }
    }

    pub fn unexpected<T>(&self, wanted: &str) -> Parsed<T> {
        let found = match self.kind() {
            Kind::End if self.at + 1 == self.tokens.len() => "the end of the file".to_owned(),
            Kind::End => {
                "the end of the declaration (a line that goes on with it must be indented)"
                    .to_owned()
            }
            Kind::String => "a string".to_owned(),
            _ => format!("`{}`", self.spelling()),
        };
        syntax_error(self.span(), format!("expected {wanted}, but found {found}"))
    }

    /// Takes a name or an operator, and `padding` tokens on each side of it.
    fn word(&mut self, padding: usize) -> Parsed<Word> {
        let Token { kind, is_qualified, span: own, .. } = self.tokens[self.at + padding];
        let span = self.span().to(self.tokens[self.at + 2 * padding].span);
        self.at += 2 * padding + 1;
        let mut spelling = &self.text[own.range()];
        if is_qualified {
            let Some(name) = spelling.strip_prefix(QUALIFIER) else {
                return syntax_error(own, "only `Prelude` can qualify a name");
            };
            spelling = name;
        }
        let is_constructor = matches!(kind, Kind::Con | Kind::ConSymbol);
        Ok(Word { name: Name::new(spelling), is_qualified, is_constructor, span })
    }

    fn is_enclosed(&self, left: Kind, right: Kind) -> bool {
        self.kind() == left && self.kind_after(2) == right
    }

    /// Takes `x`, `K`, `(+)` or `(:+)`, if one is next.
    pub fn prefix_word(&mut self) -> Parsed<Option<Word>> {
        if matches!(self.kind(), Kind::Var | Kind::Con) {
            self.word(0).map(Some)
        } else if self.is_enclosed(Kind::OpenParen, Kind::CloseParen)
            && self.kind_after(1).is_symbol()
        {
            self.word(1).map(Some)
        } else {
            Ok(None)
        }
    }

    /// Takes `+`, `:+`, `` `x` `` or `` `K` ``, if one is next.
    pub fn infix_word(&mut self) -> Parsed<Option<Word>> {
        if self.kind().is_symbol() {
            self.word(0).map(Some)
        } else if self.is_enclosed(Kind::Backtick, Kind::Backtick)
            && matches!(self.kind_after(1), Kind::Var | Kind::Con)
        {
            self.word(1).map(Some)
        } else {
            Ok(None)
        }
    }

    /// Takes a word that `take` finds, if it is a constructor exactly when one is wanted.
    pub fn word_if(
        &mut self,
        take: fn(&mut Self) -> Parsed<Option<Word>>,
        is_constructor: bool,
    ) -> Parsed<Option<Word>> {
        let start = self.at;
        let word = take(self)?.filter(|word| word.is_constructor == is_constructor);
        if word.is_none() {
            self.at = start;
        }
        Ok(word)
    }

    /// Takes `()`, `(,)` or a wider one, if it is next, and gives its width.
    pub fn tuple_constructor(&mut self) -> Parsed<Option<u8>> {
        if self.kind() != Kind::OpenParen
            || !matches!(self.kind_after(1), Kind::Comma | Kind::CloseParen)
        {
            return Ok(None);
        }
        let start = self.advance();
        let commas = std::iter::from_fn(|| self.eat(Kind::Comma).then_some(())).count();
        self.expect(Kind::CloseParen, "`,` or `)`")?;
        self.tuple_width(if commas == 0 { 0 } else { commas + 1 }, start).map(Some)
    }

    /// The width of the tuple that runs from `start` to the latest token.
    pub fn tuple_width(&self, components: usize, start: Span) -> Parsed<u8> {
        match u8::try_from(components) {
            Ok(width @ ..=WIDEST_TUPLE) => Ok(width),
            _ => syntax_error(
                start.to(self.previous_span()),
                format!("a tuple has at most {WIDEST_TUPLE} components"),
            ),
        }
    }

    pub fn is_at_negative_number(&self) -> bool {
        self.kind() == Kind::Minus && self.kind_after(1) == Kind::Integer
    }

    /// Takes a literal or a negative number, which the caller has seen to be next.
    pub fn literal(&mut self) -> Parsed<Literal> {
        let start = self.span();
        let sign = if self.eat(Kind::Minus) { -1 } else { 1 };
        let (kind, spelling) = (self.kind(), self.spelling());
        let span = start.to(self.advance());
        let literal = match kind {
            Kind::Integer => read_natural(spelling)
                .0
                .and_then(|natural| i64::try_from(sign * i128::from(natural)).ok())
                .map(Literal::Int)
                .ok_or("this number does not fit in an `Int`, which has 64 bits"),
            Kind::Char => read_char(spelling)
                .map(|(character, _)| Literal::Char(character))
                .map_err(|malformed| malformed.problem),
            Kind::String => read_string(spelling)
                .map(|(string, _)| Literal::String(Name::new(&string)))
                .map_err(|malformed| malformed.problem),
            _ => Err("the only numbers are whole ones"),
        };
        literal.or_else(|problem| syntax_error(span, problem))
    }
}
