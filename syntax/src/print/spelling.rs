//! How names and literals are written, and the families that invented names come from.

use crate::Name;
use crate::data::Con;
use crate::literal::{show_char, show_string};
use crate::parse::characters::Class;
use crate::primitive::Literal;

/// What stands before a name of the prelude that one of the file's hides.
pub(crate) const QUALIFIER: &str = "Prelude.";

pub fn is_operator(name: &str) -> bool {
    name.starts_with(|first: char| Class::of(first) == Class::Symbol)
}

/// A constructor's name. The built-in ones are `[]`, `:`, `()`, `(,)` and so on.
pub fn constructor_name(con: Con) -> &'static str {
    match con {
        Con::Nil => "[]",
        Con::Cons => ":",
        Con::Tuple(width) => {
            Name::new(&format!("({})", ",".repeat(width.saturating_sub(1).into()))).as_str()
        }
        Con::Declared { name, .. } => name.as_str(),
    }
}

/// A negative number takes parentheses if it `is_operand`.
pub(crate) fn literal_text(literal: Literal, is_operand: bool) -> String {
    match literal {
        Literal::Int(number) if number < 0 && is_operand => format!("({number})"),
        Literal::Int(number) => number.to_string(),
        Literal::Char(character) => show_char(character),
        Literal::String(string) => show_string(string.as_str()),
    }
}

/// An endless supply of names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Family {
    /// Each of these ASCII letters, then each with 1, and so on.
    Letters(&'static str),
    /// The word, then the word with 1, and so on.
    Word(&'static str),
    /// The word with 1, and so on. The word alone might be a keyword.
    Numbered(&'static str),
}

impl Family {
    pub fn member(self, index: usize) -> &'static str {
        let (stem, number) = match self {
            Family::Letters(letters) => {
                (&letters[index % letters.len()..][..1], index / letters.len())
            }
            Family::Word(stem) => (stem, index),
            Family::Numbered(stem) => (stem, index + 1),
        };
        if number == 0 { stem } else { Name::new(&format!("{stem}{number}")).as_str() }
    }
}
