//! Writes one phrase at a time, and cuts it to the room that it has.

use mplc_syntax::{Name, Var};

use super::names::Names;
use crate::derivation::Solution;

/// What a cut does not split, besides words.
const UNBROKEN: &[&str] = &[
    " -> ", " → ", " :: ", " : ", " = ", " <- ", ", ", "; ", ". ", "()", "[]", "{ ", " }", "(| ",
    " |)", "\\ ", "\\(", "let ", " in ", "case ", " of ", "if ", " then ", " else ",
];

pub(super) struct Pen<'s> {
    pub(super) names: Names,
    pub(super) solution: &'s Solution,
    /// Unsolved unknowns stay unknown, rather than becoming `()`.
    pub(super) has_failed: bool,
    /// The characters that the phrase may take.
    room: usize,
    /// How many more nodes may be visited. Any after those would be cut.
    fuel: usize,
}

impl<'s> Pen<'s> {
    pub(super) fn new(names: Names, solution: &'s Solution, has_failed: bool) -> Pen<'s> {
        Pen { names, solution, has_failed, room: 0, fuel: 0 }
    }

    pub(super) fn write(
        &mut self,
        room: usize,
        phrase: impl FnOnce(&mut Self) -> String,
    ) -> String {
        (self.room, self.fuel) = (room, 2 * room);
        let numbered = self.names.numbered();
        let mut text = phrase(self);
        if let Some((end, _)) = text.char_indices().nth(room) {
            text.truncate(boundary(&text, end));
            text.push('…');
            self.names.forget_unseen(numbered, &text);
        }
        text
    }

    /// Whether there is fuel for one more node.
    pub(super) fn spend(&mut self) -> bool {
        self.fuel = self.fuel.saturating_sub(1);
        self.fuel > 0
    }

    /// Enough bytes to overflow the room.
    pub(super) fn most_bytes(&self) -> usize {
        self.room * char::MAX.len_utf8()
    }

    pub(super) fn separated<T>(
        &mut self,
        separator: &str,
        items: impl IntoIterator<Item = T>,
        mut item: impl FnMut(&mut Self, T) -> String,
    ) -> String {
        let mut text = String::new();
        for next in items {
            if text.len() > self.most_bytes() {
                break;
            }
            text += if text.is_empty() { "" } else { separator };
            text += &item(self, next);
        }
        text
    }

    /// With commas, or `·` if it is empty.
    pub(super) fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        item: impl FnMut(&mut Self, T) -> String,
    ) -> String {
        let text = self.separated(", ", items, item);
        if text.is_empty() { "·".to_owned() } else { text }
    }

    pub(super) fn variable_name(&mut self, x: Var) -> Name {
        x.name.unwrap_or_else(|| self.names.variables.name(x))
    }
}

/// The last place up to `end` where the text may be cut.
fn boundary(text: &str, end: usize) -> usize {
    let is_in_word = |c: char| c.is_alphanumeric() || "_'?".contains(c);
    let split = (end.saturating_sub(5)..end).find(|&start| {
        let rest = text.get(start..).unwrap_or_default();
        UNBROKEN.iter().any(|it| rest.starts_with(it) && start + it.len() > end)
    });
    let is_in_string = text[..end].matches('"').count() % 2 == 1;
    match split {
        _ if is_in_string => end,
        Some(start) => start,
        None if text[end..].starts_with(is_in_word) => {
            text[..end].trim_end_matches(is_in_word).len()
        }
        None => end,
    }
}
