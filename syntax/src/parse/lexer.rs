//! From text to tokens, one at a time. The lexer is `Copy`, so looking ahead is lexing from a copy.

use super::characters::{Class, is_in_ascii_name};
use super::token::{Kind, Token};
use crate::{Span, literal};

const TAB_STOP: u32 = 8;

#[derive(Clone, Copy)]
pub(crate) struct Lexer<'a> {
    text: &'a str,
    at: usize,
    /// An offset and its column. Counting goes on from here, so a long line is counted only once.
    counted: (usize, u32),
    /// After a `{-` that nothing closes, no other is searched for its end.
    in_unclosed_comment: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Lexer<'a> {
        let mut lexer = Lexer { text, at: 0, counted: (0, 1), in_unclosed_comment: false };
        if text.starts_with("#!") {
            lexer.skip_line();
        }
        lexer
    }

    /// Goes on from `offset`, which is inside or at the start of the latest token.
    pub fn restart_at(&mut self, offset: u32) {
        self.at = offset as usize;
    }

    pub fn in_unclosed_comment(&self) -> bool {
        self.in_unclosed_comment
    }

    /// The column of the latest token, which starts at `offset`.
    pub fn column(&mut self, offset: u32) -> u32 {
        let (from, mut column) = self.counted;
        for &byte in &self.text.as_bytes()[from..offset as usize] {
            column = match byte {
                b'\n' => 1,
                b'\t' => column.div_ceil(TAB_STOP).saturating_mul(TAB_STOP).saturating_add(1),
                0x80..0xC0 => column,
                _ => column.saturating_add(1),
            };
        }
        self.counted = (offset as usize, column);
        column
    }

    /// The block comments before the first token.
    pub fn leading_comments(mut self) -> Vec<Span> {
        let mut comments = Vec::new();
        loop {
            self.skip_while(|class| class == Class::Space);
            let start = self.at;
            if self.text[start..].starts_with("--") {
                self.skip_line();
                continue;
            }
            self.at += 1;
            if !self.text[start..].starts_with("{-") || self.block_comment().is_some() {
                return comments;
            }
            comments.push(Span { start: start as u32, end: self.at as u32 });
        }
    }

    pub fn next_token(&mut self) -> Token {
        self.common_token().unwrap_or_else(|| self.any_token())
    }

    /// Most tokens are an ASCII word or a little punctuation in the middle of a line, and take this
    /// short way. Inlining it saves 2% of `check`.
    #[inline(always)]
    pub fn common_token(&mut self) -> Option<Token> {
        let bytes = self.text.as_bytes();
        let start = self.at + usize::from(*bytes.get(self.at)? == b' ');
        let (kind, end) = match *bytes.get(start..)?.first_chunk()? {
            _ if self.at == 0 => return None,
            [b'a'..=b'z', b'a'..=b'z', _] => {
                let end = end_of_ascii_name(bytes, start + 2)?;
                (Kind::of_word(&bytes[start..end]), end)
            }
            [b'a'..=b'z', ..] => (Kind::Var, end_of_ascii_name(bytes, start + 1)?),
            [b'(', next, _] if next != b'|' => (Kind::OpenParen, start + 1),
            [b')', ..] => (Kind::CloseParen, start + 1),
            [b',', ..] => (Kind::Comma, start + 1),
            [b'=', b' ', _] => (Kind::Equals, start + 1),
            [b'-', b'>', b' '] => (Kind::Arrow, start + 2),
            [b'@', b'A'..=b'Z', _] if start > self.at => (Kind::TypeAt, start + 1),
            [b'.', b' ', _] => (Kind::VarSymbol, start + 1),
            [b'\\', b'a'..=b'z', _] => (Kind::Lambda, start + 1),
            [b':', b':', b' '] => (Kind::DoubleColon, start + 2),
            [b'A'..=b'Z', ..] => {
                (Kind::Con, end_of_ascii_name(bytes, start + 1).filter(|&end| bytes[end] != b'.')?)
            }
            _ => return None,
        };
        self.at = end;
        let span = Span { start: start as u32, end: end as u32 };
        Some(Token { kind, is_qualified: false, span, indent: Token::MID_LINE })
    }

    pub fn any_token(&mut self) -> Token {
        let mut starts_line = self.at == 0;
        let mut is_qualified = false;
        loop {
            while self.byte(self.at) == Some(b' ') {
                self.at += 1;
            }
            let start = self.at;
            let Some(first) = self.byte(start) else {
                let span = Span { start: start as u32, end: start as u32 };
                return Token { kind: Kind::End, is_qualified, span, indent: Token::MID_LINE };
            };
            self.at += 1;
            let kind = match first {
                b'\n' => {
                    starts_line = true;
                    self.counted = (self.at, 1);
                    None
                }
                b'a'..=b'z' | b'_' => Some(self.word(start)),
                b'(' if self.opens_head() => Some(self.one_more(Kind::OpenHead)),
                b'(' => Some(Kind::OpenParen),
                b')' => Some(Kind::CloseParen),
                b'[' => Some(Kind::OpenBracket),
                b']' => Some(Kind::CloseBracket),
                b'{' if self.byte(self.at) == Some(b'-') => self.block_comment(),
                b'{' => Some(Kind::OpenBrace),
                b'}' => Some(Kind::CloseBrace),
                b',' => Some(Kind::Comma),
                b';' => Some(Kind::Semicolon),
                b'`' => Some(Kind::Backtick),
                b'0'..=b'9' => Some(self.number(start)),
                b'\'' => Some(self.character(start)),
                b'"' => Some(self.string(start)),
                _ => self.by_class(start, &mut is_qualified),
            };
            if let Some(kind) = kind {
                let span = Span { start: start as u32, end: self.at as u32 };
                let indent = if starts_line { self.column(span.start) } else { Token::MID_LINE };
                return Token { kind, is_qualified, span, indent };
            }
        }
    }

    fn byte(&self, offset: usize) -> Option<u8> {
        self.text.as_bytes().get(offset).copied()
    }

    fn char_at(&self, offset: usize) -> Option<char> {
        match self.byte(offset)? {
            ascii @ ..0x80 => Some(char::from(ascii)),
            _ => self.text[offset..].chars().next(),
        }
    }

    fn class_at(&self, offset: usize) -> Class {
        self.char_at(offset).map_or(Class::Space, Class::of)
    }

    fn skip_while(&mut self, wanted: impl Fn(Class) -> bool) {
        let mut at = self.at;
        while let Some(byte) = self.byte(at) {
            if !byte.is_ascii() {
                at += length_while(&self.text[at..], wanted);
                break;
            }
            if !wanted(Class::of(char::from(byte))) {
                break;
            }
            at += 1;
        }
        self.at = at;
    }

    fn skip_line(&mut self) {
        let rest = &self.text[self.at..];
        self.at += rest.find('\n').unwrap_or(rest.len());
    }

    fn one_more(&mut self, kind: Kind) -> Kind {
        self.at += 1;
        kind
    }

    /// `(|` opens a head unless the bar is part of an operator, as in `(||)` and `(|> f)`.
    fn opens_head(&self) -> bool {
        self.byte(self.at) == Some(b'|') && self.class_at(self.at + 1) != Class::Symbol
    }

    /// Gives `None` for white space and comments.
    fn by_class(&mut self, start: usize, is_qualified: &mut bool) -> Option<Kind> {
        let first = self.char_at(start)?;
        self.at = start + first.len_utf8();
        match (first, Class::of(first)) {
            ('λ', _) => Some(Kind::Lambda),
            ('Λ', _) => Some(Kind::BigLambda),
            ('∀', _) => Some(Kind::Forall),
            (_, Class::Lower) => Some(self.word(start)),
            (_, Class::Upper) => Some(self.capitalised(is_qualified)),
            (_, Class::Symbol) => self.symbol(start),
            (_, Class::Space) => None,
            (_, Class::Trailing | Class::Other) => Some(Kind::Invalid),
        }
    }

    fn word(&mut self, start: usize) -> Kind {
        self.skip_while(Class::is_in_name);
        Kind::of_word(&self.text.as_bytes()[start..self.at])
    }

    /// A constructor, or a qualified name of any sort.
    fn capitalised(&mut self, is_qualified: &mut bool) -> Kind {
        loop {
            self.skip_while(Class::is_in_name);
            if self.byte(self.at) != Some(b'.') {
                return Kind::Con;
            }
            let start = self.at + 1;
            let class = self.class_at(start);
            if !matches!(class, Class::Upper | Class::Lower | Class::Symbol) {
                return Kind::Con;
            }
            *is_qualified = true;
            self.at = start;
            if class == Class::Lower {
                self.skip_while(Class::is_in_name);
                return Kind::Var;
            }
            if class == Class::Symbol {
                self.skip_while(|class| class == Class::Symbol);
                let is_constructor = self.byte(start) == Some(b':');
                return if is_constructor { Kind::ConSymbol } else { Kind::VarSymbol };
            }
        }
    }

    fn symbol(&mut self, start: usize) -> Option<Kind> {
        self.skip_while(|class| class == Class::Symbol);
        let symbol = &self.text[start..self.at];
        Some(match Kind::of_symbol(symbol) {
            Kind::Bar if self.byte(self.at) == Some(b')') => self.one_more(Kind::CloseHead),
            Kind::LooseAt if is_opening(self.text, self.at) => {
                if is_closing(self.text, start) {
                    Kind::AsAt
                } else {
                    Kind::TypeAt
                }
            }
            Kind::VarSymbol if symbol.bytes().all(|byte| byte == b'-') => {
                self.skip_line();
                return None;
            }
            // GHC reads `\@a` as an operator and a name, which is never what was meant.
            Kind::VarSymbol if symbol == "\\@" && self.class_at(self.at) == Class::Lower => {
                self.at = start + 1;
                Kind::Lambda
            }
            kind => kind,
        })
    }

    /// Pragmas are comments too.
    fn block_comment(&mut self) -> Option<Kind> {
        self.at += 1;
        if self.in_unclosed_comment {
            return None;
        }
        let mut end = self.at;
        let mut depth: usize = 1;
        while depth > 0 {
            match self.text.as_bytes()[end..] {
                [b'-', b'}', ..] => (end, depth) = (end + 2, depth - 1),
                [b'{', b'-', ..] => (end, depth) = (end + 2, depth + 1),
                [_, ..] => end += 1,
                [] => {
                    self.in_unclosed_comment = true;
                    return Some(Kind::UnclosedComment);
                }
            }
        }
        self.at = end;
        None
    }

    fn number(&mut self, start: usize) -> Kind {
        self.at = start + literal::read_natural(&self.text[start..]).1;
        let whole = self.at;
        loop {
            let marker = match self.text.as_bytes()[self.at..] {
                [b'.', b'0'..=b'9', ..] if self.at == whole => 1,
                [b'e' | b'E', b'0'..=b'9', ..] => 1,
                [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => 2,
                _ => return if self.at == whole { Kind::Integer } else { Kind::Float },
            };
            self.at += marker;
            self.at += literal::read_natural(&self.text[self.at..]).1;
        }
    }

    fn character(&mut self, start: usize) -> Kind {
        let (kind, length) = match literal::read_char(&self.text[start..]) {
            Ok((_, length)) => (Kind::Char, length),
            Err(_) => (Kind::Invalid, 1),
        };
        self.at = start + length;
        kind
    }

    fn string(&mut self, start: usize) -> Kind {
        match literal::read_string(&self.text[start..]) {
            Ok((_, length)) => {
                self.at = start + length;
                Kind::String
            }
            Err(malformed) => {
                self.at = start + malformed.range.end;
                self.skip_line();
                Kind::Invalid
            }
        }
    }
}

