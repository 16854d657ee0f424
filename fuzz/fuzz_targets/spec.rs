//! The reference engine's derivations against the rules in the Ott files.
#![no_main]
#![cfg(not(placeholder))]

use mplc_harness::targets::{Input, report, spec};

libfuzzer_sys::fuzz_target!(|input: Input| report(spec(&input)));
