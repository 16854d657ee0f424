//! Both printers against their parsers.
#![no_main]
#![cfg(not(placeholder))]

mod mutators;

use mplc_harness::targets::{Input, report, roundtrip};

libfuzzer_sys::fuzz_target!(|input: Input| report(roundtrip(&input)));
