//! Why a derivation is not one.

use std::fmt;

use mplc_syntax::{Limit, Name, Span, Var};

use crate::Rule;
use crate::ott::{SpecError, typeset};

#[derive(Clone, Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Refused(Box<Refusal>),
    #[error("`{}` has a type but no derivation", .0.name.map_or("_", Name::as_str))]
    Underived(Var),
    /// The derivation may be valid or not.
    #[error(transparent)]
    Limit(#[from] Limit),
}

/// A node that is no instance of the rule that it names.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{rule}: {part}, `{}`: {reason}", typeset(.line))]
pub struct Refusal {
    pub rule: Rule,
    pub part: Part,
    /// That part, as the Ott file has it.
    pub line: String,
    pub reason: Reason,
    /// The innermost expression that the node belongs to.
    pub span: Option<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// Counted from 1, side conditions included.
    Premise(usize),
    Conclusion,
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Part::Premise(number) => write!(f, "premise {number}"),
            Part::Conclusion => write!(f, "the conclusion"),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Reason {
    #[error("the derivation has something of another shape here")]
    Shape,
    #[error("{} would have to stand for two different things", typeset(.0))]
    Inconsistent(String),
    #[error("{} stands for something outside the grammar of {}", typeset(.variable), typeset(.sort))]
    WrongSort { variable: String, sort: String },
    #[error("the derivation does not have what the rule gives")]
    Miscomputed,
    #[error("it does not hold")]
    False,
    #[error("the node has no child for it")]
    Missing,
    #[error("the node has more children than the rule has premises")]
    Extra,
    #[error("a metafunction is not defined on what it is given")]
    Undefined,
    #[error("nothing determines one of its metavariables")]
    Undetermined,
    #[error("a wildcard or a pattern's type variable stands for a polytype")]
    PolytypeGuess,
    #[error("the rule belongs to the other order of matching")]
    OtherOrder,
    #[error("the judgement is unfinished")]
    Unfinished,
    #[error("it assumes something that the program does not give")]
    ForeignContext,
    #[error("it is not what the engine reports for the program")]
    ForeignResult,
    #[error(transparent)]
    Unreadable(#[from] SpecError),
}

/// Why the check of a node ends, before that is tied to a rule and a premise.
#[derive(Debug)]
pub enum Stop {
    Refused(Box<Reason>),
    Limit(Limit),
}

impl From<Reason> for Stop {
    fn from(reason: Reason) -> Stop {
        Stop::Refused(Box::new(reason))
    }
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Stop {
        Stop::Limit(limit)
    }
}
