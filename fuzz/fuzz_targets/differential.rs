//! The reference engine against the optimized one.
#![no_main]
#![cfg(not(placeholder))]

mod mutators;

use mplc_harness::targets::{Input, differential, prepare_differential, report};

const ARTIFACTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/artifacts/differential");

libfuzzer_sys::fuzz_target!(init: prepare_differential(), |input: Input| {
    report(differential(&input, ARTIFACTS.as_ref()));
});
