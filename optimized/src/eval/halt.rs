//! The ways in which evaluation ends without a value.

use mplc_spec::engine::EvalError;
use mplc_syntax::Limit;
use mplc_syntax::value::End;

use super::code::CodeId;
use super::heap::Address;

pub(super) enum Halt {
    /// With the instruction that failed, by which its place is found.
    Failed(Reason, CodeId),
    Unfinished(EvalError),
}

/// A [`Cause`](mplc_syntax::value::Cause), before any text has been forced.
pub(super) enum Reason {
    Undefined,
    Error(Address),
    DivisionByZero,
    NoCharacter,
    NoMatch,
    /// An operand of the wrong sort, which no well-typed term has.
    Stuck,
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Halt {
        Halt::Unfinished(limit.into())
    }
}

pub(super) const STUCK: Halt = Halt::Unfinished(EvalError::Stuck);

pub(super) fn unfinished(error: EvalError) -> End {
    match error {
        EvalError::Limit(limit) => End::Limit(limit),
        EvalError::Stuck => End::Stuck,
    }
}
