use super::Program;
use crate::Limits;
use crate::error::FrontError;

/// Reads a System F file, in any [`Notation`](super::Notation).
pub fn parse(_text: &str, _limits: &Limits) -> Result<Program, FrontError> {
    todo!()
}
