//! The reference engine against the optimized one.
#![no_main]
#![cfg(not(placeholder))]

use mplc_harness::generate::mutate;
use mplc_harness::targets::{Input, differential, prepare_differential, report};

const ARTIFACTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/artifacts/differential");

libfuzzer_sys::fuzz_target!(init: prepare_differential(), |input: Input| {
    report(differential(&input, ARTIFACTS.as_ref()));
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    put(&mutate(&data[..size], None, seed, max_size), data)
});

libfuzzer_sys::fuzz_crossover!(|input: &[u8], donor: &[u8], out: &mut [u8], seed: u32| {
    put(&mutate(input, Some(donor), seed, out.len()), out)
});

fn put(mutant: &[u8], buffer: &mut [u8]) -> usize {
    buffer[..mutant.len()].copy_from_slice(mutant);
    mutant.len()
}
