//! Writes one phrase at a time, and stops when it has no more room.

use mplc_syntax::data::Con;
use mplc_syntax::literal::{show_char, show_string};
use mplc_syntax::primitive::Literal;
use mplc_syntax::print::spelling::is_operator;
use mplc_syntax::{TyVar, Var};

use super::names::Names;
use crate::derivation::Solution;

pub(super) struct Pen<'s> {
    pub(super) names: Names,
    pub(super) solution: &'s Solution,
    /// Unsolved unknowns stay unknown, rather than becoming `()`.
    pub(super) has_failed: bool,
    /// The quantifiers around the part of a type that is being written.
    pub(super) quantified: Vec<(TyVar, String)>,
    text: String,
    /// In characters. `None` once something has been cut.
    room: Option<usize>,
}

/// Where a phrase stands, from the place that takes any to the one that takes only an atom.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Place {
    Free,
    Operand,
    Argument,
}

impl<'s> Pen<'s> {
    pub(super) fn new(names: Names, solution: &'s Solution, has_failed: bool) -> Pen<'s> {
        Pen { names, solution, has_failed, quantified: Vec::new(), text: String::new(), room: None }
    }

    pub(super) fn write(&mut self, room: usize, phrase: impl FnOnce(&mut Self)) -> String {
        self.room = Some(room);
        phrase(self);
        std::mem::take(&mut self.text)
    }

    pub(super) fn is_full(&self) -> bool {
        self.room.is_none()
    }

    pub(super) fn put(&mut self, text: &str) {
        let Some(room) = self.room else { return };
        self.room = room.checked_sub(text.chars().take(room + 1).count());
        self.text.push_str(if self.is_full() { "…" } else { text });
    }

    pub(super) fn separated<T>(
        &mut self,
        separator: &str,
        items: impl IntoIterator<Item = T>,
        mut item: impl FnMut(&mut Self, T),
    ) {
        for (index, next) in items.into_iter().enumerate() {
            if self.is_full() {
                return;
            }
            self.put(if index == 0 { "" } else { separator });
            item(self, next);
        }
    }

    /// With commas, or `·` if it is empty.
    pub(super) fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        item: impl FnMut(&mut Self, T),
    ) {
        let mut items = items.into_iter().peekable();
        self.put(if items.peek().is_none() { "·" } else { "" });
        self.separated(", ", items, item);
    }

    /// Each item after a space.
    pub(super) fn spaced<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut item: impl FnMut(&mut Self, T),
    ) {
        self.separated("", items, |pen, next| {
            pen.put(" ");
            item(pen, next);
        });
    }

    pub(super) fn between(&mut self, open: &str, close: &str, inside: impl FnOnce(&mut Self)) {
        self.put(open);
        if !self.is_full() {
            inside(self);
        }
        self.put(close);
    }

    pub(super) fn parenthesised_if(&mut self, is_needed: bool, inside: impl FnOnce(&mut Self)) {
        let (open, close) = if is_needed { ("(", ")") } else { ("", "") };
        self.between(open, close, inside);
    }

    fn name(&mut self, name: &str) {
        self.parenthesised_if(is_operator(name), |pen| pen.put(name));
    }

    pub(super) fn variable(&mut self, x: Var) {
        match x.name {
            Some(name) => self.name(name.as_str()),
            None => {
                let number = self.names.number_of_variable(x);
                self.put(&format!("_{number}"));
            }
        }
    }

    pub(super) fn constructor(&mut self, con: Con) {
        match con {
            Con::Nil => self.put("[]"),
            Con::Cons => self.put("(:)"),
            Con::Tuple(width) => {
                self.put(&format!("({})", ",".repeat(usize::from(width.saturating_sub(1)))));
            }
            Con::Declared { name, .. } => self.name(name.as_str()),
        }
    }

    pub(super) fn literal(&mut self, literal: Literal) {
        match literal {
            Literal::Int(number) => {
                self.parenthesised_if(number < 0, |pen| pen.put(&number.to_string()))
            }
            Literal::Char(character) => self.put(&show_char(character)),
            Literal::String(text) => {
                show_string(text.as_str())
                    .chars()
                    .for_each(|c| self.put(c.encode_utf8(&mut [0; 4])));
            }
        }
    }
}
