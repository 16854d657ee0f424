//! Raw bytes against both parsers.
#![no_main]
#![cfg(not(placeholder))]

use mplc_harness::targets::{parse, report};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| report(parse(bytes)));
