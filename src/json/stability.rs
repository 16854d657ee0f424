//! `mplc stability`.

use mplc_stability::{self as stability, Analysis, Judgement, Search};
use serde::Serialize;

use super::Object;
use super::diagnostics::{self, Diagnostic, Range};
use crate::diagnostics::Diagnostics;
use crate::source::Source;

/// Without a file.
#[derive(Serialize)]
pub struct Table<'a> {
    seed: u64,
    substitution: &'static str,
    cells: Vec<Cell<'a>>,
}

#[derive(Serialize)]
struct Cell<'a> {
    property: &'static str,
    flavour: &'static str,
    /// Whether the paper says that the property holds.
    paper: bool,
    trials: u64,
    failures: u64,
    inconclusive: u64,
    counterexample: Option<Counterexample<'a>>,
}

#[derive(Serialize)]
struct Counterexample<'a> {
    before: &'a str,
    after: &'a str,
    binding: &'static str,
    #[serde(flatten)]
    change: Change<'a>,
    replays: bool,
}

#[derive(Serialize)]
#[serde(tag = "status", rename = "analysed")]
pub struct File<'a> {
    edits: Vec<Edit<'a>>,
    trials: u64,
    inconclusive: u64,
    skipped_bindings: usize,
    diagnostics: Vec<Diagnostic>,
}

#[derive(Serialize)]
struct Edit<'a> {
    similarity: &'static str,
    binding: &'static str,
    #[serde(flatten)]
    range: Range,
    before: &'a str,
    after: &'a str,
    /// Only those in which something changes.
    flavours: Object<Change<'a>>,
}

#[derive(Serialize)]
struct Change<'a> {
    change: Kind,
    /// For a change of behaviour, the term that shows it.
    context: Option<&'a str>,
    result_before: Side<'a>,
    result_after: Side<'a>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Acceptance,
    Type,
    Behaviour,
}

/// What holds on one side of an edit.
#[derive(Serialize)]
#[serde(tag = "status", rename_all = "lowercase")]
enum Side<'a> {
    Accepted {
        r#type: &'a str,
    },
    Rejected {
        rule: Option<&'static str>,
    },
    Value {
        value: &'a str,
    },
    /// `status` says why, as that of `mplc run` does.
    #[serde(untagged)]
    NoValue {
        status: &'a str,
    },
}

impl<'a> Table<'a> {
    pub fn new(cells: &'a [stability::Cell], search: &Search) -> Table<'a> {
        let cells = cells.iter().map(|cell| Cell {
            property: cell.property.number(),
            flavour: cell.flavour.name(),
            paper: cell.property.holds_in_paper(cell.flavour),
            trials: cell.trials,
            failures: cell.failures,
            inconclusive: cell.inconclusive,
            counterexample: cell.counterexample.as_ref().map(|found| Counterexample {
                before: &found.before,
                after: &found.after,
                binding: found.binding.as_str(),
                change: Change::new(&found.change),
                replays: found.replays,
            }),
        });
        Table {
            seed: search.seed,
            substitution: search.substitution.name(),
            cells: cells.collect(),
        }
    }
}

impl<'a> File<'a> {
    pub fn new(analysis: &'a Analysis, source: &Source, errors: Option<&Diagnostics>) -> File<'a> {
        let edits = analysis.instabilities.iter().map(|edit| Edit {
            similarity: edit.similarity.name(),
            binding: edit.binding.as_str(),
            range: Range::new(edit.span, source),
            before: &edit.before,
            after: &edit.after,
            flavours: (edit.changes.iter())
                .map(|(flavour, change)| (flavour.name(), Change::new(change)))
                .collect(),
        });
        File {
            edits: edits.collect(),
            trials: analysis.trials,
            inconclusive: analysis.inconclusive,
            skipped_bindings: analysis.skipped,
            diagnostics: errors.map(diagnostics::list).unwrap_or_default(),
        }
    }
}

impl<'a> Change<'a> {
    fn new(change: &'a stability::Change) -> Change<'a> {
        let typed = |ty: &'a String| Side::Accepted { r#type: ty };
        let judged = |judgement: &'a Judgement| match judgement {
            Judgement::Accepted(ty) => typed(ty),
            Judgement::Rejected(rule) => Side::Rejected { rule: rule.map(|rule| rule.name()) },
        };
        let ran = |outcome: &'a String| match outcome.as_str() {
            value @ ("True" | "False") => Side::Value { value },
            status => Side::NoValue { status },
        };
        let (change, context, [result_before, result_after]) = match change {
            stability::Change::Acceptance(judgements) => {
                (Kind::Acceptance, None, judgements.each_ref().map(judged))
            }
            stability::Change::Type(types) => (Kind::Type, None, types.each_ref().map(typed)),
            stability::Change::Behaviour { context, outcomes } => {
                (Kind::Behaviour, Some(context.as_str()), outcomes.each_ref().map(ran))
            }
        };
        Change { change, context, result_before, result_after }
    }
}
