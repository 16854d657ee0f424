//! What evaluation gives.

use crate::data::Con;

/// The result of forcing a term completely, depth first and left to right.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    Value(Value),
    /// Evaluation reached `undefined`. A loop is not this: it meets the step limit.
    Diverges,
    MatchFailure,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Int(i64),
    Char(char),
    /// Flat, so that a long list is not a deep tree.
    List(Vec<Value>),
    /// Any other constructor, with all its fields.
    Data(Con, Vec<Value>),
    /// Anything that waits for a term argument.
    Function,
}
