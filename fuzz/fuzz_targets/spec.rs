//! The reference engine's derivations against the rules in the Ott files.
#![no_main]
#![cfg(not(placeholder))]

mod mutators;

use mplc_harness::targets::{Input, report, spec};

libfuzzer_sys::fuzz_target!(|input: Input| report(spec(&input)));
