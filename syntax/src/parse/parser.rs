//! The state of the recursive descent, and the steps that every part of the grammar takes.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::characters::{self, split_qualified};
use super::lexer::{self, Lexer};
use super::name_cache::NameCache;
use super::token::{Kind, Token};
use crate::error::{Feature, FrontError, FrontErrorKind};
use crate::primitive::Literal;
use crate::surface::{Argument, Decl, Expr, Ident, Operator, OperatorKind, Pattern};
use crate::{Limit, Limits, Name, Span, Spanned, literal};

pub(super) static NIL: LazyLock<Name> = LazyLock::new(|| Name::new("[]"));

/// An error is in [`Parser::errors`]. Carrying nothing keeps a result as small as its node.
pub(super) struct Reported;

pub(super) type Parsed<T> = Result<T, Reported>;

pub(super) struct Parser<'a> {
    pub text: &'a str,
    /// Just past `token`.
    pub lexer: Lexer<'a>,
    pub token: Token,
    /// The kind of `token`, unless layout puts the end of an item or a block before it.
    pub kind: Kind,
    pub previous_end: u32,
    /// The column of the innermost block, or 0 between braces.
    pub indent: u32,
    /// The same for the top level.
    pub top_indent: u32,
    pub errors: Vec<FrontError>,
    pub stacks: Stacks,
    /// How much deeper the tree may go.
    pub levels_left: usize,
    /// What the imports have made of the module names that may qualify a name.
    pub imported: FxHashMap<&'a str, Imported>,
    /// The names qualified by an import that was refused.
    pub refused_names: Vec<Ident>,
    /// There is a `(f x) y` to be made one spine.
    pub has_split_spine: bool,
    pub names: NameCache,
}

pub(super) enum Imported {
    Prelude,
    Refused,
}

