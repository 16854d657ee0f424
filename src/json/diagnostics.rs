//! Errors and their places, as all commands print them.

use mplc_syntax::Span;
use serde::Serialize;

use crate::diagnostics::{self, Diagnostics};
use crate::source::Source;

#[derive(Serialize)]
pub struct Diagnostic {
    code: String,
    message: String,
    rule: Option<&'static str>,
    /// The first is the error's own place.
    labels: Vec<Label>,
    notes: Vec<String>,
    accepted_by: Option<Vec<&'static str>>,
    repair: Option<Repair>,
}

#[derive(Serialize)]
struct Label {
    #[serde(flatten)]
    range: Range,
    message: String,
}

#[derive(Serialize)]
struct Repair {
    title: String,
    edits: Vec<Edit>,
}

#[derive(Serialize)]
struct Edit {
    #[serde(flatten)]
    range: Range,
    text: String,
}

/// `end` is exclusive.
#[derive(Serialize)]
pub struct Range {
    start: Position,
    end: Position,
}

/// Both count from 1, and a column is a character.
#[derive(Serialize)]
struct Position {
    line: usize,
    column: usize,
}

pub fn list(errors: &Diagnostics) -> Vec<Diagnostic> {
    errors.iter().map(|error| Diagnostic::new(error, errors.source())).collect()
}

impl Diagnostic {
    fn new(error: &diagnostics::Diagnostic, source: &Source) -> Diagnostic {
        let labels = error.labels.iter().map(|label| Label {
            range: Range::new(label.span, source),
            message: label.message.clone(),
        });
        let repair = error.repair.as_ref().map(|repair| {
            let edits = (repair.edits.iter())
                .map(|edit| Edit { range: Range::new(edit.span, source), text: edit.text.clone() });
            Repair { title: repair.title.clone(), edits: edits.collect() }
        });
        Diagnostic {
            code: error.code.to_string(),
            message: error.message.clone(),
            rule: error.rule.map(|rule| rule.name()),
            labels: labels.collect(),
            notes: error.notes.clone(),
            accepted_by: (error.accepted_by.as_ref())
                .map(|flavours| flavours.iter().map(|flavour| flavour.name()).collect()),
            repair,
        }
    }
}

impl Range {
    pub fn new(span: Span, source: &Source) -> Range {
        let position = |offset| {
            let position = source.position(offset);
            Position { line: position.line, column: position.column }
        };
        Range { start: position(span.start), end: position(span.end) }
    }
}
