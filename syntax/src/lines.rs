//! Offsets in a text as lines and columns.

use std::fmt;

use line_index::{LineIndex, WideEncoding};

use crate::span::Span;

/// Both count from 1, and a column is a character. It prints as `line:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// An index of a text's lines. The text is read once, however many positions are asked for.
#[derive(Debug)]
pub struct Lines(LineIndex);

impl Lines {
    pub fn new(text: &str) -> Lines {
        Lines(LineIndex::new(text))
    }

    /// An offset inside a character stands for that character, and one past the end for the end.
    pub fn position(&self, offset: u32) -> Position {
        let place = (0..=offset.min(self.0.len().into()))
            .rev()
            .find_map(|offset| self.0.try_line_col(offset.into()))
            .and_then(|place| self.0.to_wide(WideEncoding::Utf32, place))
            .expect("a character starts at or before any offset");
        Position { line: place.line as usize + 1, column: place.col as usize + 1 }
    }

    /// The line of that number, with its line end.
    pub fn line(&self, number: usize) -> Option<Span> {
        let range = self.0.line(number.checked_sub(1)?.try_into().ok()?)?;
        Some(Span { start: range.start().into(), end: range.end().into() })
    }

    /// The whole lines that a span touches, without the last line end.
    pub fn around(&self, span: Span) -> Span {
        let first = self.line(self.position(span.start).line);
        let next = self.line(self.position(span.end).line + 1);
        Span {
            start: first.map_or(0, |line| line.start),
            end: next.map_or(self.0.len().into(), |line| line.start - 1),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_offset_has_the_line_and_character_that_counting_gives() {
        let text = "a → 𝒜 é\r\n\n\tλx.\ra line of ASCII, over sixteen bytes\n∀\n".repeat(17);
        let lines = Lines::new(&text);
        for offset in 0..text.len() + 3 {
            let before = &text[..text.floor_char_boundary(offset)];
            let start = before.rfind('\n').map_or(0, |at| at + 1);
            let end = text[start..].find('\n').map_or(text.len(), |at| start + at);
            let (line, column) = (before.split('\n').count(), before[start..].chars().count() + 1);
            let offset = offset as u32;
            assert_eq!(lines.position(offset), Position { line, column });
            assert_eq!(lines.around(Span { start: offset, end: offset }).range(), start..end);
        }
    }
}
