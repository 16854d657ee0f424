//! Generators, comparison, shrinking and stability: all of the fuzzer but libFuzzer.
//!
//! This is an inner crate of `mplc`, whose library is the stable interface.

#[expect(dead_code, reason = "the typed generator uses the rest")]
mod build;
pub mod campaign;
pub mod differential;
pub mod generate;
pub mod shrink;
pub mod targets;
