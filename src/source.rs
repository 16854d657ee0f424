//! A named text.

use std::sync::OnceLock;

use mplc_syntax::Span;
use mplc_syntax::lines::Lines;
pub use mplc_syntax::lines::Position;

#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
    /// Only a message needs them.
    lines: OnceLock<Lines>,
}

impl Source {
    pub fn new(name: String, text: String) -> Source {
        Source { name, text, lines: OnceLock::new() }
    }

    pub fn slice(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }

    pub fn lines(&self) -> &Lines {
        self.lines.get_or_init(|| Lines::new(&self.text))
    }

    pub fn position(&self, offset: u32) -> Position {
        self.lines().position(offset)
    }

    /// The whole lines that a span touches, without the last line end.
    pub fn lines_around(&self, span: Span) -> Span {
        self.lines().around(span)
    }
}
