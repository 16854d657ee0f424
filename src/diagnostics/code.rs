//! The stable code of each kind of error.

use std::fmt;

use mplc_spec::error::TypeErrorKind;

/// The number is the code, so it never changes and is never reused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    Encoding = 101,
    Syntax = 102,
    Unsupported = 103,
    Fixity = 104,
    Unbound = 201,
    UnboundTypeVariable = 202,
    Duplicate = 203,
    Arity = 204,
    Declaration = 205,
    NoMain = 206,
    Mismatch = 301,
    Impredicative = 302,
    Occurs = 303,
    Escape = 304,
    UnexpectedArgument = 305,
    UnexpectedTypeArgument = 306,
    UnexpectedBinder = 307,
    UnexpectedTypeBinder = 308,
    EquationShape = 309,
    IllTypedSystemF = 401,
    Diverges = 501,
    NoMatch = 502,
}

impl Code {
    pub fn of_type_error(kind: TypeErrorKind) -> Code {
        match kind {
            TypeErrorKind::Mismatch => Code::Mismatch,
            TypeErrorKind::Impredicative => Code::Impredicative,
            TypeErrorKind::Occurs => Code::Occurs,
            TypeErrorKind::Escape => Code::Escape,
            TypeErrorKind::UnexpectedArgument => Code::UnexpectedArgument,
            TypeErrorKind::UnexpectedTypeArgument => Code::UnexpectedTypeArgument,
            TypeErrorKind::UnexpectedBinder => Code::UnexpectedBinder,
            TypeErrorKind::UnexpectedTypeBinder => Code::UnexpectedTypeBinder,
            TypeErrorKind::EquationShape => Code::EquationShape,
        }
    }

    /// Whether the text did not become a tree at all.
    pub fn is_syntactic(self) -> bool {
        matches!(self, Code::Encoding | Code::Syntax | Code::Unsupported | Code::Fixity)
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "E{}", *self as u16)
    }
}
