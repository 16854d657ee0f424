//! The differential comparison over many seeded programs, in a worker process for each core.

mod minimise;
mod protocol;
mod serve;
mod summary;
mod worker;

use std::collections::BTreeMap;
use std::num::NonZero;
use std::ops::Range;
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::mpsc;
use std::{io, thread};

pub use minimise::Saved;
pub use serve::serve_if_worker;
pub use summary::Summary;
pub use worker::Workers;

use crate::differential::{Case, Finding, Plan, Reproducer, fuzzing_limits};
use crate::generate::{self, Dialect};
use protocol::{Answer, Task};
use worker::Worker;

/// Programs that a worker is given at once.
const BATCH: u64 = 64;

#[derive(Clone, Copy, Debug)]
pub struct Campaign {
    pub seed: u64,
    pub programs: u64,
    pub dialect: Dialect,
    pub plan: Plan,
    /// `None` for one a core.
    pub threads: Option<usize>,
}

#[derive(Debug)]
pub struct Report {
    /// Of the programs before the finding.
    pub summary: Summary,
    /// The index of the first program with a finding, and that finding shrunk.
    pub finding: Option<(u64, Saved)>,
}

impl Campaign {
    /// Results are taken in order of index, so the number of threads changes nothing but the time.
    /// A finding is saved in `folder`. `progress` is told how many programs are done.
    pub fn run(
        &self,
        workers: &Workers,
        folder: &Path,
        progress: impl FnMut(u64),
    ) -> io::Result<Report> {
        let (summary, finding) = self.search(workers, progress)?;
        let index = summary.programs;
        let finding = finding.map(|finding| {
            let source = Case::of(&generate::from_seed(self.seed, index, self.dialect)).source;
            (index, workers.minimise(Reproducer::new(finding, &source), self.plan.parts, folder))
        });
        Ok(Report { summary, finding })
    }

    fn search(
        &self,
        workers: &Workers,
        mut progress: impl FnMut(u64),
    ) -> io::Result<(Summary, Option<Finding>)> {
        let cores = || thread::available_parallelism().map_or(1, NonZero::get);
        let wanted = (self.threads.unwrap_or_else(cores) as u64).min(self.programs.div_ceil(BATCH));
        let threads = fuzzing_limits().threads_that_fit(wanted as usize).max(1);
        // The end comes forward when there is a finding.
        let (next, end) = (&AtomicU64::new(0), &AtomicU64::new(self.programs));
        thread::scope(|scope| {
            let (sender, answers) = mpsc::channel();
            for _ in 0..threads {
                let sender = sender.clone();
                thread::Builder::new().spawn_scoped(scope, move || {
                    let mut worker = workers.worker();
                    loop {
                        let start = next.fetch_add(BATCH, Relaxed);
                        let indices = start..start.saturating_add(BATCH).min(end.load(Relaxed));
                        if indices.is_empty() {
                            return;
                        }
                        let answer = self.batch(workers, &mut worker, indices, end);
                        if !matches!(answer, Ok(Answer { finding: None, .. })) {
                            end.fetch_min(start, Relaxed);
                        }
                        if sender.send((start, answer)).is_err() {
                            return;
                        }
                    }
                })?;
            }
            drop(sender);

            let (mut summary, mut early) = (Summary::default(), BTreeMap::new());
            for (start, answer) in answers {
                early.insert(start, answer);
                while let Some(answer) = early.remove(&summary.programs) {
                    let Answer { observations, finding } = answer?;
                    observations.into_iter().for_each(|observation| summary.add(observation));
                    if finding.is_some() {
                        return Ok((summary, finding));
                    }
                    progress(summary.programs);
                }
            }
            Ok((summary, None))
        })
    }

    /// A batch that gives no answer in a short time is run again one program at a time, each with
    /// the full allowance. That finds the program at fault, if there is one.
    fn batch(
        &self,
        workers: &Workers,
        worker: &mut Worker,
        indices: Range<u64>,
        end: &AtomicU64,
    ) -> io::Result<Answer> {
        let &Campaign { seed, dialect, plan, .. } = self;
        let task = |indices| Task::Generated { seed, dialect, plan, indices };
        let answer = worker.ask(task(indices.clone()), workers.allowance.divided_by(5))?;
        if !answer.finding.as_ref().is_some_and(|finding| finding.aspect.is_runaway()) {
            return Ok(answer);
        }
        let mut answer = Answer::default();
        for index in indices {
            if answer.finding.is_some() || index >= end.load(Relaxed) {
                break;
            }
            let single = worker.ask(task(index..index + 1), workers.allowance)?;
            answer.observations.extend(single.observations);
            answer.finding = single.finding;
        }
        Ok(answer)
    }
}
