//! Elaboration and evaluation against the metatheory.
#![no_main]
#![cfg(not(placeholder))]

mod mutators;

use mplc_harness::targets::{Input, report, soundness};

libfuzzer_sys::fuzz_target!(|input: Input| report(soundness(&input)));
