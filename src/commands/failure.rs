//! How a command ends.

use std::io::{self, Write};

use mplc_syntax::{Limit, Limits};

use super::console::Console;
use super::options::{Format, flag_of};
use crate::error::Error;
use crate::json;

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Done = 0,
    Rejected = 1,
    Usage = 2,
    NoValue = 3,
    Disagreement = 4,
    Limit = 5,
}

impl Status {
    /// The status of a command over two files: a disagreement outranks all, and otherwise the
    /// higher number wins.
    pub fn worst(self, other: Status) -> Status {
        std::cmp::max_by_key(self, other, |&status| (status == Status::Disagreement, status as u8))
    }
}

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// Wrong usage, or a file that cannot be read.
    #[error("{0}")]
    Usage(String),
    #[error(transparent)]
    Program(#[from] Error),
    #[error("cannot write the result: {0}")]
    Output(#[from] io::Error),
}

impl From<Limit> for Failure {
    fn from(limit: Limit) -> Failure {
        Failure::Program(Error::Limit(limit))
    }
}

impl Failure {
    pub fn report(&self, console: &mut Console, limits: &Limits) -> Status {
        match self {
            Failure::Output(cause) if cause.kind() == io::ErrorKind::BrokenPipe => Status::Done,
            Failure::Usage(_) | Failure::Output(_) => {
                console.error(self);
                Status::Usage
            }
            Failure::Program(Error::Rejected(diagnostics)) => {
                console.diagnostics(diagnostics);
                Status::Rejected
            }
            Failure::Program(Error::Limit(limit)) => {
                console.error(describe_limit(*limit, limits));
                Status::Limit
            }
            Failure::Program(Error::Internal(_)) => {
                console.error(self);
                Status::Disagreement
            }
        }
    }

    /// What stands in place of a result in JSON.
    pub fn to_json(&self, limits: &Limits) -> json::Failure {
        match self {
            Failure::Program(Error::Rejected(errors)) => {
                json::Failure::Rejected { diagnostics: json::diagnostics::list(errors) }
            }
            Failure::Program(Error::Limit(limit)) => limits.cause(*limit).into(),
            _ => json::Failure::Error { message: self.to_string() },
        }
    }
}

pub fn describe_limit(limit: Limit, limits: &Limits) -> String {
    let limit = limits.cause(limit);
    match flag_of(limit, limits) {
        Some((flag, value)) => format!("{limit}; raise it with {flag} (now {value})"),
        None if limit == Limit::Stack => {
            format!(
                "{limit} ({} levels); allow it more memory, as with `ulimit -v`",
                limits.nesting
            )
        }
        None => limit.to_string(),
    }
}

/// Passes a result on, first writing its failure to standard output if JSON is expected there.
pub fn announce<T>(
    result: Result<T, Failure>,
    format: Format,
    console: &mut Console,
) -> Result<T, Failure> {
    if let (Err(failure), Format::Json) = (&result, format) {
        console.json(&failure.to_json(&console.limits))?;
        console.flush()?;
    }
    result
}
