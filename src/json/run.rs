//! `mplc run`.

use serde::Serialize;

use crate::{trace, unit};

#[derive(Serialize)]
pub struct Report<'a> {
    #[serde(flatten)]
    outcome: Outcome<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    trace: Option<Trace<'a>>,
}

#[derive(Serialize)]
struct Trace<'a> {
    steps: Vec<Step<'a>>,
    cut: bool,
}

#[derive(Serialize)]
struct Step<'a> {
    depth: usize,
    from: Option<&'a str>,
    rules: Vec<&'static str>,
    to: Option<&'a str>,
}

impl<'a> Report<'a> {
    pub fn new(outcome: &'a unit::Outcome, trace: Option<&'a trace::Trace>) -> Report<'a> {
        let step = |step: &'a trace::Step| Step {
            depth: step.depth,
            from: step.from.as_deref(),
            rules: step.rules.iter().map(|rule| rule.name()).collect(),
            to: step.to.as_deref(),
        };
        let trace =
            trace.map(|it| Trace { steps: it.steps.iter().map(step).collect(), cut: !it.is_whole });
        Report { outcome: outcome.into(), trace }
    }
}

#[derive(Serialize)]
#[serde(tag = "status", rename_all = "lowercase")]
pub enum Outcome<'a> {
    Value {
        value: &'a str,
    },
    Diverges,
    #[serde(rename = "match failure")]
    MatchFailure,
}

impl<'a> From<&'a unit::Outcome> for Outcome<'a> {
    fn from(outcome: &'a unit::Outcome) -> Outcome<'a> {
        match outcome {
            unit::Outcome::Value(value) => Outcome::Value { value },
            unit::Outcome::Diverges => Outcome::Diverges,
            unit::Outcome::MatchFailure => Outcome::MatchFailure,
        }
    }
}
