//! `mplc diff --against` and `--against-command`.

use mplc_harness::judge::{self, Disagreement, Report};
use serde::Serialize;

use super::Object;
use super::diff::{File, Shrunk};

#[derive(Serialize)]
pub struct Files {
    pub flavour: &'static str,
    pub files: Vec<File<bool, Finding>>,
}

#[derive(Serialize)]
pub struct Finding {
    mplc_accepts: bool,
    judge_accepts: bool,
    evidence: String,
    /// The names of the known differences that are confirmed to cause it.
    resembles: Vec<&'static str>,
}

/// With `--random`.
#[derive(Serialize)]
pub struct Campaign<'a> {
    flavour: &'static str,
    seed: u64,
    programs: u64,
    both_accept: u64,
    both_reject: u64,
    /// By name.
    known_differences: Object<u64>,
    crashes: u64,
    other_disagreements: usize,
    inconclusive: u64,
    finding: Option<Shrunk<'a, Finding>>,
}

impl From<&Disagreement> for Finding {
    fn from(disagreement: &Disagreement) -> Finding {
        Finding {
            mplc_accepts: disagreement.engine_accepts,
            judge_accepts: disagreement.judge_accepts,
            evidence: disagreement.evidence.clone(),
            resembles: disagreement.causes.iter().map(|known| known.words().0).collect(),
        }
    }
}

impl<'a> Campaign<'a> {
    pub fn new(campaign: &judge::Campaign, report: &'a Report, saved: Option<String>) -> Self {
        let known = report.known.iter().map(|(difference, &count)| (difference.words().0, count));
        Campaign {
            flavour: campaign.judge.flavour().name(),
            seed: campaign.seed,
            programs: campaign.programs,
            both_accept: report.both_accept,
            both_reject: report.both_reject,
            known_differences: known.collect(),
            crashes: report.crashes,
            other_disagreements: report.unexplained.len(),
            inconclusive: report.inconclusive,
            finding: report.example.as_ref().map(|example| Shrunk {
                finding: (&example.disagreement).into(),
                index: example.index,
                source: &example.source,
                saved,
            }),
        }
    }
}