/// The items of the lists being parsed, so that each list is allocated once, at its final size.
#[derive(Default)]
pub(super) struct Stacks {
    pub arguments: Vec<Argument>,
    pub declarations: Vec<Decl>,
    pub exprs: Vec<Expr>,
    pub patterns: Vec<Pattern>,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, limits: &Limits) -> Result<Parser<'a>, FrontError> {
        if text.len() > limits.file_size.min(u32::MAX as usize) {
            let kind = FrontErrorKind::Limit(Limit::FileSize);
            return Err(FrontError { span: Span::NOWHERE, kind });
        }
        let mut lexer = Lexer::new(text);
        let token = lexer.next_token();
        Ok(Parser {
            text,
            lexer,
            token,
            kind: token.kind,
            previous_end: 0,
            indent: 0,
            top_indent: 0,
            errors: Vec::new(),
            stacks: Stacks::default(),
            levels_left: limits.nesting,
            imported: FxHashMap::default(),
            refused_names: Vec::new(),
            has_split_spine: false,
            names: NameCache::for_text(text),
        })
    }

    #[inline(never)]
    pub fn advance(&mut self) {
        self.previous_end = self.token.span.end;
        match self.lexer.common_token() {
            Some(token) => (self.token, self.kind) = (token, token.kind),
            None => self.advance_to_any_token(),
        }
    }

    #[inline(never)]
    fn advance_to_any_token(&mut self) {
        self.token = self.lexer.any_token();
        self.apply_layout();
    }

    /// The tokens after the current one, up to the next top-level line or semicolon.
    pub fn ahead(&self) -> impl Iterator<Item = Token> + use<'a> {
        let (mut lexer, top_indent) = (self.lexer, self.top_indent);
        std::iter::repeat_with(move || lexer.next_token()).take_while(move |token| {
            !matches!(token.kind, Kind::End | Kind::Semicolon) && token.indent > top_indent
        })
    }

    pub fn next_is(&self, kind: Kind) -> bool {
        let mut lexer = self.lexer;
        lexer.next_token().kind == kind
    }

    pub fn eat(&mut self, kind: Kind) -> bool {
        let is_there = self.kind == kind;
        if is_there {
            self.advance();
        }
        is_there
    }

    pub fn expect(&mut self, kind: Kind, expected: &str) -> Parsed<()> {
        if self.eat(kind) { Ok(()) } else { self.unexpected(expected) }
    }

    pub fn spelling(&self) -> &'a str {
        &self.text[self.token.span.range()]
    }

    /// At a word that is special only here, such as `hiding`.
    pub fn at_word(&self, word: &str) -> bool {
        self.kind == Kind::Var && self.text.as_bytes()[self.token.span.range()] == *word.as_bytes()
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.at_word(word) && self.eat(Kind::Var)
    }

    /// At `symbol` written as the `!` of `f !x` is.
    pub fn at_prefix(&self, symbol: &str) -> bool {
        self.kind == Kind::VarSymbol
            && self.spelling() == symbol
            && lexer::is_prefix(self.text, self.token.span)
    }

    /// Takes the dot after binders, even where it runs into another symbol, as in `Λa.\x -> x`.
    pub fn eat_dot(&mut self) -> bool {
        let is_there = self.kind == Kind::VarSymbol && self.spelling().starts_with('.');
        if is_there {
            self.token.span.end = self.token.span.start + 1;
            self.lexer.restart_at(self.token.span.end);
            self.advance();
        }
        is_there
    }

    pub fn start(&self) -> u32 {
        self.token.span.start
    }

    /// From `start` to the end of the last token taken.
    pub fn since(&self, start: u32) -> Span {
        Span { start, end: self.previous_end }
    }

    pub fn finish<T>(&self, start: u32, node: T) -> Spanned<T> {
        Spanned::new(self.since(start), node)
    }

    /// Runs `parse` one level further down. Every cycle of the grammar passes through here.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.levels_left == 0 {
            return self.fail(self.token.span, FrontErrorKind::Limit(Limit::Nesting));
        }
        self.levels_left -= 1;
        let parsed = parse(self);
        self.levels_left += 1;
        parsed
    }

    /// Takes the current token, which is a name or a symbol.
    pub fn take_name(&mut self) -> Ident {
        let name = self.current_name();
        self.advance();
        name
    }

    pub fn current_name(&mut self) -> Ident {
        Spanned::new(self.token.span, self.spelled_name())
    }

    fn spelled_name(&mut self) -> Name {
        if self.token.is_qualified {
            self.qualified_name()
        } else {
            self.names.name_at(self.text, self.token.span)
        }
    }

    #[cold]
    fn qualified_name(&mut self) -> Name {
        let spelling = self.spelling();
        let (module, name) = split_qualified(spelling);
        match self.imported.get(module) {
            Some(Imported::Prelude) => Name::new(&format!("Prelude.{name}")),
            Some(Imported::Refused) => {
                self.refused_names.push(Spanned::new(self.token.span, Name::new(spelling)));
                Name::new(spelling)
            }
            None => Name::new(spelling),
        }
    }

    /// Takes a name that is being declared or bound.
    pub fn binder(&mut self, kind: Kind, expected: &str) -> Parsed<Ident> {
        if self.kind != kind {
            return self.unexpected(expected);
        }
        self.refuse_qualified()?;
        Ok(self.take_name())
    }

    pub fn refuse_qualified(&mut self) -> Parsed<()> {
        if self.token.is_qualified {
            return self.syntax_error(self.token.span, "a qualified name cannot be bound");
        }
        Ok(())
    }

    pub fn at_operator(&self) -> bool {
        self.kind.is_symbol() || self.kind == Kind::Backtick
    }

    /// Takes a symbol, or a name in backticks.
    pub fn operator(&mut self) -> Parsed<Operator> {
        let start = self.start();
        let in_backticks = self.eat(Kind::Backtick);
        let node = match (self.kind, in_backticks) {
            (Kind::Var, true) | (Kind::VarSymbol | Kind::Minus, false) => {
                OperatorKind::Var(self.take_name().node)
            }
            (Kind::Con, true) | (Kind::ConSymbol, false) => {
                OperatorKind::Con(self.take_name().node)
            }
            (_, true) => return self.unexpected("a name after the backtick"),
            (_, false) => return self.unexpected("an operator"),
        };
        if in_backticks {
            self.expect(Kind::Backtick, "a closing backtick")?;
        }
        Ok(self.finish(start, node))
    }

    /// Takes the commas and the `)` of `(,,)`, and gives their number of components.
    pub fn tuple_constructor(&mut self, start: u32) -> Parsed<usize> {
        let mut components = 1;
        while self.eat(Kind::Comma) {
            components += 1;
        }
        if self.eat(Kind::CloseParen) {
            Ok(components)
        } else {
            self.unsupported_at(self.since(start), Feature::TupleSections)
        }
    }

    pub fn tuple_constructor_name(&mut self, start: u32) -> Parsed<Name> {
        let components = self.tuple_constructor(start)?;
        Ok(Name::new(&format!("({})", ",".repeat(components - 1))))
    }

    /// Takes a literal. `sign` is 1, or -1 after the minus of a pattern.
    pub fn literal(&mut self, sign: i128) -> Parsed<Literal> {
        let spelling = self.spelling();
        let value = match self.kind {
            Kind::Float => return self.unsupported(Feature::FloatingPoint),
            Kind::Char => literal::read_char(spelling).ok().map(|read| Literal::Char(read.0)),
            Kind::String => {
                literal::read_string(spelling).ok().map(|read| Literal::String(Name::new(&read.0)))
            }
            _ => literal::read_natural(spelling)
                .0
                .and_then(|magnitude| i64::try_from(sign * i128::from(magnitude)).ok())
                .map(Literal::Int),
        };
        let Some(value) = value else {
            let message = "this number is out of range: an `Int` has 64 bits";
            return self.syntax_error(self.token.span, message);
        };
        self.advance();
        Ok(value)
    }

    #[cold]
    pub fn fail<T>(&mut self, span: Span, kind: FrontErrorKind) -> Parsed<T> {
        self.errors.push(FrontError { span, kind });
        Err(Reported)
    }

    #[cold]
    pub fn syntax_error<T>(&mut self, span: Span, message: &str) -> Parsed<T> {
        self.fail(span, FrontErrorKind::Syntax(message.to_owned()))
    }

    #[cold]
    pub fn unsupported<T>(&mut self, feature: Feature) -> Parsed<T> {
        self.unsupported_at(self.token.span, feature)
    }

    #[cold]
    pub fn unsupported_at<T>(&mut self, span: Span, feature: Feature) -> Parsed<T> {
        self.fail(span, FrontErrorKind::Unsupported(feature))
    }

    #[cold]
    pub fn unexpected<T>(&mut self, expected: &str) -> Parsed<T> {
        let error = self.mismatch(expected);
        self.fail(error.span, error.kind)
    }

    fn mismatch(&self, expected: &str) -> FrontError {
        let here = self.token.span;
        let just_after = self.since(self.previous_end);
        let found = match self.token.kind {
            Kind::String => "a string".to_owned(),
            _ => format!("`{}`", self.spelling()),
        };
        let (span, message) = match self.kind {
            Kind::Invalid => return characters::diagnose(self.text, here),
            Kind::UnclosedComment => (here, "this comment is never closed with `-}`".to_owned()),
            Kind::LooseAt => {
                (here, "`@` takes no space after it: write `f @t` or `x@p`".to_owned())
            }
            Kind::End => (just_after, format!("expected {expected}, found the end of the input")),
            Kind::NextItem | Kind::BlockEnd if self.token.indent <= self.top_indent => {
                let is_new = self.seems_to_start_declaration(true);
                let cause = if is_new { "" } else { " (the next line is not indented)" };
                (
                    just_after,
                    format!("expected {expected}, found the end of the declaration{cause}"),
                )
            }
            Kind::NextItem | Kind::BlockEnd => {
                let cause = "is not indented enough to continue the line before";
                (here, format!("expected {expected}, found {found}, which {cause}"))
            }
            _ if self.seems_misaligned() => {
                let hint = "the items of a block must start in one column";
                (here, format!("expected {expected}, found {found} ({hint})"))
            }
            _ => (here, format!("expected {expected}, found {found}")),
        };
        FrontError { span, kind: FrontErrorKind::Syntax(message) }
    }
}
