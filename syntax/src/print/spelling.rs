//! Names ready to be written, and the families that invented names come from.

use crate::Name;
use crate::parse::characters::Class;

/// The text of a name, with what a printer asks of it at every use.
#[derive(Clone, Copy, Debug)]
pub struct Spelling {
    pub text: &'static str,
    /// The length of the text without its trailing number.
    pub stem_bytes: usize,
    pub is_operator: bool,
    pub is_ascii: bool,
}

impl Spelling {
    pub const WILDCARD: Spelling =
        Spelling { text: "_", stem_bytes: 1, is_operator: false, is_ascii: true };

    pub fn of(name: Name) -> Spelling {
        let text = name.as_str();
        let digits = text.bytes().rev().take_while(u8::is_ascii_digit).count();
        let zeros = text.bytes().skip(text.len() - digits).take_while(|&it| it == b'0').count();
        Spelling {
            text,
            stem_bytes: text.len() - digits + zeros,
            is_operator: is_operator(text),
            is_ascii: text.is_ascii(),
        }
    }

    /// The names like this one, which is no operator.
    pub fn family(self) -> Family {
        Family::Numbered(self.text.trim_end_matches(|c: char| c.is_ascii_digit()))
    }

    /// What must stand on each side of it.
    #[inline]
    pub fn brackets(self, position: Position) -> Option<[&'static str; 2]> {
        match (position, self.is_operator) {
            (Position::Prefix, true) => Some(["(", ")"]),
            (Position::Infix, false) => Some(["`", "`"]),
            _ => None,
        }
    }
}

/// Whether a name stands before its arguments or between them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    Prefix,
    Infix,
}

pub fn is_operator(name: &str) -> bool {
    name.starts_with(|first: char| Class::of(first) == Class::Symbol)
}

/// An endless supply of names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Family {
    /// Each of these ASCII letters, then each with 1, and so on.
    Letters(&'static str),
    /// The word, then the word with 1, and so on.
    Word(&'static str),
    /// The word with 1, and so on. The word alone might be a keyword.
    Numbered(&'static str),
}

impl Family {
    pub fn member(self, index: usize) -> Name {
        let (stem, number) = match self {
            Family::Letters(letters) => {
                (&letters[index % letters.len()..][..1], index / letters.len())
            }
            Family::Word(stem) => (stem, index),
            Family::Numbered(stem) => (stem, index + 1),
        };
        if number == 0 { Name::new(stem) } else { Name::new(&format!("{stem}{number}")) }
    }
}
