use super::{Program, Term};
use crate::data::DataTypes;
use crate::{Limit, Limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Notation {
    /// Exactly what the rules build, with no sugar.
    pub raw: bool,
    pub ascii: bool,
    pub width: usize,
}

pub fn print_program(
    _program: &Program,
    _notation: Notation,
    _limits: &Limits,
) -> Result<String, Limit> {
    todo!()
}

/// A term that may be open.
pub fn print_term(
    _term: &Term,
    _data: &DataTypes,
    _notation: Notation,
    _limits: &Limits,
) -> Result<String, Limit> {
    todo!()
}
