//! A named text.

use std::sync::OnceLock;

use mplc_syntax::Span;

#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
    /// Only a message needs them.
    line_starts: OnceLock<Vec<u32>>,
}

/// Both count from 1, and a column is a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl Source {
    pub fn new(name: String, text: String) -> Source {
        Source { name, text, line_starts: OnceLock::new() }
    }

    pub fn slice(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }

    pub fn position(&self, offset: u32) -> Position {
        let line = self.line_number(offset);
        let before = Span { start: self.line_starts()[line - 1], end: offset };
        Position { line, column: self.slice(before).chars().count() + 1 }
    }

    /// The whole lines that a span touches, without the last line end.
    pub fn lines_around(&self, span: Span) -> Span {
        let next = self.line_starts().get(self.line_number(span.end));
        Span {
            start: self.line_starts()[self.line_number(span.start) - 1],
            end: next.map_or(self.text.len() as u32, |start| start - 1),
        }
    }

    fn line_number(&self, offset: u32) -> usize {
        self.line_starts().partition_point(|&start| start <= offset)
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            [0].into_iter()
                .chain(self.text.match_indices('\n').map(|(at, _)| at as u32 + 1))
                .collect()
        })
    }
}
