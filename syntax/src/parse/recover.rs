//! Going on after an error: where the next top-level declaration starts, and which names the broken
//! one seems to declare.

use super::lexer::{self, Lexer};
use super::parser::{Parser, Stacks};
use super::token::{Kind, Token};
use crate::surface::{Decl, DeclKind};
use crate::{Span, Spanned};

/// A token of a broken declaration, with the number of brackets around it.
#[derive(Clone, Copy)]
struct Skipped {
    kind: Kind,
    span: Span,
    depth: u32,
}

impl<'a> Parser<'a> {
    /// Skips the declaration that starts at `first`. It never stops short of the error, so no text is
    /// parsed twice; the names of any declarations that the error ran over count as broken too.
    #[cold]
    pub fn recover(&mut self, first: (Token, Lexer<'a>)) -> Decl {
        let start = first.0.span.start;
        let failed_at = self.start();
        let wanted_more = self.token.indent <= self.top_indent;
        (self.token, self.lexer) = first;
        self.indent = self.top_indent;
        self.stacks = Stacks::default();
        let mut names = Vec::new();
        loop {
            let tokens = self.skip_declaration();
            for span in declared(self.text, &tokens) {
                names.push(Spanned::new(span, self.names.name_at(self.text, span)));
            }
            let may_resume = self.start() >= failed_at
                && !self.lexer.in_unclosed_comment()
                && self.seems_to_start_declaration(wanted_more);
            if may_resume || self.kind == Kind::End {
                return self.finish(start, DeclKind::Broken(names));
            }
        }
    }

    /// Skips at least one token, up to the next top-level line or semicolon.
    fn skip_declaration(&mut self) -> Vec<Skipped> {
        let margin = self.lexer.column(self.start());
        let mut tokens = Vec::new();
        let mut depth: u32 = 0;
        // Blocks without braces, which own the semicolons in them.
        let mut open_blocks = 0;
        let mut open_braces: u32 = 0;
        loop {
            let kind: Kind = self.token.kind;
            depth = depth.saturating_sub(kind.is_closing().into());
            if kind != Kind::Semicolon || !tokens.is_empty() {
                tokens.push(Skipped { kind, span: self.token.span, depth });
            }
            depth += u32::from(kind.is_opening());
            self.advance();
            match kind {
                Kind::Let | Kind::Where | Kind::Of | Kind::Do => {
                    open_blocks += u32::from(self.kind != Kind::OpenBrace);
                }
                Kind::In => open_blocks = open_blocks.saturating_sub(1),
                Kind::OpenBrace => open_braces += 1,
                Kind::CloseBrace => open_braces = open_braces.saturating_sub(1),
                _ => {}
            }
            if self.token.indent <= margin {
                open_blocks = 0;
            }
            let at_semicolon = self.kind == Kind::Semicolon && open_blocks + open_braces == 0;
            if at_semicolon || matches!(self.kind, Kind::NextItem | Kind::BlockEnd | Kind::End) {
                return tokens;
            }
        }
    }

    /// A line that should have been indented is part of the error before it, not a new one.
    pub fn seems_to_start_declaration(&self, wanted_more: bool) -> bool {
        match self.token.kind {
            Kind::Semicolon | Kind::Invalid => true,
            kind if kind.starts_top_level_form() || kind.starts_fixity() => true,
            kind if kind.starts_atom() => {
                !wanted_more
                    || self
                        .ahead()
                        .any(|token| matches!(token.kind, Kind::Equals | Kind::DoubleColon))
            }
            _ => false,
        }
    }
}

fn declared(text: &str, tokens: &[Skipped]) -> Vec<Span> {
    let spelling = |token: &Skipped| &text[token.span.range()];
    match tokens {
        [] => Vec::new(),
        [first, rest @ ..] => match first.kind {
            Kind::Data | Kind::Newtype => {
                [type_name(rest), constructors(text, rest), with_signatures(rest)].concat()
            }
            Kind::Type => type_name(rest),
            Kind::Class => [type_name(rest), with_signatures(rest)].concat(),
            Kind::Foreign => with_signatures(rest),
            Kind::Import if rest.iter().all(|token| spelling(token) != "hiding") => {
                spans(rest.iter().filter(|token| token.depth > 0 && is_name(token)))
            }
            Kind::Var
                if spelling(first) == "pattern"
                    && rest.first().is_some_and(|token| token.kind == Kind::Con) =>
            {
                vec![first.span, rest[0].span]
            }
            kind if kind.starts_atom() || kind == Kind::VarSymbol => bound(text, tokens),
            _ => Vec::new(),
        },
    }
}

fn spans<'t>(tokens: impl IntoIterator<Item = &'t Skipped>) -> Vec<Span> {
    tokens.into_iter().map(|token| token.span).collect()
}

