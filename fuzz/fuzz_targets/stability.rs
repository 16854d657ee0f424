//! The paper's properties, in the flavours where no counterexample is known.
#![no_main]
#![cfg(not(placeholder))]

use mplc_harness::targets::report;
use mplc_stability::{fuzz, open_cells};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    report(fuzz(&open_cells(), bytes).map(drop).map_err(|found| found.to_string()));
});
