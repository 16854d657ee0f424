//! Errors in words. A [`Diagnostic`] is data; `render` turns it into text or JSON.

mod code;
mod front;
mod render;
mod system_f;
mod typing;

use std::sync::Arc;

use mplc_spec::engine::{Typing, Verdict};
use mplc_spec::error::TypeError;
use mplc_spec::{Flavour, Rule, Span};

pub use code::Code;
pub use front::of_front_error;
pub use system_f::of_core_error;
pub use typing::of_type_error;

use crate::engine::Engine;
use crate::source::{Position, Source};
use crate::unit::Unit;

/// A type in a message is cut after this many bytes.
pub const TYPE_BYTES: usize = 400;

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub code: Code,
    pub message: String,
    /// The first is the error's own place.
    pub labels: Vec<Label>,
    pub notes: Vec<String>,
    pub rule: Option<Rule>,
}

#[derive(Clone, Debug)]
pub struct Label {
    pub span: Span,
    pub message: String,
}

impl Diagnostic {
    fn new(code: Code, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            code,
            message: message.into(),
            labels: Vec::new(),
            notes: Vec::new(),
            rule: None,
        }
    }

    fn label(mut self, span: Span, message: impl Into<String>) -> Diagnostic {
        self.labels.push(Label { span, message: message.into() });
        self
    }

    fn note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.push(note.into());
        self
    }
}

/// The errors of one file. They print with the lines that they point at.
#[derive(Clone, Debug)]
pub struct Diagnostics {
    source: Arc<Source>,
    list: Vec<Diagnostic>,
}

/// One error, for a program to look at.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// The stable code that `mplc explain` takes, such as `E302`.
    pub code: String,
    /// What is wrong, in a line.
    pub message: String,
    /// The line and column where it starts, both from 1, if it has a place.
    pub position: Option<(usize, usize)>,
}

impl Diagnostics {
    /// Those found before typing come first; each kind is in source order.
    pub fn problems(&self) -> Vec<Problem> {
        let problem = |diagnostic: &Diagnostic| {
            let position: Option<Position> =
                diagnostic.labels.first().map(|label| self.source.position(label.span.start));
            Problem {
                code: diagnostic.code.to_string(),
                message: diagnostic.message.clone(),
                position: position.map(|Position { line, column }| (line, column)),
            }
        };
        self.list.iter().map(problem).collect()
    }

    pub(crate) fn new(
        source: &Arc<Source>,
        list: impl IntoIterator<Item = Diagnostic>,
    ) -> Diagnostics {
        Diagnostics { source: Arc::clone(source), list: list.into_iter().collect() }
    }

    pub(crate) fn has_syntax_error(&self) -> bool {
        self.list.iter().any(|diagnostic| diagnostic.code.is_syntactic())
    }
}

pub fn before_typing(unit: &Unit) -> Diagnostics {
    Diagnostics::new(&unit.source, unit.errors.iter().map(of_front_error))
}

/// Every independent error of a file: those found before typing, then the type errors.
pub fn of_unit(unit: &Unit, typing: &Typing, _engine: Engine, flavour: Flavour) -> Diagnostics {
    let mut errors: Vec<&TypeError> = typing
        .verdicts
        .iter()
        .filter_map(|(_, verdict)| match verdict {
            Verdict::Rejected(error) => Some(&**error),
            Verdict::Accepted(_) | Verdict::Blocked => None,
        })
        .collect();
    errors.sort_by_key(|error| error.span);
    // A pattern binding's pattern is typed once for each of its variables.
    errors.dedup_by_key(|error| error.span);
    let front = unit.errors.iter().map(of_front_error);
    Diagnostics::new(
        &unit.source,
        front.chain(errors.into_iter().map(|error| of_type_error(unit, error, flavour))),
    )
}

pub fn nothing_to_run(name: &str) -> Diagnostic {
    Diagnostic::new(Code::NoMain, format!("there is no `{name}` to run"))
}
