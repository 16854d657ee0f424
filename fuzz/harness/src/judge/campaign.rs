//! An engine against a judge on many seeded programs, with a running judge for each thread.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use mplc_spec::Engine;
use mplc_syntax::Limits;
use mplc_syntax::surface::Module;

use super::{Comparison, Difference, Disagreement, Judge, JudgeError, Outcome};
use crate::differential::read;
use crate::generate::{self, Dialect};
use crate::shrink::shrink;

/// A slow judge gets a less shrunk example.
const SHRINKING_TIME: Duration = Duration::from_secs(60);

pub struct Campaign<'a> {
    pub judge: &'a Judge,
    pub engine: &'a dyn Engine,
    pub limits: Limits,
    pub seed: u64,
    pub programs: u64,
    pub dialect: Dialect,
    pub threads: usize,
}

/// The counts add up to the number of programs.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Report {
    pub both_accept: u64,
    pub both_reject: u64,
    pub inconclusive: u64,
    /// Programs on which GHC crashes.
    pub crashes: u64,
    /// Disagreements that a known difference is confirmed to cause, under the first if there are two.
    pub known: BTreeMap<Difference, u64>,
    /// The indices of the programs with any other disagreement, in order.
    pub unexplained: Vec<u64>,
    /// The first of those.
    pub example: Option<Example>,
}

/// A disagreement, shrunk.
#[derive(Debug, PartialEq, Eq)]
pub struct Example {
    pub index: u64,
    pub source: String,
    pub disagreement: Disagreement,
}

impl Report {
    fn add(&mut self, index: u64, outcome: Result<Outcome, JudgeError>) -> Result<(), JudgeError> {
        match outcome {
            Ok(Outcome::Agree { accepted: true }) => self.both_accept += 1,
            Ok(Outcome::Agree { accepted: false }) => self.both_reject += 1,
            Ok(Outcome::Inconclusive(_)) => self.inconclusive += 1,
            Ok(Outcome::Differ(it)) if let Some(&cause) = it.causes.first() => {
                *self.known.entry(cause).or_default() += 1
            }
            Ok(Outcome::Differ(_)) => self.unexplained.push(index),
            Err(JudgeError::Crash(_)) => self.crashes += 1,
            Err(error) => return Err(error),
        }
        Ok(())
    }
}

impl Campaign<'_> {
    /// The number of threads changes nothing but the time. `progress` is called once a program.
    pub fn run(&self, progress: impl Fn() + Sync) -> Result<Report, JudgeError> {
        let next = AtomicU64::new(0);
        let report = Mutex::new(Report::default());
        let work = || -> Result<(), JudgeError> {
            let mut comparison = Comparison::start(self.judge, self.engine, self.limits)?;
            while let index = next.fetch_add(1, Ordering::Relaxed)
                && index < self.programs
            {
                let outcome = comparison.compare(&self.dialect.print(&self.program(index)));
                report.lock().expect("counting does not panic").add(index, outcome)?;
                progress();
            }
            Ok(())
        };
        let stop_all = |_: &JudgeError| next.store(self.programs, Ordering::Relaxed);
        let work_or_stop_all = || self.limits.with_stack(work).inspect_err(stop_all);
        thread::scope(|scope| {
            let others = self.programs.min(self.threads as u64).saturating_sub(1);
            let threads = self.limits.threads_that_fit(others as usize);
            let workers: Vec<_> = (0..threads)
                .map(|_| thread::Builder::new().spawn_scoped(scope, work_or_stop_all))
                .collect::<Result<_, _>>()?;
            work_or_stop_all()?;
            workers.into_iter().try_for_each(|worker| {
                worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            })
        })?;
        let mut report = report.into_inner().expect("counting does not panic");
        report.unexplained.sort_unstable();
        if let Some(&index) = report.unexplained.first() {
            report.example = Some(self.limits.with_stack(|| self.minimise(index))?);
        }
        Ok(report)
    }

    fn program(&self, index: u64) -> Module {
        generate::from_seed(self.seed, index, self.dialect).module
    }

    /// Keeps to well-scoped programs on which the two sides differ in the same way.
    fn minimise(&self, index: u64) -> Result<Example, JudgeError> {
        let mut comparison = Comparison::start(self.judge, self.engine, self.limits)?;
        let module = self.program(index);
        let source = self.dialect.print(&module);
        let Outcome::Differ(disagreement) = comparison.compare(&source)? else {
            let what = "gives two answers for one program".to_owned();
            return Err(JudgeError::Failed { what, output: source });
        };
        let mut smallest = Example { index, source, disagreement };
        let kind = |it: &Disagreement| (it.engine_accepts, it.judge_accepts, it.causes.clone());
        let deadline = Instant::now() + SHRINKING_TIME;
        let mut judge_works = true;
        shrink(module, |candidate: &Module| {
            let source = self.dialect.print(candidate);
            let is_well_scoped = || read(&source, &self.limits).1.is_empty();
            if !judge_works || Instant::now() > deadline || !is_well_scoped() {
                return false;
            }
            match comparison.compare(&source) {
                Ok(Outcome::Differ(it)) if kind(&it) == kind(&smallest.disagreement) => {
                    smallest = Example { index, source, disagreement: it };
                    return true;
                }
                Ok(_) | Err(JudgeError::Crash(_)) => {}
                Err(_) => judge_works = false,
            }
            false
        });
        Ok(smallest)
    }
}
