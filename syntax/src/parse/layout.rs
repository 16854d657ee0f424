//! The layout rule (Haskell 2010, section 10.3).
//!
//! No braces or semicolons are inserted. The parser knows the column of its innermost block, and sees
//! a line that starts at or left of it as [`Kind::NextItem`] or [`Kind::BlockEnd`]. A block also ends
//! at any token that cannot continue it, which is the Report's parse-error rule.

use std::cmp::Ordering;

use super::parser::{Parsed, Parser};
use super::token::{Kind, Token};

impl Parser<'_> {
    pub fn apply_layout(&mut self) {
        self.kind = match self.token.indent.cmp(&self.indent) {
            Ordering::Greater => self.token.kind,
            Ordering::Equal => Kind::NextItem,
            Ordering::Less => Kind::BlockEnd,
        };
    }

    /// Lets the current token be seen, whatever its column.
    pub fn enter_line(&mut self) {
        self.token.indent = Token::MID_LINE;
        self.kind = self.token.kind;
    }

    /// Takes a semicolon, written or implied.
    pub fn eat_separator(&mut self) -> bool {
        let is_implied = self.kind == Kind::NextItem;
        if is_implied {
            self.enter_line();
        }
        is_implied || self.eat(Kind::Semicolon)
    }

    /// Parses the block after `let`, `where`, `of` or `\case`, calling `item` for each item.
    pub fn block(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<()>) -> Parsed<()> {
        let outer = self.indent;
        let has_braces = self.token.kind == Kind::OpenBrace;
        if has_braces {
            self.indent = 0;
            self.advance();
        } else {
            let column = self.lexer.column(self.start());
            if column <= outer {
                return Ok(());
            }
            self.indent = column.min(Token::MID_LINE - 1);
            self.enter_line();
        }
        loop {
            if self.starts_item() {
                item(self)?;
            }
            if !self.eat_separator() {
                break;
            }
        }
        self.indent = outer;
        if has_braces {
            return self.expect(Kind::CloseBrace, "`;` or `}`");
        }
        self.apply_layout();
        Ok(())
    }

    /// Whether the current token, which was not expected, may belong to an item in the wrong column.
    /// An item too far left stops at its first token; one too far right is read as arguments, and
    /// stops at its `=` or `->`.
    pub fn seems_misaligned(&self) -> bool {
        if self.token.indent != Token::MID_LINE {
            return self.kind.starts_atom() && self.top_indent > 0;
        }
        // Only so far back, or many errors on one long line would take quadratic time.
        const LONGEST_LEFT_SIDE: usize = 200;
        let end = self.start() as usize;
        let start = self.text.ceil_char_boundary(end.saturating_sub(LONGEST_LEFT_SIDE));
        matches!(self.kind, Kind::Equals | Kind::Arrow)
            && self.text[start..end].rsplit_once('\n').is_some_and(|(_, line)| {
                line.starts_with([' ', '\t']) && !line.contains(['=', '|', '\\', '>'])
            })
    }

    /// What is refused in an item still starts one, so that it gets the message meant for it.
    fn starts_item(&self) -> bool {
        self.kind.starts_atom()
            || self.kind.starts_fixity()
            || self.kind.starts_top_level_form()
            || self.kind == Kind::Minus
            || self.at_prefix("!")
            || self.at_prefix("~")
    }
}
