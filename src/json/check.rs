//! `mplc check` and `mplc elaborate`.

use serde::Serialize;

use super::Failure;

#[derive(Serialize)]
pub struct Report {
    pub flavour: &'static str,
    pub files: Vec<File>,
}

#[derive(Serialize)]
pub struct File {
    #[serde(flatten)]
    pub verdict: Verdict,
    pub file: String,
    /// Those that have a type, even in a rejected file.
    pub bindings: Vec<Binding>,
}

#[derive(Serialize)]
#[serde(tag = "status", rename_all = "lowercase")]
pub enum Verdict {
    Accepted,
    #[serde(untagged)]
    Failed(Failure),
}

#[derive(Serialize)]
pub struct Binding {
    pub name: &'static str,
    pub r#type: String,
    /// Whether the type was too large to print whole.
    pub cut: bool,
}

#[derive(Serialize)]
#[serde(tag = "status", rename = "accepted")]
pub struct Elaborated<'a> {
    pub program: &'a str,
}
