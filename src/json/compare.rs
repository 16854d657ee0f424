//! `mplc compare`.

use mplc_spec::Flavour;
use serde::Serialize;

use super::diagnostics::{self, Diagnostic};
use super::run::Outcome;
use super::{Failure, Object};
use crate::comparison::{self, Comparison, Groups};
use crate::diagnostics::Diagnostics;

#[derive(Serialize)]
#[serde(tag = "status", rename = "compared")]
pub struct Report<'a> {
    bindings: Vec<Binding<'a>>,
    /// By flavour.
    main: Option<Object<Run<'a>>>,
    /// The errors found before typing.
    diagnostics: Vec<Diagnostic>,
}

#[derive(Serialize)]
struct Binding<'a> {
    name: &'static str,
    flavours: Object<Verdict<'a>>,
}

#[derive(Serialize)]
#[serde(tag = "status", rename_all = "lowercase")]
enum Verdict<'a> {
    Accepted { r#type: &'a str },
    Rejected { message: &'a str },
    Unjudged,
}

#[derive(Serialize)]
#[serde(tag = "status", rename_all = "lowercase")]
enum Run<'a> {
    Rejected,
    #[serde(untagged)]
    Finished(Outcome<'a>),
    #[serde(untagged)]
    Stopped(Failure),
}

/// With `--core`.
#[derive(Serialize)]
#[serde(tag = "status", rename = "compared")]
pub struct CoreReport<'a> {
    pub from: &'a str,
    pub to: &'a str,
    pub diff: &'a str,
}

impl<'a> Report<'a> {
    pub fn new(comparison: &'a Comparison, errors: &Diagnostics) -> Report<'a> {
        let verdict = |verdict: &'a _| match verdict {
            comparison::Verdict::Accepted(ty) => Verdict::Accepted { r#type: ty },
            comparison::Verdict::Rejected(message) => Verdict::Rejected { message },
            comparison::Verdict::Unjudged => Verdict::Unjudged,
        };
        let run = |run: &'a _| match run {
            comparison::Run::Rejected => Run::Rejected,
            comparison::Run::Finished(outcome) => Run::Finished(outcome.into()),
            comparison::Run::Stopped(limit) => Run::Stopped((*limit).into()),
        };
        let bindings = comparison.rows.iter().map(|(name, groups)| Binding {
            name: name.as_str(),
            flavours: by_flavour(groups, verdict),
        });
        Report {
            bindings: bindings.collect(),
            main: comparison.main.as_ref().map(|groups| by_flavour(groups, run)),
            diagnostics: diagnostics::list(errors),
        }
    }
}

fn by_flavour<'a, T, U>(groups: &'a Groups<T>, convert: impl Fn(&'a T) -> U) -> Object<U> {
    let entry = |flavour: Flavour| Some((flavour.name(), convert(groups.get(flavour)?)));
    Flavour::ALL.into_iter().filter_map(entry).collect()
}