/// The offset of the ASCII character that ends the name, if one does.
fn end_of_ascii_name(bytes: &[u8], mut at: usize) -> Option<usize> {
    while is_in_ascii_name(*bytes.get(at)?) {
        at += 1;
    }
    bytes[at].is_ascii().then_some(at)
}

#[cold]
fn length_while(text: &str, wanted: impl Fn(Class) -> bool) -> usize {
    text.find(|next: char| !wanted(Class::of(next))).unwrap_or(text.len())
}

/// Whether the symbol at `span` clings to what follows it and not to what precedes it, as the `!` of
/// a bang pattern does.
pub(super) fn is_prefix(text: &str, span: Span) -> bool {
    !is_closing(text, span.start as usize) && is_opening(text, span.end as usize)
}

/// Whether a name, a literal or a bracket starts at `offset`.
fn is_opening(text: &str, offset: usize) -> bool {
    let rest = &text[offset..];
    rest.starts_with(|next: char| Class::of(next).is_in_name() || "([{\"".contains(next))
        && !rest.starts_with("{-")
}

/// Whether a name, a literal or a bracket ends at `offset`.
fn is_closing(text: &str, offset: usize) -> bool {
    let before = &text[..offset];
    before.ends_with(|last: char| Class::of(last).is_in_name() || ")]}\"".contains(last))
        && !before.ends_with("-}")
        && !before.ends_with(['λ', 'Λ'])
}
