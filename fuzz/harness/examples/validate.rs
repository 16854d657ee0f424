//! Validates the derivations of seeded programs in all four flavours, on all cores.
//!
//! `cargo run --release -p mplc-harness --example validate -- PROGRAMS [SEED]`

use std::process::ExitCode;

use mplc_harness::differential::fuzzing_limits;
use mplc_harness::generate::{Dialect, from_seed};
use mplc_harness::targets::{Input, spec};
use mplc_harness::validate::Proofs;
use mplc_spec::ott::Spec;
use mplc_spec::validate::Failure;
use mplc_spec::{Flavour, Rule};
use mplc_syntax::Matching;
use mplc_syntax::resolve;
use rayon::prelude::*;

#[derive(Clone)]
struct Tally {
    /// Validated nodes, for each of `Rule::ALL`.
    nodes: Vec<u64>,
    /// Pairs of a program and a flavour.
    accepted: u64,
    inconclusive: u64,
}

impl Tally {
    fn new() -> Tally {
        Tally { nodes: vec![0; Rule::ALL.len()], accepted: 0, inconclusive: 0 }
    }

    fn merge(mut self, other: Tally) -> Tally {
        self.nodes.iter_mut().zip(other.nodes).for_each(|(own, more)| *own += more);
        self.accepted += other.accepted;
        self.inconclusive += other.inconclusive;
        self
    }

    fn add(mut self, seed: u64, index: u64) -> Result<Tally, String> {
        let limits = fuzzing_limits();
        let generated = from_seed(seed, index, Dialect::Haskell);
        let (program, _) = resolve::resolve(generated.module.clone(), &limits);
        for flavour in Flavour::ALL {
            let proofs = Proofs::of(&program, flavour, &limits).map_err(Failure::from);
            match proofs.and_then(|proofs| proofs.check(Spec::standard(), &limits).map(|()| proofs))
            {
                Ok(proofs) => {
                    proofs.nodes().for_each(|node| self.nodes[node.rule as usize] += 1);
                    self.accepted += u64::from(proofs.elaboration.core.is_some());
                }
                Err(Failure::Limit(_)) => self.inconclusive += 1,
                Err(failure) => {
                    let shrunk = spec(&Input(generated)).err().unwrap_or(failure.to_string());
                    return Err(format!("Program {index} of seed {seed}:\n{shrunk}"));
                }
            }
        }
        Ok(self)
    }
}

fn main() -> ExitCode {
    let numbers: Option<Vec<u64>> =
        std::env::args().skip(1).map(|word| word.parse().ok()).collect();
    let (programs, seed) = match numbers.as_deref() {
        Some(&[programs]) => (programs, 0),
        Some(&[programs, seed]) => (programs, seed),
        _ => {
            eprintln!("usage: validate PROGRAMS [SEED]");
            return ExitCode::from(2);
        }
    };
    let pool = rayon::ThreadPoolBuilder::new().stack_size(fuzzing_limits().stack_size());
    pool.build_global().expect("the threads start");
    let tally = (0..programs)
        .into_par_iter()
        .try_fold(Tally::new, |tally, index| tally.add(seed, index))
        .try_reduce(Tally::new, |one, other| Ok(one.merge(other)));
    match tally {
        Ok(Tally { nodes, accepted, inconclusive }) => {
            let is_derived = |rule: Rule| !rule.is_transition() && rule.belongs_to(Matching::Paper);
            let unused = Rule::ALL
                .iter()
                .zip(&nodes)
                .filter(|(rule, uses)| is_derived(**rule) && **uses == 0);
            let unused: Vec<&str> = unused.map(|(rule, _)| rule.name()).collect();
            println!("{programs} programs from seed {seed}, each in four flavours");
            println!("{} nodes validated, none refused", nodes.iter().sum::<u64>());
            println!("{accepted} runs accepted the whole program; {inconclusive} reached a limit");
            println!("rules unused: {}", unused.join(" "));
            ExitCode::SUCCESS
        }
        Err(report) => {
            eprintln!("{report}");
            ExitCode::FAILURE
        }
    }
}
