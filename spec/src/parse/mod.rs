//! From bytes to a [`Module`].

use crate::Limits;
use crate::error::FrontError;
use crate::syntax::{Expr, Module, Type};

/// The text of a file however it was saved. On an error it is still given, with U+FFFD for what could
/// not be read, so that the message can show the place.
pub fn decode(_bytes: Vec<u8>) -> (String, Vec<FrontError>) {
    todo!()
}

/// A top-level declaration with an error becomes [`Broken`](crate::syntax::DeclKind::Broken), and
/// parsing goes on with the next.
pub fn parse_module(_text: &str, _limits: &Limits) -> (Module, Vec<FrontError>) {
    todo!()
}

pub fn parse_expr(_text: &str, _limits: &Limits) -> Result<Expr, FrontError> {
    todo!()
}

pub fn parse_type(_text: &str, _limits: &Limits) -> Result<Type, FrontError> {
    todo!()
}
