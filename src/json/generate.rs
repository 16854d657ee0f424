//! `mplc generate`, and the index of the test suite that it writes.

use std::collections::BTreeMap;

use serde::Serialize;

#[derive(Serialize)]
pub struct Generated<'a> {
    pub source: &'a str,
    pub well_typed_in: Option<&'static str>,
}

/// With `--count`.
#[derive(Serialize)]
pub struct Summary {
    /// The path of the index.
    pub index: String,
    pub programs: usize,
    pub accepted_by_some: usize,
    pub flavours_differ: usize,
    /// At a limit.
    pub left_out: usize,
}

#[derive(Serialize)]
#[serde(tag = "format", rename = "mplc-suite")]
pub struct Index {
    pub version: u32,
    pub language: &'static str,
    /// In a string, since many readers of JSON round a large number.
    pub seed: String,
    pub programs: Vec<Test>,
}

#[derive(Serialize)]
pub struct Test {
    pub file: String,
    /// Its number among the seed's programs.
    pub index: u64,
    pub flavours: BTreeMap<&'static str, Expectation>,
    #[serde(skip)]
    pub source: String,
}

#[derive(Serialize, PartialEq, Eq, Hash)]
#[serde(tag = "verdict", rename_all = "lowercase")]
pub enum Expectation {
    Accepted { types: Vec<Binding> },
    Rejected,
}

#[derive(Serialize, PartialEq, Eq, Hash)]
pub struct Binding {
    pub name: &'static str,
    pub r#type: String,
}
