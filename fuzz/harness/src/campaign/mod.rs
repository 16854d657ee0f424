//! The differential comparison over many seeded programs, on all cores.

mod summary;

use rayon::prelude::*;
use rayon::{ThreadPoolBuildError, ThreadPoolBuilder};

pub use summary::Summary;

use crate::differential::{Pair, Reproducer};
use crate::generate::{self, Dialect, Generated};
use summary::Observation;

/// Programs between two looks at the results.
const BATCH: u64 = 512;

#[derive(Clone, Copy, Debug)]
pub struct Campaign {
    pub seed: u64,
    pub programs: u64,
    pub dialect: Dialect,
    /// `None` for one a core.
    pub threads: Option<usize>,
}

#[derive(Debug, PartialEq)]
pub struct Report {
    /// Of the programs before the finding.
    pub summary: Summary,
    /// The index of the first program with a finding, and that finding shrunk.
    pub finding: Option<(u64, Reproducer)>,
}

impl Campaign {
    /// Results are taken in order of index, so the number of threads changes nothing but the time.
    /// `progress` is told how many programs are done.
    pub fn run(
        &self,
        pair: &Pair,
        mut progress: impl FnMut(u64),
    ) -> Result<Report, ThreadPoolBuildError> {
        let pool = ThreadPoolBuilder::new()
            .num_threads(self.threads.unwrap_or(0))
            .stack_size(pair.limits.stack_size())
            .build()?;
        let mut summary = Summary::default();
        for start in (0..self.programs).step_by(BATCH as usize) {
            let end = start.saturating_add(BATCH).min(self.programs);
            let results: Vec<Result<Observation, Reproducer>> = pool.install(|| {
                (start..end).into_par_iter().map(|index| self.observe(pair, index)).collect()
            });
            for (index, result) in (start..end).zip(results) {
                match result {
                    Ok(observation) => summary.add(observation),
                    Err(found) => {
                        let shrunk = pool.install(|| pair.minimise(&self.program(index), found));
                        return Ok(Report { summary, finding: Some((index, shrunk)) });
                    }
                }
            }
            progress(end);
        }
        Ok(Report { summary, finding: None })
    }

    fn program(&self, index: u64) -> Generated {
        generate::from_seed(self.seed, index, self.dialect)
    }

    fn observe(&self, pair: &Pair, index: u64) -> Result<Observation, Reproducer> {
        let generated = self.program(index);
        Ok(Observation::of(&generated, &pair.examine(&generated)?, &pair.limits))
    }
}
