//! Shrinks a finding in a worker process, keeping the smallest program so far in a file.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use std::{fs, io};

use mplc_syntax::Matching;
use mplc_syntax::parse::parse_module;
use mplc_syntax::print::print_module;
use mplc_syntax::surface::Module;

use super::protocol::Task;
use super::worker::{Worker, Workers};
use crate::differential::{
    Aspect, Case, Damages, Finding, Parts, Plan, Reproducer, SOURCE_WIDTH, with_pragma,
};
use crate::shrink::{shrink, shrink_well_typed};
use crate::watchdog::Allowance;

/// Shrinking as a whole gets this many times the allowance of one program.
const TOTAL_FACTOR: u32 = 7;

/// A finding, and the file that it is in.
#[derive(Debug)]
pub struct Saved {
    pub reproducer: Reproducer,
    pub path: io::Result<PathBuf>,
}

impl Saved {
    fn new(reproducer: Reproducer, folder: &Path) -> Saved {
        Saved { path: reproducer.save(folder), reproducer }
    }

    /// Keeps the file's name: one made from this text might be that of another run's finding.
    fn replace(&mut self, reproducer: Reproducer) {
        if let Ok(path) = &self.path {
            let _ = fs::write(path, reproducer.file_text());
        }
        self.reproducer = reproducer;
    }

    /// Names the file after its text, so that a finding that is made twice is saved once.
    fn finish(self, folder: &Path) -> Saved {
        let last = Saved::new(self.reproducer, folder);
        if let (Ok(old), Ok(new)) = (&self.path, &last.path)
            && old != new
        {
            let _ = fs::remove_file(old);
        }
        last
    }
}

impl Workers {
    /// The smallest program found with the same kind of finding. It is saved in `folder` before it
    /// is shrunk, and after each step.
    pub fn minimise(&self, found: Reproducer, parts: Parts, folder: &Path) -> Saved {
        let mut minimiser = Minimiser {
            worker: self.worker(),
            saved: Saved::new(found.clone(), folder),
            plan: Plan { parts, ..Plan::GENERATED },
            start: Instant::now(),
            total: self.allowance.time.saturating_mul(TOTAL_FACTOR),
            found: &found,
        };
        let module = parse_module(&found.source, &self.limits).0;
        match found.finding.aspect {
            // Most edits would make it unreadable in a way of their own.
            Aspect::Unreadable => {}
            // Every step that is kept uses up its allowance, so that is short. A program that is
            // merely slow may then pass for a loop, and so the result is tried with the full one.
            aspect if aspect.is_runaway() => {
                for divisor in [50, 8] {
                    minimiser.shrink(module.clone(), self.allowance.divided_by(divisor));
                    let source = minimiser.saved.reproducer.source.clone();
                    if minimiser.keep_if_alike(&source, self.allowance) {
                        break;
                    }
                    minimiser.saved.replace(found.clone());
                }
            }
            _ => minimiser.shrink(module, self.allowance.divided_by(25)),
        }
        minimiser.saved.finish(folder)
    }
}

struct Minimiser<'a> {
    worker: Worker<'a>,
    found: &'a Reproducer,
    saved: Saved,
    plan: Plan,
    start: Instant,
    total: Duration,
}

impl Minimiser<'_> {
    fn shrink(&mut self, module: Module, mut step: Allowance) {
        let source = &self.found.source;
        let bare = source.trim_start_matches(&Matching::Haskell.pragma()).trim_start();
        let mut shows_with = |damages: Damages, matching: Matching, step: Allowance| {
            (self.plan.damages, self.plan.matching) = (damages, Some(matching));
            self.keep_if_alike(bare, step)
        };
        // The paper's order goes first, so that only a finding that needs a pragma has one.
        let orders = [Matching::Paper, Matching::Haskell];
        if !orders.into_iter().any(|matching| shows_with(Damages::None, matching, step)) {
            // It takes damaged System F to show it.
            step.time = step.time.saturating_mul(3);
            if !orders.into_iter().any(|matching| shows_with(Damages::Many, matching, step)) {
                self.plan.matching = Some(self.found.finding.matching);
            }
        }
        let aspect = self.found.finding.aspect;
        let still_fails = |module: &Module| {
            self.start.elapsed() < self.total
                && self.keep_if_alike(&print_module(module, SOURCE_WIDTH), step)
        };
        match aspect {
            Aspect::Completeness => shrink_well_typed(module, still_fails),
            _ => shrink(module, still_fails),
        };
    }

    fn keep_if_alike(&mut self, source: &str, allowance: Allowance) -> bool {
        let first = &self.found.finding;
        let well_typed_in = (first.aspect == Aspect::Completeness).then_some(first.flavour);
        // The pragma is there from the start, so that places are reported as in the saved file.
        let source = with_pragma(source, self.plan.matching.unwrap_or_default());
        let case = Case { source: source.clone(), well_typed_in, plan: self.plan };
        // If no worker starts, the finding stays as it is.
        let answer = self.worker.ask(Task::Case(case), allowance).unwrap_or_default();
        let Some(finding) = answer.finding.filter(|again| are_alike(first, again)) else {
            return false;
        };
        self.saved.replace(Reproducer { finding, source });
        true
    }
}

fn are_alike(first: &Finding, again: &Finding) -> bool {
    // Which allowance a loop outruns first depends on the allowance.
    if first.aspect.is_runaway() {
        return again.aspect.is_runaway();
    }
    // The first flavour to show a fault may change as the program shrinks, or is damaged otherwise.
    first.aspect == again.aspect
        && (first.aspect != Aspect::Completeness
            || (first.flavour == again.flavour
                && errors(again).all(|error| errors(first).any(|known| known == error))))
}

/// The kind, rule and text of each rejection. A new one would show that a step has made the program
/// ill typed in earnest.
fn errors(finding: &Finding) -> impl Iterator<Item = Option<(&str, &str)>> {
    finding.evidence.lines().map(|line| {
        let (error, place) = line.split_once(" is rejected: ")?.1.split_once(", at ")?;
        Some((error, place.split_once('`')?.1))
    })
}
