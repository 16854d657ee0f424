//! `mplc run`.

use serde::Serialize;

use crate::unit;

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
