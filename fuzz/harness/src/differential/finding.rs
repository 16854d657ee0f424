//! A difference between the engines, and its report.

use std::any::Any;
use std::fmt;
use std::time::Duration;

use mplc_spec::Flavour;
use mplc_syntax::Matching;
use serde::{Deserialize, Serialize};
use similar::TextDiff;

use super::{Difference, by_name};
use crate::watchdog::Runaway;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Finding {
    #[serde(with = "by_name")]
    pub flavour: Flavour,
    /// The order in which it showed; the paper's if no program was running.
    #[serde(with = "by_name")]
    pub matching: Matching,
    pub aspect: Aspect,
    /// A diff of the two outputs, or what one engine did wrong.
    pub evidence: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Aspect {
    Acceptance,
    Error,
    Type,
    /// Equal verdicts with other names in the type, or other types in the message.
    Wording,
    Term,
    /// An elaborated term does not have its source type.
    IllTyped,
    /// The System F checkers or the evaluators differ on a damaged term.
    CoreVerdict,
    Outcome,
    /// One engine reaches a limit on a job that is easy for the other.
    Effort,
    Panic,
    /// An engine outruns its allowance of time.
    Loop,
    Stack,
    Memory,
    /// An engine ends its process in some other way.
    Crash,
    /// Both engines reject a program that is well typed by construction.
    Completeness,
    /// A generated program does not parse or is not well scoped.
    Unreadable,
    /// The validator refuses a derivation of the reference engine.
    Derivation,
}

impl From<Runaway> for Aspect {
    fn from(runaway: Runaway) -> Aspect {
        match runaway {
            Runaway::Time => Aspect::Loop,
            Runaway::Stack => Aspect::Stack,
            Runaway::Heap => Aspect::Memory,
        }
    }
}

impl Aspect {
    /// Whether the engine never returned.
    pub fn is_runaway(self) -> bool {
        matches!(self, Aspect::Loop | Aspect::Stack | Aspect::Memory | Aspect::Crash)
    }

    /// Its name in JSON, and the heading of a report.
    pub fn words(self) -> (&'static str, &'static str) {
        match self {
            Aspect::Acceptance => ("acceptance", "the engines disagree on acceptance"),
            Aspect::Error => ("error", "the engines report different errors"),
            Aspect::Type => ("type", "the engines give different types"),
            Aspect::Wording => ("wording", "the engines would word a verdict differently"),
            Aspect::Term => ("term", "the engines build different System F"),
            Aspect::IllTyped => ("ill-typed", "the elaborated program is ill typed"),
            Aspect::CoreVerdict => ("core-verdict", "the engines disagree on damaged System F"),
            Aspect::Outcome => ("outcome", "evaluation has different outcomes"),
            Aspect::Effort => ("effort", "one engine gives up on an easy job"),
            Aspect::Panic => ("panic", "an engine panics"),
            Aspect::Loop => ("loop", "an engine loops or hangs"),
            Aspect::Stack => ("stack", "an engine overflows its stack"),
            Aspect::Memory => ("memory", "an engine exhausts memory"),
            Aspect::Crash => ("crash", "an engine ends its process"),
            Aspect::Completeness => ("completeness", "both engines reject a well-typed program"),
            Aspect::Derivation => ("derivation", "a derivation breaks the spec"),
            Aspect::Unreadable => ("unreadable", "a generated program cannot be read"),
        }
    }
}

impl Difference {
    pub(super) fn of_panic(payload: &(dyn Any + Send)) -> Difference {
        Difference(Aspect::Panic, format!("{}\n", panic_message(payload)))
    }
}

impl Finding {
    /// One that needs no particular order of matching.
    pub(crate) fn new(flavour: Flavour, aspect: Aspect, evidence: String) -> Finding {
        Finding { flavour, matching: Matching::default(), aspect, evidence }
    }

    /// The finding with the program that shows it.
    pub fn report(&self, source: &str) -> String {
        let program: String = source.lines().map(|line| format!("    {line}\n")).collect();
        format!("{self}\n\n{program}\n{}", self.evidence)
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Under {}, ", self.flavour)?;
        if self.matching != Matching::default() {
            write!(f, "with --matching {}, ", self.matching)?;
        }
        write!(f, "{}.", self.aspect.words().1)
    }
}

pub fn panic_message(payload: &(dyn Any + Send)) -> &str {
    let owned = payload.downcast_ref::<String>().map(String::as_str);
    payload.downcast_ref::<&str>().copied().or(owned).unwrap_or("no message")
}

/// A unified diff of two named texts; empty if they are the same.
pub fn line_diff(names: [&str; 2], texts: [&str; 2]) -> String {
    // Past the deadline the diff is still right, only longer than it need be.
    let diff = TextDiff::configure().timeout(Duration::from_secs(2)).diff_lines(texts[0], texts[1]);
    diff.unified_diff().missing_newline_hint(false).header(names[0], names[1]).to_string()
}
