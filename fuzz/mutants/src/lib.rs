//! The one test that a mutant of the optimized engine must pass. `run`, beside this crate, uses it.
#![cfg(test)]

use mplc_harness::differential::{Pair, fuzzing_limits};
use mplc_harness::generate::{self, Dialect};
use mplc_optimized::Optimized;
use mplc_reference::Reference;

const SEED: u64 = 1;

/// Stops at the first finding and does not shrink it, since most mutants cost nothing else.
#[test]
fn the_engines_agree() {
    let programs = std::env::var("PROGRAMS").map_or(200, |count| count.parse().expect("a number"));
    let pair = Pair { engines: [&Reference, &Optimized], limits: fuzzing_limits() };
    let compare = || {
        for index in 0..programs {
            if let Err(found) = pair.examine(&generate::from_seed(SEED, index, Dialect::Haskell)) {
                panic!("program {index}: {found}");
            }
        }
    };
    let thread = std::thread::Builder::new().stack_size(64 << 20);
    std::thread::scope(|scope| drop(thread.spawn_scoped(scope, compare).expect("a thread starts")));
}
