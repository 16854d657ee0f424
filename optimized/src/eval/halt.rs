//! The ways in which evaluation ends without a value.

use mplc_spec::engine::EvalError;
use mplc_syntax::Limit;

pub(super) enum Halt {
    Diverges,
    MatchFailure,
    Error(EvalError),
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Halt {
        Halt::Error(limit.into())
    }
}

pub(super) const STUCK: Halt = Halt::Error(EvalError::Stuck);
