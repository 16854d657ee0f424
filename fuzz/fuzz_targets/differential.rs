//! The reference engine against the optimized one.
#![no_main]

use mplc_harness::differential::{Pair, fuzzing_limits};
use mplc_harness::targets::{Input, artifacts, differential, report, unwind_on_panic};

libfuzzer_sys::fuzz_target!(init: unwind_on_panic(), |input: Input| {
    let folder = artifacts(env!("CARGO_MANIFEST_DIR"), "differential");
    report(differential(&input, &Pair::standard(fuzzing_limits()), &folder));
});
