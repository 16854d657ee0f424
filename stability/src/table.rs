//! Table 2 by search: each property in each flavour, on drawn programs.

use std::hash::BuildHasher;

use mplc_harness::generate::{Choices, is_kernel};
use mplc_harness::shrink::shrink;
use mplc_optimized::Optimized;
use mplc_spec::Flavour;
use mplc_syntax::Limits;
use mplc_syntax::Matching;
use mplc_syntax::surface::{Decl, Module};
use rayon::prelude::{IntoParallelRefIterator, ParallelIterator};
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::context::BREADTH;
use crate::draw;
use crate::lab::{Fault, Lab, NoTrial};
use crate::property::Property;
use crate::substitute::Substitution;
use crate::trial::{Counterexample, module, print};

/// How many of a cell's shortest counterexamples are shrunk. Shrinking ends in a local minimum.
const SHRUNK_PER_CELL: usize = 6;
/// A cell gives up if its premises hold for fewer than one program in this many.
const MAX_DRAWS_PER_TRIAL: u64 = 200;

#[derive(Clone, Copy, Debug)]
pub struct Search {
    pub seed: u64,
    /// For each cell.
    pub trials: u64,
    pub matching: Matching,
    pub substitution: Substitution,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cell {
    pub property: Property,
    pub flavour: Flavour,
    /// Different programs for which the premises held and no limit was reached.
    pub trials: u64,
    /// Those of the trials in which the conclusion failed.
    pub failures: u64,
    /// Programs that reached a limit. They are not among the trials.
    pub inconclusive: u64,
    /// The smallest found, confirmed by the reference engine.
    pub counterexample: Option<Counterexample>,
}

impl Cell {
    pub fn agrees_with_paper(&self) -> bool {
        self.counterexample.is_none() == self.property.holds_in_paper(self.flavour)
    }
}

/// A broken check, and the program that broke it.
#[derive(Clone, Debug, thiserror::Error)]
#[error("property {property} under {flavour}: {fault}, on this program:\n{program}")]
pub struct Broken {
    property: Property,
    flavour: Flavour,
    fault: Fault,
    program: String,
}

impl Search {
    /// Each cell has a stream of programs of its own, so its result depends neither on the other
    /// cells nor on the number of threads. `on_done` is called as each cell is finished.
    pub fn table(
        &self,
        cells: &[(Property, Flavour)],
        on_done: impl Fn() + Sync,
    ) -> Result<Vec<Cell>, Broken> {
        let search = |&(property, flavour): &(Property, Flavour)| {
            let mut experiment = Experiment::new(property, flavour, self.substitution);
            experiment.lab.matching = self.matching;
            experiment.lab.limits.with_stack(|| self.cell(&experiment)).inspect(|_| on_done())
        };
        let results: Vec<_> = cells.par_iter().map(search).collect();
        results.into_iter().collect()
    }

    fn cell(&self, experiment: &Experiment) -> Result<Cell, Broken> {
        let (property, flavour) = (experiment.property, experiment.lab.flavour);
        let (mut trials, mut failures, mut inconclusive) = (0, 0, 0);
        let mut seen = FxHashSet::default();
        let mut shortest = Vec::new();
        for index in 0..self.trials.saturating_mul(MAX_DRAWS_PER_TRIAL) {
            if trials == self.trials {
                break;
            }
            let program = draw::program(Choices::from_seed(self.seed, index), property);
            if !seen.insert(FxBuildHasher.hash_one(print(&program))) {
                continue;
            }
            match property.try_on(&experiment.lab, &program) {
                Ok(None) => trials += 1,
                Ok(Some(counterexample)) => {
                    trials += 1;
                    failures += 1;
                    shortest.push(Refutation { program, counterexample });
                    shortest.sort_by_key(Refutation::cost);
                    shortest.truncate(SHRUNK_PER_CELL);
                }
                Err(NoTrial::Premise) => {}
                Err(NoTrial::Inconclusive) => inconclusive += 1,
                Err(NoTrial::Fault(fault)) => return Err(experiment.broken(fault, &program)),
            }
        }
        let smallest =
            shortest.into_iter().map(|each| experiment.shrink(each)).min_by_key(Refutation::cost);
        let counterexample = smallest.map(|each| experiment.confirm(each)).transpose()?;
        Ok(Cell { property, flavour, trials, failures, inconclusive, counterexample })
    }
}

/// A program on which a property fails.
pub struct Refutation {
    pub program: Vec<Decl>,
    pub counterexample: Counterexample,
}

impl Refutation {
    fn cost(&self) -> (bool, usize) {
        let Counterexample { before, after, replays, .. } = &self.counterexample;
        (!replays, before.len() + after.len())
    }
}

/// For drawn programs, which are tiny and have no recursion.
pub fn small_lab(flavour: Flavour, substitution: Substitution) -> Lab<'static> {
    let mut limits = Limits::default();
    (limits.nesting, limits.type_size, limits.steps) = (1_000, 100_000, 20_000);
    Lab {
        engine: &Optimized,
        flavour,
        matching: Matching::Paper,
        substitution,
        limits,
        breadth: BREADTH,
        imports: &[],
    }
}

/// One cell of the table.
pub struct Experiment {
    pub property: Property,
    pub lab: Lab<'static>,
}

impl Experiment {
    pub fn new(property: Property, flavour: Flavour, substitution: Substitution) -> Experiment {
        Experiment { property, lab: small_lab(flavour, substitution) }
    }

    pub fn shrink(&self, found: Refutation) -> Refutation {
        let refute = |candidate: &Module| -> Option<Counterexample> {
            let decls = &candidate.declarations;
            self.lab.resolve(decls).ok().filter(is_kernel)?;
            let counterexample = self.property.try_on(&self.lab, decls).ok()??;
            (counterexample.replays || !found.counterexample.replays).then_some(counterexample)
        };
        let smaller = shrink(module(&found.program), |candidate| refute(candidate).is_some());
        match refute(&smaller) {
            Some(counterexample) => Refutation { program: smaller.declarations, counterexample },
            None => found,
        }
    }

    /// The reference engine must find the same kind of change in the same program.
    pub fn confirm(&self, found: Refutation) -> Result<Counterexample, Broken> {
        match self.property.try_on(&self.lab.with_reference(), &found.program) {
            Ok(Some(again)) if again.change.is_same_kind(&found.counterexample.change) => {
                Ok(found.counterexample)
            }
            Err(NoTrial::Fault(fault)) => Err(self.broken(fault, &found.program)),
            _ => Err(self.broken(Fault::Unconfirmed, &found.program)),
        }
    }

    pub fn broken(&self, fault: Fault, program: &[Decl]) -> Broken {
        let (property, flavour) = (self.property, self.lab.flavour);
        Broken { property, flavour, fault, program: print(program) }
    }
}
