//! `mplc diff` between the two engines, and `mplc generate`.

use mplc_harness::differential;
use serde::Serialize;

use super::{Failure, Object};

#[derive(Serialize)]
pub struct Files {
    pub files: Vec<Compared>,
}

#[derive(Serialize)]
pub struct Compared {
    /// `accepted` lists flavours.
    #[serde(flatten)]
    pub file: File<Vec<&'static str>, Finding>,
    /// By name. It is there if something was skipped, or not compared to its end.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub aspects: Option<Object<Aspect>>,
}

#[derive(Serialize)]
pub struct Aspect {
    pub status: AspectStatus,
    pub gaps: Vec<Gap>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
pub enum AspectStatus {
    Agree,
    /// It agrees but for its gaps.
    Partial,
    /// No flavour accepts the program, so there are no terms.
    Empty,
    Skipped,
}

/// What was not compared to its end.
#[derive(Serialize)]
pub struct Gap {
    pub binding: Option<&'static str>,
    pub flavours: Vec<&'static str>,
    /// The length of the prefix that agreed.
    pub nodes: Option<usize>,
    pub engine: Option<&'static str>,
    pub limit: Option<String>,
    pub message: String,
}

#[derive(Serialize)]
pub struct File<A, F> {
    #[serde(flatten)]
    pub verdict: Verdict<A, F>,
    pub file: String,
}

#[derive(Serialize)]
#[serde(tag = "status", rename_all = "lowercase")]
pub enum Verdict<A, F> {
    Agree {
        accepted: A,
    },
    Differ {
        finding: F,
    },
    #[serde(untagged)]
    Failed(Failure),
}

#[derive(Serialize)]
pub struct Finding {
    flavour: &'static str,
    aspect: &'static str,
    evidence: String,
    matching: &'static str,
}

/// With `--random`.
#[derive(Serialize)]
pub struct Campaign<'a> {
    pub seed: u64,
    pub programs: u64,
    pub inconclusive: u64,
    /// By flavour.
    pub accepted: Object<u64>,
    pub accepted_by_some: u64,
    pub flavours_differ: u64,
    pub sizes: Option<Sizes>,
    pub rules: Reach,
    pub error_kinds: Reach,
    pub finding: Option<Shrunk<'a, Finding>>,
    pub by_prefix: u64,
    pub in_haskell_order: u64,
    /// The names of aspects.
    pub skipped: Vec<&'static str>,
}

/// In syntax nodes.
#[derive(Serialize)]
pub struct Sizes {
    pub least: usize,
    pub median: usize,
    pub most: usize,
}

/// The names of what a campaign reached and missed.
#[derive(Serialize)]
pub struct Reach {
    pub reached: Vec<String>,
    pub missed: Vec<String>,
}

/// A finding on a generated program.
#[derive(Serialize)]
pub struct Shrunk<'a, F> {
    #[serde(flatten)]
    pub finding: F,
    pub index: u64,
    pub source: &'a str,
    /// The path, unless the file could not be written.
    pub saved: Option<String>,
}

impl From<&differential::Finding> for Finding {
    fn from(finding: &differential::Finding) -> Finding {
        Finding {
            flavour: finding.flavour.name(),
            aspect: finding.aspect.words().0,
            evidence: finding.evidence.clone(),
            matching: finding.matching.name(),
        }
    }
}
