//! A named text.

#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
}

/// Both count from 1, and a column is a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl Source {
    pub fn position(&self, offset: u32) -> Position {
        let before: &str = &self.text[..self.text.floor_char_boundary(offset as usize)];
        let line_start: usize = before.rfind('\n').map_or(0, |newline| newline + 1);
        Position {
            line: before.bytes().filter(|&byte| byte == b'\n').count() + 1,
            column: before[line_start..].chars().count() + 1,
        }
    }
}
