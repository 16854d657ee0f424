//! What a worker process is asked and what it answers, each as one line of JSON.

use std::ops::Range;

use mplc_spec::Flavour;
use mplc_syntax::{Limits, Matching};
use serde::{Deserialize, Serialize};

use super::summary::Observation;
use crate::differential::{Case, Finding, Plan, by_name};
use crate::generate::Dialect;
use crate::watchdog::{Allowance, Runaway};

/// Set in the environment of a worker.
pub const WORKER_VARIABLE: &str = "MPLC_WORKER";

#[derive(Serialize, Deserialize)]
pub struct Request {
    pub task: Task,
    #[serde(with = "limits")]
    pub limits: Limits,
    pub allowance: Allowance,
}

#[derive(Serialize, Deserialize)]
pub enum Task {
    /// Programs of a campaign, up to the first finding.
    Generated {
        seed: u64,
        #[serde(with = "DialectName")]
        dialect: Dialect,
        plan: Plan,
        indices: Range<u64>,
    },
    Case(Case),
    /// A user's file, which may be a saved finding.
    File(String, Plan),
}

#[derive(Serialize, Deserialize)]
pub enum Message {
    /// An engine is called. This is told only for a single program, since it takes time.
    Call {
        what: String,
        #[serde(with = "by_name::optional")]
        flavour: Option<Flavour>,
        #[serde(with = "by_name")]
        matching: Matching,
    },
    Return,
    Done(Answer),
    /// The worker's last words.
    GaveUp(Runaway),
}

#[derive(Default, Serialize, Deserialize)]
pub struct Answer {
    /// Of the generated programs before the finding.
    pub observations: Vec<Observation>,
    pub finding: Option<Finding>,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Dialect")]
enum DialectName {
    Bare,
    Kernel,
    Haskell,
    Ghc,
    GhcWithBinders,
}

mod limits {
    use mplc_syntax::Limits;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub fn serialize<S: Serializer>(it: &Limits, serializer: S) -> Result<S::Ok, S::Error> {
        (it.file_size, it.nesting, it.type_size, it.printed_size, it.steps).serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Limits, D::Error> {
        let mut it = Limits::default();
        (it.file_size, it.nesting, it.type_size, it.printed_size, it.steps) =
            Deserialize::deserialize(deserializer)?;
        Ok(it)
    }
}
