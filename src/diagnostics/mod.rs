//! Errors in words. A [`Diagnostic`] is data; `render` turns it into text or JSON.

mod code;
mod declarations;
mod flavours;
mod front;
mod outline;
mod render;
mod repair;
mod run;
mod system_f;
mod typing;

use std::sync::Arc;

use mplc_spec::engine::{Typing, Verdict};
use mplc_spec::error::TypeError;
use mplc_spec::{Flavour, Rule};
use mplc_syntax::{Span, Var};

pub use code::Code;
pub use front::of_front_error;
pub use run::of_failure;
pub use system_f::of_core_error;

use crate::source::{Position, Source};
use crate::unit::Unit;
use declarations::Declarations;
use flavours::OtherFlavours;
use outline::Outline;
use repair::{Repair, Repairer};
use typing::of_type_error;

/// A type in a message is cut after this many bytes.
pub const TYPE_BYTES: usize = 400;

/// Later errors get no search for their causes and repairs.
const MOST_STUDIED: usize = 20;

/// A message takes time in the length of the lines that it points into, so many
/// errors on one huge line are cut off.
const MOST_BYTES_POINTED_INTO: usize = 64 << 20;

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub code: Code,
    pub message: String,
    /// The first is the error's own place.
    pub labels: Vec<Label>,
    pub notes: Vec<String>,
    pub rule: Option<Rule>,
    /// For a type error, the other flavours that accept the binding.
    pub accepted_by: Option<Vec<Flavour>>,
    pub repair: Option<Repair>,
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
            accepted_by: None,
            repair: None,
        }
    }

    /// After the first label, one that points outside the file is left out.
    fn label(mut self, span: Span, message: impl Into<String>) -> Diagnostic {
        if self.labels.is_empty() || span != Span::NOWHERE {
            self.labels.push(Label { span, message: message.into() });
        }
        self
    }

    /// A label that gives way to a more exact one inside its span.
    fn aside(self, span: Span, message: impl Into<String>) -> Diagnostic {
        if self.labels.iter().any(|label| span.contains(label.span)) {
            self
        } else {
            self.label(span, message)
        }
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
            let position =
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
        let mut list: Vec<Diagnostic> = list.into_iter().collect();
        let mut bytes = 0;
        let is_last = |diagnostic: &Diagnostic| {
            let lines = diagnostic.labels.iter().map(|label| source.lines_around(label.span));
            bytes += lines.map(|lines| lines.range().len()).sum::<usize>();
            bytes > MOST_BYTES_POINTED_INTO
        };
        if let Some(last) = list.iter().position(is_last).filter(|last| last + 1 < list.len()) {
            let hidden = list.drain(last + 1..).len();
            list[last].notes.push(format!("{hidden} more errors are not shown"));
        }
        Diagnostics { source: Arc::clone(source), list }
    }

    pub(crate) fn has_syntax_error(&self) -> bool {
        self.list.iter().any(|diagnostic| diagnostic.code.is_syntactic())
    }
}

pub fn before_typing(unit: &Unit) -> Diagnostics {
    Diagnostics::new(&unit.source, unit.errors.iter().map(of_front_error))
}

/// Every independent error of a file: those found before typing, then the type errors.
pub fn of_unit(unit: &Unit, typing: &Typing, flavour: Flavour) -> Diagnostics {
    let type_errors = type_errors(typing);
    let studied_early = &unit.errors[..unit.errors.len().min(MOST_STUDIED)];
    let studied = &type_errors[..type_errors.len().min(MOST_STUDIED - studied_early.len())];
    let needs_tree = !studied.is_empty()
        || studied_early.iter().any(|error| repair::unbound_type_variable(error).is_some());
    let file = if needs_tree { Declarations::of(unit) } else { Declarations::default() };
    let mut repairer = Repairer::new(unit, &file, typing, flavour);

    let mut list: Vec<Diagnostic> = unit.errors.iter().map(of_front_error).collect();
    for (diagnostic, error) in list.iter_mut().zip(studied_early) {
        diagnostic.repair = repairer.mend_front_error(error);
    }

    let outlines: Vec<Outline> =
        studied.iter().map(|(_, error)| Outline::around(&file, error.span)).collect();
    let candidates = (studied.iter().zip(&outlines))
        .flat_map(|((_, error), outline)| repair::signature_candidates(outline, error.span))
        .map(|definition| definition.name);
    let rejected = type_errors.iter().map(|&(var, _)| var);
    let others = OtherFlavours::of(unit, flavour, rejected, &candidates.collect());
    for (index, &(var, error)) in type_errors.iter().enumerate() {
        let diagnostic = match outlines.get(index) {
            Some(outline) => Diagnostic {
                repair: repairer.mend_type_error(error, outline, &others),
                ..of_type_error(error, flavour, outline)
            },
            None => without_causes(error, flavour),
        };
        list.push(Diagnostic { accepted_by: others.accepting(var), ..diagnostic });
    }
    Diagnostics::new(&unit.source, list)
}

fn without_causes(error: &TypeError, flavour: Flavour) -> Diagnostic {
    of_type_error(error, flavour, &Outline::around(&Declarations::default(), error.span))
}

/// A type error in a line.
pub fn headline(error: &TypeError, flavour: Flavour) -> (Code, String) {
    let Diagnostic { code, message, .. } = without_causes(error, flavour);
    (code, message)
}

/// In source order, each with the variable that it rejects.
fn type_errors(typing: &Typing) -> Vec<(Var, &TypeError)> {
    let errors = typing.verdicts.iter().filter_map(|(var, verdict)| match verdict {
        Verdict::Rejected(error) => Some((*var, &**error)),
        Verdict::Accepted(_) | Verdict::Blocked => None,
    });
    let mut errors: Vec<_> = errors.collect();
    errors.sort_by_key(|(_, error)| error.span);
    // A pattern binding's pattern is typed once for each of its variables.
    errors.dedup_by_key(|(_, error)| error.span);
    errors
}

pub fn nothing_to_run(name: &str) -> Diagnostic {
    Diagnostic::new(Code::NoMain, format!("there is no `{name}` to run"))
}