fn is_name(token: &Skipped) -> bool {
    matches!(token.kind, Kind::Var | Kind::Con) || token.kind.is_symbol()
}

/// The tokens before the first of `stops` outside brackets.
fn before<'t>(tokens: &'t [Skipped], stops: &[Kind]) -> &'t [Skipped] {
    let is_stop = |token: &Skipped| {
        stops.contains(&token.kind) && (token.depth == 0 || token.kind == Kind::Equals)
    };
    tokens.split(is_stop).next().unwrap_or(tokens)
}

fn type_name(tokens: &[Skipped]) -> Vec<Span> {
    let head = before(tokens, &[Kind::Equals, Kind::Where, Kind::DoubleColon]);
    let after_context = head.rsplit(|token| token.kind == Kind::FatArrow).next().unwrap_or(head);
    spans(after_context.iter().find(|token| matches!(token.kind, Kind::Con | Kind::ConSymbol)))
}

/// The constructors of the alternatives after `=`.
fn constructors(text: &str, tokens: &[Skipped]) -> Vec<Span> {
    let body = &tokens[before(tokens, &[Kind::Equals]).len()..];
    let alternatives = before(body, &[Kind::Deriving]).split(|token| token.kind == Kind::Bar);
    let ends_context = |token: &Skipped| {
        token.depth == 0 && (token.kind == Kind::FatArrow || &text[token.span.range()] == ".")
    };
    spans(alternatives.filter_map(|alternative| {
        let own = alternative.rsplit(ends_context).next()?;
        let mut in_backticks = own.iter().skip_while(|token| token.kind != Kind::Backtick);
        own.iter()
            .find(|token| token.kind == Kind::ConSymbol)
            .or_else(|| in_backticks.nth(1))
            .or_else(|| own.iter().find(|token| token.kind == Kind::Con))
    }))
}

/// Methods, record fields and the constructors of a GADT: the names listed before each `::`.
fn with_signatures(tokens: &[Skipped]) -> Vec<Span> {
    let mut names = Vec::new();
    let mut listed = Vec::new();
    // After a `::`, the first name is a type's, whatever follows it.
    let mut previous = Kind::Where;
    for token in tokens {
        match token.kind {
            Kind::DoubleColon => names.append(&mut listed),
            Kind::OpenParen | Kind::CloseParen => continue,
            Kind::Comma => {}
            _ => {
                if previous != Kind::Comma {
                    listed.clear();
                }
                let is_type = matches!(previous, Kind::DoubleColon | Kind::Arrow);
                if is_name(token) && !is_type {
                    listed.push(token.span);
                }
            }
        }
        previous = token.kind;
    }
    names
}

/// The names of a signature, an equation or a pattern binding.
fn bound(text: &str, tokens: &[Skipped]) -> Vec<Span> {
    let left = before(tokens, &[Kind::Equals, Kind::Bar, Kind::DoubleColon]);
    let is_operator = |token: &Skipped| {
        let is_marker =
            matches!(&text[token.span.range()], "!" | "~") && lexer::is_prefix(text, token.span);
        matches!(token.kind, Kind::VarSymbol | Kind::Minus) && !is_marker
    };
    let infix = left.windows(2).find_map(|pair| match pair {
        [tick, name] if tick.kind == Kind::Backtick && name.kind == Kind::Var => Some(name),
        [symbol, _] if is_operator(symbol) && symbol.depth == 0 => Some(symbol),
        _ => None,
    });
    let is_pattern = left.iter().enumerate().any(|(index, token)| match token.kind {
        Kind::Comma | Kind::ConSymbol => token.depth == 0,
        Kind::AsAt => index == 1,
        _ => false,
    });
    match (left, infix) {
        // Without an `=`, the operator may as well be in the body.
        ([first, ..], _) if left.len() == tokens.len() && first.kind == Kind::Var => {
            vec![first.span]
        }
        (_, Some(operator)) => vec![operator.span],
        ([first, ..], None) if first.kind == Kind::Var && !is_pattern => vec![first.span],
        ([_, symbol, ..], None) if is_operator(symbol) && !is_pattern => vec![symbol.span],
        _ => spans(left.iter().filter(|token| token.kind == Kind::Var || is_operator(token))),
    }
}
