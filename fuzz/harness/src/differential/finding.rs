//! A difference between the engines, and its report.

use std::any::Any;
use std::fmt;
use std::time::Duration;

use mplc_spec::Flavour;
use similar::TextDiff;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub flavour: Flavour,
    pub aspect: Aspect,
    /// A diff of the two outputs, or what one engine did wrong.
    pub evidence: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
    /// Both engines reject a program that is well typed by construction.
    Completeness,
    /// A generated program does not parse or is not well scoped.
    Unreadable,
    /// The validator refuses a derivation of the reference engine.
    Derivation,
}

impl Aspect {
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
            Aspect::Completeness => ("completeness", "both engines reject a well-typed program"),
            Aspect::Derivation => ("derivation", "a derivation breaks the spec"),
            Aspect::Unreadable => ("unreadable", "a generated program cannot be read"),
        }
    }
}

impl Finding {
    pub(super) fn of_panic(flavour: Flavour, payload: &(dyn Any + Send)) -> Finding {
        let message = payload
            .downcast_ref::<&str>()
            .copied()
            .or(payload.downcast_ref::<String>().map(String::as_str));
        Finding {
            flavour,
            aspect: Aspect::Panic,
            evidence: format!("{}\n", message.unwrap_or("no message")),
        }
    }

    /// The finding with the program that shows it.
    pub fn report(&self, source: &str) -> String {
        let program: String = source.lines().map(|line| format!("    {line}\n")).collect();
        format!("{self}\n\n{program}\n{}", self.evidence)
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Under {}, {}.", self.flavour, self.aspect.words().1)
    }
}

/// A unified diff of two named texts; empty if they are the same.
pub fn line_diff(names: [&str; 2], texts: [&str; 2]) -> String {
    // Past the deadline the diff is still right, only longer than it need be.
    let diff = TextDiff::configure().timeout(Duration::from_secs(2)).diff_lines(texts[0], texts[1]);
    diff.unified_diff().missing_newline_hint(false).header(names[0], names[1]).to_string()
}
