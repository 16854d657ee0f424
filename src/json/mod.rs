//! What `--format json` prints. Fields appear in the order of their declaration, and `None` is
//! `null`. A release may add a field, but never renames or drops one.

pub mod check;
pub mod compare;
pub mod derive;
pub mod diagnostics;
pub mod diff;
pub mod explain;
pub mod generate;
pub mod judge;
pub mod run;
pub mod stability;

use mplc_syntax::Limit;
use serde::{Serialize, Serializer};

use diagnostics::Diagnostic;

/// What any command prints in place of a result.
#[derive(Serialize)]
#[serde(tag = "status", rename_all = "lowercase")]
pub enum Failure {
    Rejected { diagnostics: Vec<Diagnostic> },
    Limit { message: String },
    Error { message: String },
}

impl From<Limit> for Failure {
    fn from(limit: Limit) -> Failure {
        Failure::Limit { message: limit.to_string() }
    }
}

/// An object whose keys are data, such as the names of flavours. It keeps their order.
pub struct Object<T>(Vec<(&'static str, T)>);

impl<T> FromIterator<(&'static str, T)> for Object<T> {
    fn from_iter<I: IntoIterator<Item = (&'static str, T)>>(entries: I) -> Object<T> {
        Object(entries.into_iter().collect())
    }
}

impl<T: Serialize> Serialize for Object<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}
