//! A first look at a file, which leaves its equations and signatures to be parsed on demand.
//!
//! Skimming guesses. It takes a top-level item's name and form from its first two tokens, and its end
//! from the indentation of the lines below. Parsing the item tests the guess, so a file whose items
//! have all been taken, and that is still sound, has been read just as `parse_module` reads it.

use super::expr::JoinSpines;
use super::parser::Parser;
use super::token::Kind;
use crate::Limits;
use crate::surface::block::{Block, Heading};
use crate::surface::visit_mut::VisitMut;
use crate::surface::{Decl, DeclKind, Ident, Module, Type};

pub(crate) struct Skimmed<'a> {
    parser: Parser<'a>,
    items: Vec<Item>,
    /// The declarations of other forms, which are parsed at once.
    pub parsed: Vec<Decl>,
    has_misguessed: bool,
}

#[derive(Clone, Copy)]
enum Item {
    /// An index into [`Skimmed::parsed`].
    Parsed(u32),
    Skipped(Guess),
}

#[derive(Clone, Copy)]
struct Guess {
    name: Ident,
    form: Form,
    /// The start of the first token after the item.
    end: u32,
}

#[derive(Clone, Copy)]
enum Form {
    Equation,
    Signature,
}

impl<'a> Skimmed<'a> {
    /// Gives the header and the imports too, in a module with no declarations.
    pub fn new(text: &'a str, limits: &Limits) -> Option<(Module, Skimmed<'a>)> {
        let mut parser = Parser::new(text, limits).ok()?;
        let mut items = Vec::with_capacity(text.len() / super::BYTES_A_DECLARATION);
        let mut listed = 0;
        let mut list_parsed = |items: &mut Vec<Item>, count: usize| {
            items.extend((listed..count as u32).map(Item::Parsed));
            listed = count as u32;
        };
        let mut module = parser.module(Vec::new(), |parser, parsed| {
            let Some(guess) = parser.skip_item() else { return false };
            list_parsed(&mut items, parsed.len());
            items.push(Item::Skipped(guess));
            true
        });
        let parsed = std::mem::take(&mut module.declarations);
        list_parsed(&mut items, parsed.len());
        let has_misguessed = parser.lexer.in_unclosed_comment();
        let skimmed = Skimmed { parser, items, parsed, has_misguessed };
        skimmed.is_sound().then_some((module, skimmed))
    }

    /// No error and no wrong guess has shown so far.
    pub fn is_sound(&self) -> bool {
        self.parser.errors.is_empty() && !self.has_misguessed
    }

    fn parse(&mut self, guess: Guess) -> Option<Decl> {
        if !self.is_sound() {
            return None;
        }
        self.parser.resume_after(guess.name);
        let mut declaration = self.parser.binding_after(guess.name).ok()?;
        // `x :: σ = e` starts as a signature does.
        self.has_misguessed = matches!(declaration.node, DeclKind::PatternBinding(..))
            || self.parser.start() != guess.end
            || !self.parser.is_between_items();
        if std::mem::take(&mut self.parser.has_split_spine) {
            JoinSpines.visit_decl(&mut declaration);
        }
        self.is_sound().then_some(declaration)
    }
}

impl Block for Skimmed<'_> {
    fn count(&self) -> usize {
        self.items.len()
    }

    #[inline]
    fn heading(&self, index: usize) -> Heading<'_> {
        match &self.items[index] {
            &Item::Parsed(index) => self.parsed.heading(index as usize),
            Item::Skipped(Guess { name, form: Form::Equation, .. }) => Heading::Equation(*name),
            Item::Skipped(Guess { name, form: Form::Signature, .. }) => {
                Heading::Signature(std::slice::from_ref(name))
            }
        }
    }

    fn take(&mut self, index: usize) -> Option<Decl> {
        match self.items[index] {
            Item::Parsed(index) => self.parsed.take(index as usize),
            Item::Skipped(guess) => self.parse(guess),
        }
    }

    fn signature(&mut self, index: usize) -> Option<Type> {
        match self.items[index] {
            Item::Parsed(index) => self.parsed.signature(index as usize),
            Item::Skipped(guess) => self.parse(guess)?.node.into_signature(),
        }
    }
}

impl Parser<'_> {
    /// Goes past the current item if it seems to be `f π̄ = …` or `f :: σ`.
    fn skip_item(&mut self) -> Option<Guess> {
        // Between braces no column is the top level's.
        let starts_line = self.lexer.column(self.start()) == self.top_indent;
        if !starts_line || self.kind != Kind::Var || self.token.is_qualified {
            return None;
        }
        let form = match self.ahead().next()?.kind {
            Kind::DoubleColon => Form::Signature,
            Kind::Equals | Kind::Bar | Kind::TypeAt => Form::Equation,
            kind if kind.starts_atom() => Form::Equation,
            _ => return None,
        };
        let name = self.current_name();
        while !self.is_between_items() {
            self.lexer.skip_line();
            self.advance();
        }
        Some(Guess { name, form, end: self.start() })
    }

    fn is_between_items(&self) -> bool {
        matches!(self.kind, Kind::NextItem | Kind::BlockEnd | Kind::End)
    }

    /// Goes back, or on, to a skipped item.
    fn resume_after(&mut self, name: Ident) {
        self.lexer.resume_after(name.span, self.top_indent);
        self.token.span = name.span;
        self.advance();
    }
}
